"""A table whose cells can be typed into and pasted over, with an empty last row for adding."""

import csv
import io
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QLineEdit, QWidget

from core.formats.tables.spreadsheet_text import restored
from gui.state.cells import NEW, Row
from gui.widgets.table import Column, Index, KeyedModel, KeyedTable, Role


class SheetModel(KeyedModel):
    """`draft` holds what has been typed into the last row while it is not yet an item."""

    typed = Signal(int, str, str)  # a key, a column's title and the text

    def __init__(self, columns: Sequence[Column], invitation: str) -> None:
        super().__init__(columns)
        self.draft: dict[str, str] = {}
        self._invitation = invitation

    def arranged(self, keys: Sequence[int]) -> list[int]:
        return [*super().arranged(keys), NEW]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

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
        if value != self.data(index, Role.EditRole):
            self.typed.emit(self.keys[index.row()], self.columns[index.column()].title, value)
        return True


class Sheet(KeyedTable):
    def __init__(self, name: str, rows: SheetModel, write: Callable[[list[Row]], None]) -> None:
        super().__init__(name, rows)
        self._write = write
        self.setSelectionBehavior(KeyedTable.SelectionBehavior.SelectItems)
        self.setShowGrid(True)
        self.verticalHeader().show()
        self.horizontalHeader().setStretchLastSection(False)

    def selected_keys(self) -> set[int]:
        return super().selected_keys() - {NEW}

    def selected_columns(self) -> list[Column]:
        return super().selected_columns() if self.selected_keys() else []

    def paste(self) -> None:
        """From the current cell on; rows past the end are added. One value fills the selection."""
        text = QApplication.clipboard().text()
        lines = [row for row in csv.reader(io.StringIO(text, newline=None), "excel-tab") if row]
        model, corner = self.rows, self.currentIndex()
        if len(lines) == 1 == len(lines[0]) and self.selected_keys():
            self._fill(restored(lines[0][0]))
            return
        spans = self.spans()
        top = min((span.top() for span in spans), default=len(model.keys) - 1)
        left = min((span.left() for span in spans), default=max(corner.column(), 0))
        titles = [column.title for column in model.columns[left:]]
        by_name = {column.title.casefold(): column.title for column in model.columns}
        if lines and all(cell.strip().casefold() in by_name for cell in lines[0]):
            titles = [by_name[cell.strip().casefold()] for cell in lines.pop(0)]
        keys = model.keys[top : top + len(lines)]
        keys += [NEW] * (len(lines) - len(keys))
        self._write(
            [
                (key, dict(zip(titles + [""] * len(line), map(restored, line))))
                for key, line in zip(keys, lines)
            ]
        )

    def _fill(self, text: str) -> None:
        texts = dict.fromkeys((column.title for column in self.selected_columns()), text)
        self._write([(key, texts) for key in sorted(self.selected_keys())])

    def _clears(self, event: QKeyEvent) -> bool:
        """Delete empties cells. On whole rows it is the window's, and deletes their items."""
        deleting = event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
        return deleting and len(self.selected_columns()) < len(self.rows.columns)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)

    def claims(self, event: QKeyEvent) -> bool:
        typing = event.text().isprintable() and bool(event.text()) and not _is_command(event)
        own = event.matches(QKeySequence.StandardKey.Paste) or event.key() == Qt.Key.Key_F2
        return typing or own or self._clears(event) or super().claims(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        entering = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif self._clears(event):
            self._fill("")
        elif entering and not isinstance(QApplication.focusWidget(), QLineEdit):
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)


def _is_command(event: QKeyEvent) -> bool:
    keys = Qt.KeyboardModifier
    return bool(event.modifiers() & (keys.ControlModifier | keys.AltModifier | keys.MetaModifier))
