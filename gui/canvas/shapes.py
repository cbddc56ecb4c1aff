"""Draws nodes, arcs and ribbons, either smoothly or as fast hairlines."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gui.canvas.geometry import Geometry, along, normals
from gui.canvas.overlay import Overlay
from gui.canvas.ribbons import Ribbons
from gui.canvas.surface import Surface
from gui.canvas.viewport import Floats, Slots, Viewport
from gui.theme import Theme, blend

CURVE_STEPS = np.linspace(0, 1, 17)
CORNERS = {
    -1: np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * 0.85,
    1: np.array([(0, -1), (1, 0), (0, 1), (-1, 0)]) * 1.18,
}
_TURN = np.linspace(0, 2 * np.pi, 25)
CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])
CROSS = np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]])
MOST_SMOOTH = 2500  # items in a batch; more are drawn as hairlines and dots
FAR = 0.45  # the glyph size below which shapes are simpler
_LINE_WEIGHTS = {"thin": 0.6, "medium": 1.0, "thick": 1.5}
_LEAST_FOR_BENDS = 0.2  # the glyph size from which unused parallel arcs are drawn apart
_MANY_RIBBONS = 250  # with more in a dense network, the thin ones are faded
_BOLD_ARCS, _STRENGTHS = 40, 7
_LEAST_WEIGHT = 0.55
_HAIRLINE_STEPS = (1.2, 2.2, 3.2)  # the widths from which a hairline gets one more pixel
_SHORTEST_WITH_ARROW = 34  # pixels, when zoomed out
_MOST_ARROWS = 40
_SHORTEST_TO_NOTICE, _SMALLEST_CIRCLE = 30, 11  # pixels
_SHORTEST_ARM = 3.5  # pixels, of a cross


def line_weight(geometry: Geometry, viewport: Viewport, overlay: Overlay) -> float:
    """Returns the factor for line widths, which shrinks more slowly than the view does."""
    return max(geometry.glyph(viewport), _LEAST_WEIGHT) * _LINE_WEIGHTS[overlay.display.lines]


def sidesteps(geometry: Geometry, overlay: Overlay, arcs: Slots) -> Floats:
    """Returns each arc's offset to its right, which is 0 unless its line is used both ways."""
    widths, twins = overlay.widths(len(geometry.lines)), geometry.twins[arcs]
    is_shared = (twins != arcs) & (widths[twins] > 0)
    return np.where(is_shared, widths[arcs] / 2 + 0.6, 0)


def _grouped(styles: NDArray[Any], shapes: Floats) -> Iterator[tuple[list[Any], Floats]]:
    """Yields each distinct row of `styles` with its shapes, in ascending order."""
    order = np.lexsort(styles.T[::-1])
    styles = styles[order]
    starts = np.flatnonzero(np.diff(styles, axis=0, prepend=-1).any(axis=1))
    return zip(styles[starts].tolist(), np.split(shapes[order], starts[1:]))


