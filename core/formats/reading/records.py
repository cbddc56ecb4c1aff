"""What every reader returns: nodes and links as rows of named values, not yet interpreted."""

import re
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from functools import cached_property
from typing import Any

from core.formats.reading.limits import MAX_ITEMS, require_at_most
from core.model.errors import InputError

VERSION = 3  # of Unsplit's own file
UNSTATED_VERSION = 2  # whose names have a meaning in a file that states none
PRODUCTS_VERSION = 3  # the first with orders and products
Row = dict[str, Any]
_WHOLE = re.compile(r"[+-]?\d{1,200}", re.ASCII)


@dataclass
class Rows:
    """One table of nodes, links or orders, with each row's place in the file.

    `places` holds a number for each row, and `place_name` is its template, such as "line {}".
    """

    place_name: str = "line {}"
    rows: list[Row] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    header: list[str] = field(default_factory=list)
    two_way: set[int] = field(default_factory=set)  # the rows that are undirected links
    name: str = ""  # of a table, as a range
    titles: tuple[str, ...] = ()  # what stands over a table, the nearest first
    units: dict[str, str] = field(default_factory=dict)  # by column, from a row of units
    roles: dict[str, str] | None = None  # where the shape settles them, as in a matrix
    is_matrix: bool = False
    may_be_turned: bool = False  # a matrix that does not say which way its arcs run
    is_marked: bool = False  # by the user

    def add(self, row: Row, place: int) -> None:
        require_at_most(len(self.rows) + 1, MAX_ITEMS, "nodes or links")
        self.rows.append(row)
        self.places.append(place)

    def place(self, number: int) -> str:
        """Names the place of a row for a message, such as "line 12"."""
        return self.place_name.replace("{}", str(self.places[number]))

    def each(self, take: Callable[[Row, int], None]) -> None:
        """Calls `take` with a copy of each row and its index. An error gets the row's place."""
        for number, row in enumerate(self.rows):
            try:
                take(dict(row), number)
            except InputError as error:
                error.args = (f"{self.place(number)}: {error}",)
                raise

    def values(self, column: str, most: int | None = None) -> list[Any]:
        """The values that the first `most` rows have in this column."""
        return [row[column] for row in self.rows[:most] if column in row]

    @cached_property
    def columns(self) -> list[str]:
        """The names of all columns. It is cached, so use it only once all rows are there."""
        return list(dict.fromkeys([*self.header, *(name for row in self.rows for name in row)]))


@dataclass
class Records:
    """Everything that a reader found in a file.

    A graph format has one table of nodes and one of links; spreadsheets have any number. `graph`
    holds the graph's own attributes, and `rest` the other top-level entries of a JSON file.
    """

    nodes: list[Rows]
    links: list[Rows]
    orders: list[Rows] = field(default_factory=list)
    graph: Row = field(default_factory=dict)
    rest: Row = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    typed_by_people: bool = False  # a table, with their ways of spelling numbers
    usual_decimal_mark: str | None = "."
    node_link: bool = False  # the shape of Unsplit's own files
    own: bool = False  # written by Unsplit, so every name means just what it means here
    from_floats: bool = False  # its numbers may have noise even if it is `own`
    version: int = UNSTATED_VERSION  # of Unsplit's format, which says what those names are


def number(text: str) -> int | float | Decimal | str:
    """Parses text as an int, as a float if that keeps every digit, or else as a Decimal.

    Text that is not a number is returned as it is.
    """
    if (len(text) < 20 and text.isascii() and text.isdigit()) or _WHOLE.fullmatch(text):
        return int(text)
    try:
        exact = Decimal(text) if text.isascii() and "_" not in text else None
    except InvalidOperation:
        exact = None
    if exact is None or exact.is_nan():
        return text
    return float(text) if Decimal(repr(float(exact))) == exact else exact


def merge(row: Row, more: Mapping[str, Any], reserved: Container[str] = ()) -> Row:
    """Adds values to a row and returns it. A taken or reserved name is prefixed `original_`."""
    for name, value in more.items():
        while name in row or name in reserved:
            name = f"original_{name}"
        row[name] = value
    return row
