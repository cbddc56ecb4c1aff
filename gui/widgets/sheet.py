"""A table whose cells can be typed into and pasted over, with an empty last row for adding."""

import csv
import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QLineEdit, QWidget

from core.formats.tables.spreadsheet_text import restored
from gui.state.cells import NEW, Row
from gui.widgets.cell_editor import ONWARD_KEYS, CellDelegate, Onward
from gui.widgets.plain import is_typing
from gui.widgets.table import Column, Index, KeyedModel, KeyedTable, Role


class Cell(NamedTuple):
    """The text typed into one cell, with the key of its row and the title of its column."""

    key: int
    title: str
    text: str


class Owner(Protocol):
    """The object that turns a sheet's texts into edits, and says why if one is refused."""

    def accepts(self, cell: Cell) -> bool: ...

    def take(self, cell: Cell) -> int:
        """Commits a cell and returns its row's key, which is new if the cell completed an item."""

    def write(self, rows: list[Row]) -> None: ...

    def takes_whole(self, lines: list[list[str]]) -> bool:
        """Deals with pasted lines that are not rows of the sheet, and tells whether it has."""


def clipboard_lines() -> list[list[str]]:
    """Returns the cells of each line that was copied from a spreadsheet, skipping blank lines."""
    text = QApplication.clipboard().text()
    try:
        lines = list(csv.reader(io.StringIO(text, newline=None), "excel-tab"))
    except csv.Error:  # a stray quotation mark has swallowed the rest
        lines = [line.split("\t") for line in text.splitlines()]
    return [list(map(restored, line)) for line in lines if line]


