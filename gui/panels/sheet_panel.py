"""The base of the docks whose table can be typed and pasted into."""

from collections.abc import Callable
from functools import partial

from core.model.errors import InputError
from gui.panels.panel import Panel
from gui.state.cells import NEW, Row
from gui.state.document import Edit
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label, tint
from gui.widgets.sheet import Cell, Sheet, SheetModel
from gui.widgets.table import Column


class SheetPanel(Panel):
    """Turns a sheet's texts into edits, or else says which cell is wrong and changes nothing."""

    hint = ""  # stands beside the table while there is no error
    needed: tuple[str, ...] = ()  # the columns without which a new row is not yet an item

    def __init__(
        self, workspace: Workspace, columns: list[Column], remove: Callable[[], None] | None = None
    ) -> None:
        super().__init__(workspace)
        self.rows = SheetModel(columns, "Type or paste to add")
        self.table = Sheet(self.title, self.rows, self, remove)
        self.status = plain_label()
        workspace.document.replaced.connect(self._start_over)
        workspace.view.theme_changed.connect(self.show_status)

    def edit_for(self, rows: list[Row], typed: bool) -> Edit:
        """Returns the edit for typed or pasted rows, or raises `InputError`."""
        raise NotImplementedError

    def added_key(self, edit: Edit) -> int:
        """Returns the key of the row that an edit has just added."""
        raise NotImplementedError

    def is_complete(self, draft: dict[str, str]) -> bool:
        return all(draft.get(title) for title in self.needed)

    def _start_over(self) -> None:
        self.rows.draft.clear()
        self.rows.set_keys([])
        self.invalidate()

    def show_status(self, error: str = "") -> None:
        theme = self.workspace.view.theme
        tint(self.status, theme.alarm if error else theme.muted)
        self.status.setText(error or self.hint)

    def accepts(self, cell: Cell) -> bool:
        """Tells whether a typed value is valid, and shows the reason if it is not."""
        rows = self._rows_for(cell)
        return not rows or self._edit(rows, typed=True) is not None

    def take(self, cell: Cell) -> int:
        """Commits a typed value, and returns the key of the row that now holds it."""
        rows = self._rows_for(cell)
        if cell.key == NEW:
            self.rows.draft[cell.title] = cell.text
            self.table.viewport().update()
        if not rows or not (edit := self._edit(rows, typed=True)):
            return cell.key
        self.commit(edit)
        return self.added_key(edit) if cell.key == NEW else cell.key

    def write(self, rows: list[Row]) -> None:
        """Commits pasted rows as one edit."""
        current = self.table.currentIndex()
        if edit := self._edit(rows, typed=False):
            self.commit(edit)
        if not self.table.currentIndex().isValid() and current.row() >= 0:
            row = min(current.row() + len(rows), len(self.rows.keys) - 1)
            self.table.setCurrentIndex(self.rows.index(row, current.column()))

    def takes_whole(self, lines: list[list[str]]) -> bool:
        return False

    def commit(self, edit: Edit) -> None:
        self.rows.draft.clear()
        self.workspace.document.commit(edit)

    def _rows_for(self, cell: Cell) -> list[Row]:
        """Returns the rows that a typed value changes: all selected ones, or a complete new one."""
        if cell.key == NEW:
            draft = {**self.rows.draft, cell.title: cell.text}
            return [(NEW, draft)] if self.is_complete(draft) else []
        selected = self.table.selected_keys()
        keys = sorted(selected) if cell.key in selected else [cell.key]
        return [(key, {cell.title: cell.text}) for key in keys]

    def _edit(self, rows: list[Row], typed: bool) -> Edit | None:
        return self.attempt(partial(self._checked_edit, rows, typed), is_one_row=len(rows) == 1)

    def _checked_edit(self, rows: list[Row], typed: bool) -> Edit:
        if any(texts.get("", "").strip() for _, texts in rows):
            raise InputError("the pasted rows have more columns than there is room for")
        return self.edit_for(rows, typed)

    def attempt(self, make: Callable[[], Edit], is_one_row: bool = False) -> Edit | None:
        """Builds an edit, or shows why its texts are invalid and returns None."""
        try:
            return make()
        except InputError as error:
            self.refuse(str(error).removeprefix("Row 1, ") if is_one_row else str(error))
            return None

    def refuse(self, cause: str) -> None:
        self.show_status(message := f"Nothing was changed. {cause[0].upper()}{cause[1:]}.")
        self.workspace.noted.emit(message)  # the dock may be going out of sight
