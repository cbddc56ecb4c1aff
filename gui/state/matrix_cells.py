"""Turns text typed or pasted into the matrix of orders into one edit.

A matrix has a row for each source and a column for each sink. An empty cell means no order.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.formats.files import errors_at
from core.model.errors import InputError
from core.model.items import Order
from core.model.network import require_within_limits
from core.model.wording import counted
from gui.state.cells import Names
from gui.state.document import Document, Edit
from gui.state.fields import order_amount, typed_number

Lines = Sequence[Sequence[str]]
_NOTHING = frozenset({"", "-", "–", "—"})


class MatrixCell(NamedTuple):
    """The text for the orders between the nodes in two slots."""

    source: int
    sink: int
    text: str


def matrix_edit(document: Document, cells: Iterable[MatrixCell]) -> Edit:
    """Returns the edit that gives these cells their amounts, or raises `InputError`."""
    edit, book = Edit("Edit orders"), document.orders
    free_slot, count = len(book.slots), book.count
    for source, sink, text in cells:
        ends = document.node(source).id, document.node(sink).id
        slots = book.between(*ends)
        if text.strip() in _NOTHING:
            edit.orders.update(dict.fromkeys(slots))
            count -= len(slots)
            continue
        with errors_at(f"From {document.name(source)} to {document.name(sink)}"):
            if (amount := order_amount(text)) == book.amount_of(slots):
                continue
            if source == sink:
                raise InputError("an order cannot go from a node to itself")
            if len(slots) > 1:
                raise InputError(f"this is the sum of {len(slots)} orders; edit them in the list")
        if slots:
            edit.orders[slots[0]] = replace(document.order(slots[0]), amount=amount)
        else:
            require_within_limits(orders=(count := count + 1))
            edit.orders[free_slot], free_slot = Order(*ends, amount), free_slot + 1
    return edit


def is_a_list(document: Document, lines: Lines) -> bool:
    """Tells whether pasted lines have an order each, starting with the names of its two ends."""
    names, start = Names(document, None), lines[-1][:2]
    has_ends = len(lines[-1]) > 2 and all(names.knows(cell.strip()) for cell in start)
    return has_ends and not _is_amount(start[1])


def is_a_matrix(document: Document, lines: Lines) -> bool:
    """Tells whether pasted lines are a matrix with nodes' names along its top and its left."""
    if len(lines) < 2 or len(lines[0]) < 2 or is_a_list(document, lines):
        return False
    names, (corner, *top) = Names(document, None), (cell.strip() for cell in lines[0])
    has_names = sum(map(names.knows, top)) > len(top) / 2 and not names.knows(corner)
    return has_names and all(map(_is_amount, lines[1][1:2]))


def pasted_cells(
    document: Document, lines: Lines, sources: Sequence[int], sinks: Sequence[int]
) -> Iterator[MatrixCell]:
    """Yields the cells of a pasted matrix, or raises `InputError`.

    Names along its top or its left say where each cell goes. Without them, it fills the rows of
    `sources` and the columns of `sinks`.
    """
    names = Names(document, None)
    has_top, has_left = _headers_of(lines, names, len(sources))
    body = [line[has_left:] for line in lines[has_top:]]
    width = max(map(_filled_width, body), default=0)
    if has_top:
        # R and some other programs write no cell for the corner.
        has_corner = has_left and len(lines[0]) >= max(map(len, lines))
        top = lines[0][has_corner:]
        sinks = _slots(document, names, top[: _filled_width(top)], "Column", 1 + has_corner)
    if has_left:
        sources = _slots(document, names, [line[0] for line in lines[has_top:]], "Row", 1 + has_top)
    for needed, room, noun in ((len(body), len(sources), "row"), (width, len(sinks), "column")):
        if needed > room:
            raise InputError(
                f"the amounts take {counted(needed, noun)}, and there is room for {room}"
            )
    for source, line in zip(sources, body):
        yield from (MatrixCell(source, sink, text) for sink, text in zip(sinks, line))


def _headers_of(lines: Lines, names: Names, rows_shown: int) -> tuple[bool, bool]:
    """Tells whether the first row, and whether the first column, holds names and not amounts."""
    top, left = lines[0][1:], [line[0] for line in lines[1:]]

    def are_words(cells: Sequence[str]) -> bool:
        words = [cell.strip() for cell in cells if not _is_amount(cell)]
        return any(map(names.knows, words)) or len(words) > max(len(cells) / 2, 1)

    def are_numbered_nodes(cells: Sequence[str]) -> bool:
        known = {cell.strip() for cell in cells if names.knows(cell.strip())}
        return len(known) == len(cells) > 1

    # Nodes may be named by numbers. Then a full square is more likely all amounts.
    is_full_square = len(lines) == len(lines[0]) == rows_shown
    has_corner = not lines[0][0].strip() or not _is_amount(lines[0][0])
    if has_corner and not is_full_square and are_numbered_nodes(top) and are_numbered_nodes(left):
        return True, True
    has_top = are_words(top)
    return has_top, are_words(left if has_top else [lines[0][0], *left])


def _slots(
    document: Document, names: Names, cells: Sequence[str], line: str, first: int
) -> list[int]:
    """Returns the slots of the nodes in a header, whose first name is in the `line` numbered so."""
    slots: dict[int, None] = {}
    for number, cell in enumerate(cells, first):
        with errors_at(f"{line} {number}"):
            if (slot := document.slot_of[names.find(cell.strip())]) in slots:
                raise InputError(f"{document.name(slot)} has another {line.lower()} already")
        slots[slot] = None
    return list(slots)


def _filled_width(line: Sequence[str]) -> int:
    return next((n for n in range(len(line), 0, -1) if line[n - 1].strip()), 0)


def _is_amount(text: str) -> bool:
    try:
        return text.strip() in _NOTHING or typed_number(text) is not None
    except InputError:
        return False
