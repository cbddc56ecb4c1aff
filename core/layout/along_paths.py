"""Sources on the left, sinks on the right, and the heavy routes as straight as can be between."""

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
    """NaN for the nodes that no path touches."""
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
    pulls = np.bincount(link_of.ravel(), amounts).astype(float) ** 2
    heights = _heights(columns, is_used, links, pulls)
    tall = 0.45 * SPACING * np.bincount(columns[is_used]).max()
    wide = max(tall * aspect, SPACING * columns.max())
    points = np.column_stack([columns / columns.max() * wide, heights * tall])
    return np.where(is_used[:, None], points, np.nan)


def _columns(
    network: Network, is_used: NDArray[np.bool_], progress: Points, most: int
) -> NDArray[np.int_]:
    """The nodes between the terminals are shared out evenly, by how far along their paths are."""
    signs = np.sign([capped(node.demand) for node in network.nodes])
    between = np.flatnonzero(is_used & (signs == 0))
    count = min(most, _MOST_COLUMNS, len(between))
    columns = np.where(signs > 0, count + 1, 0)
    ordered = between[np.argsort(progress[between], kind="stable")]
    columns[ordered] = 1 + np.arange(len(between)) * count // max(len(between), 1)
    return columns


def _heights(
    columns: NDArray[np.int_], is_used: NDArray[np.bool_], links: NDArray[np.int_], pulls: Points
) -> Points:
    """From 0 to 1. Each column in turn is ordered by where its heavy arcs lead."""
    ends, others, weights = links.T.ravel(), links.T[::-1].ravel(), np.tile(pulls, 2)
    total = np.maximum(np.bincount(ends, weights, len(columns)), 1e-300)
    members = [np.flatnonzero(is_used & (columns == column)) for column in np.unique(columns)]
    heights = np.random.default_rng(0).random(len(columns))
    for sweep in range(_SWEEPS):
        for own in members if sweep % 2 else members[::-1]:
            wishes = np.bincount(ends, weights * heights[others], len(columns)) / total
            heights[own[np.argsort(wishes[own], kind="stable")]] = (
                np.arange(len(own)) + 0.5
            ) / len(own)
    return heights
