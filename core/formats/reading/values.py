"""Takes ids, amounts and positions out of rows, however the file spells them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from typing import Any

from core.formats.reading.columns import (
    AMOUNT_ROLES,
    FIELD_OF_ROLE,
    LINK_ROLES,
    NODE_ROLES,
    OWN_NAMES,
)
from core.formats.reading.records import Choices, Records, Row, Rows, number
from core.model.amounts import Amount, quoted, to_amount
from core.model.errors import InputError
from core.model.fields import AmountField
from core.model.items import NodeId
from core.model.typed_numbers import UNLIMITED_WORDS, decimal_mark_in, parse_number

_POINT_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_PIXELS_PER_DEGREE = 100
_LIMIT_ROLES = {role for role, field in FIELD_OF_ROLE.items() if field.is_limit}
_ENDS = {"from": "source", "to": "target"}


class Values:
    """What is taken is removed from the row, so that the rest can be kept as attributes."""

    def __init__(self, records: Records, roles: Mapping[str, str], choices: Choices) -> None:
        self._records, self._roles, self._typed = records, roles, records.typed_by_people
        self.missing: Counter[str] = Counter()
        nodes, links = (
            choices.decimal or self._proved_mark(rows or Rows(), own)
            for rows, own in ((records.nodes, NODE_ROLES), (records.links, LINK_ROLES))
        )
        self._marks = dict.fromkeys(NODE_ROLES, nodes or links) | dict.fromkeys(
            LINK_ROLES, links or nodes
        )
        self._squeeze = self._longitude_squeeze()
        # A column that the user chose is also kept under its own name, as latitudes are.
        chosen = {role for role, name in choices.columns.items() if name not in OWN_NAMES}
        self._removed = {*AMOUNT_ROLES, "x", "y"} - chosen

    def id(self, row: Row, role: str) -> NodeId:
        column = self._roles.get(role) or _ENDS.get(role, role)
        value = row.pop(column, None)
        if value is None:
            raise InputError(f"{quoted(column)} is missing")
        if self._typed:  # a spreadsheet holds the same id as a number or as text
            return unicodedata.normalize("NFC", str(value))
        if not isinstance(value, str | int) or isinstance(value, bool):
            raise InputError(f"{column}: {quoted(value)} is neither text nor a whole number")
        return value

    def amount(self, row: Row, role: str) -> Amount | None:
        """None if it is missing, or is a limit that reads "unlimited"."""
        column = self._roles.get(role)
        if column is None:
            return None
        value = row.pop(column, None) if role in self._removed else row.get(column)
        if type(value) is int and -(10**15) < value < 10**15:
            return value
        if value is None or value == "":
            self.missing[role] += 1
            return None
        if role in _LIMIT_ROLES and str(value).strip().lower() in UNLIMITED_WORDS:
            return None
        try:
            return (
                self._typed_amount(value, self._marks[role])
                if self._typed and type(value) is str
                else to_amount(value)
            )
        except InputError as error:
            advice = ". Or give the decimal mark (--decimal)" if "ambiguous" in str(error) else ""
            raise InputError(f"{column}: {error}{advice}") from None

    def amounts(self, row: Row, fields: Mapping[str, AmountField]) -> dict[str, Any]:
        """The values that the row has for these roles, by the names of their attributes."""
        found = ((field.name, self.amount(row, role)) for role, field in fields.items())
        return {name: amount for name, amount in found if amount is not None}

    def position(self, row: Row) -> tuple[Any, Any]:
        """The drawing's y runs down, while a plot's and a map's run up."""
        roles = self._roles
        if self._typed:
            x, y = self.amount(row, "x"), self.amount(row, "y")
        else:
            x, y = (row.pop(roles[axis], None) if axis in roles else None for axis in "xy")
        if x is not None or y is not None:
            return x, y
        if "pos" in roles and (place := _plotted(row.get(roles["pos"]))):
            return place
        east, north = self.amount(row, "longitude"), self.amount(row, "latitude")
        if east is None or north is None:
            return None, None
        across, down = east * _PIXELS_PER_DEGREE * self._squeeze, -north * _PIXELS_PER_DEGREE
        return round(across, 3), round(float(down), 3)

    def _typed_amount(self, text: str, mark: str | None) -> Amount:
        unsure = not mark and not self._records.usual_decimal_mark
        if unsure and _POINT_OR_THOUSANDS.fullmatch(text):
            readings = f"{text.replace('.', '')} or {text.replace('.', ',')}"
            raise InputError(f"{quoted(text)} is ambiguous: write {readings}")
        return parse_number(text, mark)

    def _proved_mark(self, table: Rows, roles: Mapping[str, str]) -> str | None:
        """A table's decimal mark, if some number proves one and none proves the other."""
        numeric = (roles.keys() & self._roles.keys()) - {"id", "label", "pos", "from", "to"}
        columns, rows = [self._roles[role] for role in numeric], table.rows if self._typed else []
        cells = {cell for row in rows for name in columns if type(cell := row.get(name)) is str}
        marks = {mark for cell in cells if (mark := decimal_mark_in(cell))}
        return marks.pop() if len(marks) == 1 else None

    def _longitude_squeeze(self) -> float:
        column, nodes = self._roles.get("latitude"), self._records.nodes
        rows = nodes.rows[:1000] if nodes and column else []
        values = (number(str(row.get(column or "")).replace(",", ".")) for row in rows)
        degrees = [value for value in values if isinstance(value, int | float) and abs(value) < 90]
        return math.cos(math.radians(sum(degrees) / len(degrees))) if degrees else 1.0


def _plotted(pos: Any) -> tuple[Any, Any] | None:
    if isinstance(pos, dict):
        return pos.get("x"), pos.get("y")
    if isinstance(pos, str):
        pos = [number(part) for part in re.split(r"[\s,]+", pos.strip("()[]! "))]
    if isinstance(pos, list) and len(pos) >= 2 and all(type(part) in (int, float) for part in pos):
        return pos[0], 0 - pos[1]
    return None
