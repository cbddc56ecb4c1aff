"""Holds the positions and shapes of nodes and arcs, in arrays indexed by slot."""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.layout.mapping import place_on_map
from core.layout.skeleton import SPACING
from gui.canvas.viewport import Box, Floats, Slots, Viewport, box_around
from gui.state.balances import leading_amount
from gui.state.document import Document, Edit

# Sizes in pixels at full glyph size.
NODE_RADIUS = 14.0
LANE = 30.0
_LOOP = 62.0
_WIDEST_SHAPE = 20.0
_LARGEST_GLYPH = 1.1
_LARGEST_FAR_RADIUS = 10.0
_MAP_TOLERANCE = 0.1  # of the map's extent; crowded places are moved apart a little
_TERMINAL_AREA_BUDGET = 1500  # the sum of their squared radii when zoomed out
_TRANSIT_AREA_BUDGET = 450  # the same, as if all nodes were transit nodes


def slots_of(items: Collection[int]) -> Slots:
    return np.fromiter(items, dtype=int, count=len(items))


def _with_capacity(array: NDArray[Any], count: int, fill: float = 0) -> NDArray[Any]:
    """Returns an array of at least `count` rows, with spare ones so that it seldom grows."""
    if count <= len(array):
        return array
    extra = np.full((count - len(array) + 256, *array.shape[1:]), fill, dtype=array.dtype)
    return np.concatenate([array, extra])


class Change(NamedTuple):
    """The items that an edit affects, and the box around their old and new positions."""

    nodes: Slots
    arcs: Slots
    box: Box | None


