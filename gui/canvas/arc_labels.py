"""Places each arc's label on or beside the arc, and nearer to it than to any other arc."""

import numpy as np

from gui.canvas import spots
from gui.canvas.geometry import along, normals, slots_of
from gui.canvas.label_texts import arc_lines
from gui.canvas.labels import LabelSheet
from gui.canvas.occupancy import visible_span
from gui.canvas.shapes import CURVE_STEPS, line_weight, sidesteps
from gui.canvas.spots import Stretch
from gui.canvas.viewport import Floats, Slots

_STEPS_TO_TRY = np.array([0.5, 0.38, 0.62, 0.27, 0.72])  # of the part of an arc that is in view
_STEPS_KEPT_CLEAR = np.linspace(0.2, 0.8, 30)
_CASING = 2.5  # pixels, on each side of a marked arc
_THINNEST_WITH_EDGES = 3  # pixels


class ArcLabels:
    """Places the arc labels of one frame on a `LabelSheet`."""

    def __init__(self, sheet: LabelSheet) -> None:
        self._sheet, self._geometry, self._overlay = sheet, sheet.geometry, sheet.overlay
        self._weight = line_weight(sheet.geometry, sheet.viewport, sheet.overlay)
        self.widths = sheet.overlay.widths(len(sheet.geometry.lines))
        self._is_marked = np.zeros(len(self.widths), dtype=bool)
        self._is_marked[np.r_[sheet.overlay.alarm_slots, slots_of(sheet.overlay.peaks)]] = True

    def visible(self, arcs: Slots) -> Slots:
        """Returns those of `arcs` whose straight line crosses the view."""
        enter, leave = self._spans(arcs)
        return arcs[enter <= leave]

    def survey(self, arcs: Slots) -> None:
        """Records the centre line and the edges of each arc in the occupancy grid."""
        geometry, viewport = self._geometry, self._sheet.viewport
        is_bent = (geometry.lanes[arcs] != 0) | (geometry.ends[arcs, 0] == geometry.ends[arcs, 1])
        segments, owners = [np.zeros((0, 4))], [arcs[:0]]
        for group, steps in (
            (arcs[~is_bent], CURVE_STEPS[[0, -1]]),
            (arcs[is_bent], CURVE_STEPS[::2]),
        ):
            points, tangents = along(geometry.curves(group, viewport), steps)
            middles = sidesteps(geometry, self._overlay, group) * self._weight
            halves = self._half_widths(group)
            for side in (0, -1, 1):
                own = 2 * halves > _THINNEST_WITH_EDGES if side else halves >= 0
                offsets = (middles + side * halves)[own, None, None]
                line = points[own] + normals(tangents[own]) * offsets
                segments.append(np.concatenate([line[:, :-1], line[:, 1:]], axis=2).reshape(-1, 4))
                owners.append(np.repeat(group[own], len(steps) - 1))
        all_owners = np.concatenate(owners)
        self._sheet.grid.add_lines(
            np.concatenate(segments), self._line_of(all_owners), self.widths[all_owners] > 0
        )

    def keep_clear(self, arcs: Slots) -> None:
        """Reserves the middle part of each arc, so that no label covers it."""
        curves = self._geometry.curves(arcs, self._sheet.viewport)
        self._sheet.grid.reserve(along(curves, _STEPS_KEPT_CLEAR)[0].reshape(-1, 2))

    def place(self, arcs: Slots, leader: spots.Leader = "none", is_dense: bool = False) -> int:
        """Labels the arcs in the order given, and returns how many labels found no room.

        With `is_dense`, a label is placed only at the end of a leader line.
        """
        sheet, left_out = self._sheet, 0
        arcs = slots_of([a for a in dict.fromkeys(arcs.tolist()) if (False, a) not in sheet.labels])
        if not len(arcs):
            return 0
        middles = sidesteps(self._geometry, self._overlay, arcs) * self._weight
        lines_of_arcs, stretches_of_arcs = self._line_of(arcs), self._stretches(arcs, middles)
        for slot, line, stretches, is_shared in zip(
            arcs.tolist(), lines_of_arcs.tolist(), stretches_of_arcs, middles
        ):
            texts, plate = arc_lines(self._geometry.document, slot, self._overlay, sheet.theme)
            if not texts:
                continue
            size, middle = sheet.size(texts), stretches[0]
            sides = (1,) if is_shared else (-1, 1) if middle.normal[1] > 0 else (1, -1)
            spot = None if is_dense else spots.for_arc(sheet.grid, line, stretches, sides, size)
            spot = spot or spots.with_leader(sheet.grid, middle.point, middle.half, size, leader)
            if spot:
                sheet.add(False, slot, spot, texts, plate)
            else:
                left_out += 1
        return left_out

    def _half_widths(self, arcs: Slots) -> Floats:
        """Returns half the drawn width of each arc in pixels, with the outline of a marked one."""
        return self.widths[arcs] * self._weight / 2 + _CASING * self._is_marked[arcs]

    def _spans(self, arcs: Slots) -> tuple[Floats, Floats]:
        """Returns where each arc enters and leaves the view, as fractions of its length."""
        viewport = self._sheet.viewport
        lines = self._geometry.screen_lines(arcs, viewport)
        return visible_span(lines, viewport.width, self._sheet.height)

    def _line_of(self, arcs: Slots) -> Slots:
        """Returns the id of each arc's line. Two arcs on one line both get the lower slot."""
        return np.minimum(arcs, self._geometry.twins[arcs])

    def _stretches(self, arcs: Slots, middles: Floats) -> list[list[Stretch]]:
        """Returns a few candidate label positions along the visible part of each arc."""
        enter, leave = self._spans(arcs)
        enter, leave = np.where(enter < leave, enter, 0), np.where(enter < leave, leave, 1)
        steps = enter[:, None] + (leave - enter)[:, None] * _STEPS_TO_TRY
        curves = self._geometry.curves(arcs, self._sheet.viewport)
        points, tangents = along(curves, steps)
        is_straight = (self._geometry.lanes[arcs] == 0) & (curves[:, 0] != curves[:, 3]).any(axis=1)
        straight = curves[:, :1] + (curves[:, 3:] - curves[:, :1]) * steps[..., None]
        sides = normals(tangents)
        points = np.where(is_straight[:, None, None], straight, points)
        points += sides * middles[:, None, None]
        halves = self._half_widths(arcs).tolist()
        return [
            [Stretch(point, side, half) for point, side in zip(own_points, own_sides)]
            for own_points, own_sides, half in zip(points.tolist(), sides.tolist(), halves)
        ]
