"""Lays out ribbons: the coloured bands that show paths along arcs, as wide as their amounts."""

from collections.abc import Collection

import numpy as np

from gui.canvas.viewport import Floats, Slots
from gui.state.answer import Traffic
from gui.state.snapshot import Pair

WIDEST_BUNDLE = 17.0  # pixels, at full glyph size
_THINNEST, _THINNEST_OF_A_SOURCE = 2.6, 2.0
_MANY = 100
_MOST_OVERFLOW = 1.3  # of a bundle, where many ribbons are at their thinnest


class Ribbons:
    """The widths and offsets of the chosen paths' ribbons, which lie side by side on each arc."""

    def __init__(
        self,
        traffic: Traffic,
        numbers: Collection[int],
        colours: list[str],
        by: str = "pair",
        full_load: float | None = None,
    ) -> None:
        """Lays out the paths with these `numbers`. `colours` has an entry for every path.

        On each arc, the paths of one source or one product merge into one ribbon if `by` says so,
        and all paths do if it is "all". `full_load` is the load that is drawn at full width; by
        default it follows from the loads.
        """
        legs = np.isin(traffic.leg_paths, list(numbers))
        self.traffic, self.colours = traffic, colours
        self.palette = sorted(set(colours))
        self.inks: Slots = np.searchsorted(self.palette, colours)
        arcs, paths = traffic.leg_arcs[legs], traffic.leg_paths[legs]
        lanes = _lanes(traffic, by)[paths]
        order = np.lexsort((-traffic.amounts[paths], lanes, arcs))
        arcs, paths, lanes = arcs[order], paths[order], lanes[order]
        starts = np.flatnonzero(np.diff(arcs, prepend=-1) | np.diff(lanes, prepend=-1))
        self.arcs, self.paths = arcs[starts], paths[starts]  # the largest path of each ribbon
        amounts = np.add.reduceat(traffic.amounts[paths], starts) if len(starts) else np.zeros(0)
        self.loads: Floats = np.bincount(self.arcs, amounts).astype(float)[self.arcs]
        lone = amounts.max(initial=0) * 1.7 if by in ("pair", "all") else 0
        self.full_load = fullest = full_load or max(_full_width_load(self.loads), lone) or 1
        thinnest = _THINNEST_OF_A_SOURCE if by == "source" else _THINNEST
        widths = np.maximum(amounts / fullest * WIDEST_BUNDLE, thinnest)
        bundles = np.bincount(self.arcs, widths)[self.arcs]
        most = np.maximum(self.loads / fullest * WIDEST_BUNDLE * _MOST_OVERFLOW, 3 * thinnest)
        self.bundles: Floats = np.minimum(bundles, most)
        self.widths: Floats = widths * self.bundles / bundles
        first = np.searchsorted(self.arcs, self.arcs)
        before = np.cumsum(self.widths) - self.widths
        self.offsets: Floats = before - before[first] + (self.widths - self.bundles) / 2
        widest_first = np.lexsort((-amounts, self.arcs))
        self.leads = np.zeros(len(first), dtype=bool)  # the widest ribbon on each arc
        self.leads[widest_first[first == np.arange(len(first))]] = True

    def legs_of(self, pairs: Collection[Pair]) -> Slots:
        """Returns the indices of the ribbons that belong to these pairs."""
        chosen = np.zeros(len(self.colours), dtype=bool)
        chosen[self.traffic.numbers(pairs)] = True
        return np.flatnonzero(chosen[self.paths])


def _full_width_load(loads: Floats) -> float:
    """Returns the load to draw at full width. Among many loads, a few may exceed it by half."""
    most = float(loads.max(initial=0))
    return max(float(np.percentile(loads, 97)), most / 1.5) if len(loads) > _MANY else most


def _lanes(traffic: Traffic, by: str) -> Slots:
    """Orders the paths by the y of their source, then their sink, so that ribbons seldom cross."""
    if by == "all":
        return np.zeros(len(traffic.paths), dtype=int)
    if by == "product":
        return np.unique([pair.product or "" for pair in traffic.pairs], return_inverse=True)[1]
    ends, places = np.unique(traffic.ends, return_inverse=True)
    nodes = map(traffic.snapshot.nodes.__getitem__, ends.tolist())
    heights = np.array([node.y if node else 0 for node in nodes], dtype=float)
    source_heights, sink_heights = heights[places].reshape(-1, 2).T
    if by == "source":
        keys = np.column_stack([source_heights, traffic.ends[:, 0]])
        return np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    return np.argsort(np.lexsort((sink_heights, source_heights)))
