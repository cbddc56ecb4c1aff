"""Breaks an arc's load down into the orders and products that make it up."""

from typing import NamedTuple

from core.model.amounts import Amount
from core.model.items import Commodity
from gui.state.answer import Traffic
from gui.state.snapshot import Pair


class Cargo(NamedTuple):
    """What one order or product puts on an arc, and the pairs that carry it."""

    amount: Amount
    pairs: list[Pair]


def cargo_on(traffic: Traffic, arc: int) -> list[Cargo]:
    """Returns the orders and products on an arc, the largest first."""
    by_commodity: dict[Commodity, list[int]] = {}
    for number in traffic.numbers_over([arc]):
        by_commodity.setdefault(traffic.pairs[number].commodity, []).append(number)
    cargo = [
        Cargo(sum(traffic.paths[n].amount for n in numbers), [traffic.pairs[n] for n in numbers])
        for numbers in by_commodity.values()
    ]
    return sorted(cargo, key=lambda one: -float(one.amount))
