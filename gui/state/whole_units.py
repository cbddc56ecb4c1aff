"""Decides when the window turns whole units on, and when it offers to turn them off."""

from dataclasses import replace
from itertools import chain
from typing import get_args

from core.model.items import Arc, Node, Order
from core.model.network import Network
from gui.state.document import Document, Edit, Kind


def has_fraction(item: Node | Arc | Order | None) -> bool:
    if item is None:
        return False
    if isinstance(item, Order):
        return item.amount.denominator > 1
    own = (item.demand, *item.demands.values()) if isinstance(item, Node) else (item.flow,)
    return any(amount.denominator > 1 for amount in (item.capacity, *own) if amount)


def in_whole_units(network: Network) -> Network:
    """Turns whole units on for a new or imported network, if all its amounts are whole."""
    is_whole = not any(map(has_fraction, chain(network.items, network.orders)))
    has_whole_pins = all(pin.amount.denominator == 1 for pin in network.pins if pin.amount)
    return replace(network, whole_units=True) if is_whole and has_whole_pins else network


class FractionWatch:
    """Sets `just_typed` while the last edit is one that put a fraction into whole units."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.just_typed = False
        document.changed.connect(self._follow)
        document.replaced.connect(self._forget)

    def _follow(self, before: Edit) -> None:
        document = self._document
        edited = (
            (old, document.slots(kind)[slot])
            for kind in get_args(Kind)
            for slot, old in before.items(kind).items()
        )
        is_new = any(has_fraction(new) and not has_fraction(old) for old, new in edited)
        self.just_typed = document.header.whole_units and is_new

    def _forget(self) -> None:
        self.just_typed = False
