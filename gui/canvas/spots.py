"""Finds a place for one label: nearer to its own item than to any other, or with a leader line."""

import math
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from gui.canvas.occupancy import OccupancyGrid
from gui.canvas.viewport import Box, Point, grown

Size = tuple[float, float]
# How hard to try: only an empty place nearby; also with a short leader; any place at all.
Effort = Literal["little", "some", "any"]

GAP = 3.0  # pixels between a label and its item
_CLEARANCE = GAP + 1.5  # that other items keep from a label without a leader
_DIAGONAL = math.sqrt(0.5)
_AROUND = [(0, 1), (0, -1), (1, 0), (-1, 0)] + [
    (x * _DIAGONAL, y * _DIAGONAL) for y in (1, -1) for x in (1, -1)
]
_LEADER_WAYS = [
    (math.sin(n * math.pi / 6), -math.cos(n * math.pi / 6))
    for n in (1, 11, 5, 7, 2, 10, 4, 8, 3, 9, 0, 6)
]
_LEADER_LENGTHS = {"little": (), "some": (16, 32), "any": (16, 32, 54, 84, 125, 175)}


class Spot(NamedTuple):
    box: Box
    leader: Point | None = None  # where on its item the leader line ends
    covers: bool = False  # it lies over a line, and so needs a plate


class Stretch(NamedTuple):
    """A place on an arc: the middle of what is drawn, the way to its right, and half its width."""

    point: Point
    normal: Point
    half: float


def _beside(point: Point, way: Point, distance: float, size: Size) -> Box:
    """The box whose nearest edge or corner lies that far from the point."""
    x, y = point[0] + way[0] * distance, point[1] + way[1] * distance
    left = x - size[0] * (0.5 if abs(way[0]) < 0.2 else way[0] < 0)
    top = y - size[1] * (0.5 if abs(way[1]) < 0.2 else way[1] < 0)
    return left, top, left + size[0], top + size[1]


def _along(stretch: Stretch, side: int, size: Size) -> Box:
    (x, y), (across, down) = stretch.point, stretch.normal
    away = side * (stretch.half + GAP + (abs(across) * size[0] + abs(down) * size[1]) / 2)
    return _centred((x + across * away, y + down * away), size)


def _centred(point: Point, size: Size) -> Box:
    (x, y), (width, height) = point, size
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def for_node(
    room: OccupancyGrid, node: int, centre: Point, radius: float, size: Size, effort: Effort
) -> Spot | None:
    near = []
    for way in _AROUND:
        box = _beside(centre, way, radius + GAP, size)
        if room.is_vacant(box) and not room.has_node(grown(box, _CLEARANCE), but=node):
            if not room.has_line(box):
                return Spot(box)
            near.append(box)
    if over_thin := next((box for box in near if not room.has_ribbon(box)), None):
        return Spot(over_thin, covers=True)
    return _led(room, centre, radius, size, effort)


def for_arc(
    room: OccupancyGrid,
    line: int,
    stretches: list[Stretch],
    sides: Iterable[int],
    size: Size,
    effort: Effort,
) -> Spot | None:
    """A label lies on a thin line, and beside a ribbon."""
    is_thin = not stretches[0].half
    on_it = (_centred(stretch.point, size) for stretch in stretches if is_thin)
    beside = (_along(stretch, side, size) for stretch in stretches for side in sides)
    for boxes, clearance in ((on_it, 0), (beside, _CLEARANCE)):
        for box in boxes:
            is_own = room.is_vacant(box) and not room.has_line(grown(box, clearance), but=line)
            if is_own and not room.has_node(grown(box, 1)):
                return Spot(box, covers=not clearance)
    return _led(room, stretches[0].point, stretches[0].half, size, effort)


def _led(
    room: OccupancyGrid, point: Point, radius: float, size: Size, effort: Effort
) -> Spot | None:
    """The nearest place that hides no node and no ribbon, or else, if need be, any place."""
    fallbacks: dict[tuple[bool, bool], Spot] = {}
    for box, end in _outward(point, radius, size, effort):
        if not room.is_vacant(box):
            continue
        hides_node, hides_ribbon = room.has_node(grown(box, 1)), room.has_ribbon(grown(box, 1))
        if effort != "any" and (hides_node or hides_ribbon):
            continue
        crosses = room.crosses_a_label(box, end)
        if not (hides_node or hides_ribbon or crosses):
            return Spot(box, end, room.has_line(box))
        fallbacks.setdefault((hides_node, hides_ribbon), Spot(box, end, covers=True))
    return fallbacks[min(fallbacks)] if fallbacks and effort == "any" else None


def _outward(
    point: Point, radius: float, size: Size, effort: Effort
) -> Iterator[tuple[Box, Point]]:
    for length in _LEADER_LENGTHS[effort]:
        for way in _LEADER_WAYS:
            end = point[0] + way[0] * radius, point[1] + way[1] * radius
            yield _beside(point, way, radius + length, size), end


def anywhere_around(room: OccupancyGrid, point: Point, radius: float, size: Size) -> Spot | None:
    """With a leader, for a picture so full that only the other labels can be kept clear of."""
    found = ((box, end) for box, end in _outward(point, radius, size, "any") if room.is_vacant(box))
    return next((Spot(box, end, covers=True) for box, end in found), None)
