"""Moves crowded nodes apart, as little as will do."""

import numpy as np

from core.layout.skeleton import Points

_ITERATIONS = 120
_NEIGHBOURS = 7
_WIDTHS_PER_NODE = 2.6  # the drawing is this many gaps across, times the root of its node count
_MOST_NODES = 20_000
_ENOUGH_OF_GAP = 0.9  # the share of the gap at which the iterations stop


def pushed_apart(points: Points, gap: float, iterations: int = _ITERATIONS) -> Points:
    """Returns the points moved until they are about `gap` apart, or until `iterations` run out.

    In each iteration, every point is repelled by those of its nearest neighbours that are too
    close.
    """
    from scipy.spatial import KDTree

    # A nudge gives nodes at one and the same place a direction to part in.
    _, first = np.unique(points, axis=0, return_index=True)
    nudges = np.random.default_rng(0).normal(0, gap / 20, points.shape)
    nudges[first] = 0
    points = points + nudges
    for _ in range(iterations):
        distances, nearest = KDTree(points).query(points, k=min(_NEIGHBOURS, len(points)))
        if distances[:, 1].min() > _ENOUGH_OF_GAP * gap:
            break
        overlap = np.maximum(gap - distances[:, 1:], 0) / np.maximum(distances[:, 1:], gap * 1e-9)
        away = points[:, None] - points[nearest[:, 1:]]
        points += 0.4 * (away * overlap[..., None]).sum(1)
    return points


def uncrowded(points: Points) -> Points:
    """Spreads the points so that each can be told apart when the whole drawing is in view."""
    if not 1 < len(points) <= _MOST_NODES:
        return points
    width, height = np.ptp(points, axis=0)
    size = max(width / 2, height) or 100 * np.sqrt(len(points))  # a view is about twice as wide
    return pushed_apart(points, float(size / (_WIDTHS_PER_NODE * np.sqrt(len(points)) + 4)))
