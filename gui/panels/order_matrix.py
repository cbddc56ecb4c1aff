"""The Orders dock's matrix, with a row for each source and a column for each sink."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from core.model.amounts import Amount, exact_text, full_text, short_text
from core.model.wording import arrowed
from gui.canvas.label_texts import one_line
from gui.panels.sheet_panel import SheetPanel
from gui.state.cells import Row
from gui.state.document import Edit
from gui.state.matrix_cells import Lines, MatrixCell, is_a_list, matrix_edit, pasted_cells
from gui.widgets.plain import plain_tip
from gui.widgets.sheet import Cell, Sheet, SheetModel
from gui.widgets.table import Column, Index, Role

MOST_NODES = 1000  # on each side; the list has the orders of any others


class _MatrixModel(SheetModel):
    """A sheet whose rows are the slots of sources, with their names as headers."""

    def __init__(self, name: Callable[[int], str]) -> None:
        super().__init__([], "")
        self._name = name

    def arranged(self, keys: Sequence[int]) -> list[int]:
        return list(keys)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.BackgroundRole and index.row() == index.column():
            return QApplication.palette().window()
        if role == Role.ToolTipRole:
            ends = (self._name(self.keys[number]) for number in (index.row(), index.column()))
            return plain_tip(arrowed(ends), self.data(index, Role.EditRole))
        return super().data(index, role)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.DisplayRole and section < len(self.keys):
            return f" {one_line(self._name(self.keys[section]))} "
        return super().headerData(section, orientation, role)


class _MatrixSheet(Sheet):
    """A sheet in which Delete always empties cells, since its rows are not items."""

    def _clears(self, event: QKeyEvent) -> bool:
        return event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)


class OrderMatrix:
    """Owns the matrix's table, and turns its texts into edits that `panel` commits or refuses."""

    def __init__(self, panel: SheetPanel, paste_list: Callable[[Lines], None]) -> None:
        self._panel, self._paste_list = panel, paste_list
        self._workspace, self._document = panel.workspace, panel.workspace.document
        self._nodes: list[int] = []
        self._slot_titled: dict[str, int] = {}
        self._is_choosing = False
        self.rows = _MatrixModel(self._name)
        self.table = _MatrixSheet("Matrix of orders", self.rows, self)
        self.table.setSortingEnabled(False)
        self.table.setAlternatingRowColors(False)
        self.table.chosen.connect(self._choose)

    def refresh(self) -> None:
        """Follows the nodes. Their places stay as they are while only orders change."""
        document = self._document
        slots = document.node_slots()
        if len(slots) > MOST_NODES:
            slots.sort(key=lambda slot: not document.orders.at([document.node(slot).id]))
            slots = sorted(slots[:MOST_NODES])
        titled = {document.name(slot): slot for slot in slots}
        if list(titled.items()) != list(self._slot_titled.items()):
            self._slot_titled, self._nodes = titled, list(titled.values())
            self.rows.set_keys([])
            self.rows.set_columns([])
            self.table.set_columns([self._column(*entry) for entry in titled.items()])
            self.rows.set_keys(self._nodes)
        self.table.viewport().update()

    def show_selection(self) -> None:
        """Goes to the cell of an order that was selected elsewhere."""
        orders = self._workspace.selection.orders
        if self._is_choosing or len(orders) != 1 or orders <= set(self._selected_orders()):
            return
        source, sink = self._document.pair_of(min(orders)).ends
        if source in self._nodes and sink in self._nodes:
            row, column = self._nodes.index(source), self._nodes.index(sink)
            self.table.setCurrentIndex(self.rows.index(row, column))

    def _column(self, title: str, sink: int) -> Column:
        def text(source: int) -> str:
            count, total = len(self._between(source, sink)), self._text(short_text, sink, source)
            return f"{total} ({count})" if count > 1 else total

        exact, plain = (partial(self._text, spell, sink) for spell in (full_text, exact_text))
        return Column(title, text, lambda source: 0, f"To {title}", exact, width=9, plain=plain)

    def _name(self, slot: int) -> str:
        return self._document.name(slot) if self._has(slot) else ""

    def _has(self, slot: int) -> bool:
        """Tells whether a node still exists, since a hidden matrix is not kept up to date."""
        return slot < len(self._document.nodes) and self._document.nodes[slot] is not None

    def _between(self, source: int, sink: int) -> list[int]:
        if not (self._has(source) and self._has(sink)):
            return []
        document = self._document
        return document.orders.between(document.node(source).id, document.node(sink).id)

    def _text(self, spell: Callable[[Amount], str], sink: int, source: int) -> str:
        slots = self._between(source, sink)
        return spell(self._document.orders.amount_of(slots)) if slots else ""

    def _selected_cells(self) -> list[tuple[int, int]]:
        return [
            (source, sink)
            for span in self.table.spans()
            for source in self._nodes[span.top() : span.bottom() + 1]
            for sink in self._nodes[span.left() : span.right() + 1]
        ]

    def _selected_orders(self) -> list[int]:
        return [slot for cell in self._selected_cells() for slot in self._between(*cell)]

    def _choose(self) -> None:
        self._is_choosing = True
        self._workspace.show(pairs=map(self._document.pair_of, self._selected_orders()))
        self._is_choosing = False

    def accepts(self, cell: Cell) -> bool:
        return self._edit(self._typed(cell)) is not None

    def take(self, cell: Cell) -> int:
        self._commit(self._typed(cell))
        return cell.key

    def write(self, rows: list[Row]) -> None:
        cells = ((key, self._slot_titled[t], text) for key, row in rows for t, text in row.items())
        self._commit(_filling([MatrixCell(*cell) for cell in cells]))

    def takes_whole(self, lines: list[list[str]]) -> bool:
        """Pastes a matrix at the selection's corner, or else adds the orders of a list."""
        if self._panel.table.titles_in(lines[0]) or is_a_list(self._document, lines):
            self._paste_list(lines)
        else:
            top = min((span.top() for span in self.table.spans()), default=0)
            left = min((span.left() for span in self.table.spans()), default=0)
            self.paste(lines, self._nodes[top:], self._nodes[left:])
        return True

    def paste(self, lines: Lines, sources: Sequence[int] = (), sinks: Sequence[int] = ()) -> None:
        self._commit(pasted_cells(self._document, lines, sources, sinks))

    def _typed(self, cell: Cell) -> list[MatrixCell]:
        """Returns the cells that a typed value goes into: its own, or all that are selected."""
        own, selected = (cell.key, self._slot_titled[cell.title]), self._selected_cells()
        places = selected if own in selected else [own]
        return _filling([MatrixCell(*place, cell.text) for place in places])

    def _edit(self, cells: Iterable[MatrixCell]) -> Edit | None:
        return self._panel.attempt(partial(matrix_edit, self._document, cells))

    def _commit(self, cells: Iterable[MatrixCell]) -> None:
        if edit := self._edit(cells):
            self._panel.show_status()
            self._panel.commit(edit)


def _filling(cells: list[MatrixCell]) -> list[MatrixCell]:
    """Leaves out the diagonal when one value fills an area."""
    return cells if len(cells) == 1 else [cell for cell in cells if cell.source != cell.sink]
