"""The tables of a report and their cells, independent of the file format."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.model.amounts import Amount


class Share(float):
    """A part of a whole, to be shown as a percentage."""


class Alarm(str):
    """A word that should stand out."""


Cell = str | Amount | Share | None
COST_COLUMNS = frozenset(
    {"Cost", "Cost to serve", "Cost per unit", "Price", "Fixed cost", "Paid", "Handling"}
)


@dataclass
class Table:
    """A header and rows of cells."""

    header: Sequence[str]
    rows: list[list[Cell]]

    def without(self, *titles: str) -> "Table":
        """Returns the table without the columns that have these titles."""
        kept = [number for number, title in enumerate(self.header) if title not in titles]
        return Table([self.header[n] for n in kept], [[row[n] for n in kept] for row in self.rows])

    def in_currency(self, currency: str) -> "Table":
        """Returns the table with the currency in the titles of costs, whose cells stay numbers."""
        if not currency:
            return self
        return Table(
            [f"{t} ({currency})" if t in COST_COLUMNS else t for t in self.header], self.rows
        )

    def without_empty(self, *titles: str) -> "Table":
        """Returns the table without those of these columns in which no row has a value."""
        columns = {title: self.header.index(title) for title in titles}
        empty = [title for title, n in columns.items() if all(row[n] is None for row in self.rows)]
        return self.without(*empty) if empty else self