class Geometry:
    """The document's nodes and arcs as arrays, from which a frame is drawn in batches.

    An empty slot holds NaN, which fails every comparison and so is never in view.
    """

    def __init__(self, document: Document, joins_links: bool = False) -> None:
        """Reads the document. With `joins_links`, two opposite arcs share one straight line."""
        self.document, self.joins_links = document, joins_links
        self.reset()

    def reset(self) -> None:
        """Rebuilds all arrays from the document."""
        self.points: Floats = np.zeros((0, 2))
        self._true_places: Floats = np.zeros((0, 2))  # by longitude and latitude, where known
        self._off_the_map: NDArray[np.bool_] | None = None
        self.has_degrees = False  # whether any node has ever had a true place
        self.kinds = np.zeros(0, dtype=np.int8)  # -1 source, 0 transit, 1 sink
        self.sizes: Floats = np.zeros(0)  # of the supplies and demands
        self.twins: Slots = np.zeros(0, dtype=int)  # the arc that shares each one's line, or itself
        self.ends: Slots = np.zeros((0, 2), dtype=int)
        self.lines: Floats = np.zeros((0, 4))
        self.lanes: Floats = np.zeros(0)  # how far to its right an arc bends, in lanes
        self.closed = np.zeros(0, dtype=bool)
        self.leads = np.zeros(0, dtype=bool)  # one arc for each pair of linked nodes
        self._edges: list[Floats] = [np.zeros(0) for _ in range(4)]  # the arcs' bounding boxes
        self._widest_fan = 0.0
        self._grow_arrays()
        self._read_nodes(self.document.node_slots())
        arcs = self.document.arc_slots()
        self._read_arcs(arcs)
        self._fan_out(slots_of(arcs))
        self._measure_sizes()
        self.measure_spacing()

    def set_joins_links(self, joins_links: bool) -> None:
        if joins_links != self.joins_links:
            self.joins_links, self._widest_fan = joins_links, 0.0
            self._fan_out(np.flatnonzero(~np.isnan(self.lines[:, 0])))

    def _measure_sizes(self) -> None:
        """Chooses the zoomed-out node radii, so that many nodes do not cover the drawing."""
        self._largest_size = float(self.sizes.max(initial=0)) or 1.0
        shares = float(self.sizes.sum()) / self._largest_size
        terminals = np.count_nonzero(self.sizes)
        self._least_far_radius = min(
            max((_TERMINAL_AREA_BUDGET / 12 / (terminals or 1)) ** 0.5, 0.7), 2.6
        )
        nodes = len(self.document.slot_of) or 1
        self._least_transit = min(max((_TRANSIT_AREA_BUDGET / nodes) ** 0.5, 1.4), 3.2)
        self._largest_far_radius = min(
            _LARGEST_FAR_RADIUS, (_TERMINAL_AREA_BUDGET / (shares or 1)) ** 0.5
        )

    def update(self, before: Edit) -> Change:
        """Reads the items that an edit changed, and returns what must be redrawn."""
        document = self.document
        self._grow_arrays()
        nodes, arcs = slots_of(before.nodes), slots_of(before.arcs)
        attached = slots_of(document.arcs_at(before.nodes))
        touched = [self._points_of(nodes, arcs)]
        pairs = set(map(tuple, self.ends[arcs].tolist()))
        self.points[nodes], self.sizes[nodes] = np.nan, 0
        self._place(arcs, np.full((len(arcs), 4), np.nan))
        self._read_nodes([slot for slot in before.nodes if document.nodes[slot]])
        self._read_arcs([slot for slot in before.arcs if document.arcs[slot]])
        self._follow_nodes(attached)
        self._measure_sizes()
        pairs.update(map(tuple, self.ends[arcs].tolist()))
        incident = document.incident
        fanned = slots_of({arc for u, v in pairs for arc in incident[u] & incident[v]})
        self._fan_out(fanned)
        arcs = np.unique(np.concatenate([arcs, attached, fanned]))
        return Change(nodes, arcs, _box_of([*touched, self._points_of(nodes, arcs)]))

    def move(self, nodes: Slots, points: Floats, attached: Slots) -> Change:
        """Moves nodes in the picture only, as a drag does before it edits the document."""
        old = self.points[nodes]
        self.points[nodes] = points
        self._follow_nodes(attached)
        return Change(nodes, attached, _box_of([old, self._points_of(nodes, attached)]))

    def measure_spacing(self) -> None:
        """Estimates the typical gap between nodes, so that any unit of length looks alike."""
        points = self.points[~np.isnan(self.points[:, 0])] @ (1, 1j)
        apart = np.abs(points[:: len(points) // 60 + 1, None] - points)
        nearest = np.where(apart > 0, apart, np.inf).min(axis=1, initial=np.inf)
        nearest = nearest[np.isfinite(nearest)]
        self.spacing = float(np.median(nearest)) if len(nearest) else SPACING
        if 0.6 * SPACING < self.spacing < 3 * SPACING:
            self.spacing = SPACING

    def off_the_map(self) -> NDArray[np.bool_]:
        """Returns a mask of the nodes without longitude and latitude, if the drawing is a map."""
        if not self.has_degrees:
            return np.zeros(len(self.points), dtype=bool)
        if self._off_the_map is None:
            is_present, is_known = ~np.isnan(self.points[:, 0]), ~np.isnan(self._true_places[:, 0])
            self._off_the_map = is_present & ~is_known & self._is_map(is_present & is_known)
        return self._off_the_map

    def _is_map(self, is_known: NDArray[np.bool_]) -> bool:
        """Tells whether most nodes with geographic coordinates are drawn near them."""
        places = self._true_places[is_known]
        if len(places) < 2:
            return False
        misses = np.abs(self.points[is_known] - places).max(axis=1)
        return bool(np.median(misses) <= _MAP_TOLERANCE * np.ptp(places, axis=0).max())

    def glyph(self, viewport: Viewport) -> float:
        """Returns the scale of node shapes: about 1 in a close view, and less when zoomed out."""
        return min(viewport.scale * self.spacing / 105, _LARGEST_GLYPH)

    def radii(self, nodes: Slots, viewport: Viewport) -> Floats:
        """Returns each node's radius in pixels. Sources and sinks grow with their amount."""
        full, kinds = NODE_RADIUS * self.glyph(viewport), self.kinds[nodes]
        least = np.maximum(
            full * 0.72, np.where(kinds < 0, self._least_far_radius * 1.2, self._least_far_radius)
        )
        most = np.maximum(max(full * 1.1, self._largest_far_radius), least)
        radii: Floats = least + (most - least) * np.sqrt(self.sizes[nodes] / self._largest_size)
        return np.where(
            kinds == 0, max(full * (0.72 if full > 7 else 0.55), self._least_transit), radii
        )

    def reach(self, viewport: Viewport) -> float:
        """Returns how many pixels a shape may extend beyond the straight line between nodes."""
        return (self._widest_fan * LANE + _WIDEST_SHAPE) * self.glyph(viewport) + 6

    def bounds(self, nodes: Slots | None = None) -> Box | None:
        """Returns the bounding box of these nodes or of all nodes, or None if there are none."""
        return _box_of([self.points if nodes is None else self.points[nodes]])

    def nodes_in(self, box: Box) -> Slots:
        x, y = self.points.T
        return np.flatnonzero((x >= box[0]) & (y >= box[1]) & (x <= box[2]) & (y <= box[3]))

    def arcs_near(self, box: Box) -> NDArray[np.bool_]:
        """Returns a mask of the arcs whose bounding boxes intersect `box`."""
        left, top, right, bottom = self._edges
        return (right >= box[0]) & (bottom >= box[1]) & (left <= box[2]) & (top <= box[3])

    def passing(self, arcs: Slots, box: Box) -> Slots:
        """Returns those of `arcs` whose straight line, if extended, passes through `box`."""
        x0, y0, x1, y1 = self.lines[arcs].T
        half_x, half_y = (box[2] - box[0]) / 2, (box[3] - box[1]) / 2
        dx, dy = x1 - x0, y1 - y0
        aside = np.abs(dx * (box[1] + half_y - y0) - dy * (box[0] + half_x - x0))
        return np.compress(aside <= np.abs(dx) * half_y + np.abs(dy) * half_x, arcs)

    def screen_lines(self, arcs: Slots, viewport: Viewport) -> Floats:
        """Returns each arc's straight line as (x0, y0, x1, y1) on the screen."""
        lines = self.lines.take(arcs, axis=0)
        lines *= viewport.scale
        lines += (viewport.x, viewport.y) * 2
        return lines

    def curves(self, arcs: Slots, viewport: Viewport) -> Floats:
        """Returns the four control points of each arc's cubic Bézier curve on the screen."""
        lines, glyph = self.screen_lines(arcs, viewport), self.glyph(viewport)
        start, end, lanes = lines[:, :2], lines[:, 2:], self.lanes[arcs, None]
        bend = normals(end - start) * lanes * (LANE * glyph * 4 / 3)
        first, second = start + (end - start) / 4 + bend, end - (end - start) / 4 + bend
        loops = self.ends[arcs, 0] == self.ends[arcs, 1]
        size = (_LOOP + lanes[loops] * LANE) * glyph
        first[loops], second[loops] = (
            start[loops] + size * (-0.7, -1),
            end[loops] + size * (0.7, -1),
        )
        return np.stack([start, first, second, end], axis=1)

    def _grow_arrays(self) -> None:
        nodes, arcs = len(self.document.nodes), len(self.document.arcs)
        self.points = _with_capacity(self.points, nodes, np.nan)
        self._true_places = _with_capacity(self._true_places, nodes, np.nan)
        self._off_the_map = None
        self.kinds, self.sizes = (
            _with_capacity(self.kinds, nodes),
            _with_capacity(self.sizes, nodes),
        )
        self.twins = _with_capacity(self.twins, arcs)
        self.ends, self.lanes = _with_capacity(self.ends, arcs), _with_capacity(self.lanes, arcs)
        self.closed, self.leads = (
            _with_capacity(self.closed, arcs),
            _with_capacity(self.leads, arcs),
        )
        self.lines = _with_capacity(self.lines, arcs, np.nan)
        self._edges = [_with_capacity(edge, arcs, np.nan) for edge in self._edges]

    def _read_nodes(self, slots: list[int]) -> None:
        if nodes := [self.document.node(slot) for slot in slots]:
            self.points[slots] = [(node.x, node.y) for node in nodes]
            self._true_places[slots] = np.nan
            for slot, node in zip(slots, nodes):
                if node.attributes and (place := place_on_map(node)):
                    self._true_places[slot], self.has_degrees = place, True
            amounts = list(map(leading_amount, nodes))
            self.sizes[slots] = [abs(float(amount)) for amount in amounts]
            self.kinds[slots] = [(amount > 0) - (amount < 0) for amount in amounts]

    def _read_arcs(self, slots: list[int]) -> None:
        if arcs := [self.document.arc(slot) for slot in slots]:
            slot_of = self.document.slot_of
            self.ends[slots, 0] = [slot_of[arc.source] for arc in arcs]
            self.ends[slots, 1] = [slot_of[arc.target] for arc in arcs]
            self.closed[slots] = [arc.capacity == 0 for arc in arcs]
            self._follow_nodes(slots_of(slots))

    def _follow_nodes(self, arcs: Slots) -> None:
        self._place(arcs, self.points.take(self.ends.take(arcs, axis=0), axis=0).reshape(-1, 4))

    def _place(self, arcs: Slots, lines: Floats) -> None:
        """Stores the arcs' straight lines and their bounding boxes."""
        self.lines[arcs] = lines
        for axis in (0, 1):
            self._edges[axis][arcs] = np.minimum(lines[:, axis], lines[:, axis + 2])
            self._edges[axis + 2][arcs] = np.maximum(lines[:, axis], lines[:, axis + 2])

    def _fan_out(self, arcs: Slots) -> None:
        """Bends parallel arcs apart. `arcs` must include all arcs between their end nodes."""
        tails, heads = self.ends[arcs].T
        pair = np.minimum(tails, heads) * len(self.points) + np.maximum(tails, heads)
        order = np.lexsort((arcs, tails < heads, pair))
        arcs, tails, heads, pair = arcs[order], tails[order], heads[order], pair[order]
        first, after = np.searchsorted(pair, pair), np.searchsorted(pair, pair, side="right")
        rank, count = np.arange(len(arcs)) - first, after - first
        # Two-way links are common and read best close together; large bundles must stay in view.
        squeeze = np.where(count == 2, 0.8, np.minimum(1, 12 / np.maximum(count, 1)))
        across = (rank - (count - 1) / 2) * np.where(tails < heads, 1, -1)
        other = np.where(count == 2, first + 1 - rank, 0)
        is_joined = (count == 2) & (tails != tails[other]) & self.joins_links
        self.twins[arcs] = np.where(is_joined, arcs[other], arcs)
        self.lanes[arcs] = np.where(tails == heads, rank, across) * np.where(is_joined, 0, squeeze)
        self.leads[arcs] = rank == 0
        widths = np.abs(self.lanes[arcs]) + (tails == heads) * (_LOOP / LANE)
        self._widest_fan = max(self._widest_fan, float(widths.max(initial=0)))

    def _points_of(self, nodes: Slots, arcs: Slots) -> Floats:
        return np.concatenate([self.points[nodes], self.lines[arcs].reshape(-1, 2)])


def _box_of(groups: list[Floats]) -> Box | None:
    points = np.concatenate(groups)
    points = points[~np.isnan(points[:, 0])]
    return box_around(points) if len(points) else None


def normals(directions: Floats) -> Floats:
    """Returns the unit vectors that point to the right of these directions."""
    length = np.maximum(np.hypot(directions[..., :1], directions[..., 1:]), 1e-9)
    turned: Floats = directions[..., ::-1] * (-1, 1) / length
    return turned


def along(curves: Floats, steps: Floats) -> tuple[Floats, Floats]:
    """Returns the points and tangents of Bézier curves at the parameters `steps`, from 0 to 1.

    `steps` is either one row for all curves or one row for each.
    """
    t, u = steps, 1 - steps
    weights = np.stack([u**3, 3 * u * u * t, 3 * u * t * t, t**3], axis=-1)
    slopes = np.stack([-3 * u * u, 3 * u * (u - 2 * t), 3 * t * (2 * u - t), 3 * t * t], axis=-1)
    return weights @ curves, slopes @ curves
