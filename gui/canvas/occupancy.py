"""A coarse grid of what is drawn where, in which labels look for free space."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gui.canvas.viewport import Box, Floats, Point, Slots

_CELL = 3  # pixels
_SEVERAL = -1
_LEADER, _RESERVED = -1, -2  # in place of a label's number
_SHARED_CELLS = 2  # leader lines may overlap this far from their item


class OccupancyGrid:
    """Records which cells of the screen hold nodes, lines and labels.

    Nodes and lines must be added before any query, since their sums are cached. A cell of `_lines`
    holds 0, its owner plus 1, or `_SEVERAL`. A cell of `_nodes` counts the nodes that touch it, and
    a cell of `_labels` holds the number of its label.
    """

    def __init__(self, width: int, height: int) -> None:
        self._width, self._height = width, height
        shape = max(height, 0) // _CELL + 1, width // _CELL + 1
        self._labels, self._lines = np.zeros(shape, np.int32), np.zeros(shape, np.int32)
        self._nodes, self._ribbons = np.zeros(shape, np.int32), np.zeros(shape, bool)
        self._is_blank = True

    def add_nodes(self, boxes: Floats) -> None:
        self._is_blank = False
        for left, top, right, bottom in self._cell_ranges(boxes).tolist():
            self._nodes[top:bottom, left:right] += 1

    def add_lines(self, segments: Floats, owners: Slots, are_ribbons: NDArray[np.bool_]) -> None:
        """Marks the cells that the segments cross. Each segment is (x0, y0, x1, y1)."""
        starts, steps = segments[:, :2], segments[:, 2:] - segments[:, :2]
        enter, leave = visible_span(segments, self._width, self._height)
        counts = np.where(
            enter <= leave, np.abs(steps).max(1) * (leave - enter) / _CELL + 2, 0
        ).astype(int)
        segment = np.repeat(np.arange(len(counts)), counts)
        rank = np.arange(len(segment)) - (np.cumsum(counts) - counts)[segment]
        share = enter[segment] + (leave - enter)[segment] * rank / (counts[segment] - 1)
        columns, rows = ((starts[segment] + steps[segment] * share[:, None]) / _CELL).astype(int).T
        cells = np.ravel_multi_index((rows, columns), self._lines.shape, mode="clip")
        lines, owner = self._lines.ravel(), owners[segment] + 1
        lines[cells] = owner
        lines[cells[lines[cells] != owner]] = _SEVERAL
        self._ribbons.ravel()[cells[are_ribbons[segment]]] = True

    def cover(self, boxes: Floats) -> tuple[Slots, Slots]:
        """Counts the cells with any line, and the cells with a ribbon, under each box."""
        cells = self._cell_ranges(boxes)
        if self._is_blank:
            return 0 * cells[..., 0], 0 * cells[..., 0]
        return _sums(self._line_sums, cells), _sums(self._ribbon_sums, cells)

    def touches_other_nodes(self, boxes: Floats, own_boxes: Floats) -> NDArray[np.bool_]:
        """Tells whether each box touches a node other than the one in `own_boxes`."""
        cells, own = self._cell_ranges(boxes), self._cell_ranges(own_boxes)
        if self._is_blank:
            return np.zeros(cells.shape[:-1], dtype=bool)
        shared = np.minimum(cells[..., 2:], own[..., 2:]) - np.maximum(cells[..., :2], own[..., :2])
        touches: NDArray[np.bool_] = _sums(self._node_sums, cells) > shared.clip(min=0).prod(-1)
        return touches

    def are_in_view(self, boxes: Floats) -> NDArray[np.bool_]:
        is_inside = (boxes[..., :2] >= 0) & (boxes[..., 2:] <= (self._width, self._height))
        in_view: NDArray[np.bool_] = np.logical_and(is_inside[..., 0], is_inside[..., 1])
        return in_view

    @cached_property
    def _node_sums(self) -> Slots:
        return _summed_areas(self._nodes)

    @cached_property
    def _line_sums(self) -> Slots:
        return _summed_areas(self._lines != 0)

    @cached_property
    def _ribbon_sums(self) -> Slots:
        return _summed_areas(self._ribbons)

    def _cell_ranges(self, boxes: Floats) -> Slots:
        """Returns each box as cell indices (left, top, right, bottom), the last two exclusive."""
        rows, columns = self._nodes.shape
        ranges = np.floor(boxes / _CELL) + np.array([0, 0, 1, 1])
        cells: Slots = ranges.clip(0, (columns, rows, columns, rows)).astype(int)
        return cells

    def is_vacant(self, box: Box) -> bool:
        """Tells whether the box is within the view and clear of other labels."""
        in_view = box[0] >= 0 and box[1] >= 0 and box[2] <= self._width and box[3] <= self._height
        return in_view and not np.count_nonzero(_cells(self._labels, box))

    def only_label_in(self, box: Box) -> int | None:
        """Returns the number of the label that the box touches, if it touches nothing else."""
        numbers = set(_cells(self._labels, box).ravel().tolist()) - {0}
        return numbers.pop() if len(numbers) == 1 and min(numbers) > 0 else None

    def take(self, box: Box, number: int, leader: Point | None = None) -> None:
        """Assigns the box's cells to the label with that number. The number 0 frees them."""
        for row, column in _leader_cells(box, leader) if leader else ():
            self._labels[row : row + 1, column : column + 1] = _LEADER
        _cells(self._labels, box)[:] = number

    def reserve(self, points: Floats) -> None:
        """Keeps labels off these points."""
        columns, rows = (points[self.are_in_view(np.tile(points, 2))] / _CELL).astype(int).T
        self._labels[rows, columns] = _RESERVED

    def crosses_a_label(self, box: Box, leader: Point) -> bool:
        """Tells whether the leader line to `box` would cross a label or another leader line."""
        rows, columns = self._labels.shape
        cells = list(_leader_cells(box, leader))[_SHARED_CELLS:]
        crossed = (self._labels[r, c] for r, c in cells if 0 <= r < rows and 0 <= c < columns)
        return any(number not in (0, _RESERVED) for number in crossed)

    def has_node(self, box: Box) -> bool:
        return bool(np.count_nonzero(_cells(self._nodes, box)))

    def has_line(self, box: Box, but: int | None = None) -> bool:
        """Tells whether a line crosses the box, ignoring the line `but`."""
        cells = _cells(self._lines, box)
        filled = np.count_nonzero(cells)
        return bool(filled and (but is None or filled > np.count_nonzero(cells == but + 1)))

    def has_ribbon(self, box: Box) -> bool:
        return bool(np.count_nonzero(_cells(self._ribbons, box)))


