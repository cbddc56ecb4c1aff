"""Defines labels, collects those of one frame, and draws them."""

from itertools import count
from typing import NamedTuple

import numpy as np

from gui.canvas.geometry import Geometry
from gui.canvas.label_texts import Line
from gui.canvas.occupancy import OccupancyGrid
from gui.canvas.overlay import Overlay
from gui.canvas.spots import Size, Spot
from gui.canvas.surface import Lettering, Surface
from gui.canvas.viewport import Box, Point, Viewport, box_around, grown
from gui.theme import Theme

_PADDING = 2  # pixels, on each side of the text
_PLATE_OPACITY = 0.86


class Label(NamedTuple):
    """A placed label. `plate` is its background colour, and `leader` the end of its leader line."""

    on_node: bool
    slot: int
    box: Box
    lines: list[Line]
    plate: str | None
    leader: Point | None = None
    align: float = 0.5

    def moved(self, dx: float, dy: float) -> "Label":
        left, top, right, bottom = self.box
        leader = self.leader and (self.leader[0] + dx, self.leader[1] + dy)
        return self._replace(box=(left + dx, top + dy, right + dx, bottom + dy), leader=leader)

    @property
    def extent(self) -> Box:
        """The box that covers the label, its leader line and a small margin."""
        box = box_around(np.reshape([*self.box, *self.leader], (3, 2))) if self.leader else self.box
        return grown(box, 3)


class LabelSheet:
    """The labels placed so far in a frame, with the occupancy grid for placing more."""

    def __init__(
        self,
        geometry: Geometry,
        viewport: Viewport,
        overlay: Overlay,
        theme: Theme,
        lettering: Lettering,
        height: int,
    ) -> None:
        """Starts an empty sheet. Labels stay above `height`, where the legend begins."""
        self.geometry, self.viewport, self.overlay = geometry, viewport, overlay
        self.theme, self.height, self._lettering = theme, height, lettering
        self.grid = OccupancyGrid(viewport.width, height)
        self.labels: dict[tuple[bool, int], Label] = {}  # by `on_node` and `slot`
        self._by_number: dict[int, Label] = {}
        self._numbers = count(1)

    def size(self, lines: list[Line]) -> Size:
        width = max(self._lettering.width(line.text, line.bold) for line in lines)
        return width + 2 * _PADDING, self._lettering.height * len(lines)

    def add(
        self, on_node: bool, slot: int, spot: Spot, lines: list[Line], plate: str | None = None
    ) -> None:
        """Adds a label at a spot, with a background if it covers a line."""
        plate = plate or (self.theme.paper if spot.covers else None)
        self.put(Label(on_node, slot, spot.box, lines, plate, spot.leader, spot.align))

    def put(self, label: Label) -> None:
        """Stores a label, and marks its cells as occupied."""
        number = next(self._numbers)
        self.grid.take(label.box, number, label.leader)
        self.labels[label.on_node, label.slot] = self._by_number[number] = label

    def remove(self, label: Label) -> None:
        self.grid.take(label.box, 0)
        del self.labels[label.on_node, label.slot]

    def only_label_in(self, box: Box) -> Label | None:
        """Returns the label that the box touches, if it touches nothing else."""
        number = self.grid.only_label_in(box)
        return self._by_number[number] if number else None


def draw_labels(surface: Surface, labels: list[Label], lettering: Lettering, theme: Theme) -> None:
    for label in labels:
        if label.leader:
            colour = theme.alarm if label.plate == theme.alarm else theme.text
            line = np.array([label.leader, np.clip(label.leader, label.box[:2], label.box[2:])])
            surface.strokes(line[None], colour, 1.2, opacity=0.9)
    for label in labels:
        left, top, right, _ = label.box
        if label.plate:
            opacity = _PLATE_OPACITY if label.plate == theme.paper else 1
            surface.plate(label.box, label.plate, opacity)
        for row, (text, colour, bold) in enumerate(label.lines):
            spare = right - left - 2 * _PADDING - lettering.width(text, bold)
            x = left + _PADDING + spare * label.align
            surface.text(x, top + row * lettering.height, text, colour, bold)
