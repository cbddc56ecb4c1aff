"""The Nodes and Arcs docks: the network as editable tables."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLineEdit

from core.model.errors import InputError
from core.model.wording import counted, listed
from gui.panels.panel import Panel, beside
from gui.state import cells, fields
from gui.state.cells import NEW, Row
from gui.state.document import Document, Edit
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label, tint
from gui.widgets.sheet import Cell, Sheet, SheetModel
from gui.widgets.table import Column


class _ItemsPanel(Panel):
    """An editable table of nodes or arcs, whose last row adds a new item."""

    on_nodes: bool
    needed: tuple[str, ...] = ()  # the columns without which a new row is not yet an item

    def __init__(
        self,
        workspace: Workspace,
        columns: list[Column],
        make_edit: Callable[[Document, Iterable[Row], bool], Edit],
    ) -> None:
        super().__init__(workspace)
        self._make_edit, document = make_edit, workspace.document
        self.rows = SheetModel(columns, "Type or paste to add")
        self.table = Sheet(self.title, self.rows, self)
        self.table.chosen.connect(self._choose)
        self.filter = QLineEdit(placeholderText="Filter by name", clearButtonEnabled=True)
        self.filter.setAccessibleName(f"Filter {self.title.lower()}")
        self.filter.textChanged.connect(self.rows.set_filter)
        self.status = plain_label()
        self.body.addLayout(beside(self.table, self.filter, self.status))
        document.changed.connect(self._follow_edit)
        document.replaced.connect(self._start_over)
        workspace.selection.changed.connect(self.follow_selection)
        workspace.view.theme_changed.connect(self._show_status)

    @property
    def has_tab(self) -> bool:
        return True

    def refresh(self) -> None:
        document = self.workspace.document
        self.rows.set_keys(document.node_slots() if self.on_nodes else document.arc_slots())
        self._show_status()

    def show_selection(self) -> None:
        selection = self.workspace.selection
        self.table.show_selection(selection.nodes if self.on_nodes else selection.arcs)

    def _start_over(self) -> None:
        self.rows.draft.clear()
        self.rows.set_keys([])
        self.invalidate()

    def _follow_edit(self, before: Edit) -> None:
        document = self.workspace.document
        old, now = (before.nodes, document.nodes) if self.on_nodes else (before.arcs, document.arcs)
        if any(not item or not now[slot] for slot, item in old.items()):
            if not self.in_sight:
                self.rows.set_keys([])
            self.invalidate()
        else:  # rows stay where they are, even if sorted, so that typing can go on
            self.table.viewport().update()
            self._show_status()

    def _show_status(self, error: str = "") -> None:
        theme = self.workspace.view.theme
        tint(self.status, theme.alarm if error else theme.muted)
        self.status.setText(error)

    def _choose(self, keys: set[int]) -> None:
        self.workspace.show(keys if self.on_nodes else (), () if self.on_nodes else keys)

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
        self._commit(edit)
        if cell.key != NEW:
            return cell.key
        self.filter.clear()  # it may hide the new row
        return max(edit.nodes if self.on_nodes else edit.arcs)

    def write(self, rows: list[Row]) -> None:
        """Commits pasted rows as one edit."""
        current = self.table.currentIndex()
        if edit := self._edit(rows, typed=False):
            self._commit(edit)
        if not self.table.currentIndex().isValid() and current.row() >= 0:
            row = min(current.row() + len(rows), len(self.rows.keys) - 1)
            self.table.setCurrentIndex(self.rows.index(row, current.column()))

    def _rows_for(self, cell: Cell) -> list[Row]:
        """Returns the rows that a typed value changes: all selected ones, or a complete new one."""
        if cell.key == NEW:
            draft = {**self.rows.draft, cell.title: cell.text}
            return [(NEW, draft)] if all(draft.get(needed) for needed in self.needed) else []
        selected = self.table.selected_keys()
        keys = sorted(selected) if cell.key in selected else [cell.key]
        return [(key, {cell.title: cell.text}) for key in keys]

    def _edit(self, rows: list[Row], typed: bool) -> Edit | None:
        """Builds the edit for these rows, or shows why they are invalid and returns None."""
        try:
            if any(texts.get("", "").strip() for _, texts in rows):
                raise InputError("the pasted rows have more columns than there is room for")
            return self._make_edit(self.workspace.document, rows, typed)
        except InputError as error:
            cause = str(error).removeprefix("Row 1, ") if len(rows) == 1 else str(error)
            self._show_status(message := f"Nothing was changed. {cause[0].upper()}{cause[1:]}.")
            self.workspace.noted.emit(message)  # the dock may be going out of sight
            return None

    def _commit(self, edit: Edit) -> None:
        self.rows.draft.clear()
        self.workspace.document.commit(edit)
        if not self.on_nodes and edit.nodes:
            names = [node.name for node in edit.nodes.values() if node]
            self.workspace.noted.emit(f"Added {counted(len(names), 'node')}: {listed(names)}")


def _field_column(field: fields.Field, item: Callable[[int], Any]) -> Column:
    def order(slot: int) -> float:
        return -math.inf if (value := field.value(item(slot))) is None else float(value)

    return Column(
        field.title,
        lambda slot: field.text(item(slot)) or field.when_unset,
        None if field is fields.NAME else order,
        field.hint,
        lambda slot: field.text(item(slot)),
        width=26 if field is fields.NAME else 13,
        plain=lambda slot: field.plain_text(item(slot)),
    )


class NodesPanel(_ItemsPanel):
    """The editable table of nodes."""

    title, on_nodes = "Nodes", True

    def __init__(self, workspace: Workspace) -> None:
        columns = [_field_column(field, workspace.document.node) for field in cells.NODE_COLUMNS]
        super().__init__(
            workspace, columns, lambda document, rows, _: cells.node_edit(document, rows)
        )


class ArcsPanel(_ItemsPanel):
    """The editable table of arcs."""

    title, on_nodes, needed = "Arcs", False, tuple(cells.ENDS)

    def __init__(self, workspace: Workspace) -> None:
        document = workspace.document

        def end_name(end: int, slot: int) -> str:
            return document.name(document.ends(slot)[end])

        columns = [
            Column(name, partial(end_name, n), width=24) for n, name in enumerate(cells.ENDS)
        ]
        columns += [_field_column(field, document.arc) for field in fields.ARC_FIELDS]
        super().__init__(workspace, columns, cells.arc_edit)