def visible_span(segments: Floats, width: int, height: int) -> tuple[Floats, Floats]:
    """Returns where each segment enters and leaves the view, as fractions of its length.

    For a segment that misses the view, the first is larger than the second.
    """
    starts, steps = segments[:, :2], segments[:, 2:] - segments[:, :2]
    steps = np.where(steps == 0, 1e-9, steps)
    low, high = -starts / steps, ((width, height) - starts) / steps
    return np.minimum(low, high).max(1).clip(min=0), np.maximum(low, high).min(1).clip(max=1)


def _leader_cells(box: Box, leader: Point) -> Iterator[tuple[int, int]]:
    x, y = leader
    across, down = min(max(x, box[0]), box[2]) - x, min(max(y, box[1]), box[3]) - y
    steps = int(max(abs(across), abs(down)) / _CELL) + 1
    for step in range(steps):
        yield int((y + down * step / steps) / _CELL), int((x + across * step / steps) / _CELL)


def _cells(grid: NDArray[Any], box: Box) -> NDArray[Any]:
    left, top, right, bottom = [int(edge / _CELL) if edge > 0 else 0 for edge in box]
    return grid[top : bottom + 1, left : right + 1]


def _summed_areas(grid: NDArray[Any]) -> Slots:
    """Builds a summed-area table, which gives the sum over any rectangle from four entries."""
    table = np.zeros((grid.shape[0] + 1, grid.shape[1] + 1), np.int32)
    np.cumsum(grid, axis=1, out=table[1:, 1:])
    np.cumsum(table, axis=0, out=table)
    return table


def _sums(table: Slots, cells: Slots) -> Slots:
    left, top, right, bottom = np.moveaxis(cells, -1, 0)
    sums: Slots = table[bottom, right] - table[top, right] - table[bottom, left] + table[top, left]
    return sums
