"""Lists arcs and limited nodes together under one kind of key, for the Violation dock."""

from collections.abc import Collection

from core.model.amounts import Amount, capped, ratio
from gui.state.answer import Traffic


def key_of_node(slot: int) -> int:
    """Returns a node's key. It is negative, since an arc's key is its slot."""
    return -1 - slot


def node_of(key: int) -> int | None:
    return -1 - key if key < 0 else None


def nodes_and_arcs(keys: Collection[int]) -> tuple[list[int], list[int]]:
    nodes = [node for key in keys if (node := node_of(key)) is not None]
    return nodes, [key for key in keys if node_of(key) is None]


class Limits:
    """Looks up the load and the capacity of an arc or a limited node by its key."""

    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic

    def keys(self) -> list[int]:
        """Returns all keys, the fullest item first and the unused arcs last."""
        traffic = self._traffic
        shares = {arc: traffic.utilisation[arc] for arc in traffic.fullest_first}
        shares |= {key: self.utilisation(key) for key in map(key_of_node, traffic.through)}
        idle = [arc for arc in traffic.snapshot.arc_slots if arc not in shares]
        return sorted(shares, key=shares.__getitem__, reverse=True) + idle

    def capacity(self, key: int) -> Amount | None:
        node = node_of(key)
        return self._traffic.capacity(key) if node is None else self._traffic.node_capacity(node)

    def minimum(self, key: int) -> Amount | None:
        snapshot, node = self._traffic.snapshot, node_of(key)
        item = snapshot.arcs[key] if node is None else snapshot.nodes[node]
        return item.minimum if item else None

    def load(self, key: int) -> Amount:
        node = node_of(key)
        return self._traffic.load(key) if node is None else self._traffic.through[node]

    def share(self, key: int) -> Amount | None:
        capacity = self.capacity(key)
        return ratio(self.load(key), capacity) if capacity else None

    def utilisation(self, key: int) -> float:
        if node_of(key) is None:
            return self._traffic.utilisation.get(key, 0.0)
        return capped(self.share(key) or 0)

    def violation(self, key: int) -> Amount:
        capacity = self.capacity(key)
        return max(self.load(key) - capacity, 0) if capacity else 0