class SheetModel(KeyedModel):
    """An editable model with an extra last row, whose texts wait in `draft` to become an item."""

    def __init__(self, columns: Sequence[Column], invitation: str) -> None:
        super().__init__(columns)
        self.draft: dict[str, str] = {}
        self.typed: Cell | None = None  # waits until its editor has closed
        self._invitation = invitation

    def arranged(self, keys: Sequence[int]) -> list[int]:
        return [*super().arranged(keys), NEW]

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        is_editable = self.columns[index.column()].is_editable
        return flags | Qt.ItemFlag.ItemIsEditable if is_editable else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if self.keys[index.row()] != NEW:
            return super().data(index, role)
        text = self.draft.get(self.columns[index.column()].title, "")
        if role == Role.DisplayRole:
            return text or (self._invitation if index.column() == 0 else "")
        if role == Role.ForegroundRole and not text:
            return QApplication.palette().placeholderText()
        return text if role == Role.EditRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical and role == Role.DisplayRole:
            return "+" if section == len(self.keys) - 1 else str(section + 1)
        return super().headerData(section, orientation, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.typed = self.altered(index, value)
        return True

    def altered(self, index: Index, text: str) -> Cell | None:
        """Returns the cell with this text, or None if the text is unchanged."""
        if text == self.data(index, Role.EditRole):
            return None
        return Cell(self.keys[index.row()], self.columns[index.column()].title, text)


class Sheet(KeyedTable):
    """An editable table. Tab moves along a row, and Enter goes under the cell where Tabs began."""

    def __init__(
        self, name: str, rows: SheetModel, owner: Owner, remove: Callable[[], None] | None = None
    ) -> None:
        """Delete on whole rows calls `remove`, or else is left to the window."""
        super().__init__(name, rows)
        self._cells, self._owner, self._remove = rows, owner, remove
        self._first_tabbed: tuple[int, int] | None = None  # a key and a column
        delegate = CellDelegate(self)
        delegate.finished.connect(self._finish)
        self.setItemDelegate(delegate)
        self.setSelectionBehavior(KeyedTable.SelectionBehavior.SelectItems)
        self.setShowGrid(True)
        self.verticalHeader().show()
        self.horizontalHeader().setStretchLastSection(False)

    def selected_keys(self) -> set[int]:
        return super().selected_keys() - {NEW}

    def selected_columns(self) -> list[Column]:
        return super().selected_columns() if self.selected_keys() else []

    def paste(self) -> None:
        """Pastes from the selection's corner, adding rows as needed. One value fills it all."""
        lines = clipboard_lines()
        if len(lines) == 1 == len(lines[0]) and self.selected_keys():
            self._fill(lines[0][0])
        elif lines and not self._owner.takes_whole(lines):
            self._paste_rows(lines)

    def _paste_rows(self, lines: list[list[str]]) -> None:
        model, spans = self.rows, self.spans()
        top = min((span.top() for span in spans), default=len(model.keys) - 1)
        left = min((span.left() for span in spans), default=max(self.currentIndex().column(), 0))
        titles = [column.title for column in model.columns[left:]]
        if header := self.titles_in(lines[0]):
            titles, lines = header, lines[1:]
        keys = model.keys[top : top + len(lines)]
        keys += [NEW] * (len(lines) - len(keys))
        rows = [(key, dict(zip(titles + [""] * len(line), line))) for key, line in zip(keys, lines)]
        self._owner.write([row for row in rows if row[0] != NEW or any(row[1].values())])

    def titles_in(self, line: Sequence[str]) -> list[str] | None:
        """Returns the title of the column that each cell names, if the line is a header."""
        columns = self.rows.columns
        by_name = {name: column.title for column in columns for name in column.other_titles}
        by_name |= {column.title.casefold(): column.title for column in columns}
        titles = [by_name.get(cell.strip().casefold(), "") for cell in line]
        return titles if all(titles) and len(set(titles)) == len(titles) else None

    def _fill(self, text: str) -> None:
        """Puts one text into every selected cell."""
        keys, columns, rows = self.rows.keys, self.rows.columns, dict[int, dict[str, str]]()
        for span in self.spans():
            chosen = columns[span.left() : span.right() + 1]
            texts = {column.title: text for column in chosen if column.is_editable}
            for key in keys[span.top() : span.bottom() + 1]:
                if key != NEW:
                    rows.setdefault(key, {}).update(texts)
        self._owner.write(sorted(rows.items()))

    def _removes(self, event: QKeyEvent) -> bool:
        deleting = event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
        return deleting and self._remove is not None and not self._clears(event)

    def _clears(self, event: QKeyEvent) -> bool:
        """Tells whether the key empties cells. On whole rows, Delete removes the items instead."""
        deleting = event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
        return deleting and len(self.selected_columns()) < len(self.rows.columns)

    def _finish(self, editor: QLineEdit, onward: Onward) -> None:
        """Commits the editor and moves on. A refused text stays in its editor, to be corrected."""
        cell = self._cells.altered(self.currentIndex(), editor.text())
        if cell and not self._owner.accepts(cell):
            editor.selectAll()
            return
        self._note_first_tab()
        self.commitData(editor)
        self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        self._go(onward)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        cell, self._cells.typed = self._cells.typed, None
        if cell and self.currentIndex().isValid():
            (key, column), scrolled_to = self._place(), self.verticalScrollBar().value()
            own_key = self._owner.take(cell)  # may rearrange the rows
            self._go_to(own_key if key == cell.key else key, column)
            # A click may have closed the editor, and must still meet the row that it was aimed at.
            self.verticalScrollBar().setValue(scrolled_to)

    def _place(self) -> tuple[int, int]:
        return self.rows.keys[self.currentIndex().row()], self.currentIndex().column()

    def _note_first_tab(self) -> None:
        self._first_tabbed = self._first_tabbed or self._place()

    def _go_to(self, key: int, column: int) -> None:
        for row in self.rows.rows_of([key]):
            if self.currentIndex() != (index := self.rows.index(row, column)):
                self.setCurrentIndex(index)

    def _go(self, onward: Onward) -> bool:
        """Moves to the next cell in this direction, and tells whether there was one."""
        width, row, column = len(self.rows.columns), self.currentIndex().row(), self._place()[1]
        if onward == "down" and self._cells.draft and self._place()[0] == NEW:
            onward = "right"  # the row is not an item yet
        if onward == "down":
            key, column = self._first_tabbed or self._place()
            row, self._first_tabbed = len(self.rows.keys) - 1 if key == NEW else row + 1, None
        else:
            row, column = divmod(row * width + column + (1 if onward == "right" else -1), width)
            if column == 0:
                self._first_tabbed = None
        if (index := self.rows.index(row, column)).isValid():
            self.setCurrentIndex(index)
        return index.isValid()

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Moves between cells on Tab, and leaves the table only from its first or last cell."""
        if self.hasFocus() and self.currentIndex().isValid():
            self._note_first_tab()
            if self._go("right" if forward else "left"):
                return True
        return super().focusNextPrevChild(forward)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._first_tabbed = None
        super().mousePressEvent(event)

    def claims(self, event: QKeyEvent) -> bool:
        own = event.matches(QKeySequence.StandardKey.Paste) or event.key() == Qt.Key.Key_F2
        return (
            is_typing(event)
            or own
            or self._clears(event)
            or self._removes(event)
            or super().claims(event)
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entering = ONWARD_KEYS.get(event.key()) == "down" and self.currentIndex().isValid()
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif self._clears(event):
            self._fill("")
        elif self._remove and self._removes(event):
            self._remove()
        elif entering and self._first_tabbed:
            self._go("down")
        elif entering:
            self.edit(self.currentIndex())
        else:
            if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
                self._first_tabbed = None
            super().keyPressEvent(event)
