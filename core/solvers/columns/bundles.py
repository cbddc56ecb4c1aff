"""The columns of a split flow of several commodities, and their pricing by shortest paths.

A bundle is one sink of a product, or several orders from one node. A column sends all of a bundle
along one tree of shortest paths. Bundling keeps the master program small however many orders there
are, and loses nothing, since every split flow from one node is a mix of such trees.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import dijkstra

from core.solvers.jit.marks import Array, Floats, FloatTable, Ints
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.parts import Part, pinned_orders

_MOST_ORDER_BUNDLES = 1500
_LEAST_LENGTH = 1e-300  # SciPy takes a length of 0 for no arc


class Columns(NamedTuple):
    """Each column's bundle, and its loads: on the arcs, and then on the parts' sources."""

    bundles: Ints
    loads: csr_array

    def only(self, chosen: Array) -> "Columns":
        return Columns(self.bundles[chosen], self.loads[chosen])

    def joined(self, other: "Columns") -> "Columns":
        loads = vstack([self.loads, other.loads], format="csr")
        return Columns(np.append(self.bundles, other.bundles), loads)


class Trees(NamedTuple):
    """The shortest paths of each part."""

    lengths: Floats  # for each bundle, the sum over its sinks of demand times distance
    arriving: Ints  # by part and node, the last arc of the path to it


class Bundles:
    """The sinks of some parts, in bundles. The orders with pinned routes are the last bundles.

    Each part has a start node of its own, with an arc to each of its sources. Those arcs are
    numbered after the problem's.
    """

    def __init__(self, arrays: Arrays, parts: list[Part]) -> None:
        self.arrays, problem = arrays, arrays.problem
        self.arc_count, self._node_count = len(arrays.tails), problem.node_count
        sources, sinks, sizes = [], [], []
        orders_each = 1 + len(problem.pairs.orders) // 2 // _MOST_ORDER_BUNDLES
        for number, part in enumerate(parts):
            own = [terminal for terminal in part.terminals if problem.demand[terminal] < 0]
            sources += [(number, source) for source in (own[:1] if part.is_orders else own)]
            own = [terminal for terminal in part.terminals if problem.demand[terminal] > 0]
            sinks += [(number, sink) for sink in sorted(own, key=problem.location.__getitem__)]
            each = orders_each if part.is_orders else 1
            sizes += [min(each, len(own) - first) for first in range(0, len(own), each)]
        source_parts, self.sources = np.array(sources, dtype=np.int64).reshape(-1, 2).T
        self._sink_parts, self._sinks = np.array(sinks, dtype=np.int64).reshape(-1, 2).T
        self._bundle_of = np.repeat(np.arange(len(sizes)), sizes).astype(np.int64)
        self.is_product_source = ~np.isin(self.sources, problem.pairs.orders)
        self._cost_rows = np.array([arrays.cost_row[part.terminals[0]] for part in parts], np.int64)
        self._tails = np.append(arrays.tails, self._node_count + source_parts)
        self._heads = np.append(arrays.heads, arrays.location[self.sources])
        self._open = np.append(arrays.entering, np.arange(self.arc_count, len(self._tails)))
        self._pinned, self.free_count = arrays.table(pinned_orders(problem)), len(sizes)
        self.count = self.free_count + self._pinned.size
        self.demands = np.append(self._by_bundle(arrays.sizes[self._sinks]), self._pinned.amounts)
        self.part_of = np.full(self.count, len(parts))
        self.part_of[self._bundle_of] = self._sink_parts

    def _by_bundle(self, of_sinks: Floats) -> Floats:
        return np.bincount(self._bundle_of, of_sinks, self.free_count).astype(float)

    def by_sink(self, of_bundles: Floats) -> dict[int, float]:
        """Gives each sink its bundle's value."""
        sinks = np.append(self._sinks, self._pinned.sinks).tolist()
        values = np.append(of_bundles[self._bundle_of], of_bundles[self.free_count :])
        return dict(zip(sinks, values.tolist()))

    def trees(self, lengths: FloatTable, source_prices: Floats) -> Trees:
        """Finds the shortest paths of all parts. `lengths` has the rows of `Arrays.cost`."""
        size = self._node_count + len(self._cost_rows)
        distances = np.zeros((len(self._cost_rows), size))
        arriving = np.zeros(distances.shape, dtype=np.int64)
        lowest = source_prices.min(initial=0)
        for row in np.unique(self._cost_rows):
            own = np.append(lengths[row], source_prices - lowest)[self._open]
            keys = self._tails[self._open] * size + self._heads[self._open]
            order = np.lexsort((own, keys))  # of parallel arcs, only the shortest is kept
            keys, firsts = np.unique(keys[order], return_index=True)
            kept = order[firsts]
            ends = (keys // size).astype(np.int32), (keys % size).astype(np.int32)
            graph = csr_array((np.maximum(own[kept], _LEAST_LENGTH), ends), shape=(size, size))
            parts = np.flatnonzero(self._cost_rows == row)
            starts = self._node_count + parts
            distances[parts], before = dijkstra(graph, indices=starts, return_predecessors=True)
            last_keys = before.astype(np.int64) * size + np.arange(size)
            arriving[parts] = np.append(self._open[kept], -1)[np.searchsorted(keys, last_keys)]
        reached = distances[self._sink_parts, self.arrays.location[self._sinks]] + lowest
        return Trees(self._by_bundle(reached * self.arrays.sizes[self._sinks]), arriving)

    def columns(self, trees: Trees, bundles: Ints) -> Columns:
        """Makes a column for each of these bundles, by following all their paths back at once."""
        row_of = np.full(self.free_count, -1)
        row_of[bundles] = np.arange(len(bundles))
        walking = np.flatnonzero(row_of[self._bundle_of] >= 0)
        nodes, steps = self.arrays.location[self._sinks[walking]], [(walking[:0], walking[:0])]
        while len(walking):
            arcs = trees.arriving[self._sink_parts[walking], nodes]
            steps.append((walking, arcs))
            goes_on = arcs < self.arc_count
            walking, nodes = walking[goes_on], self._tails[arcs[goes_on]]
        sinks, arcs = (np.concatenate(column) for column in zip(*steps))
        amounts, rows = self.arrays.sizes[self._sinks[sinks]], row_of[self._bundle_of[sinks]]
        loads = csr_array((amounts, (rows, arcs)), shape=(len(bundles), len(self._tails)))
        return Columns(bundles, loads)

    def of_pinned_orders(self) -> Columns:
        table = self._pinned
        return Columns(np.arange(self.free_count, self.count), self._loads(table, table.amounts))

    def of_products(self, paths: list[ScaledPath]) -> Columns:
        """Makes a column for each path of a product, as if it carried all that its sink needs."""
        table, sizes = self.arrays.table(paths), self.arrays.sizes
        bundle_of, arc_of = np.zeros((2, len(sizes)), dtype=np.int64)
        bundle_of[self._sinks] = self._bundle_of
        arc_of[self.sources] = np.arange(self.arc_count, len(self._tails))
        ends = np.arange(table.size), arc_of[table.sources]
        at_sources = csr_array((sizes[table.sinks], ends), shape=(table.size, len(self._tails)))
        return Columns(bundle_of[table.sinks], self._loads(table, sizes[table.sinks]) + at_sources)

    def _loads(self, table: PathTable, amounts: Floats) -> csr_array:
        entries = amounts[table.owners], (table.owners, table.arcs)
        return csr_array(entries, shape=(table.size, len(self._tails)))

    def costs(self, columns: Columns, costs: FloatTable) -> Floats:
        """Returns the cost of each column, at these costs of arcs."""
        rows = np.append(self._cost_rows, 0)[self.part_of[columns.bundles]]
        in_each_row: FloatTable = columns.loads[:, : self.arc_count] @ costs.T
        own: Floats = in_each_row[np.arange(len(rows)), rows]
        return own
