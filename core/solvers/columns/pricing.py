"""Runs the compiled search for paths that would pay at given prices."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core.solvers.jit import machine_code
from core.solvers.jit.marks import Floats, FloatTable, Ints
from core.solvers.kernels.heap import HEAP_ENTRY
from core.solvers.kernels.pricing import COLUMN, LABEL, OFFER, PricingInput, Scratch, price
from core.solvers.kernels.store import NONE
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.runtime.control import Control

_LABELS_PER_ARC = 8
_MOST_COLUMNS = 3000
_MARGIN = 1e-8  # what a path must gain to be worth adding
_LABELS_PER_STEP = 40_000


class Pricer:
    """Amounts are in multiples of the largest demand. Tables of pairs are by sink and source."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, size = arrays, len(arrays.sizes)
        self.paths_per_pair = arrays.problem.pairs.most_paths
        self.rank = np.full(size, NONE)
        self.rank[arrays.sources] = np.arange(len(arrays.sources))
        self._source_rank = self.rank.copy()
        self.rank[arrays.sinks] = np.arange(len(arrays.sinks))
        self.least, self.most = _amount_ranges(arrays, self.rank)
        # The graph for `ahead`, with one more node from which an arc leads to each source.
        self._leaving = arrays.entering[np.argsort(arrays.tails[arrays.entering], kind="stable")]
        rows = np.searchsorted(arrays.tails[self._leaving], np.arange(size + 1))
        heads = np.concatenate([arrays.heads[self._leaving], arrays.sources]).astype(np.int32)
        rows = np.append(rows, len(heads)).astype(np.int32)
        self._graph = csr_array((np.ones(len(heads)), heads, rows), shape=(size + 1, size + 1))
        labels = _LABELS_PER_ARC * len(arrays.tails) + 1000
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

    def from_sources(self, lengths: Floats, prices: Floats) -> Floats:
        """For each node, the least length of a path to it less its source's price."""
        own = prices[self.arrays.sources]
        self._graph.data = np.concatenate([lengths[self._leaving], own.max() - own])
        ahead: Floats = dijkstra(self._graph, indices=len(prices))[:-1] - own.max()
        return ahead

    def paths(
        self,
        lengths: Floats,
        widths: Floats,
        prices: Floats,
        pairs: tuple[FloatTable, FloatTable],
        sinks: Ints,
        each: int,
        control: Control,
    ) -> tuple[PathTable, float]:
        """`pairs` holds each pair's most and its fee. Also returns what all pairs could gain."""
        arrays, scratch = self.arrays, self._scratch
        given = PricingInput(
            arrays.tails,
            arrays.first_entering,
            arrays.entering,
            lengths,
            widths,
            self.from_sources(lengths, prices),
            self._source_rank,
            arrays.sinks,
            prices[arrays.sources],
            prices[arrays.sinks],
            self.least,
            *pairs,
        )
        scratch.counts[:], scratch.gain[:] = 0, 0
        ranks = self.rank[sinks]
        while len(ranks) and control.remaining:
            work = int(scratch.counts[1]) + machine_code.work_at_a_time(price)
            ranks = ranks[machine_code.run(price, given, scratch, ranks, each, _MARGIN, work) :]
        control.spend(1 + int(scratch.counts[1]) // _LABELS_PER_STEP)
        found = scratch.columns[: scratch.counts[0]]
        starts, nothing = np.append(0, found["end"]), np.zeros(len(found), np.int64)
        ends = found["source"].copy(), found["sink"].copy()
        table = PathTable(
            *ends, nothing, nothing.astype(float), starts, scratch.arcs[: starts[-1]].copy()
        )
        return table, -np.inf if len(ranks) else float(scratch.gain[0])


def _amount_ranges(arrays: Arrays, rank: Ints) -> tuple[FloatTable, FloatTable]:
    problem = arrays.problem
    demand, supply = arrays.sizes[arrays.sinks, None], arrays.sizes[None, arrays.sources]
    most = np.minimum(demand, supply)
    if problem.pairs.one_source:
        most[supply < demand] = 0
    is_fixed = problem.sinks_are_whole or not problem.has_choice_of_amounts
    least = most.copy() if is_fixed else np.zeros_like(most)
    for (source, sink), amount in problem.pairs.amounts.items():
        most[rank[sink], rank[source]] = arrays.inexact(amount)
    return least / arrays.largest, most / arrays.largest
