"""A force-directed layout: distances on the page follow distances in the network.

Pivot MDS gives the overall shape. Small networks then relax under a spring between every pair
of nodes (stress majorisation); at any size, nodes that stand too close push each other apart.
"""

from typing import Any

import numpy as np

from core.layout.skeleton import SPACING, Points, Skeleton
from core.layout.spreading import pushed_apart

_PIVOTS = 30
_MOST_NODES_FOR_STRESS = 800
_STRESS_ITERATIONS = 80


def force_directed(skeleton: Skeleton) -> Points:
    from scipy.sparse import csr_array

    count = skeleton.count
    if count < 3:
        return np.array([[0.0, 0.0], [SPACING * 1.5, 0.0]])[:count]
    links = (np.ones(len(skeleton.tails)), (skeleton.tails, skeleton.heads))
    graph = csr_array(links, shape=(count, count))
    points = _pivot_mds(graph) + np.random.default_rng(0).normal(0, 0.05, (count, 2))
    if count <= _MOST_NODES_FOR_STRESS:
        points = _majorise_stress(points, _hops(graph, None))
    return _spread(_rotated_to_horizontal(points)) * SPACING


def _rotated_to_horizontal(points: Points) -> Points:
    """Centres the points, and rotates them so that their principal axis is horizontal."""
    centred = points - points.mean(0)
    turned: Points = centred @ np.linalg.svd(centred, full_matrices=False)[2].T
    return turned


def _hops(graph: Any, origin: int | None) -> Points:
    """Returns the hop counts from `origin`, or between all pairs of nodes if it is None.

    Unreachable nodes get a finite distance that grows with the largest hop count, which keeps other
    components nearby.
    """
    from scipy.sparse.csgraph import dijkstra

    hops: Points = dijkstra(graph, directed=False, unweighted=True, indices=origin)
    reached = np.isfinite(hops)
    return np.where(reached, hops, hops[reached].max() * 0.6 + 1.5)


def _pivot_mds(graph: Any) -> Points:
    """Approximates multidimensional scaling from the distances to a few far-apart pivot nodes."""
    rows = [_hops(graph, 0)]
    nearest = rows[0]
    while len(rows) < min(_PIVOTS, len(nearest)):
        rows.append(_hops(graph, int(nearest.argmax())))
        nearest = np.minimum(nearest, rows[-1])
    squares = np.array(rows).T ** 2
    centred = squares - squares.mean(0) - squares.mean(1, keepdims=True) + squares.mean()
    left, singular_values, _ = np.linalg.svd(centred, full_matrices=False)
    points: Points = left[:, :2] * np.sqrt(singular_values[:2])
    return points * float(np.max(rows) / max(np.ptp(points, axis=0).max(), 1e-9))


def _majorise_stress(points: Points, hops: Points) -> Points:
    """Moves the points by stress majorisation, so that their distances approach the hop counts."""
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.inv(np.diag(weights.sum(1)) - weights + 1 / len(points))
    for _ in range(_STRESS_ITERATIONS):
        apart = np.hypot(*(points[:, None, axis] - points[None, :, axis] for axis in (0, 1)))
        pull = weights * hops / np.maximum(apart, 1e-9)
        points = inverse @ (pull.sum(1, keepdims=True) * points - pull @ points)
    return points


def _spread(points: Points) -> Points:
    """Scales the drawing up until its nodes have room, and pushes close ones apart."""
    points = points - points.mean(0)
    # Densely linked networks are only a few hops wide, but their nodes still need room.
    points *= max(1, 0.3 * np.sqrt(len(points)) / max(points.std(0).max(), 1e-9))
    return pushed_apart(points, 0.8, iterations=25)
