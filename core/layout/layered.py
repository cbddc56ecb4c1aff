"""A layered (Sugiyama) layout, from the sources on the left to the sinks on the right.

A node's column is its longest-path depth, or its breadth-first distance from the sources if the
network has a cycle. An arc that spans several columns gets a dummy node in each one between. The
barycentre heuristic then orders each column, so that few arcs cross.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from core.layout.skeleton import SPACING, Points, Skeleton

_MOST_DUMMY_NODES = 20_000
_SWEEPS = 24


def layered(skeleton: Skeleton) -> Points:
    depths = skeleton.longest_path_depths or _distances_from_sources(skeleton)
    layer, tails, heads = _with_dummy_nodes(depths, skeleton)
    sizes = np.bincount(layer)
    row = _rows(layer, np.arange(len(layer), dtype=float), sizes)
    ends, others = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    degree = np.bincount(ends, minlength=len(layer))
    # Odd and even columns take turns, so that each settles against neighbours that stand still.
    for sweep in range(_SWEEPS):
        barycentre = np.bincount(ends, row[others], len(layer)) / np.maximum(degree, 1)
        moves = (layer % 2 != sweep % 2) & (degree > 0)
        row = _rows(layer, np.where(moves, barycentre + row * 1e-6, row), sizes)
    row_gap = SPACING * 0.8
    column_gap = max(SPACING * 1.5, float(sizes.max()) * row_gap / max(len(sizes) - 1, 2))
    return np.column_stack([layer * column_gap, row * row_gap])[: skeleton.count]


def _distances_from_sources(skeleton: Skeleton) -> list[int]:
    """Returns each node's breadth-first distance from the sources.

    Nodes that the arcs do not lead to are reached against the arcs' direction. A component that has
    no source is measured from its first node.
    """
    depth = dict.fromkeys(skeleton.sources, 0)

    def spread(queue: list[int], adjacent: list[list[int]]) -> None:
        for node in queue:
            for other in adjacent[node]:
                if other not in depth:
                    depth[other] = depth[node] + 1
                    queue.append(other)

    spread(list(depth), skeleton.adjacent(both_ways=False))
    neighbours = skeleton.adjacent(both_ways=True)
    spread(list(depth), neighbours)
    for node in range(skeleton.count):
        if node not in depth:
            depth[node] = 0
            spread([node], neighbours)
    return [depth[node] for node in range(skeleton.count)]


def _with_dummy_nodes(depths: list[int], skeleton: Skeleton) -> tuple[NDArray[np.int_], ...]:
    """Adds a dummy node wherever an arc crosses a column, which keeps that place free.

    Returns the column of every node, and the tails and heads of the subdivided arcs. It adds none
    if too many would be needed.
    """
    layer = np.array(depths)
    spans = np.abs(layer[skeleton.heads] - layer[skeleton.tails])
    if not 0 < np.maximum(spans - 1, 0).sum() <= _MOST_DUMMY_NODES:
        return layer, skeleton.tails, skeleton.heads
    depths = list(depths)
    links: list[tuple[int, int]] = []
    for ends in zip(skeleton.tails.tolist(), skeleton.heads.tolist()):
        left, right = sorted(ends, key=depths.__getitem__)
        crossed = range(depths[left] + 1, depths[right])
        links += pairwise([left, *range(len(depths), len(depths) + len(crossed)), right])
        depths += crossed
    return np.array(depths), *np.array(links).T


def _rows(layer: NDArray[np.int_], sort_key: Points, sizes: NDArray[np.int_]) -> Points:
    """Returns each node's row: its rank by `sort_key` within its column, centred on row 0."""
    rank = np.empty(len(layer))
    rank[np.lexsort((sort_key, layer))] = np.arange(len(layer))
    middles: Points = np.cumsum(sizes) - (sizes + 1) / 2
    return rank - middles[layer]
