"""Takes ids and amounts out of a table's rows, however the file spells them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from core.formats.reading import noise
from core.formats.reading.cells import is_nothing, number_and_unit
from core.formats.reading.choices import Choices
from core.formats.reading.columns import (
    AMOUNT_ROLES,
    FIELD_OF_ROLE,
    STATED_ROLES,
    TEXT_ROLES,
    is_own_name,
)
from core.formats.reading.ids import as_tuple
from core.formats.reading.records import Records, Row
from core.formats.reading.roles import ColumnMapping
from core.formats.reading.units import Measure, Units, is_known
from core.formats.reading.words import in_brackets
from core.model.amounts import Amount, exact_text, quoted, simplest, to_amount
from core.model.errors import InputError
from core.model.fields import AmountField
from core.model.items import NodeId
from core.model.typed_numbers import UNLIMITED_WORDS, decimal_mark_in, parse_number

_POINT_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_LIMIT_ROLES = {role for role, field in FIELD_OF_ROLE.items() if field.is_limit}
_ENDS = {"from": "source", "to": "target"}
_COST_ROLES = {role for role in FIELD_OF_ROLE if role.endswith("cost")}
_MEASURES: dict[str, Measure] = {
    **{role: "amounts" for role in (*AMOUNT_ROLES, "amount") if role not in _COST_ROLES},
    "cost": "costs",
}
_SHORT = 10**15


@dataclass
class Reading:
    """The state that the tables of one import share. `events` counts what will get a note."""

    records: Records
    choices: Choices
    units: Units
    usual_mark: str | None = None  # the decimal mark that some table proves
    transit_ids: set[str] = field(default_factory=set)  # the ids that links both enter and leave
    products: set[str] = field(default_factory=set)
    events: Counter[str] = field(default_factory=Counter)


def proved_mark(mapping: ColumnMapping) -> str | None:
    """A table's decimal mark, if some number proves one and none proves the other."""
    columns = [column for role, column in mapping.roles.items() if role not in TEXT_ROLES]
    columns += mapping.by_product
    cells = {cell for name in columns for cell in mapping.rows.values(name) if type(cell) is str}
    numbers = (re.sub(r"^\D*?(?=[.,]?\d)|\D+$", "", c) for c in cells if not c.isdigit())
    marks = {mark for text in numbers if (mark := decimal_mark_in(text)) and text[-1:].isdigit()}
    return marks.pop() if len(marks) == 1 else None


def naming(error: InputError, item: str) -> InputError:
    """Adds the item to an error about one of its values, before any advice."""
    fault, stop, advice = str(error).partition(". Or ")
    error.args = (f"{fault}, at {item}{stop}{advice}",)
    return error


class Values:
    """Reads the ids and the amounts in the rows of one table.

    What it reads is removed from the row, so that the rest can be kept as attributes.
    """

    def __init__(self, mapping: ColumnMapping, reading: Reading) -> None:
        records, choices = reading.records, reading.choices
        self._reading, self._typed = reading, records.typed_by_people
        self.roles = roles = mapping.roles
        self._mark = choices.decimal
        if self._typed and not self._mark:
            self._mark = proved_mark(mapping) or reading.usual_mark
        self._is_exact = records.own and not records.from_floats
        # A column that the user chose is also kept under its own name, as latitudes are.
        chosen = {
            r for r in choices.columns if not all(is_own_name(r, n) for n in choices.names(r))
        }
        self._removed = {*AMOUNT_ROLES, "x", "y"} - chosen
        self._units = {}
        for role in roles.keys() & _MEASURES.keys() if self._typed else ():
            in_header = in_brackets(roles[role])
            unit = mapping.rows.units.get(roles[role]) or (in_header if is_known(in_header) else "")
            self._units[role] = unit

    def id(self, row: Row, role: str) -> NodeId:
        """Takes a node id out of the row. Raises `InputError` if it is missing or invalid."""
        column = self.roles.get(role) or _ENDS.get(role, role)
        value = row.pop(column, None)
        if value is None:
            raise InputError(f"{quoted(column)} is missing")
        if self._typed:  # a spreadsheet holds the same id as a number or as text
            return unicodedata.normalize("NFC", str(value))
        if not self._reading.records.own and isinstance(value, list):
            return str(as_tuple(value))
        if not self._reading.records.own and isinstance(value, float) and value.is_integer():
            return int(value)
        if not isinstance(value, str | int) or isinstance(value, bool):
            raise InputError(f"{column}: {quoted(value)} is neither text nor a whole number")
        return value

    def amount(self, row: Row, role: str, column: str | None = None) -> Amount | None:
        """Reads the row's amount for this role, multiplied by the factor of its unit.

        Returns None if it is missing, or is a limit that reads "unlimited". A `column` takes
        the place of the role's own.
        """
        column = column or self.roles.get(role)
        if column is None:
            return None
        value = row.pop(column, None) if role in self._removed else row.get(column)
        amount: Amount
        unit = self._units.get(role, "")
        if type(value) is int and -_SHORT < value < _SHORT:
            amount = value
        elif type(value) is str and len(value) < 15 and value.isascii() and value.isdigit():
            amount = int(value)
        elif value is None or value == "" or (not self._is_exact and is_nothing(value)):
            self._reading.events[f"no {role}"] += 1
            self._reading.events["not a number"] += not self._typed and value not in (None, "")
            return None
        elif role in _LIMIT_ROLES and str(value).strip().lower() in UNLIMITED_WORDS:
            return None
        else:
            try:
                amount, own_unit = self._parsed(value, role)
            except InputError as error:
                is_unsure = "ambiguous" in str(error)
                advice = ". Or give the decimal mark (--decimal)" if is_unsure else ""
                raise InputError(f"{column}: {error}{advice}") from None
            unit = own_unit or unit
        if unit and role in _MEASURES:
            return simplest(amount * self._reading.units.factor(unit, _MEASURES[role], column))
        return amount

    def amounts(self, row: Row, fields: Mapping[str, AmountField]) -> dict[str, Any]:
        """The values that the row has for these roles, by the names of their attributes."""
        found = {}
        for role, own in fields.items():
            if role in self.roles and (amount := self.amount(row, role)) is not None:
                if role in STATED_ROLES and not own.signed and amount < 0:
                    raise InputError(
                        f"{self.roles[role]}: {quoted(exact_text(amount))} is negative"
                    )
                found[own.name] = amount
        return found

    def _parsed(self, value: Any, role: str) -> tuple[Amount, str]:
        """Returns a cell's exact amount, without floating-point noise, and the unit in the cell."""
        unit = ""
        if self._typed and type(value) is str:
            text, unit = number_and_unit(value)
            amount = self._typed_amount(text)
        else:
            amount = to_amount(value)
        may_be_noisy = not self._is_exact and role in _MEASURES and type(value) is not Fraction
        if may_be_noisy and "/" not in str(value) and noise.is_long_float(amount):
            self._reading.events["long"] += 1
            spelled, amount = amount, noise.cleaned(amount, to_fractions=role not in _COST_ROLES)
            self._reading.events["noise"] += amount != spelled
        return amount, unit

    def _typed_amount(self, text: str) -> Amount:
        """Parses a typed number. It refuses "1.500" where the point might group thousands."""
        unsure = not self._mark and not self._reading.records.usual_decimal_mark
        if unsure and _POINT_OR_THOUSANDS.fullmatch(text):
            readings = f"{text.replace('.', '')} or {text.replace('.', ',')}"
            raise InputError(f"{quoted(text)} is ambiguous: write {readings}")
        return parse_number(text, self._mark)
