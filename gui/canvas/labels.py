"""Places labels so that none overlaps another or a node. One that finds no room is left out."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.amounts import magnitude, short_text
from core.model.items import Arc, Node
from gui.canvas.geometry import Geometry, along
from gui.canvas.overlay import Overlay
from gui.canvas.surface import Lettering, Surface
from gui.canvas.viewport import Box, Slots, Viewport, grown
from gui.theme import Theme

_CELL = 3
_LONGEST_NAME = 28
_ARC_STEPS = np.array([0.5, 0.38, 0.62, 0.28, 0.7, 0.2])
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0))  # below, above, right, left
_MOST_NODES, _MOST_ARCS = 500, 900


class Line(NamedTuple):
    text: str
    colour: str
    bold: bool = False


class Label(NamedTuple):
    on_node: bool
    slot: int
    box: Box
    lines: list[Line]
    plate: str

    def moved(self, dx: float, dy: float) -> "Label":
        on_node, slot, (left, top, right, bottom), lines, plate = self
        return Label(on_node, slot, (left + dx, top + dy, right + dx, bottom + dy), lines, plate)


def one_line(text: str) -> str:
    if not text.isprintable():
        text = "".join(c if c.isprintable() else " " for c in text[:200])
    text = " ".join(text[:200].split())
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def balance_text(node: Node) -> str:
    kind = "supply" if node.demand < 0 else "demand"
    return f"{kind} {short_text(magnitude(node.demand))}" if node.demand else ""


def _plain_arc_text(arc: Arc) -> str:
    text = "∞" if arc.capacity is None else short_text(arc.capacity) if arc.capacity else "closed"
    return text if arc.cost == 1 else f"{text}, cost {short_text(arc.cost)}"


class LabelPlacer:
    def __init__(
        self,
        geometry: Geometry,
        viewport: Viewport,
        overlay: Overlay,
        theme: Theme,
        lettering: Lettering,
    ) -> None:
        self._geometry, self._viewport, self._overlay = geometry, viewport, overlay
        self._theme, self._lettering = theme, lettering
        self._taken = np.zeros((viewport.height // _CELL + 1, viewport.width // _CELL + 1), bool)
        self._labels: list[Label] = []

    def place(self, nodes: Slots, arcs: Slots) -> list[Label]:
        geometry, overlay = self._geometry, self._overlay
        glyph, few = geometry.glyph(self._viewport), len(nodes) <= 80
        if len(nodes) > _MOST_NODES or (glyph < 0.4 and not few):
            return []
        centres = self._viewport.to_screen(geometry.points[nodes]).tolist()
        for (x, y), radius in zip(centres, geometry.radii(nodes, self._viewport).tolist()):
            self._cells((x - radius, y - radius, x + radius, y + radius))[:] = True
        transit = (geometry.kinds[nodes] == 0) & ~np.isin(nodes, list(overlay.node_alarms))
        alarms = [arc for arc in arcs.tolist() if arc in overlay.alarms]
        self._place_nodes(nodes[~transit])
        self._place_arcs(alarms[:_MOST_ARCS])
        if few or glyph >= 0.6:
            self._place_nodes(nodes[transit])
        if len(arcs) <= _MOST_ARCS:
            others = [arc for arc in arcs.tolist() if arc not in overlay.alarms]
            if len(arcs) <= 200 or glyph >= 0.7:
                self._place_arcs([arc for arc in others if arc in overlay.busy_arcs])
            if len(arcs) <= 40 or glyph >= (1.05 if overlay.busy_arcs else 0.7):
                self._place_arcs([arc for arc in others if arc not in overlay.busy_arcs])
        return self._labels

    def place_again(self, nodes: list[int], arcs: list[int]) -> list[Label]:
        """A few labels, without regard to the others, until the next whole frame."""
        self._place_nodes(np.array(nodes, dtype=int))
        self._place_arcs(arcs)
        return self._labels

    def _place_nodes(self, nodes: Slots) -> None:
        geometry, theme = self._geometry, self._theme
        centres = self._viewport.to_screen(geometry.points[nodes]).tolist()
        radii = (
            geometry.radii(nodes, self._viewport) * 1.2 + (8 if self._overlay.rings else 4)
        ).tolist()
        for slot, (x, y), gap in zip(nodes.tolist(), centres, radii):
            node = geometry.document.node(slot)
            idle = slot in self._overlay.idle_nodes
            lines = [
                Line(one_line(node.name), theme.muted if idle else theme.text, bool(node.demand))
            ]
            if note := self._overlay.node_notes.get(slot, balance_text(node)):
                colour = theme.source if node.demand < 0 else theme.sink
                lines += [Line(part, theme.muted if idle else colour) for part in note.split("\n")]
            if node.capacity is not None:
                load = self._overlay.node_loads.get(slot) or f"at most {short_text(node.capacity)}"
                is_alarm = slot in self._overlay.node_alarms
                text = load if node.capacity else "closed"
                lines.append(Line(text, theme.alarm if is_alarm else theme.text, is_alarm))
            lines += [Line(text, theme.accent) for text in self._overlay.pin_notes.get(slot, ())]
            width, height = self._size(lines)
            spots = [
                (x + dx * (gap + width / 2), y + dy * (gap + height / 2))
                for dx, dy in self._emptiest_sides(slot)
            ]
            self._try(True, slot, spots, lines, theme.paper)

    def _emptiest_sides(self, node: int) -> list[tuple[int, int]]:
        geometry = self._geometry
        arcs = list(geometry.document.incident[node])[:24]
        x, y = geometry.points[node].tolist()
        crowding = [0.0, 0.1, 0.25, 0.3]
        for x0, y0, x1, y1 in geometry.lines[arcs].tolist():
            way = complex(x0 + x1 - 2 * x, y0 + y1 - 2 * y) or -1j  # loops stand above
            for side, (dx, dy) in enumerate(_SIDES):
                facing = (way.real * dx + way.imag * dy) / abs(way)
                crowding[side] += max(0, facing - (0.3 if dy else 0.6)) * 3
        return [side for _, side in sorted(zip(crowding, _SIDES))]

    def _place_arcs(self, arcs: list[int]) -> None:
        overlay, theme = self._overlay, self._theme
        curves = self._geometry.curves(np.array(arcs, dtype=int), self._viewport)
        for slot, spots in zip(arcs, along(curves, _ARC_STEPS)[0].tolist()):
            text = overlay.arc_text(slot) if overlay.arc_text else None
            text = _plain_arc_text(self._geometry.document.arc(slot)) if text is None else text
            # Failing a place on the arc, one just above or below its middle.
            (x, y), gap = spots[0], self._lettering.height * 0.8
            spots += [(x, y - gap), (x, y + gap)] if len(arcs) <= 60 else []
            if slot in overlay.alarms:
                self._try(False, slot, spots, [Line(text, theme.paper, True)], theme.alarm)
            elif text:
                quiet = overlay.busy_arcs and slot not in overlay.busy_arcs
                line = Line(text, theme.muted if quiet else theme.text)
                self._try(False, slot, spots, [line], theme.paper)

    def _size(self, lines: list[Line]) -> tuple[float, float]:
        width = max(self._lettering.width(line.text, line.bold) for line in lines)
        return width + 5, self._lettering.height * len(lines)

    def _try(
        self,
        on_node: bool,
        slot: int,
        spots: list[tuple[float, float]],
        lines: list[Line],
        plate: str,
    ) -> None:
        width, height = self._size(lines)
        boxes = [(x - width / 2, y - height / 2, x + width / 2, y + height / 2) for x, y in spots]
        viewport = self._viewport
        for box in boxes:
            whole = min(box[0], box[1], viewport.width - box[2], viewport.height - box[3]) >= 0
            if whole and not (cells := self._cells(box)).any():
                cells[:] = True
                self._labels.append(Label(on_node, slot, box, lines, plate))
                return

    def _cells(self, box: Box) -> NDArray[np.bool_]:
        left, top, right, bottom = [int(edge / _CELL) if edge > 0 else 0 for edge in box]
        return self._taken[top : bottom + 1, left : right + 1]


def draw_labels(surface: Surface, labels: list[Label], lettering: Lettering, theme: Theme) -> None:
    for label in labels:
        left, top, right, _ = label.box
        if alarm := label.plate != theme.paper:  # stands out even from a line of its own colour
            surface.plate(grown(label.box, 2), theme.paper)
        surface.plate(label.box, label.plate, 1 if alarm else 0.86)
        for row, (text, colour, bold) in enumerate(label.lines):
            x = (left + right - lettering.width(text, bold)) / 2
            surface.text(x, top + row * lettering.height, text, colour, bold)
