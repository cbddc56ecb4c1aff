"""Takes positions out of rows. The drawing's y runs down, while a plot's and a map's run up."""

import re
from statistics import mean
from typing import Any

from core.formats.reading.records import Records, Row, number
from core.formats.reading.roles import ColumnMapping
from core.formats.reading.values import Values
from core.model.amounts import capped
from core.model.geography import projected

_DEGREES = re.compile(r"4326|4269|4258|wgs\W?84|crs84|longlat", re.IGNORECASE)
_PROJECTED = re.compile(r"utm|merc|326\d\d|327\d\d", re.IGNORECASE)
_SAMPLE = 200
_FEWEST_DECIMALS = 4


class Positions:
    """Reads the positions in one table of nodes, from x and y, `pos`, or longitude and latitude."""

    def __init__(self, mapping: ColumnMapping, values: Values, records: Records) -> None:
        self._roles, self._values, self._typed = mapping.roles, values, records.typed_by_people
        system = "" if records.own else str(records.graph.get("crs") or "")
        self._is_map = bool(system)
        if system:
            self.in_degrees = bool(_DEGREES.search(system)) and not _PROJECTED.search(system)
        else:
            self.in_degrees = not records.own and not records.node_link and _like_degrees(mapping)

    def of(self, row: Row) -> tuple[Any, Any]:
        """Returns the row's (x, y) in the drawing, with None for a missing coordinate."""
        roles, amount = self._roles, self._values.amount
        if self._typed or self._is_map or self.in_degrees:
            x, y = amount(row, "x"), amount(row, "y")
        else:
            x, y = (row.pop(roles[axis], None) if axis in roles else None for axis in "xy")
        if x is not None and y is not None and self.in_degrees:
            row.setdefault("longitude", capped(x))
            row.setdefault("latitude", capped(y))
            return projected(capped(x), capped(y))
        if x is not None or y is not None:
            return x, -y if self._is_map and y is not None else y
        if "pos" in roles and (place := _plotted(row.get(roles["pos"]))):
            return place
        east, north = amount(row, "longitude"), amount(row, "latitude")
        if east is None or north is None:
            return None, None
        return projected(capped(east), capped(north))


def _like_degrees(mapping: ColumnMapping) -> bool:
    """Whether a table's x and y look like longitude and latitude.

    They do if they have many decimals, are within range, and lie close together far from the
    equator, as the positions of a drawing do not.
    """
    for axis, most in (("x", 180), ("y", 90)):
        cells = [str(cell) for cell in mapping.rows.values(mapping.roles.get(axis, ""), _SAMPLE)]
        values = [value for value in map(number, cells) if isinstance(value, int | float)]
        precise = sum(len(cell.partition(".")[2]) >= _FEWEST_DECIMALS for cell in cells)
        if len(values) < 2 or max(map(abs, values)) > most or 2 * precise < len(cells):
            return False
        if axis == "y" and max(values) - min(values) > abs(mean(values)) / 2:
            return False
    return True


def _plotted(pos: Any) -> tuple[Any, Any] | None:
    """Reads a `pos` attribute. A pair of numbers is taken as from a plot, so its y is flipped."""
    if isinstance(pos, dict):
        return pos.get("x"), pos.get("y")
    if isinstance(pos, str):
        pos = [number(part) for part in re.split(r"[\s,]+", pos.strip("()[]! "))]
    if isinstance(pos, list) and len(pos) >= 2 and all(type(part) in (int, float) for part in pos):
        return pos[0], 0 - pos[1]
    return None
