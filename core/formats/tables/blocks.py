"""Cuts a sheet into blocks of cells, along its empty rows and columns.

This is the recursive XY-cut: each part is cut again until it has no empty row or column.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from core.formats.tables.grid import Area, Grid


def blocks(grid: Grid) -> list[Area]:
    """Returns the sheet's blocks, from the top down and from left to right."""
    filled = [[n for n, cell in enumerate(row) if cell != ""] for row in grid.rows]
    width = max(map(len, grid.rows), default=0)
    found, waiting = [], [Area(0, 0, len(filled) - 1, width - 1)]
    while waiting:
        area = waiting.pop()
        parts = list(_parts(filled, area))
        if parts == [area]:
            found.append(area)
        else:
            waiting += parts
    return sorted(found)


def _parts(filled: list[list[int]], area: Area) -> Iterator[Area]:
    """Cuts an area at its empty rows, and each resulting band at its empty columns."""
    columns = area.columns
    own = {row: [n for n in filled[row] if n in columns] for row in area.rows}
    for top, bottom in _runs(row for row in area.rows if own[row]):
        used = set().union(*(own[row] for row in range(top, bottom + 1)))
        for left, right in _runs(sorted(used)):
            yield Area(top, left, bottom, right)


def _runs(numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
    """The first and the last of each run of consecutive numbers."""
    for _, entries in groupby(enumerate(numbers), lambda entry: entry[1] - entry[0]):
        run = [number for _, number in entries]
        yield run[0], run[-1]
