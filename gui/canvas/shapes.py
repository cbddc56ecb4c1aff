"""Draws nodes, arcs and ribbons, either smoothly or as fast hairlines."""

import numpy as np
from numpy.typing import NDArray

from gui.canvas.geometry import NODE_RADIUS, Geometry, along, normals
from gui.canvas.overlay import Ribbons
from gui.canvas.surface import Surface
from gui.canvas.viewport import Floats, Slots, Viewport
from gui.theme import Theme, blend

CURVE_STEPS = np.linspace(0, 1, 13)
CORNERS = {
    -1: np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * 0.85,
    1: np.array([(0, -1), (1, 0), (0, 1), (-1, 0)]) * 1.18,
}
MOST_SMOOTH = 2500  # items in a batch; more are drawn as hairlines and dots


class Shapes:
    def __init__(
        self, surface: Surface, geometry: Geometry, viewport: Viewport, theme: Theme, smooth: bool
    ) -> None:
        self.surface, self.geometry, self.viewport = surface, geometry, viewport
        self.theme, self.smooth = theme, smooth
        self.glyph = geometry.glyph(viewport)
        self.weight = max(self.glyph, 0.45)  # lines thin out more slowly than the view shrinks

    def arcs(
        self, arcs: Slots, colour: str, width: float, dashed: bool = False, opacity: float = 1
    ) -> None:
        if not self.smooth:
            thickness = 1 if width * max(self.glyph, 0.2) < 1 else 2 if width < 8 else 3
            lines = self.geometry.screen_lines(arcs, self.viewport)
            self.surface.hairlines(lines, colour, thickness)
            return
        width = max(width * self.weight, 1) if width > 2 else 1 if self.glyph < 0.8 else width
        for group in self._by_straightness(arcs):
            self.surface.strokes(self.polylines(arcs[group]), colour, width, dashed, opacity)

    def polylines(self, arcs: Slots, offsets: Floats | None = None) -> Floats:
        curves = self.geometry.curves(arcs, self.viewport)
        steps = CURVE_STEPS if self._bent(arcs).any() else CURVE_STEPS[[0, -1]]
        points, tangents = along(curves, steps)
        return points if offsets is None else points + normals(tangents) * offsets[:, None, None]

    def arrowheads(self, arcs: Slots, colour: str, outline: str | None = None) -> None:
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
        side = normals(tangents) * size
        ahead = side[..., ::-1] * (1, -1)
        corners = [ahead * 0.6, side * 0.4 - ahead * 0.5, -ahead * 0.25, -side * 0.4 - ahead * 0.5]
        self.surface.polygons(centres + np.concatenate(corners, axis=1), colour, outline, 0.8)

    def ribbons(self, ribbons: Ribbons, legs: Slots, strength: float = 1, least: float = 0) -> None:
        """`strength` below 1 makes them pale; `least` is a minimum width in pixels."""
        inks = ribbons.inks[ribbons.paths[legs]]
        colours = [blend(colour, self.theme.paper, strength) for colour in ribbons.palette]
        if not self.smooth:
            lines = self.geometry.screen_lines(ribbons.arcs[legs], self.viewport)
            thickness = 3 if least else 2 if self.glyph > 0.06 else 1
            for ink, colour in enumerate(colours):
                self.surface.hairlines(lines[inks == ink], colour, thickness)
            return
        widths = np.maximum(np.round(ribbons.widths[legs] * self.weight * 4) / 4, max(least, 0.5))
        for group in self._by_straightness(ribbons.arcs[legs]):
            part = legs[group]
            curves = self.polylines(ribbons.arcs[part], ribbons.offsets[part] * self.weight)
            styles = inks[group] * 1000 + widths[group]
            for style in np.unique(styles).tolist():
                ink, width = divmod(style, 1000)
                self.surface.strokes(curves[styles == style], colours[int(ink)], width)

    def nodes(self, nodes: Slots, pale: bool = False) -> None:
        theme, kinds = self.theme, self.geometry.kinds[nodes]
        for kind, colour in ((0, theme.arc), (-1, theme.source), (1, theme.sink)):
            group = nodes[kinds == kind]
            centres = self.viewport.to_screen(self.geometry.points.take(group, axis=0))
            colour = blend(colour, theme.paper, 0.3) if pale else colour
            if not self.smooth:
                size = max(3 if kind else 1, min(round(self.glyph * (22 if kind else 9)), 7))
                self.surface.dots(centres, colour, size)
            elif len(group):
                radius = float(self.geometry.radii(group[:1], self.viewport)[0])
                if kind:
                    corners = centres[:, None] + CORNERS[kind] * radius
                    self.surface.polygons(corners, colour, theme.paper, 1)
                else:
                    self.surface.discs(
                        centres, radius, theme.transit, colour, 1 + self.weight * 0.6
                    )

    def rings(self, nodes: Slots, colour: str, gap: float = 4, width: float = 2.5) -> None:
        centres = self.viewport.to_screen(self.geometry.points.take(nodes, axis=0))
        if len(nodes) > MOST_SMOOTH / 4:
            self.surface.dots(centres, colour, max(2, min(round(self.glyph * 22), 8)))
            return
        for terminal in (False, True):
            radius = NODE_RADIUS * (1.2 if terminal else 0.75) * max(self.glyph, 0.3) + gap
            group = (self.geometry.kinds[nodes] != 0) == terminal
            self.surface.discs(centres[group], radius, None, colour, width)

    def _bent(self, arcs: Slots) -> NDArray[np.bool_]:
        ends = self.geometry.ends[arcs]
        bent: NDArray[np.bool_] = (self.geometry.lanes[arcs] != 0) | (ends[:, 0] == ends[:, 1])
        return bent

    def _by_straightness(self, arcs: Slots) -> list[Slots]:
        bent = self._bent(arcs)
        return [group for group in (np.flatnonzero(bent), np.flatnonzero(~bent)) if len(group)]
