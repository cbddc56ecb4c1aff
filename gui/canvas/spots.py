"""Finds spots for a label: beside its node, along its arc, or at the end of a leader line."""

import math
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

import numpy as np

from gui.canvas.occupancy import OccupancyGrid
from gui.canvas.viewport import Box, Floats, Point, grown

Size = tuple[float, float]
# A leader line looks like an arc, so only the few labels that must show get one. With "any", the
# leader may be long and the label may hide something.
Leader = Literal["none", "short", "any"]

GAP = 3.0  # pixels between a label and its item
CLEARANCE = GAP + 1.5  # that other items keep from a label without a leader
_LEADER_WAYS = [
    (math.sin(n * math.pi / 6), -math.cos(n * math.pi / 6))
    for n in (1, 11, 5, 7, 2, 10, 4, 8, 3, 9, 0, 6)
]
_LEADER_LENGTHS = {"none": (), "short": (14, 28), "any": (14, 28, 46, 70, 105, 150)}
_DIAGONAL = math.sqrt(0.5)
# The places around a node, the best first. Each is a direction from the node, and the point of
# the label that lies that way, in shares of its width and height.
_AROUND = np.array(
    [
        (0, 1, 0.5, 0),
        (0, -1, 0.5, 1),
        (1, 0, 0, 0.5),
        (-1, 0, 1, 0.5),
        *((x * _DIAGONAL, y * _DIAGONAL, x < 0, y < 0) for y in (1, -1) for x in (1, -1)),
        *((0, y, share, y < 0) for y in (1, -1) for share in (0.15, 0.85)),
        *((x, 0, x < 0, share) for x in (1, -1) for share in (0.1, 0.9)),
    ],
    dtype=float,
)


class Spot(NamedTuple):
    """A position that a label can take."""

    box: Box
    leader: Point | None = None  # where on its item the leader line ends
    covers: bool = False  # it lies over a line, and so needs a plate
    align: float = 0.5  # of its lines: 0 is to the left, and 1 to the right


class Stretch(NamedTuple):
    """A point on an arc's centre line, with the normal to its right and half its drawn width."""

    point: Point
    normal: Point
    half: float


def boxes_around(centres: Floats, radii: Floats, sizes: Floats) -> Floats:
    """Returns the candidate label boxes around each node, shaped (node, place, edge)."""
    anchors = centres[:, None] + _AROUND[:, :2] * (radii + GAP)[:, None, None]
    corners = anchors - _AROUND[:, 2:] * sizes[:, None]
    return np.concatenate([corners, corners + sizes[:, None]], axis=2)


def alignment(place: int) -> float:
    """Returns the text alignment for a place, which keeps short lines close to the node."""
    return round(2 * float(_AROUND[place, 2])) / 2


def first_lines(boxes: Floats, sizes: Floats) -> Floats:
    """Returns where the first line lies in each box of `boxes_around`, given that line's size."""
    shares = np.array([alignment(place) for place in range(len(_AROUND))])
    corners = boxes[..., :2].copy()
    corners[..., 0] += (boxes[..., 2] - boxes[..., 0] - sizes[:, :1]) * shares
    return np.concatenate([corners, corners + sizes[:, None]], axis=2)


def for_arc(
    grid: OccupancyGrid, line: int, stretches: list[Stretch], sides: Iterable[int], size: Size
) -> Spot | None:
    """Returns a free spot for an arc's label, or None.

    A label preferably lies on a thin line, but beside a ribbon.
    """
    on_it = (_centred(stretch.point, size) for stretch in stretches)
    beside = (_along(stretch, side, size) for stretch in stretches for side in sides)
    choices = [(on_it, 0.0), (beside, CLEARANCE)]
    for boxes, clearance in reversed(choices) if stretches[0].half else choices:
        for box in boxes:
            is_own = not grid.has_line(grown(box, clearance), but=line) and grid.is_vacant(box)
            if is_own and not grid.has_node(grown(box, 1)):
                return Spot(box, covers=not clearance)
    return None


def with_leader(
    grid: OccupancyGrid, point: Point, radius: float, size: Size, leader: Leader
) -> Spot | None:
    """Returns the nearest spot with a leader line that hides nothing and crosses no label.

    If there is none and `leader` is "any", it returns the least harmful spot instead.
    """
    fallbacks: dict[tuple[bool, bool, bool], Spot] = {}
    for box, end in _outward(point, radius, size, leader):
        if not grid.is_vacant(box):
            continue
        hides_node, hides_ribbon = grid.has_node(grown(box, 1)), grid.has_ribbon(grown(box, 1))
        if leader == "short" and (hides_node or hides_ribbon):
            continue
        faults = grid.crosses_a_label(box, end), hides_node, hides_ribbon
        spot = Spot(box, end, covers=True)
        if not any(faults):
            return spot
        fallbacks.setdefault(faults, spot)
    return fallbacks[min(fallbacks)] if fallbacks and leader == "any" else None


def _outward(
    point: Point, radius: float, size: Size, leader: Leader
) -> Iterator[tuple[Box, Point]]:
    """Yields boxes at growing distances around the point, each with the end of its leader line."""
    for length in _LEADER_LENGTHS[leader]:
        for way in _LEADER_WAYS:
            end = point[0] + way[0] * radius, point[1] + way[1] * radius
            yield _beside(point, way, radius + length, size), end


def _beside(point: Point, way: Point, distance: float, size: Size) -> Box:
    """Returns the box whose nearest edge or corner lies `distance` from the point."""
    x, y = point[0] + way[0] * distance, point[1] + way[1] * distance
    left = x - size[0] * (0.5 if abs(way[0]) < 0.2 else way[0] < 0)
    top = y - size[1] * (0.5 if abs(way[1]) < 0.2 else way[1] < 0)
    return left, top, left + size[0], top + size[1]


def _along(stretch: Stretch, side: int, size: Size) -> Box:
    """Returns the box that lies just clear of the arc, on the given side."""
    (x, y), (across, down) = stretch.point, stretch.normal
    away = side * (stretch.half + GAP + (abs(across) * size[0] + abs(down) * size[1]) / 2)
    return _centred((x + across * away, y + down * away), size)


def _centred(point: Point, size: Size) -> Box:
    (x, y), (width, height) = point, size
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2
