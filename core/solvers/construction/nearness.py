"""Finds shortest distances and routes between sources and sinks, by Dijkstra's algorithm."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core.solvers.jit.marks import Array
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import Pair

_AT_A_TIME = 32  # searches, whose results are as long as the network
_DISTANCE_STEPS = 10  # in the mean length of an arc


class Nearness:
    """The distances of all pairs, searched from the sources or the sinks, whichever are fewer."""

    def __init__(self, arrays: Arrays) -> None:
        self._forward = len(arrays.sources) <= len(arrays.sinks)
        terminals, ends = (arrays.sources, arrays.sinks), (arrays.tails, arrays.heads)
        self._roots, self._leaves = terminals if self._forward else terminals[::-1]
        near, far = ends if self._forward else ends[::-1]
        widest_last = arrays.entering[np.argsort(arrays.capacity[arrays.entering], kind="stable")]
        self._arc = dict(
            zip(zip(near[widest_last].tolist(), far[widest_last].tolist()), widest_last.tolist())
        )
        arcs, size = np.array(list(self._arc.values()), dtype=np.int64), len(arrays.sizes)
        self._graph = csr_array((arrays.length[0, arcs], (near[arcs], far[arcs])), (size, size))
        batches = np.array_split(self._roots, 1 + len(self._roots) // _AT_A_TIME)
        self._distances = np.vstack(
            [dijkstra(self._graph, indices=b)[:, self._leaves] for b in batches]
        )
        self._rank = {node: n for group in terminals for n, node in enumerate(group.tolist())}
        self._trees: dict[int, Array] = {}

    def by_source_and_sink(self) -> Array:
        """Returns the distance of each pair, or infinity where it has no route."""
        return self._distances if self._forward else self._distances.T

    def nearest(self, count: int, also: Iterable[Pair]) -> dict[Pair, int]:
        """Returns the distances of each terminal's nearest pairs and of `also`, if connected."""
        is_near = np.zeros(self._distances.shape, dtype=bool)
        for axis in (0, 1):
            closest = np.argsort(self._distances, axis).take(
                range(min(count, is_near.shape[axis])), axis
            )
            np.put_along_axis(is_near, closest, True, axis)
        for pair in also:
            root, leaf = pair if self._forward else pair[::-1]
            is_near[self._rank[root], self._rank[leaf]] = True
        rows, columns = np.nonzero(is_near & np.isfinite(self._distances))
        roots, leaves = self._roots[rows].tolist(), self._leaves[columns].tolist()
        pairs = zip(roots, leaves) if self._forward else zip(leaves, roots)
        return dict(
            zip(pairs, (self._distances[rows, columns] * _DISTANCE_STEPS).astype(int).tolist())
        )

    def route(self, source: int, sink: int) -> tuple[int, ...]:
        root, node = (source, sink) if self._forward else (sink, source)
        if root not in self._trees:
            self._trees[root] = dijkstra(self._graph, indices=root, return_predecessors=True)[1]
        arcs = []
        while node != root:
            before = int(self._trees[root][node])
            arcs.append(self._arc[before, node])
            node = before
        return tuple(reversed(arcs) if self._forward else arcs)
