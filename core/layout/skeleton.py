"""A network reduced to what a layout needs."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.model.network import Network

Points = NDArray[np.float64]
SPACING = 140.0  # a comfortable length for an arc, in the file's coordinates


class Skeleton:
    """Node positions 0..count-1 and the distinct arcs between them, without loops."""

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
        """Small networks that mostly run one way look best in layers."""
        forward, backward = (
            self.tails * self.count + self.heads,
            self.heads * self.count + self.tails,
        )
        return bool(0 < len(forward) <= 300 and np.isin(forward, backward).mean() < 0.3)
