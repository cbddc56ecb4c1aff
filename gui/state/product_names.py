"""Gives products other names in whatever mentions them, or takes them out."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from core.model.amounts import Amount
from core.model.items import Arc, Node, Pin
from core.model.results import Path

Item = TypeVar("Item", Node, Arc)
OfAPair = TypeVar("OfAPair", Pin, Path)
Renames = Mapping[str, str | None]  # a product's new name, or None to take it out


def renamed_in(item: Item | None, renames: Renames) -> Item | None:
    if isinstance(item, Node) and item.demands:
        return replace(item, demands=_renamed(item.demands, renames))
    if isinstance(item, Arc) and item.costs:
        return replace(item, costs=_renamed(item.costs, renames))
    return item


def _renamed(values: Mapping[str, Amount], renames: Renames) -> dict[str, Amount]:
    return {new: value for old, value in values.items() if (new := renames.get(old, old))}


def renamed_among(items: Iterable[OfAPair], renames: Renames) -> tuple[OfAPair, ...]:
    """Returns the pins or paths with their products renamed."""
    kept = []
    for one in items:
        if one.product is None or one.product not in renames:
            kept.append(one)
        elif name := renames[one.product]:
            kept.append(replace(one, product=name))
    return tuple(kept)
