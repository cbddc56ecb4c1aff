"""Edits that align nodes, space them evenly or snap them to a grid."""

from collections.abc import Callable, Collection, Sequence

from gui.state.commands import Point, move
from gui.state.document import Document, Edit

Rule = Callable[[Sequence[float]], Sequence[float]]  # from coordinates in rising order


def _evenly(values: Sequence[float]) -> list[float]:
    step = (values[-1] - values[0]) / max(len(values) - 1, 1)
    return [values[0] + step * rank for rank in range(len(values))]


def _at(pick: Callable[[Sequence[float]], float]) -> Rule:
    return lambda values: [pick(values)] * len(values)


_MIDDLE = _at(lambda values: (values[0] + values[-1]) / 2)
ALIGNMENTS: dict[str, tuple[int, Rule]] = {
    "Align Left": (0, _at(min)),
    "Align in a Column": (0, _MIDDLE),
    "Align Right": (0, _at(max)),
    "Align Top": (1, _at(min)),
    "Align in a Row": (1, _MIDDLE),
    "Align Bottom": (1, _at(max)),
    "Space Evenly Across": (0, _evenly),
    "Space Evenly Down": (1, _evenly),
}


def point_of(document: Document, slot: int) -> Point:
    node = document.node(slot)
    return node.x or 0.0, node.y or 0.0


def align(document: Document, slots: Collection[int], name: str) -> Edit:
    axis, rule = ALIGNMENTS[name]
    points = {slot: point_of(document, slot) for slot in slots}
    ordered = sorted(points, key=lambda slot: points[slot][axis])
    for slot, value in zip(ordered, rule([points[slot][axis] for slot in ordered])):
        x, y = points[slot]
        points[slot] = (x, value) if axis else (value, y)
    return move(document, points, name)


def snap(document: Document, slots: Collection[int], grid: float) -> Edit:
    points = ((slot, point_of(document, slot)) for slot in slots)
    on_grid = {slot: (round(x / grid) * grid, round(y / grid) * grid) for slot, (x, y) in points}
    return move(document, on_grid, "Move onto grid")
