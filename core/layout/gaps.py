"""Places the nodes that lack a position beside those that have one.

A breadth-first search from the placed nodes puts each new node on the first free grid cell along a
spiral around the mean of its placed neighbours. Components that have no placed node go below the
drawing.
"""

import math
from collections import Counter

import numpy as np

from core.layout.skeleton import SPACING, Points, Skeleton

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def fill_gaps(skeleton: Skeleton, known: Points) -> Points:
    """Returns a position for every node, keeping those that `known` gives.

    `known` has NaN for each missing coordinate. At least one node must have both coordinates.
    """
    placed = ~np.isnan(known).any(axis=1)
    lengths = np.hypot(*(known[skeleton.tails] - known[skeleton.heads]).T)
    lengths = lengths[lengths > 0]
    step = (float(np.median(lengths)) if len(lengths) else SPACING) * 0.6
    points = {int(v): complex(*known[v]) for v in np.flatnonzero(placed)}

    def cell(point: complex) -> tuple[int, int]:
        return round(point.real / step), round(point.imag / step)

    taken = set(map(cell, points.values()))
    tries: Counter[tuple[int, int]] = Counter()

    def place(node: int, near: complex) -> None:
        # A sunflower spiral, resumed where the last node wanted in this cell left it.
        while True:
            turn = tries[cell(near)]
            tries[cell(near)] += 1
            point = near + step * math.sqrt(turn) * 1j ** (turn * _GOLDEN_ANGLE * 2 / math.pi)
            if cell(point) not in taken:
                taken.add(cell(point))
                points[node] = point
                return

    neighbours = skeleton.adjacent(both_ways=True)

    def grow(queue: list[int]) -> None:
        for node in queue:
            for other in neighbours[node]:
                if other not in points:
                    anchors = [points[v] for v in neighbours[other] if v in points]
                    place(other, sum(anchors) / len(anchors))
                    queue.append(other)

    grow(list(points))
    below = complex(known[placed, 0].mean(), known[placed, 1].max() + 2 * step)
    for node in range(skeleton.count):
        if node not in points:
            place(node, below)
            grow([node])
    return np.array([(points[v].real, points[v].imag) for v in range(skeleton.count)])
