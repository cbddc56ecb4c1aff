"""What a format could not hold, found by reading back what was written."""

from collections.abc import Callable, Mapping
from typing import Any

from core.model.network import Network
from core.model.wording import listed

_ASPECTS: dict[str, Callable[[Network], Any]] = {
    "the node ids": lambda network: [str(node.id) for node in network.nodes],
    "the labels": lambda network: [node.label or None for node in network.nodes],
    "the positions": lambda network: [(node.x, node.y) for node in network.nodes],
    "the supplies and demands": lambda network: [node.demand for node in network.nodes],
    "the capacities": lambda network: [arc.capacity for arc in network.arcs],
    "the costs": lambda network: [arc.cost for arc in network.arcs],
    "the given flow": lambda network: [arc.flow for arc in network.arcs],
    "the network's name": lambda network: network.name,
    "the setting that supplies are upper limits": lambda network: network.surplus,
}


def losses(before: Network, after: Network, format_name: str) -> list[str]:
    lost = [name for name, of in _ASPECTS.items() if of(before) != of(after)]
    pairs: list[tuple[Mapping[str, Any], Mapping[str, Any]]] = [
        (before.attributes, after.attributes),
        (before.file_attributes, after.file_attributes),
        *((old.attributes, new.attributes) for old, new in zip(before.nodes, after.nodes)),
        *((old.attributes, new.attributes) for old, new in zip(before.arcs, after.arcs)),
    ]
    changed = {
        str(k)
        for old, new in pairs
        for k, v in old.items()
        if str(v) != str(new.get(k)) and v != new.get(k)
    }
    if changed:
        lost.append(f"the attribute{'s' * (len(changed) > 1)} {listed(sorted(changed), most=5)}")
    notes = [f"{format_name} does not keep, or not exactly: {'; '.join(lost)}."] if lost else []
    if "the node ids" not in lost and list(before.positions) != list(after.positions):
        notes.append(f"In {format_name}, ids that are numbers become text.")
    return notes
