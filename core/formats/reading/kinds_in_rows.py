"""Columns of words that change what a row means: a link's direction, and a node's type."""

from collections.abc import Iterable
from typing import Any

from core.formats.reading import words
from core.formats.reading.records import Rows
from core.formats.reading.words import plain_name
from core.model.amounts import quoted
from core.model.errors import InputError

YES = frozenset({"1", "true", "yes", "y", "t", "x"})
NO = frozenset({"0", "false", "no", "n", "f"})
_BOTH_WAYS = frozenset({"undirected", "both", "bothways", "twoway", "2way", "bidirectional"})
_BOTH_WAYS |= {"mutual", "duplex", "<->", "↔", "bidirected", "isundirected", "istwoway"}
_ONE_WAY = frozenset({"directed", "oneway", "1way", "forward", "unidirectional", "->", "→"})
_ONE_WAY |= {"isdirected", "isoneway"}
_TYPE = words.Meaning(frozenset({"type", "kind", "role", "category", "class", "echelon"}))


def _word(cell: Any) -> str:
    return plain_name(str(cell)) or str(cell)


def direction_column(rows: Rows, free: Iterable[str]) -> str | None:
    """Finds the column among `free` that says whether each link is one-way or two-way."""
    for column in free:
        cells = {_word(cell) for cell in set(rows.values(column))}
        asks_yes_or_no = plain_name(column) in _BOTH_WAYS | _ONE_WAY
        is_named = "direction" in words.words_of(column) or plain_name(column) == "dir"
        names_ways = not cells.isdisjoint(_BOTH_WAYS) and (
            is_named or cells <= _BOTH_WAYS | _ONE_WAY
        )
        if cells and (asks_yes_or_no or names_ways):
            return column
    return None


def runs_both_ways(column: str, cell: Any) -> bool:
    """Whether a cell of the direction column makes its link two-way.

    The cell names a direction, or answers yes or no to the column's name.
    """
    word, question = _word(cell), plain_name(column)
    if cell is None or word in _ONE_WAY | _BOTH_WAYS:
        return word in _BOTH_WAYS
    if word in YES | NO and question in _BOTH_WAYS | _ONE_WAY:
        return (word in YES) == (question in _BOTH_WAYS)
    raise InputError(f"{column}: {quoted(cell)} is neither “one-way” nor “two-way”")


def type_column(rows: Rows, free: Iterable[str]) -> str | None:
    """Finds a type column among `free` that calls some nodes sources or sinks."""
    for column in filter(_TYPE.holds_for, free):
        if any(map(side_of, set(rows.values(column)))):
            return column
    return None


def side_of(kind: Any) -> str | None:
    """Whether a node of this type has a "supply" or a "demand". None if the type does not say."""
    return words.first_meant([str(kind)], words.SIDES)
