"""A network reduced to what a layout needs."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.model.network import Network

Points = NDArray[np.float64]
SPACING = 140.0  # a comfortable length for an arc, in the file's coordinates
_MOST_ARCS_IN_LAYERS = 300
_MOST_TWO_WAY_SHARE = 0.3  # of the arcs, in a network that is drawn in layers


class Skeleton:
    """A network as a simple digraph: nodes 0..count-1 and the distinct arcs, without loops."""

    def __init__(self, network: Network) -> None:
        self.count = len(network.nodes)
        at = network.positions
        codes = np.array(
            [at[a.source] * self.count + at[a.target] for a in network.arcs], dtype=int
        )
        tails, heads = np.divmod(np.unique(codes), self.count)
        self.tails, self.heads = tails[tails != heads], heads[tails != heads]
        self.sources = [v for v, node in enumerate(network.nodes) if node.demand < 0]

    def adjacent(self, both_ways: bool) -> list[list[int]]:
        """Returns each node's successors, and with `both_ways` its predecessors too."""
        lists: list[list[int]] = [[] for _ in range(self.count)]
        for tail, head in zip(self.tails.tolist(), self.heads.tolist()):
            lists[tail].append(head)
            if both_ways:
                lists[head].append(tail)
        return lists

    @cached_property
    def longest_path_depths(self) -> list[int] | None:
        """Each node's depth along the longest path to it; None if there is a cycle."""
        onward = self.adjacent(both_ways=False)
        waiting = np.bincount(self.heads, minlength=self.count).tolist()
        depth = [0] * self.count
        ready = [node for node in range(self.count) if not waiting[node]]
        for node in ready:
            for head in onward[node]:
                depth[head] = max(depth[head], depth[node] + 1)
                waiting[head] -= 1
                if not waiting[head]:
                    ready.append(head)
        return depth if len(ready) == self.count else None

    def reads_as_layers(self) -> bool:
        """Whether the layered style suits the network: it is small and mostly runs one way."""
        forward, backward = (
            self.tails * self.count + self.heads,
            self.heads * self.count + self.tails,
        )
        is_small = 0 < len(forward) <= _MOST_ARCS_IN_LAYERS
        return bool(is_small and np.isin(forward, backward).mean() < _MOST_TWO_WAY_SHARE)
