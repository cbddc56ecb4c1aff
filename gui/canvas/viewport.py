"""Converts between network ("world") coordinates and screen coordinates."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Slots = NDArray[np.int_]
Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right, bottom


@dataclass(frozen=True)
class Viewport:
    """The visible part of the plane. A point is drawn at `point * scale + (x, y)`, in pixels."""

    width: int = 800
    height: int = 600
    scale: float = 1.0
    x: float = 0.0
    y: float = 0.0

    @property
    def box(self) -> Box:
        return 0, 0, self.width, self.height

    def to_screen(self, points: Floats) -> Floats:
        return points * self.scale + (self.x, self.y)

    def to_world(self, x: float, y: float) -> Point:
        return (x - self.x) / self.scale, (y - self.y) / self.scale

    def world_box(self, box: Box, margin: float = 0) -> Box:
        """Converts a screen box, grown by `margin` pixels, to network coordinates."""
        left, top, right, bottom = grown(box, margin)
        return *self.to_world(left, top), *self.to_world(right, bottom)

    def screen_box(self, box: Box) -> Box:
        left, top, right, bottom = self.to_screen(np.reshape(box, (2, 2))).ravel().tolist()
        return left, top, right, bottom

    def panned(self, dx: float, dy: float) -> "Viewport":
        return replace(self, x=self.x + dx, y=self.y + dy)

    def zoomed(self, scale: float, x: float, y: float) -> "Viewport":
        """Returns the viewport at a new scale, keeping the screen point (x, y) fixed."""
        world_x, world_y = self.to_world(x, y)
        return replace(self, scale=scale, x=x - world_x * scale, y=y - world_y * scale)

    def fitted(
        self, box: Box, largest_scale: float, margin: float = 0, sides: float = 75
    ) -> "Viewport":
        """Returns a viewport centred on `box`, with room for the labels and the legend."""
        left, top, right, bottom = box
        room_x, room_y = max(self.width - 2 * sides, 50), max(self.height - 125 - 2 * margin, 50)
        scale = min(
            room_x / max(right - left, 1e-300), room_y / max(bottom - top, 1e-300), largest_scale
        )
        x = self.width / 2 - (left + right) / 2 * scale
        return replace(self, scale=scale, x=x, y=self.height / 2 - 14 - (top + bottom) / 2 * scale)


def grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def box_around(points: Floats) -> Box:
    x, y = points.T
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def overlap(first: Box, second: Box) -> bool:
    across = first[0] < second[2] and second[0] < first[2]
    return across and first[1] < second[3] and second[1] < first[3]
