"""Runs the compiled pricing step, which finds paths with a negative reduced cost."""

from collections import defaultdict

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core.solvers.jit import machine_code
from core.solvers.jit.marks import Floats, FloatTable, Ints
from core.solvers.kernels.heap import HEAP_ENTRY
from core.solvers.kernels.pricing import (
    COLUMN,
    LABEL,
    OFFER,
    OwnTolls,
    PricingInput,
    Scratch,
    price,
)
from core.solvers.kernels.store import NONE
from core.solvers.problem.arrays import Arrays, PathTable, ranges, starts_of
from core.solvers.runtime.control import Control

_LABELS_PER_ARC = 8
_MOST_COLUMNS = 3000
_MARGIN = 1e-8  # what a path must gain to be worth adding
_LABELS_PER_STEP = 40_000


class Pricer:
    """Numbers the pairs, sink by sink, and finds new paths for them.

    Amounts are in multiples of the largest demand.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, problem = arrays, arrays.problem
        self._number_pairs()
        self.least, self.most = self._amount_ranges()
        is_order = np.isin(self.sink_of, problem.pairs.orders)
        self.most_paths = np.where(is_order, 1, problem.pairs.most_paths)
        self._orders = self.source_of[is_order], self.sink_of[is_order]
        # Sinks can share a search if their sources lie at the same nodes and costs are the same.
        groups = defaultdict(list)
        for sink in problem.sinks:
            if sources := problem.sources_of(sink):
                kind = None if sink in problem.pairs.orders else arrays.commodity[sink]
                groups[kind, problem.location[sources[0]]].append(sink)
        self._groups = [np.array(sinks) for sinks in groups.values()]
        self._leaving = arrays.entering[np.argsort(arrays.tails[arrays.entering], kind="stable")]
        size, labels = problem.node_count, _LABELS_PER_ARC * len(arrays.tails) + 1000
        self._first_leaving = np.searchsorted(arrays.tails[self._leaving], np.arange(size + 1))
        self._no_tolls = OwnTolls(
            np.zeros(len(arrays.sizes) + 1, np.int64), np.zeros(0, np.int64), np.zeros(0)
        )
        self._scratch = Scratch(
            heap=np.zeros(labels + 1, HEAP_ENTRY),
            labels=np.zeros(labels, LABEL),
            widest=np.zeros(size),
            offers=np.zeros(len(arrays.sources), OFFER),
            columns=np.zeros(_MOST_COLUMNS, COLUMN),
            arcs=np.zeros(50 * _MOST_COLUMNS + size, np.int64),
            counts=np.zeros(2, np.int64),
            gain=np.zeros(1),
        )

    def _number_pairs(self) -> None:
        arrays = self.arrays
        sources = arrays.sources[np.argsort(arrays.commodity[arrays.sources], kind="stable")]
        kinds, wanted = arrays.commodity[sources], arrays.commodity[arrays.sinks]
        firsts = np.searchsorted(kinds, wanted)
        counts = np.searchsorted(kinds, wanted, side="right") - firsts
        self.source_of, self.sink_of = sources[ranges(firsts, counts)], arrays.sinks.repeat(counts)
        self._first_pair, self._rank = np.zeros((2, len(arrays.sizes)), dtype=np.int64)
        self._first_pair[arrays.sinks] = starts_of(counts)[:-1]
        self._rank[sources] = np.arange(len(sources)) - np.searchsorted(kinds, kinds)

    def pair_of(self, sources: Ints | int, sinks: Ints | int) -> Ints:
        pairs: Ints = self._first_pair[sinks] + self._rank[sources]
        return pairs

    def _amount_ranges(self) -> tuple[Floats, Floats]:
        """Does what `Problem.amount_range` does, for all pairs at once."""
        arrays, problem = self.arrays, self.arrays.problem
        demand, supply = arrays.sizes[self.sink_of], arrays.sizes[self.source_of]
        most = np.minimum(demand, supply)
        from_one, is_fixed = np.zeros((2, len(arrays.sizes)), dtype=bool)
        from_one[arrays.sinks] = [problem.takes_all_from_one(sink) for sink in problem.sinks]
        most[from_one[self.sink_of] & (supply < demand)] = 0
        is_fixed[arrays.sinks] = [
            problem.is_whole(sink) or not problem.has_choice(sink) for sink in problem.sinks
        ]
        least = most * is_fixed[self.sink_of]
        for pair, amount in problem.pairs.amounts.items():
            most[self.pair_of(*pair)] = arrays.inexact(amount)
        return least / arrays.largest, most / arrays.largest

    def paths(
        self,
        lengths: FloatTable,
        widths: Floats,
        prices: Floats,
        pairs: tuple[Floats, Floats],
        sinks: Ints,
        each: int,
        control: Control,
        own_tolls: OwnTolls | None = None,
    ) -> tuple[PathTable, float]:
        """Returns up to `each` paths to each sink, and the sum of what all pairs could gain.

        `prices` are the terminals' dual values. `pairs` holds each pair's most, and its dual value.
        """
        arrays, scratch = self.arrays, self._scratch
        scratch.counts[:], scratch.gain[:] = 0, 0
        is_wanted, prices = np.zeros(len(prices), dtype=bool), prices.copy()
        is_wanted[sinks] = True
        # Each order's price moves to its sink, so that the orders from a node have equal sources.
        prices[self._orders[1]] += prices[self._orders[0]]
        prices[self._orders[0]] = 0
        for group in self._groups:
            if not len(left := group[is_wanted[group]]):
                continue
            sources = np.array(arrays.problem.sources_of(int(group[0])))
            ranks = np.full(len(scratch.widest), NONE)
            ranks[arrays.location[sources]] = np.arange(len(sources))
            own = lengths[arrays.cost_row[group[0]]].copy()
            given = PricingInput(
                *(arrays.tails, arrays.first_entering, arrays.entering, own, widths),
                *(self._from_sources(own, sources, prices[sources]), ranks, prices[sources]),
                *(arrays.location, prices, self._first_pair, self.least, *pairs),
                own_tolls or self._no_tolls,
            )
            while len(left) and control.remaining:
                work = int(scratch.counts[1]) + machine_code.work_at_a_time(price)
                left = left[machine_code.run(price, given, scratch, left, each, _MARGIN, work) :]
            if len(left):
                scratch.gain[0] = -np.inf
                break
        control.spend(1 + int(scratch.counts[1]) // _LABELS_PER_STEP)
        found = scratch.columns[: scratch.counts[0]]
        starts, nothing = np.append(0, found["end"]), np.zeros(len(found), np.int64)
        ends = self.source_of[found["pair"]], self.sink_of[found["pair"]]
        arcs = scratch.arcs[: starts[-1]].copy()
        return PathTable(*ends, nothing, nothing.astype(float), starts, arcs), scratch.gain[0]

    def nearest(self, widths: Floats, each: int, control: Control) -> PathTable:
        """Returns the cheapest paths to each sink from its `each` nearest sources."""
        arrays, prices = self.arrays, np.zeros(len(self.arrays.sizes))
        prices[arrays.sinks] = 1 + arrays.length.sum(axis=1).max()  # so that every path gains
        pairs = self.most, np.zeros(len(self.most))
        given = arrays.length, widths / arrays.largest, prices, pairs
        return self.paths(*given, arrays.sinks, each, control)[0]

    def _from_sources(self, lengths: Floats, sources: Ints, prices: Floats) -> Floats:
        """Returns, for each node, the least length of a path to it less its source's price."""
        arrays, start = self.arrays, len(self._first_leaving) - 1  # a node before all sources
        heads = np.append(arrays.heads[self._leaving], arrays.location[sources]).astype(np.int32)
        firsts = np.append(self._first_leaving, len(heads)).astype(np.int32)
        data = np.append(lengths[self._leaving], prices.max() - prices)
        graph = csr_array((data, heads, firsts), shape=(start + 1, start + 1))
        ahead: Floats = dijkstra(graph, indices=start)[:-1] - prices.max()
        return ahead