class Shapes:
    """Draws batches of nodes and arcs onto a surface, for one viewport and level of detail."""

    def __init__(
        self,
        surface: Surface,
        geometry: Geometry,
        viewport: Viewport,
        theme: Theme,
        overlay: Overlay,
        smooth: bool,
    ) -> None:
        self.surface, self.geometry, self.viewport = surface, geometry, viewport
        self.theme, self.overlay, self.smooth = theme, overlay, smooth
        self.glyph, self.weight = geometry.glyph(viewport), line_weight(geometry, viewport, overlay)
        self.is_far = self.glyph < FAR

    def thin_arcs(self, arcs: Slots, colour: str, dashed: bool = False) -> None:
        """Draws arcs as plain thin lines."""
        if not self.smooth:
            self.surface.hairlines(self.geometry.screen_lines(arcs, self.viewport), colour)
            return
        if self.glyph < 0.8 and not dashed:
            is_bent = self._bent(arcs) & (self.glyph >= _LEAST_FOR_BENDS)
            straight, arcs = arcs[~is_bent], arcs[is_bent]
            lines = self.geometry.screen_lines(straight, self.viewport)
            self.surface.hairlines(lines, colour, smooth=True)
        for group in self._by_straightness(arcs):
            width = 1 if self.glyph < 0.8 else 1.4
            self.surface.strokes(self._polylines(arcs[group]), colour, width, dashed)

    def arcs(
        self, arcs: Slots, colour: str, width: float, dashed: bool = False, opacity: float = 1
    ) -> None:
        """Draws arcs in a width that is given at full size and scaled to the view."""
        if not self.smooth:
            lines = self.geometry.screen_lines(arcs, self.viewport)
            self.surface.hairlines(lines, colour, int(self._thickness(np.array(width))))
            return
        is_round = self.is_far and not dashed and opacity == 1
        for group in self._by_straightness(arcs):
            curves = self._polylines(arcs[group], self._sidesteps(arcs[group]))
            self.surface.strokes(
                curves, colour, max(width * self.weight, 1), dashed, opacity, is_round
            )

    def _thickness(self, widths: Floats) -> Slots:
        """Converts widths to the whole pixels in which hairlines are drawn."""
        pixels: Floats = widths * self.weight * min(0.2 + self.glyph * 1.3, 0.5)
        return np.searchsorted(_HAIRLINE_STEPS, pixels) + 1

    def _sidesteps(self, arcs: Slots) -> Floats:
        return sidesteps(self.geometry, self.overlay, arcs) * self.weight

    def _polylines(self, arcs: Slots, offsets: Floats | None = None) -> Floats:
        curves = self.geometry.curves(arcs, self.viewport)
        steps = CURVE_STEPS if self._bent(arcs).any() else CURVE_STEPS[[0, -1]]
        points, tangents = along(curves, steps)
        return points if offsets is None else points + normals(tangents) * offsets[:, None, None]

    def arrowheads(self, arcs: Slots, colour: str, outline: str | None = None) -> None:
        if self.is_far and self.smooth:
            arcs = self._longest(arcs)
        if not self.smooth or not len(arcs):
            return
        curves = self.geometry.curves(arcs, self.viewport)
        size = (13 if outline else 10) * max(self.glyph, 0.55)
        # The first sample, going back from the head, that is clear of the head's shape.
        clear = self.geometry.radii(self.geometry.ends[arcs, 1], self.viewport) * 1.15 + size * 0.7
        steps = np.linspace(1, 0.5, 40)
        gaps = np.linalg.norm(along(curves, steps)[0] - curves[:, 3:], axis=2)
        index = np.minimum((gaps < clear[:, None]).sum(axis=1), len(steps) - 1)
        rows = np.arange(len(arcs))
        overshoot = (gaps[rows, index] - clear) / np.maximum(
            gaps[rows, index] - gaps[rows, index - 1], 1e-9
        )
        at = steps[index] + np.clip(overshoot, 0, 1) * (steps[0] - steps[1])
        at = np.where(np.abs(self.geometry.lanes[arcs]) > 0.45, np.minimum(at, 0.78), at)
        centres, tangents = along(curves, at[:, None])
        centres += normals(tangents) * self._sidesteps(arcs)[:, None, None]
        side = normals(tangents) * size
        ahead = side[..., ::-1] * (1, -1)
        corners = [ahead * 0.6, side * 0.4 - ahead * 0.5, -ahead * 0.25, -side * 0.4 - ahead * 0.5]
        self.surface.polygons(centres + np.concatenate(corners, axis=1), colour, outline, 0.8)

    def _longest(self, arcs: Slots) -> Slots:
        """Returns the arcs that get an arrowhead when zoomed out: the long ones, widest first."""
        x0, y0, x1, y1 = self.geometry.screen_lines(arcs, self.viewport).T
        arcs = arcs[np.hypot(x1 - x0, y1 - y0) >= _SHORTEST_WITH_ARROW]
        widths = self.overlay.widths(len(self.geometry.lines))[arcs]
        widest_first: Slots = arcs[np.argsort(-widths, kind="stable")]
        return widest_first[:_MOST_ARROWS] if widths.any() else widest_first

    def ribbons(self, ribbons: Ribbons, legs: Slots, strength: float = 1, least: float = 0) -> None:
        """Draws ribbons. A `strength` below 1 fades them, and `least` is their minimum width."""
        inks = ribbons.inks[ribbons.paths[legs]]
        colours = [blend(colour, self.theme.paper, strength) for colour in ribbons.palette]
        if not self.smooth:
            lines = self.geometry.screen_lines(ribbons.arcs[legs], self.viewport)
            thickness = np.full(len(legs), 3) if least else self._thickness(ribbons.bundles[legs])
            for (pixels, ink), own in _grouped(np.column_stack([thickness, inks]), lines):
                self.surface.hairlines(own, colours[ink], pixels)
            return
        # Neighbours overlap a little, or the background would show between them.
        widths = np.maximum(
            np.ceil(ribbons.widths[legs] * self.weight * 4 + 0.5) / 4, max(least, 0.5)
        )
        strengths = np.full(len(legs), _STRENGTHS)
        if len(self.overlay.hidden_arcs) and len(ribbons.arcs) > _MANY_RIBBONS and not least:
            bold = np.sort(ribbons.loads[ribbons.leads])[-_BOLD_ARCS:][0]
            shares = np.minimum(ribbons.loads[legs] / bold, 1) ** 3
            strengths = np.ceil(shares * _STRENGTHS).astype(int).clip(min=1)
        for group in self._by_straightness(ribbons.arcs[legs]):
            part, arcs = legs[group], ribbons.arcs[legs[group]]
            offsets = ribbons.offsets[part] * self.weight + self._sidesteps(arcs)
            styles = np.column_stack([strengths[group], widths[group], inks[group]])
            for (level, width, ink), own in _grouped(styles, self._polylines(arcs, offsets)):
                colour = blend(colours[int(ink)], self.theme.paper, level / _STRENGTHS)
                self.surface.strokes(own, colour, width, round_ends=self.is_far)

    def nodes(self, nodes: Slots, pale: bool = False) -> None:
        """Draws transit nodes as discs, sinks as diamonds, and sources as squares on top."""
        theme, kinds = self.theme, self.geometry.kinds[nodes]
        source, sink = theme.source, theme.sink
        if self.is_far and not self.overlay.ribbons and self.overlay.quiet_arcs:
            source, sink = theme.arc, theme.faint_arc  # the eye should go to the arcs
        for kind, colour in ((0, theme.arc), (1, sink), (-1, source)):
            group, colour = nodes[kinds == kind], blend(colour, theme.paper, 0.3 if pale else 1)
            if not len(group):
                continue
            centres = self.viewport.to_screen(self.geometry.points.take(group, axis=0))
            radii = self.geometry.radii(group if kind else group[:1], self.viewport)
            if kind == 0:
                self._transit_nodes(centres, float(radii[0]), colour)
                if self.overlay.node_colours and not pale and self.smooth:
                    self._coloured_senders(group, centres, float(radii[0]))
            elif kind < 0 and self.overlay.node_colours and not pale and self.smooth:
                self._coloured_sources(group, centres, radii)
            elif self.smooth:
                corners = centres[:, None] + CORNERS[kind] * radii[:, None, None]
                self.surface.polygons(corners, colour, theme.paper, 0.6 if self.is_far else 1)
            else:
                sizes = np.round(radii * (1.5 if kind < 0 else 1.1)).astype(int)
                for size in np.unique(sizes).tolist():
                    self.surface.dots(centres[sizes == size], colour, size)

    def _transit_nodes(self, centres: Floats, radius: float, colour: str) -> None:
        if not self.smooth or radius < 2:
            self.surface.dots(
                centres, colour, 2 if self.smooth else max(1, min(round(self.glyph * 9), 7))
            )
        else:
            self.surface.discs(centres, radius, self.theme.transit, colour, 0.7 + self.glyph * 0.9)

    def _coloured_senders(self, nodes: Slots, centres: Floats, radius: float) -> None:
        """Fills the transit nodes that send orders with the colour of their ribbons."""
        colours = np.array([self.overlay.node_colours.get(node, "") for node in nodes.tolist()])
        for colour in filter(None, np.unique(colours).tolist()):
            self.surface.discs(centres[colours == colour], radius, colour, self.theme.text, 1.2)

    def _coloured_sources(self, nodes: Slots, centres: Floats, radii: Floats) -> None:
        theme = self.theme
        colours = np.array([self.overlay.node_colours.get(n, theme.source) for n in nodes.tolist()])
        corners = centres[:, None] + CORNERS[-1] * radii[:, None, None]
        for is_large in (False, True):
            own = (radii >= 5) == is_large
            for colour in np.unique(colours[own]).tolist():
                width = 1.6 if is_large else 0.5
                self.surface.polygons(corners[own & (colours == colour)], colour, theme.text, width)

    def rings(self, nodes: Slots, colour: str, gap: float = 4, width: float = 2.5) -> None:
        centres = self.viewport.to_screen(self.geometry.points.take(nodes, axis=0))
        if len(nodes) > MOST_SMOOTH / 4:
            self.surface.dots(centres, colour, max(2, min(round(self.glyph * 22), 8)))
            return
        radii = np.round(self._reaches(nodes) + gap, 1 if len(nodes) == 1 else 0)
        for radius in np.unique(radii).tolist():
            self.surface.discs(centres[radii == radius], radius, None, colour, width)

    def dashed_rings(self, nodes: Slots, colour: str) -> None:
        centres = self.viewport.to_screen(self.geometry.points.take(nodes, axis=0))
        circles = centres[:, None] + CIRCLE * (self._reaches(nodes) + 4)[:, None, None]
        self.surface.strokes(circles, colour, 1.6, dashed=True)

    def crosses(self, nodes: Slots, colour: str) -> None:
        """Crosses nodes out."""
        centres = self.viewport.to_screen(self.geometry.points.take(nodes, axis=0))
        arms = np.maximum(self.geometry.radii(nodes, self.viewport) * 0.8, _SHORTEST_ARM)
        lines = centres[:, None, None] + CROSS * arms[:, None, None, None]
        self.surface.strokes(lines.reshape(-1, 2, 2), colour, 1.4 if self.is_far else 2.2)

    def circle_short_arcs(self, arcs: Slots, colour: str) -> None:
        """Draws a circle round each arc that is too short on screen to catch the eye."""
        for x0, y0, x1, y1 in self.geometry.screen_lines(arcs, self.viewport).tolist():
            length = math.hypot(x1 - x0, y1 - y0)
            if length < _SHORTEST_TO_NOTICE:
                centre = np.array([((x0 + x1) / 2, (y0 + y1) / 2)])
                radius = max(length / 2 + 5, _SMALLEST_CIRCLE)
                self.surface.discs(centre, radius, None, self.theme.paper, 6)
                self.surface.discs(centre, radius, None, colour, 2.6)

    def _reaches(self, nodes: Slots) -> Floats:
        """Returns how far each node's shape extends from its centre, corners included."""
        corners = np.where(self.geometry.kinds[nodes] == 0, 1, 1.2)
        return self.geometry.radii(nodes, self.viewport) * corners

    def _bent(self, arcs: Slots) -> NDArray[np.bool_]:
        ends = self.geometry.ends[arcs]
        bent: NDArray[np.bool_] = (self.geometry.lanes[arcs] != 0) | (ends[:, 0] == ends[:, 1])
        return bent

    def _by_straightness(self, arcs: Slots) -> list[Slots]:
        """Splits the indices of `arcs` into curved and straight, which need fewer points."""
        bent = self._bent(arcs)
        return [group for group in (np.flatnonzero(bent), np.flatnonzero(~bent)) if len(group)]
