"""What lies where on the screen, in coarse cells, so that a label can find an empty place."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gui.canvas.viewport import Box, Floats, Point, Slots

_CELL = 3
_SEVERAL = -1
_SHARED_CELLS = 1  # at its item, a leader may touch another


class OccupancyGrid:
    """A cell of `_nodes` or `_lines` holds 0, its owner plus 1, or `_SEVERAL`."""

    def __init__(self, width: int, height: int) -> None:
        self._width, self._height = width, height
        shape = max(height, 0) // _CELL + 1, width // _CELL + 1
        self._labels, self._ribbons = np.zeros(shape, dtype=bool), np.zeros(shape, dtype=bool)
        self._nodes, self._lines = np.zeros(shape, dtype=np.int32), np.zeros(shape, dtype=np.int32)

    def add_nodes(self, nodes: Slots, centres: Floats, radii: Floats) -> None:
        for node, (x, y), radius in zip(nodes.tolist(), centres.tolist(), radii.tolist()):
            cells = _cells(self._nodes, (x - radius, y - radius, x + radius, y + radius))
            cells[:] = _SEVERAL if np.count_nonzero(cells) else node + 1

    def add_lines(self, segments: Floats, owners: Slots, are_ribbons: NDArray[np.bool_]) -> None:
        """Each segment is (x0, y0, x1, y1)."""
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

    def is_vacant(self, box: Box) -> bool:
        """In view, and clear of other labels."""
        in_view = box[0] >= 0 and box[1] >= 0 and box[2] <= self._width and box[3] <= self._height
        return in_view and not np.count_nonzero(_cells(self._labels, box))

    def take(self, box: Box, leader: Point | None) -> None:
        _cells(self._labels, box)[:] = True
        for row, column in _leader_cells(box, leader) if leader else ():
            self._labels[row : row + 1, column : column + 1] = True

    def crosses_a_label(self, box: Box, leader: Point) -> bool:
        rows, columns = self._labels.shape
        cells = list(_leader_cells(box, leader))[_SHARED_CELLS:]
        return any(0 <= r < rows and 0 <= c < columns and self._labels[r, c] for r, c in cells)

    def has_node(self, box: Box, but: int | None = None) -> bool:
        return _has_other(_cells(self._nodes, box), but)

    def has_line(self, box: Box, but: int | None = None) -> bool:
        return _has_other(_cells(self._lines, box), but)

    def has_ribbon(self, box: Box) -> bool:
        return bool(np.count_nonzero(_cells(self._ribbons, box)))


def visible_span(segments: Floats, width: int, height: int) -> tuple[Floats, Floats]:
    """Where each enters and leaves the view, from 0 to 1. One that misses it leaves first."""
    starts, steps = segments[:, :2], segments[:, 2:] - segments[:, :2]
    steps = np.where(steps == 0, 1e-9, steps)
    low, high = -starts / steps, ((width, height) - starts) / steps
    return np.minimum(low, high).max(1).clip(min=0), np.maximum(low, high).min(1).clip(max=1)


def _leader_cells(box: Box, leader: Point) -> Iterator[tuple[int, int]]:
    x, y = leader
    across, down = min(max(x, box[0]), box[2]) - x, min(max(y, box[1]), box[3]) - y
    steps = int(max(abs(across), abs(down)) / (2 * _CELL)) + 1
    for step in range(steps):
        yield int((y + down * step / steps) / _CELL), int((x + across * step / steps) / _CELL)


def _cells(grid: NDArray[Any], box: Box) -> NDArray[Any]:
    left, top, right, bottom = [int(edge / _CELL) if edge > 0 else 0 for edge in box]
    return grid[top : bottom + 1, left : right + 1]


def _has_other(cells: NDArray[Any], own: int | None) -> bool:
    filled = np.count_nonzero(cells)
    return bool(filled and (own is None or filled > np.count_nonzero(cells == own + 1)))
