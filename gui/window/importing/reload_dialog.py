"""Shows what reloading the source would change, and lets the user decline any of it."""

from collections.abc import Collection
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from core.model.wording import counted
from gui.state.differences import Difference
from gui.widgets.plain import plain_label
from gui.widgets.table import Column, Index, KeyedModel, KeyedTable, Role
from gui.window.screens import resize_within_screen

_USUAL_SIZE = QSize(800, 440)


class _TickedRows(KeyedModel):
    """A table model whose rows have check boxes, ticked unless the row is in `declined`."""

    def __init__(self, columns: list[Column], declined: set[int]) -> None:
        super().__init__(columns)
        self.declined = declined

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsUserCheckable if index.column() == 0 else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.CheckStateRole and index.column() == 0:
            is_declined = self.keys[index.row()] in self.declined
            return Qt.CheckState.Unchecked if is_declined else Qt.CheckState.Checked
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.declined ^= {self.keys[index.row()]}
        self.dataChanged.emit(index, index)
        return True

    def tick_all(self) -> None:
        self.declined.clear()
        self.set_keys(self.keys)


class ReloadDialog(QDialog):
    """Lists the differences from the source file. Edits made in the window start unticked."""

    def __init__(
        self,
        file_name: str,
        differences: list[Difference],
        parent: QWidget,
        conflicts: Collection[int] = (),
        has_old_edits: bool = False,
    ) -> None:
        """Lists the differences, starting with `conflicts`: the positions of those changed in both.

        `has_old_edits` says that some edits are too old to be checked for conflicts.
        """
        super().__init__(parent)
        self.setWindowTitle(f"Reload {file_name}")
        self._differences = differences
        local = {number for number, one in enumerate(differences) if one.is_local}
        local.update(conflicts)
        notes = dict.fromkeys(local, "edited here") | dict.fromkeys(conflicts, "changed in both")
        columns = [
            Column("Take", lambda n: differences[n].name, width=36),
            Column("What", lambda n: differences[n].what, width=14),
            Column("In the window", lambda n: differences[n].in_window, width=18),
            Column("In the file", lambda n: differences[n].in_source, width=18),
            Column("Note", lambda n: notes.get(n, "")),
        ]
        self.rows = _TickedRows(columns, set(local))
        self.rows.set_keys(sorted(range(len(differences)), key=lambda n: n not in conflicts))
        self.table = KeyedTable("Differences", self.rows)
        text = f"{file_name} differs from the window in {counted(len(differences), 'place')}. "
        text += "Where a row is ticked, the file wins."
        if local:
            text += " What you edited here is not ticked, and so stays."
        if conflicts:
            text += f" In {counted(len(conflicts), 'place')}, the file has changed too."
        if local and has_old_edits:
            text += " The file may also have changed what you edited before reopening the network."
        self.summary = plain_label(text)
        buttons, role = (
            QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel),
            QDialogButtonBox.ButtonRole,
        )
        self.reload = buttons.addButton("Reload", role.AcceptRole)
        self.tick_all = buttons.addButton("Tick All", role.ResetRole)
        self.tick_all.clicked.connect(self.rows.tick_all)
        self.tick_all.setVisible(bool(local))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self.summary, self.table, buttons):
            layout.addWidget(widget)
        self.reload.setFocus()
        resize_within_screen(self, _USUAL_SIZE)
        self.finished.connect(self.deleteLater)

    @property
    def declined(self) -> list[Difference]:
        return [self._differences[number] for number in sorted(self.rows.declined)]
