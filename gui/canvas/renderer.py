"""Draws the network and its overlay, at any size, for the screen and for exported pictures."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.layout.skeleton import SPACING
from gui.canvas.backdrop import Backdrop
from gui.canvas.geometry import Geometry, slots_of
from gui.canvas.label_order import place_again, place_labels
from gui.canvas.labels import Label, LabelSheet, draw_labels
from gui.canvas.legend import draw_legend, legend_height
from gui.canvas.overlay import LegendEntry, Overlay, Stroke
from gui.canvas.shapes import FAR, MOST_SMOOTH, Shapes
from gui.canvas.surface import Lettering, Surface
from gui.canvas.viewport import Box, Slots, Viewport, overlap
from gui.state.snapshot import Pair
from gui.theme import Theme, blend

_MOST_LINE_DENSITY = 1.5  # pixels of line for each pixel of the view; more would fill it
_MOST_RELABELLED = 80
_LABEL_REACH = 300  # pixels from its node that a label can extend
_MOST_SMOOTH_NODES = 2000
_MOST_THIN_ARCS = 6000  # in a smooth picture
_MOST_WITH_ARROWS = 300  # thin arcs, when zoomed out
_LEAST_CASING = 2.2  # pixels
_SELECTION_GAP = 1.5  # pixels; the ring stays within the gap between a node and its label


class Detail(NamedTuple):
    """The level of detail. It is chosen for a whole frame, so that patches match the rest."""

    smooth_arcs: bool = True
    smooth_nodes: bool = True
    is_roomy: bool = True  # single nodes can be made out and pointed at
    has_arrows: bool = True  # on thin arcs
    arc_stride: int = 1  # one arc in so many is drawn
    path_stride: int = 1


class Renderer:
    """Draws the geometry and an overlay onto a `Surface`, and keeps the frame's labels."""

    def __init__(self, geometry: Geometry, theme: Theme, lettering: Lettering) -> None:
        self.geometry, self.theme, self.lettering = geometry, theme, lettering
        self.overlay = Overlay()
        self.backdrop = Backdrop(self.overlay.display)
        self.detail = Detail()
        self.labels: list[Label] = []
        self.grid: float | None = None

    def show(self, overlay: Overlay, theme: Theme) -> None:
        """Switches to another overlay and theme."""
        if overlay.display != self.overlay.display:
            self.backdrop = Backdrop(overlay.display)
        self.geometry.set_joins_links(overlay.display.links == "joined")
        self.overlay, self.theme = overlay, theme

    def bounds(self) -> Box | None:
        """Returns the bounding box of the nodes that are not hidden, or else of all nodes."""
        everyone = np.arange(len(self.geometry.points))
        return self.geometry.bounds(self.shown_nodes(everyone)) or self.geometry.bounds()

    def fitted(self, viewport: Viewport) -> Viewport:
        """Returns a viewport of the same size that shows the whole network."""
        if not (bounds := self.bounds()):
            return Viewport(viewport.width, viewport.height)
        largest = 1.4 * SPACING / self.geometry.spacing
        first = viewport.fitted(bounds, largest)
        bulge = min(max(self.geometry.reach(first) - 50, 0), 60)
        if self.geometry.glyph(first) >= FAR:
            return viewport.fitted(bounds, largest, bulge)
        # Small shapes need less room above and below, and their labels go to the sides.
        return viewport.fitted(bounds, largest, margin=-18, sides=min(115, viewport.width / 8))

    def shown_nodes(self, nodes: Slots) -> Slots:
        return _without(nodes, self.overlay.hidden_nodes, len(self.geometry.points))

    def shown_arcs(self, arcs: Slots) -> Slots:
        return _without(arcs, self.overlay.hidden_arcs, len(self.geometry.lines))

    def in_view(self, viewport: Viewport, part: Box | None = None) -> tuple[Slots, Slots]:
        """Returns the nodes and arcs that may touch the view, or the given part of it."""
        geometry = self.geometry
        world = viewport.world_box(part or viewport.box, geometry.reach(viewport))
        nodes = self.shown_nodes(geometry.nodes_in(world))
        arcs = self.shown_arcs(np.flatnonzero(geometry.arcs_near(world)))
        if len(arcs) > 6 * len(nodes):  # mostly long arcs whose boxes overlap the view
            arcs = geometry.passing(arcs, world)
        return nodes, arcs

    def draw(self, surface: Surface, viewport: Viewport, part: Box | None = None) -> None:
        """Draws the whole frame, or only what touches the screen box `part`."""
        nodes, arcs = self.in_view(viewport, part)
        if not part:
            self.prepare(viewport, nodes, arcs)
        surface.plate(part or viewport.box, self.theme.paper)
        self.backdrop.draw(surface, viewport, self.theme)
        self._draw_grid(surface, viewport)
        self._draw_arcs(self.shapes(surface, viewport, self.detail.smooth_arcs), arcs)
        shapes = self.shapes(surface, viewport, self.detail.smooth_nodes)
        for colour, marked in self.overlay.rings.items():
            shapes.rings(marked[_among(marked, nodes, len(self.geometry.points))], colour, width=3)
        idle = _among(nodes, self.overlay.idle_slots, len(self.geometry.points))
        shapes.nodes(nodes[idle], pale=True)
        shapes.nodes(nodes[~idle])
        self.draw_marks(surface, viewport, nodes)
        labels = [label for label in self.labels if not part or overlap(label.extent, part)]
        draw_labels(surface, labels, self.lettering, self.theme)

    def draw_marks(self, surface: Surface, viewport: Viewport, nodes: Slots) -> None:
        """Crosses out closed sites, and rings made-up map positions and short fullest arcs."""
        shapes, theme, overlay = self.shapes(surface, viewport, True), self.theme, self.overlay
        if overlay.closed_sites and self.detail.smooth_nodes:
            shapes.crosses(nodes[np.isin(nodes, slots_of(overlay.closed_sites))], theme.muted)
        if self._marks_made_up_places:
            shapes.dashed_rings(nodes[self.geometry.off_the_map()[nodes]], theme.warning)
        for arc in reversed(overlay.peaks):
            colour = theme.alarm if arc in overlay.alarms else theme.text
            shapes.circle_short_arcs(slots_of([arc]), colour)

    @property
    def _marks_made_up_places(self) -> bool:
        is_possible = self.detail.smooth_nodes and self.geometry.has_degrees
        return is_possible and bool(self.geometry.off_the_map().any())

    def draw_labels_over(self, surface: Surface, box: Box) -> None:
        """Draws the labels that touch the box again, so that a ring does not cut through them."""
        touched = [label for label in self.labels if overlap(label.box, box)]
        for label in touched:
            surface.plate(label.box, self.theme.paper)
        draw_labels(surface, touched, self.lettering, self.theme)

    def prepare(self, viewport: Viewport, nodes: Slots, arcs: Slots) -> None:
        """Chooses the detail and the labels for a whole frame."""
        self.detail = self._choose_detail(viewport, nodes, arcs)
        self.labels = place_labels(self._sheet(viewport), nodes, arcs, not self.detail.smooth_arcs)

    def relabel(self, viewport: Viewport, nodes: Slots, arcs: Slots) -> list[Box]:
        """Places only these items' labels again, and returns their old and new boxes."""
        changed = {True: set(nodes.tolist()), False: set(arcs.tolist())}
        old = [label for label in self.labels if label.slot in changed[label.on_node]]
        if not old:
            return []
        kept = [label for label in self.labels if label.slot not in changed[label.on_node]]
        document = self.geometry.document
        named, arcs_labelled = [
            [label.slot for label in old if label.on_node == on_node and items[label.slot]]
            for on_node, items in ((True, document.nodes), (False, document.arcs))
        ]
        new = []
        if len(old) < _MOST_RELABELLED:
            obstacles = self._nodes_around(named, viewport)
            new = place_again(self._sheet(viewport), named, arcs_labelled, obstacles)
        self.labels = kept + new
        return [label.extent for label in old + new]

    def draw_lit(self, surface: Surface, viewport: Viewport, pairs: Collection[Pair]) -> None:
        """Highlights the pairs' paths, by dimming the frame and drawing them over it."""
        if not pairs or not self.overlay.lightable or self.overlay.faded:
            return
        ribbons, geometry = self.overlay.lightable(frozenset(pairs)), self.geometry
        legs = ribbons.legs_of(pairs)
        if not len(legs):
            return
        world = viewport.world_box(viewport.box, geometry.reach(viewport))
        legs = legs[geometry.arcs_near(world)[ribbons.arcs[legs]]]
        arcs = np.unique(ribbons.arcs[legs])
        terminals = sorted({end for pair in pairs for end in pair.ends})
        nodes = np.unique(geometry.ends[arcs] if self.detail.is_roomy else terminals)
        surface.plate(viewport.box, self.theme.paper, 0.72)
        shapes = self.shapes(surface, viewport, len(legs) < MOST_SMOOTH / 4)
        shapes.ribbons(ribbons, legs, least=4)
        if self.detail.is_roomy:
            shapes.arrowheads(arcs, self.theme.text)
        shapes.nodes(nodes)
        self._draw_labels_of(surface, nodes, arcs)
        labelled = {label.slot for label in self.labels if label.on_node}
        ends = [end for end in terminals if end not in labelled]
        if not (ends := ends[:_MOST_RELABELLED]):
            return
        sheet = self._sheet(viewport)
        for label in self.labels:
            sheet.grid.take(label.box, 1)
        obstacles = self._nodes_around(ends, viewport)
        labels = place_again(sheet, ends, [], obstacles, "any" if len(pairs) == 1 else "short")
        draw_labels(surface, labels, self.lettering, self.theme)

    def _nodes_around(self, nodes: list[int], viewport: Viewport) -> Slots:
        """Returns the nodes that labels of these could touch, or none if nodes are mere dots."""
        if not self.detail.smooth_nodes or not (box := self.geometry.bounds(slots_of(nodes))):
            return slots_of(())
        near = viewport.world_box(viewport.screen_box(box), _LABEL_REACH)
        return self.shown_nodes(self.geometry.nodes_in(near))

    def _draw_labels_of(self, surface: Surface, nodes: Slots, arcs: Slots) -> None:
        wanted = {True: set(nodes.tolist()), False: set(arcs.tolist())}
        labels = [label for label in self.labels if label.slot in wanted[label.on_node]]
        draw_labels(surface, labels, self.lettering, self.theme)

    def draw_selection(
        self, surface: Surface, viewport: Viewport, nodes: Slots, arcs: Slots
    ) -> None:
        geometry, accent = self.geometry, self.theme.accent
        world = viewport.world_box(viewport.box, geometry.reach(viewport))
        if len(arcs):
            arcs = arcs[geometry.arcs_near(world)[arcs]]
            shapes = self.shapes(surface, viewport, len(arcs) < MOST_SMOOTH / 8)
            if shapes.smooth:
                self._draw_casing(shapes, Stroke(arcs, accent, 5), opacity=0.35)
                if self.detail.is_roomy:  # the tint must not lie over ends and labels
                    shapes.nodes(np.unique(geometry.ends[arcs]))
                    self._draw_labels_of(surface, arcs[:0], arcs)
            else:
                shapes.thin_arcs(arcs[arcs % self.detail.arc_stride == 0], accent)
        if len(nodes):
            in_view = nodes[_among(nodes, geometry.nodes_in(world), len(geometry.points))]
            self.shapes(surface, viewport, True).rings(in_view, accent, gap=_SELECTION_GAP)

    def draw_legend(self, surface: Surface, viewport: Viewport) -> None:
        draw_legend(surface, self.legend(), viewport, self.lettering, self.theme)

    def legend(self) -> list[LegendEntry]:
        """Returns the overlay's legend, plus notes on made-up positions and omitted items."""
        entries = list(self.overlay.legend) if self.geometry.document.slot_of else []
        if self._marks_made_up_places:
            entries.append(LegendEntry("Position made up", self.theme.warning, "dashed ring"))
        strides = {"arcs": self.detail.arc_stride, "paths": self.detail.path_stride}
        if thinned := [f"1 in {stride} {what}" for what, stride in strides.items() if stride > 1]:
            text = f"Crowded: {' and '.join(thinned)} drawn"
            entries.append(LegendEntry(text, self.theme.warning, "none"))
        return entries

    def _draw_grid(self, surface: Surface, viewport: Viewport) -> None:
        if self.grid and (step := self.grid * viewport.scale) >= 8:
            across = np.arange(viewport.x % step, viewport.width, step)
            down = np.arange(viewport.y % step, viewport.height, step)
            surface.dots(np.stack(np.meshgrid(across, down), -1).reshape(-1, 2), self.theme.arc, 1)

    def shapes(self, surface: Surface, viewport: Viewport, smooth: bool) -> Shapes:
        return Shapes(surface, self.geometry, viewport, self.theme, self.overlay, smooth)

    def _sheet(self, viewport: Viewport) -> LabelSheet:
        height = viewport.height - legend_height(self.legend(), viewport.width, self.lettering)
        return LabelSheet(self.geometry, viewport, self.overlay, self.theme, self.lettering, height)

    def _choose_detail(self, viewport: Viewport, nodes: Slots, arcs: Slots) -> Detail:
        """Chooses the level of detail from the number of items in view and the zoom."""
        geometry, ribbons = self.geometry, self.overlay.ribbons
        is_near = geometry.glyph(viewport) >= 0.35
        is_roomy = len(nodes) <= (MOST_SMOOTH if is_near else 300)
        smooth_nodes = is_roomy or len(nodes) <= _MOST_SMOOTH_NODES
        in_view = np.zeros(len(geometry.lines), dtype=bool)
        in_view[arcs] = True
        if smooth_nodes and len(arcs) <= (MOST_SMOOTH if is_near else _MOST_THIN_ARCS):
            legs = np.count_nonzero(in_view[ribbons.arcs]) if ribbons else 0
            if legs <= 2 * MOST_SMOOTH:
                return Detail(True, True, is_roomy, is_near or len(arcs) <= _MOST_WITH_ARROWS)
        led = ribbons.arcs[in_view[ribbons.arcs] & ribbons.leads] if ribbons else arcs[:0]
        strides = (
            self._stride(arcs[geometry.leads[arcs]], viewport, 1),
            self._stride(led, viewport, 2),
        )
        return Detail(False, is_roomy, is_roomy, False, *strides)

    def _stride(self, arcs: Slots, viewport: Viewport, weight: int) -> int:
        """Returns n such that drawing every nth arc keeps the picture from filling up."""
        if len(arcs) < MOST_SMOOTH / 4:
            return 1
        x0, y0, x1, y1 = self.geometry.screen_lines(arcs[:: len(arcs) // 500], viewport).T
        length = np.minimum(np.hypot(x1 - x0, y1 - y0), viewport.width).mean()
        total_length = len(arcs) * length * weight
        return (
            math.ceil(total_length / (_MOST_LINE_DENSITY * viewport.width * viewport.height)) or 1
        )

    def _draw_arcs(self, shapes: Shapes, arcs: Slots) -> None:
        geometry, theme, overlay, detail = self.geometry, self.theme, self.overlay, self.detail
        in_view = np.zeros(len(geometry.lines), dtype=bool)
        in_view[arcs] = True
        strength = 0.3 if overlay.faded else 1
        strokes = [
            stroke._replace(
                arcs=self._thinned(stroke.arcs[in_view[stroke.arcs]]),
                colour=blend(stroke.colour, theme.paper, strength),
            )
            for stroke in overlay.strokes
        ]
        bare = self.bare_arcs(arcs)
        if not overlay.faded:
            self._draw_bare(shapes, bare)
        for stroke in strokes:
            if stroke.casing and shapes.smooth:
                self._draw_casing(shapes, stroke)
        if ribbons := overlay.ribbons:
            shown = (
                in_view[ribbons.arcs] if shapes.smooth else in_view[ribbons.arcs] & ribbons.leads
            )
            if detail.path_stride > 1:
                shown &= ribbons.paths % detail.path_stride == 0
            shapes.ribbons(ribbons, np.flatnonzero(shown), strength)
        for stroke in strokes:
            if (not stroke.casing) if shapes.smooth else (stroke.colour != theme.paper):
                width = 3 * stroke.width if stroke.casing else stroke.width
                shapes.arcs(stroke.arcs, stroke.colour, width, stroke.dashed)
        if overlay.faded:
            self._draw_bare(shapes, bare)
        if overlay.pinned is not None:
            shapes.arcs(overlay.pinned[in_view[overlay.pinned]], theme.text, 2.2, dashed=True)
        if shapes.smooth and not overlay.faded:
            shapes.arrowheads(arcs[overlay.widths(len(in_view))[arcs] > 0], theme.text, theme.paper)

    def bare_arcs(self, arcs: Slots) -> Slots:
        """Returns the arcs to draw as thin lines: those not covered, and one for each line."""
        geometry, detail = self.geometry, self.detail
        if not detail.smooth_arcs:
            arcs = arcs[geometry.leads[arcs]]
            arcs = arcs[arcs % detail.arc_stride == 0] if detail.arc_stride > 1 else arcs
        twins = geometry.twins[arcs]
        is_bare = arcs <= twins if detail.smooth_arcs else np.ones(len(arcs), dtype=bool)
        if not self.overlay.faded and detail.path_stride == 1:
            widths = self.overlay.widths(len(geometry.lines))
            is_bare &= (widths[arcs] == 0) & (widths[twins] == 0)
        return arcs[is_bare]

    def are_closed(self, arcs: Slots) -> NDArray[np.bool_]:
        """Tells for each arc whether it has no capacity, or a fixed cost that is not paid."""
        closed, unpaid = self.geometry.closed, self.overlay.closed_arcs
        return closed[arcs] | _among(arcs, unpaid, len(closed)) if len(unpaid) else closed[arcs]

    def bare_colour(self) -> str:
        theme, overlay = self.theme, self.overlay
        if overlay.quiet_arcs or (overlay.faded and overlay.display.unused != "shown"):
            return theme.faint_arc
        return theme.arc if self.detail.smooth_arcs else blend(theme.arc, theme.faint_arc, 0.3)

    def _thinned(self, arcs: Slots) -> Slots:
        stride = self.detail.arc_stride
        return arcs[arcs % stride == 0] if stride > 1 and len(arcs) > MOST_SMOOTH / 4 else arcs

    def _draw_bare(self, shapes: Shapes, arcs: Slots) -> None:
        colour, twins = self.bare_colour(), self.geometry.twins[arcs]
        closed = self.are_closed(arcs) & self.are_closed(twins)
        shapes.thin_arcs(arcs[~closed], colour)
        shapes.thin_arcs(arcs[closed], colour, dashed=True)
        if self.detail.has_arrows:
            shapes.arrowheads(arcs[twins == arcs], colour)

    def _draw_casing(self, shapes: Shapes, stroke: Stroke, opacity: float = 1) -> None:
        """Draws an outline of `stroke.width` on both sides of whatever runs along each arc."""
        inner = np.maximum(np.round(self.overlay.widths(len(self.geometry.lines))[stroke.arcs]), 2)
        rim = max(stroke.width, _LEAST_CASING / shapes.weight)
        for width in np.unique(inner).tolist():
            shapes.arcs(
                stroke.arcs[inner == width], stroke.colour, width + 2 * rim, opacity=opacity
            )


def _without(slots: Slots, hidden: Slots, count: int) -> Slots:
    if not len(hidden):
        return slots
    is_shown = np.ones(count, dtype=bool)
    is_shown[hidden] = False
    return slots[is_shown[slots]]


def _among(slots: Slots, others: Slots, count: int) -> NDArray[np.bool_]:
    """Returns the same mask as `np.isin`, but faster for slots below `count`."""
    is_other = np.zeros(count, dtype=bool)
    is_other[others] = True
    return is_other[slots]
