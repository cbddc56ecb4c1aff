"""A cheapest flow by shortest paths and maximum flows, both in native code.

Each phase makes the shortest paths between the remaining supplies and demands cost nothing, and
sends a maximum flow along the arcs that cost nothing. On road-like networks few phases are
needed, and this is several times faster than cost scaling.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python import max_flow
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

Ints = NDArray[Any]
_MOST_PHASES = 250


def cheapest_by_phases(
    tails: Ints, heads: Ints, room: Ints, costs: Ints, excess: Ints
) -> Ints | None:
    """The flow on each arc, or None if the phases run out.

    Costs are not negative, and their sum is exact as a float. The excesses sum to zero.
    """
    count, size = len(tails), len(excess)
    order = np.argsort(np.concatenate([tails, heads]), kind="stable")
    place = np.argsort(order)
    twin = place[(order + count) % (2 * count)]
    starts, ends = np.concatenate([tails, heads])[order], np.concatenate([heads, tails])[order]
    start_places, end_places = starts.astype(np.intp), ends.astype(np.intp)  # quicker to index by
    reduced = np.concatenate([costs, -costs]).astype(float)[order]
    residual = np.concatenate([room, np.zeros_like(room)])[order]
    rows = np.searchsorted(starts, np.arange(size + 1)).astype(np.int32)
    graph = csr_array((reduced.copy(), ends, rows), shape=(size, size))
    barrier = np.where([residual > 0, residual[twin] > 0], 0, np.inf)  # of each arc, and its twin
    excess = excess.copy()
    for phase in range(_MOST_PHASES):
        sources, sinks = np.flatnonzero(excess > 0), np.flatnonzero(excess < 0)
        if not len(sources):
            return residual.take(place[count:])
        # Searching from each side in turn gives every source and every sink a way in each pair.
        # An arc's twin has the opposite reduced cost.
        graph.data = barrier[1] - reduced if phase % 2 else barrier[0] + reduced
        near, far = (sinks, sources) if phase % 2 else (sources, sinks)
        distances = dijkstra(graph, indices=near, min_only=True)
        distances = np.minimum(distances, distances[far].max()) * (-1 if phase % 2 else 1)
        reduced += distances.take(start_places) - distances.take(end_places)
        free = np.flatnonzero((reduced == 0) & (residual > 0))
        solver = max_flow.SimpleMaxFlow()
        arcs = solver.add_arcs_with_capacity(starts[free], ends[free], residual[free])
        sent = solver.add_arcs_with_capacity(np.full(len(sources), size), sources, excess[sources])
        taken = solver.add_arcs_with_capacity(sinks, np.full(len(sinks), size + 1), -excess[sinks])
        solver.solve(size, size + 1)
        moved = solver.flows(arcs)
        used, moved = free[moved > 0], moved[moved > 0]
        residual[used] -= moved
        residual[twin[used]] += moved
        changed = np.concatenate([used, twin[used]])
        barrier[0, changed] = barrier[1, twin[changed]] = np.where(residual[changed] > 0, 0, np.inf)
        excess[sources] -= solver.flows(sent)
        excess[sinks] += solver.flows(taken)
    return None
