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
    reduced = np.concatenate([costs, -costs]).astype(float)[order]
    residual = np.concatenate([room, np.zeros_like(room)])[order]
    rows = np.searchsorted(starts, np.arange(size + 1)).astype(np.int32)
    graph = csr_array((reduced.copy(), ends, rows), shape=(size, size))
    excess = excess.copy()
    for phase in range(_MOST_PHASES):
        sources, sinks = np.flatnonzero(excess > 0), np.flatnonzero(excess < 0)
        if not len(sources):
            return residual.take(place[count:])
        # Searching from each side in turn gives every source and every sink a way in each pair.
        lengths = np.where(residual > 0, reduced, np.inf)
        graph.data = lengths.take(twin) if phase % 2 else lengths
        near, far = (sinks, sources) if phase % 2 else (sources, sinks)
        distances = dijkstra(graph, indices=near, min_only=True)
        distances = np.minimum(distances, distances[far].max()) * (-1 if phase % 2 else 1)
        reduced += distances.take(starts) - distances.take(ends)
        free = np.flatnonzero((reduced == 0) & (residual > 0))
        solver = max_flow.SimpleMaxFlow()
        arcs = solver.add_arcs_with_capacity(starts[free], ends[free], residual[free])
        sent = solver.add_arcs_with_capacity(np.full(len(sources), size), sources, excess[sources])
        taken = solver.add_arcs_with_capacity(sinks, np.full(len(sinks), size + 1), -excess[sinks])
        solver.solve(size, size + 1)
        moved = solver.flows(arcs)
        residual[free] -= moved
        residual[twin[free]] += moved
        excess[sources] -= solver.flows(sent)
        excess[sinks] += solver.flows(taken)
    return None
