"""Draws the network and its overlay, at any size, for the screen and for exported pictures."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from gui.canvas.geometry import Geometry, slots_of
from gui.canvas.labels import Label, LabelPlacer, draw_labels
from gui.canvas.legend import draw_legend
from gui.canvas.overlay import LegendEntry, Overlay, Stroke
from gui.canvas.shapes import MOST_SMOOTH, Shapes
from gui.canvas.surface import Lettering, Surface
from gui.canvas.viewport import Box, Slots, Viewport, grown, overlap
from gui.state.snapshot import Pair
from gui.theme import Theme, blend

_INK_PER_PIXEL = 1.5  # with more line than this for each pixel, a picture is a solid blot
_MOST_RELABELLED = 80


class Detail(NamedTuple):
    """Chosen for a whole frame, so that parts redrawn later match it."""

    smooth_arcs: bool = True
    smooth_nodes: bool = True
    arc_stride: int = 1  # one arc in so many is drawn
    path_stride: int = 1


class Renderer:
    def __init__(self, geometry: Geometry, theme: Theme, lettering: Lettering) -> None:
        self.geometry, self.theme, self.lettering = geometry, theme, lettering
        self.overlay = Overlay()
        self.detail = Detail()
        self.labels: list[Label] = []
        self.grid: float | None = None

    def draw(self, surface: Surface, viewport: Viewport, part: Box | None = None) -> None:
        """The whole frame, or only what touches `part` of it."""
        geometry = self.geometry
        world = viewport.world_box(part or viewport.box, geometry.reach(viewport))
        nodes, arcs = geometry.nodes_in(world), np.flatnonzero(geometry.arcs_near(world))
        if len(arcs) > 6 * len(nodes):  # mostly long arcs whose boxes only brush the view
            arcs = geometry.passing(arcs, world)
        if not part:
            self.detail = self._choose_detail(viewport, nodes, arcs)
        surface.plate(part or viewport.box, self.theme.paper)
        self._draw_grid(surface, viewport)
        self._draw_arcs(self._shapes(surface, viewport, self.detail.smooth_arcs), arcs)
        shapes = self._shapes(surface, viewport, self.detail.smooth_nodes)
        for colour, marked in self.overlay.rings.items():
            shapes.rings(marked[np.isin(marked, nodes)], colour, width=3)
        idle = np.isin(nodes, slots_of(self.overlay.idle_nodes))
        shapes.nodes(nodes[~idle])
        shapes.nodes(nodes[idle], pale=True)
        if not part:
            self.labels = self._placer(viewport).place(
                nodes, arcs if self.detail.smooth_arcs else arcs[:0]
            )
        labels = [label for label in self.labels if not part or overlap(grown(label.box, 2), part)]
        draw_labels(surface, labels, self.lettering, self.theme)

    def relabel(self, viewport: Viewport, nodes: Slots, arcs: Slots) -> list[Box]:
        """Moves only these items' labels, and returns where they were and are."""
        if not self.labels:
            return []
        changed = {True: set(nodes.tolist()), False: set(arcs.tolist())}
        old = [label for label in self.labels if label.slot in changed[label.on_node]]
        kept = [label for label in self.labels if label.slot not in changed[label.on_node]]
        document = self.geometry.document
        again = [
            [label.slot for label in old if label.on_node == on_node and items[label.slot]]
            for on_node, items in ((True, document.nodes), (False, document.arcs))
        ]
        new = self._placer(viewport).place_again(*again) if len(old) < _MOST_RELABELLED else []
        self.labels = kept + new
        return [grown(label.box, 3) for label in old + new]

    def draw_lit(self, surface: Surface, viewport: Viewport, pairs: Collection[Pair]) -> None:
        """Dims the frame, and draws the pairs' paths over it."""
        ribbons = self.overlay.lightable
        if not ribbons or self.overlay.faded:
            return
        legs = ribbons.legs_of(pairs)
        if not len(legs):
            return
        geometry = self.geometry
        world = viewport.world_box(viewport.box, geometry.reach(viewport))
        legs = legs[geometry.arcs_near(world)[ribbons.arcs[legs]]]
        arcs = np.unique(ribbons.arcs[legs])
        nodes = np.unique(geometry.ends[arcs] if self.detail.smooth_nodes else list(pairs))
        surface.plate(viewport.box, self.theme.paper, 0.72)
        shapes = self._shapes(surface, viewport, len(legs) < MOST_SMOOTH / 4)
        shapes.ribbons(ribbons, legs, least=4)
        if self.detail.smooth_nodes:
            shapes.arrowheads(arcs, self.theme.text)
        shapes.nodes(nodes)
        self._draw_labels_of(surface, nodes, arcs)
        if not self.labels:
            labels = self._placer(viewport).place(np.unique(list(pairs)), arcs[:0])
            draw_labels(surface, labels, self.lettering, self.theme)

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
            shapes = self._shapes(surface, viewport, len(arcs) < MOST_SMOOTH / 8)
            if shapes.smooth:
                self._draw_casing(shapes, Stroke(arcs, accent, 5), opacity=0.35)
                if self.detail.smooth_nodes:  # the tint must not lie over ends and labels
                    shapes.nodes(np.unique(geometry.ends[arcs]))
                    self._draw_labels_of(surface, arcs[:0], arcs)
            else:
                shapes.arcs(arcs[arcs % self.detail.arc_stride == 0], accent, 1)
        if len(nodes):
            in_view = nodes[np.isin(nodes, geometry.nodes_in(world))]
            self._shapes(surface, viewport, True).rings(in_view, accent)

    def draw_legend(self, surface: Surface, viewport: Viewport) -> None:
        entries = list(self.overlay.legend) if self.geometry.document.slot_of else []
        thinned = [
            f"1 in {stride} {what}"
            for what, stride in (
                ("arcs", self.detail.arc_stride),
                ("paths", self.detail.path_stride),
            )
            if stride > 1
        ]
        if thinned:
            text = f"Crowded: {' and '.join(thinned)} drawn"
            entries.append(LegendEntry(text, self.theme.warning, "none"))
        draw_legend(surface, entries, viewport, self.lettering, self.theme)

    def _draw_grid(self, surface: Surface, viewport: Viewport) -> None:
        if self.grid and (step := self.grid * viewport.scale) >= 8:
            across = np.arange(viewport.x % step, viewport.width, step)
            down = np.arange(viewport.y % step, viewport.height, step)
            surface.dots(np.stack(np.meshgrid(across, down), -1).reshape(-1, 2), self.theme.arc, 1)

    def _shapes(self, surface: Surface, viewport: Viewport, smooth: bool) -> Shapes:
        return Shapes(surface, self.geometry, viewport, self.theme, smooth)

    def _placer(self, viewport: Viewport) -> LabelPlacer:
        return LabelPlacer(self.geometry, viewport, self.overlay, self.theme, self.lettering)

    def _choose_detail(self, viewport: Viewport, nodes: Slots, arcs: Slots) -> Detail:
        roomy = self.geometry.glyph(viewport) >= 0.35
        smooth_nodes = len(nodes) <= (MOST_SMOOTH if roomy else 300)
        if smooth_nodes and len(arcs) <= (MOST_SMOOTH if roomy else 700):
            return Detail()
        ribbons = self.overlay.ribbons
        legs = ribbons.arcs[np.isin(ribbons.arcs, arcs) & ribbons.leads] if ribbons else arcs[:0]
        leading = arcs[self.geometry.leads[arcs]]
        strides = self._stride(leading, viewport, 1), self._stride(legs, viewport, 2)
        return Detail(False, smooth_nodes, *strides)

    def _stride(self, arcs: Slots, viewport: Viewport, weight: int) -> int:
        if len(arcs) < MOST_SMOOTH / 4:
            return 1
        x0, y0, x1, y1 = self.geometry.screen_lines(arcs[:: len(arcs) // 500], viewport).T
        length = np.minimum(np.hypot(x1 - x0, y1 - y0), viewport.width).mean()
        ink = len(arcs) * length * weight
        return math.ceil(ink / (_INK_PER_PIXEL * viewport.width * viewport.height)) or 1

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
        covered = np.zeros(len(in_view), dtype=bool)
        if not overlay.faded:
            for stroke in strokes:
                covered[stroke.arcs] |= not stroke.casing
            if overlay.ribbons and detail.path_stride == 1:
                covered[overlay.ribbons.arcs] = True
        bare = arcs[~covered[arcs]]
        if not shapes.smooth:
            bare = bare[geometry.leads[bare]]
            bare = bare[bare % detail.arc_stride == 0] if detail.arc_stride > 1 else bare
        for stroke in strokes:
            if stroke.casing and shapes.smooth:
                self._draw_casing(shapes, stroke)
        if not overlay.faded:
            self._draw_bare(shapes, bare)
        if ribbons := overlay.ribbons:
            shown = in_view[ribbons.arcs]
            if detail.path_stride > 1:
                shown &= ribbons.paths % detail.path_stride == 0
            elif not shapes.smooth:
                shown &= ribbons.leads
            shapes.ribbons(ribbons, np.flatnonzero(shown), strength)
        for stroke in strokes:
            if (not stroke.casing) if shapes.smooth else (stroke.colour != theme.paper):
                shapes.arcs(
                    stroke.arcs, stroke.colour, 8 if stroke.casing else stroke.width, stroke.dashed
                )
        if overlay.faded:
            self._draw_bare(shapes, bare)
        if overlay.pinned is not None:
            shapes.arcs(overlay.pinned[in_view[overlay.pinned]], theme.text, 2.2, dashed=True)
        shapes.arrowheads(arcs[covered[arcs]], theme.text, theme.paper)

    def _thinned(self, arcs: Slots) -> Slots:
        stride = self.detail.arc_stride
        return arcs[arcs % stride == 0] if stride > 1 and len(arcs) > MOST_SMOOTH / 4 else arcs

    def _draw_bare(self, shapes: Shapes, arcs: Slots) -> None:
        theme, closed = self.theme, self.geometry.closed[arcs]
        colour = theme.faint_arc if self.overlay.quiet_arcs or not shapes.smooth else theme.arc
        shapes.arcs(arcs[~closed], colour, 1.4)
        shapes.arcs(arcs[closed], colour, 1.4, dashed=True)
        shapes.arrowheads(arcs, colour)

    def _draw_casing(self, shapes: Shapes, stroke: Stroke, opacity: float = 1) -> None:
        """A band that shows `stroke.width` on both sides of whatever runs along each arc."""
        inner = np.full(len(stroke.arcs), 2.0)
        if (ribbons := self.overlay.ribbons) and len(ribbons.arcs):
            leg = np.minimum(np.searchsorted(ribbons.arcs, stroke.arcs), len(ribbons.arcs) - 1)
            inner = np.where(
                ribbons.arcs[leg] == stroke.arcs, np.round(ribbons.bundles[leg]), inner
            )
        for width in np.unique(inner).tolist():
            arcs = stroke.arcs[inner == width]
            shapes.arcs(arcs, stroke.colour, width + 2 * stroke.width, opacity=opacity)
