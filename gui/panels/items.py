"""The Nodes and Arcs docks: the network as editable tables."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLineEdit

from core.model.wording import counted, listed
from gui.panels.panel import beside
from gui.panels.sheet_panel import SheetPanel
from gui.state import cells, fields
from gui.state.cells import Row
from gui.state.document import Document, Edit, Kind
from gui.state.workspace import Workspace
from gui.widgets.table import Column


class ItemsPanel(SheetPanel):
    """An editable table of nodes, arcs or orders, whose last row adds a new item."""

    kind: Kind

    def __init__(self, workspace: Workspace, remove: Callable[[], None] | None = None) -> None:
        super().__init__(workspace, [], remove)
        self.table.chosen.connect(self.choose)
        self.filter = QLineEdit(placeholderText="Filter by name", clearButtonEnabled=True)
        self.filter.setAccessibleName(f"Filter {self.title.lower()}")
        self.filter.textChanged.connect(self.rows.set_filter)
        self._products: tuple[str, ...] = ()  # those that have columns
        workspace.document.changed.connect(self._follow_edit)
        workspace.extras.changed.connect(self.invalidate)
        workspace.selection.changed.connect(self.follow_selection)

    @property
    def has_tab(self) -> bool:
        return True

    def columns(self) -> list[Column]:
        raise NotImplementedError

    def field_columns(self, own: Iterable[fields.Field]) -> list[Column]:
        """Returns a column for each of these fields, except for extras that are not shown."""
        document, shown = self.workspace.document, filter(self.workspace.extras.shows, own)
        return [_field_column(field, document) for field in shown]

    def refresh(self) -> None:
        document = self.workspace.document
        self.rows.set_keys([slot for slot, item in enumerate(document.slots(self.kind)) if item])
        self._products = document.products
        self.table.set_columns(self.columns())
        self.show_status()

    def show_selection(self) -> None:
        self.table.show_selection(self.workspace.selection.slots(self.kind))

    def choose(self, keys: set[int]) -> None:
        self.workspace.show(keys if self.kind == "node" else (), keys if self.kind == "arc" else ())

    def _follow_edit(self, before: Edit) -> None:
        document = self.workspace.document
        now = document.slots(self.kind)
        has_other_rows = any(not old or not now[s] for s, old in before.items(self.kind).items())
        if has_other_rows or document.products != self._products:
            if not self.in_sight:
                self.rows.set_keys([])
            self.invalidate()
        else:  # rows stay where they are, even if sorted, so that typing can go on
            self.table.viewport().update()
            self.show_status()

    def added_key(self, edit: Edit) -> int:
        self.filter.clear()  # it may hide the new row
        return max(edit.items(self.kind))


def _field_column(field: fields.Field, document: Document) -> Column:
    def item(slot: int) -> Any:
        return document.slots(field.kind)[slot]

    def text(slot: int) -> str:
        return field.text(item(slot), document.header.currency)

    def order(slot: int) -> float:
        return -math.inf if (value := field.value(item(slot))) is None else float(value)

    is_name = field in (fields.NAME, fields.ORDER_NAME)
    return Column(
        field.title,
        lambda slot: text(slot) or field.when_unset,
        None if is_name else order,
        field.hint,
        text,
        width=26 if is_name else 13,
        plain=lambda slot: field.plain_text(item(slot)),
    )


class NodesPanel(ItemsPanel):
    """The editable table of nodes."""

    title, kind = "Nodes", "node"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.body.addLayout(beside(self.table, self.filter, self.status))

    def columns(self) -> list[Column]:
        return self.field_columns(cells.node_columns(self.workspace.document))

    def edit_for(self, rows: list[Row], typed: bool) -> Edit:
        return cells.node_edit(self.workspace.document, rows)


class ArcsPanel(ItemsPanel):
    """The editable table of arcs."""

    title, kind, needed = "Arcs", "arc", tuple(cells.ENDS)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.body.addLayout(beside(self.table, self.filter, self.status))

    def columns(self) -> list[Column]:
        document = self.workspace.document

        def end_name(end: int, slot: int) -> str:
            return document.name(document.ends(slot)[end])

        ends = [Column(name, partial(end_name, n), width=24) for n, name in enumerate(cells.ENDS)]
        return ends + self.field_columns(cells.arc_columns(document))

    def edit_for(self, rows: list[Row], typed: bool) -> Edit:
        return cells.arc_edit(self.workspace.document, rows, adds_nodes=typed)

    def commit(self, edit: Edit) -> None:
        super().commit(edit)
        if names := [node.name for node in edit.nodes.values() if node]:
            self.workspace.noted.emit(f"Added {counted(len(names), 'node')}: {listed(names)}")
