"""A layered layout of a routing, with the sources on the left and the sinks on the right.

The other nodes get a column by how far along their paths they lie. The barycentre heuristic then
orders each column, with arcs weighted by the square of their load, so that the heavy routes run as
straight as they can.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.layout.skeleton import SPACING, Points
from core.model.amounts import capped
from core.model.network import Network
from core.model.results import Path

_SWEEPS = 60
_MOST_COLUMNS = 9


def along_paths(network: Network, paths: Sequence[Path], aspect: float) -> Points:
    """Returns a position for each node, which is NaN if no path touches the node."""
    count, at = len(network.nodes), network.positions
    legs = [
        (at[arc.source], at[arc.target], capped(path.amount), step / len(path.arcs))
        for path in paths
        for step, arc in enumerate((network.arcs[position] for position in path.arcs), 1)
    ]
    tails, heads, amounts, progress = map(np.array, zip(*legs))
    amounts = amounts / amounts.max()
    through = np.bincount(heads, amounts, count)
    is_used = through + np.bincount(tails, amounts, count) > 0
    mean_progress = np.bincount(heads, amounts * progress, count) / np.maximum(through, 1e-300)
    columns = _columns(network, is_used, mean_progress, max(len(path.arcs) for path in paths) - 1)
    links, link_of = np.unique(np.column_stack([tails, heads]), axis=0, return_inverse=True)
    link_weights = np.bincount(link_of.ravel(), amounts).astype(float) ** 2
    heights = _heights(columns, is_used, links, link_weights)
    tall = 0.45 * SPACING * np.bincount(columns[is_used]).max()
    wide = max(tall * aspect, SPACING * columns.max())
    points = np.column_stack([columns / columns.max() * wide, heights * tall])
    return np.where(is_used[:, None], points, np.nan)


def _columns(
    network: Network, is_used: NDArray[np.bool_], progress: Points, most: int
) -> NDArray[np.int_]:
    """Returns each node's column: sources get the first, and sinks the last.

    The used nodes between them are shared out evenly over at most `most` columns, in the order of
    their `progress` along their paths.
    """
    signs = np.sign([capped(node.demand) for node in network.nodes])
    between = np.flatnonzero(is_used & (signs == 0))
    count = min(most, _MOST_COLUMNS, len(between))
    columns = np.where(signs > 0, count + 1, 0)
    ordered = between[np.argsort(progress[between], kind="stable")]
    columns[ordered] = 1 + np.arange(len(between)) * count // max(len(between), 1)
    return columns


def _heights(
    columns: NDArray[np.int_],
    is_used: NDArray[np.bool_],
    links: NDArray[np.int_],
    link_weights: Points,
) -> Points:
    """Returns each node's height, from 0 to 1.

    Each column in turn is sorted by the weighted mean height of each node's neighbours.
    """
    ends, others, weights = links.T.ravel(), links.T[::-1].ravel(), np.tile(link_weights, 2)
    total = np.maximum(np.bincount(ends, weights, len(columns)), 1e-300)
    members = [np.flatnonzero(is_used & (columns == column)) for column in np.unique(columns)]
    heights = np.random.default_rng(0).random(len(columns))
    for sweep in range(_SWEEPS):
        for own in members if sweep % 2 else members[::-1]:
            barycentres = np.bincount(ends, weights * heights[others], len(columns)) / total
            heights[own[np.argsort(barycentres[own], kind="stable")]] = (
                np.arange(len(own)) + 0.5
            ) / len(own)
    return heights
