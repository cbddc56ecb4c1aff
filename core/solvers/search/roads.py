"""The usable arcs as arrays of floats, with native shortest paths."""

import copy
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core.model.amounts import Amount
from core.solvers.problem import Problem

Floats = NDArray[np.float64]
Way = NDArray[Any]  # road numbers, in travel order
_UNLIMITED = 1e30


class Tree(NamedTuple):
    """Shortest paths from everywhere to `sink`."""

    sink: int
    distances: Floats
    onward: NDArray[np.int32]
    lengths: Floats


class Roads:
    """Roads are the usable arcs, numbered by head. Amounts are in units of the largest demand."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.size = problem, len(problem.demand)
        self.unit = problem.largest_demand or 1
        usable = np.array(problem.usable, dtype=int)
        tails, heads = np.array(problem.tails)[usable], np.array(problem.heads)[usable]
        order = np.lexsort((tails, heads))
        self.arcs, self.tails, self.heads = usable[order], tails[order], heads[order]
        self.count = len(usable)
        self._road_of = np.zeros(len(problem.tails), dtype=int)
        self._road_of[self.arcs] = np.arange(self.count)
        arcs = self.arcs.tolist()
        self.capacity = np.array([self._limit(problem.capacity[arc]) for arc in arcs])
        dearest = max(map(abs, problem.cost), default=0) or 1
        self.cost = np.array([problem.cost[arc] / dearest for arc in arcs])
        # Shortest paths need lengths above zero. They average about 1.
        paid = np.maximum(self.cost, 0)
        self.length = paid / (paid.mean() if paid.any() else 1) + 1e-3
        self.shortest = float(self.length.min(initial=np.inf))
        codes, first, counts = np.unique(
            self.heads * self.size + self.tails, return_index=True, return_counts=True
        )
        self._first = dict(zip(codes.tolist(), first.tolist()))
        self._parallel = dict(zip(first[counts > 1].tolist(), counts[counts > 1].tolist()))
        rows = np.searchsorted(self.heads, np.arange(self.size + 1)).astype(np.int32)
        self._entering = rows.tolist()
        self._by_tail = np.argsort(self.tails, kind="stable")
        self._leaving = np.searchsorted(self.tails[self._by_tail], np.arange(self.size + 1))
        entries = self.length.copy(), self.tails.astype(np.int32), rows
        self._reversed = csr_array(entries, shape=(self.size, self.size))

    def _limit(self, capacity: int | None) -> float:
        if capacity is None:
            return np.inf
        return max(self.inexact(min(capacity, self.unit * int(_UNLIMITED))), 1 / _UNLIMITED)

    def for_problem(self, problem: Problem) -> "Roads":
        """The same roads for other balances."""
        other = copy.copy(self)
        other.problem = problem
        return other

    def inexact(self, amount: Amount) -> float:
        return amount.numerator / (amount.denominator * self.unit)

    def way(self, arcs: tuple[int, ...]) -> Way:
        return self._road_of.take(arcs)

    def arcs_of(self, way: Way) -> tuple[int, ...]:
        return tuple(self.arcs.take(way).tolist())

    def beside(self, road: int) -> list[int]:
        """The roads that share this one's head or its tail."""
        head, tail = self.heads[road], self.tails[road]
        leaving = self._by_tail[self._leaving[tail] : self._leaving[tail + 1]]
        return [*range(self._entering[head], self._entering[head + 1]), *leaving.tolist()]

    def towards(self, sink: int, lengths: Floats, limit: float = np.inf) -> Tree:
        self._reversed.data = lengths
        found = dijkstra(self._reversed, indices=sink, return_predecessors=True, limit=limit)
        return Tree(sink, found[0], found[1], lengths)

    def follow(self, tree: Tree, node: int) -> Way:
        """The way from a node that the tree reaches."""
        way, onward, first, parallel = [], tree.onward.item, self._first, self._parallel
        while node != tree.sink:
            ahead = onward(node)
            road = first[ahead * self.size + node]
            if road in parallel:
                road += int(tree.lengths[road : road + parallel[road]].argmin())
            way.append(road)
            node = ahead
        return np.array(way)
