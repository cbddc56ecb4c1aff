"""Ranges that the user has marked, as "costs=Model!B3:E6". One cell stands for its whole table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.formats.files import errors_at
from core.formats.reading.cells import is_number
from core.formats.tables.finding import titles_over
from core.formats.tables.grid import Area, Grid
from core.formats.tables.table import KINDS, Kind, Table
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.wording import listed


def mark_text(kind: Kind, grid: Grid, area: Area) -> str:
    return f"{kind}={grid.range_name(area)}"


def with_marks(found: Sequence[Table], grids: Sequence[Grid], marks: Sequence[str]) -> list[Table]:
    """Returns the marked tables, followed by the found ones that no mark overlaps.

    Once any range is marked for use, the unmarked tables become "unused".
    """
    marked = []
    for text in marks:
        with errors_at(f"range {text}"):
            marked.append(_table(text, found, grids))
    uses_the_rest = all(table.kind == "unused" for table in marked)
    rest = [
        table if uses_the_rest else replace(table, kind="unused")
        for table in found
        if not any(one.grid is table.grid and one.area.overlaps(table.area) for one in marked)
    ]
    return marked + rest


def _table(text: str, found: Sequence[Table], grids: Sequence[Grid]) -> Table:
    """Returns the table that a mark such as "costs=Model!B3:E6" describes."""
    word, _, place = text.partition("=")
    kind = next((kind for kind in KINDS if kind == word.strip().lower()), None)
    if kind is None:
        raise InputError(f"write KIND=RANGE, where the kind is one of {', '.join(KINDS)}")
    sheet, _, cells = place.rpartition("!")
    grid, area = _grid(sheet.strip().strip("'"), grids), Area.parse(cells)
    width = max(map(len, grid.rows), default=0)
    if area.top >= len(grid.rows) or area.left >= width:
        raise InputError("it is empty")
    area = area._replace(
        bottom=min(area.bottom, len(grid.rows) - 1), right=min(area.right, width - 1)
    )
    is_an_amount = kind in ("supplies", "demands") and is_number(grid.cell(area.top, area.left))
    if area.is_one_cell and not is_an_amount:
        around = (table for table in found if table.grid is grid and table.area.overlaps(area))
        if not (table := next(around, None)):
            raise InputError("there is no table at that cell")
        area = table.area
    return Table(grid, area, kind, titles_over(grid, area), is_marked=True)


def _grid(name: str, grids: Sequence[Grid]) -> Grid:
    for grid in grids:
        if grid.name.casefold() == name.casefold() or (not name and len(grids) == 1):
            return grid
    names = listed([quoted(grid.name) for grid in grids if grid.name]) or "none"
    cause = f"there is no sheet {quoted(name)}" if name else "name its sheet, as in Sheet!B3:E6"
    raise InputError(f"{cause}; the sheets are {names}")


def overflows(tables: Sequence[Table]) -> Iterator[str]:
    """Yields a note for numbers directly below or to the right of a marked range.

    A marked range does not grow with its table, so rows added later would be missed silently.
    """
    for table in tables:
        if not table.is_marked or table.kind == "unused":
            continue
        below = table.area._replace(top=table.area.bottom + 1, bottom=table.area.bottom + 1)
        beside = table.area._replace(left=table.area.right + 1, right=table.area.right + 1)
        for area, side in ((below, "below"), (beside, "to the right of")):
            cells = (table.grid.cell(row, column) for row in area.rows for column in area.columns)
            is_taken = any(
                t.is_marked and t.grid is table.grid and t.area.overlaps(area) for t in tables
            )
            if not is_taken and any(map(is_number, cells)):
                yield f"The numbers directly {side} {table.name} were not used."
