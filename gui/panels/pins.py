"""The Pins dock: orders, kept routes and barred pairs, as an editable table."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QPushButton

from core.model.amounts import Amount, exact_text, full_text
from core.model.errors import InputError
from core.model.items import NodeId, Pin
from core.model.wording import arrowed
from gui.panels.panel import Panel, beside
from gui.state import pins
from gui.state.cells import NEW, Row
from gui.state.document import Edit
from gui.state.orders import AMOUNT, ROUTE, SINK, SOURCE, pin_edit
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label, tint
from gui.widgets.sheet import Cell, Sheet, SheetModel
from gui.widgets.table import Column

_HINT = "Type or paste orders: source, sink and amount. An amount of 0 bars the pair."


class _PinSheet(Sheet):
    """The table of pins. Delete on whole rows removes those pins, not the selected items."""

    def __init__(self, rows: SheetModel, panel: "PinsPanel") -> None:
        super().__init__("Pins", rows, panel)
        self._remove = panel.remove_selected
        self.horizontalHeader().setStretchLastSection(True)

    def _removes(self, event: QKeyEvent) -> bool:
        is_whole_row = len(self.selected_columns()) == len(self.rows.columns)
        return is_whole_row and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)

    def claims(self, event: QKeyEvent) -> bool:
        return self._removes(event) or super().claims(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._removes(event):
            self._remove()
        else:
            super().keyPressEvent(event)


class PinsPanel(Panel):
    """An editable table of the pins, which says whether each one holds."""

    title = "Pins"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._pins: tuple[Pin, ...] = ()
        self._faults: list[str | None] = []
        columns = [
            Column(SOURCE, lambda n: self._name(self._pins[n].source), width=22),
            Column(SINK, lambda n: self._name(self._pins[n].sink), width=22),
            Column(
                AMOUNT,
                partial(self._amount, full_text),
                lambda n: self._pins[n].amount or 0,
                "Empty is any",
                plain=partial(self._amount, exact_text),
            ),
            Column(ROUTE, self._route, hint="Nodes to pass, with > between them", width=48),
            Column("State", self._state, colour=self._alarm),
        ]
        self.rows = SheetModel(columns, "Type or paste to add")
        self.table = _PinSheet(self.rows, self)
        self.table.chosen.connect(self._choose)
        self.remove = QPushButton("Unpin")
        self.remove.clicked.connect(self.remove_selected)
        self.status = plain_label()
        self.body.addLayout(beside(self.table, self.remove, self.status))
        workspace.document.changed.connect(self.invalidate)
        workspace.document.replaced.connect(self.rows.draft.clear)
        workspace.document.replaced.connect(self.invalidate)

    @property
    def has_tab(self) -> bool:
        return bool(self.workspace.document.header.pins)

    def refresh(self) -> None:
        document, count = self.workspace.document, len(self._pins)
        if len(document.header.pins) != count:
            self.rows.set_keys([])
        self._pins, self._faults = document.header.pins, pins.faults(document)
        if len(self.rows.keys) != len(self._pins) + 1:
            self.rows.set_keys(range(len(self._pins)))
        self.table.viewport().update()
        self.remove.setEnabled(bool(self.table.selected_keys()))
        self._show_status()

    def remove_selected(self) -> None:
        document, chosen = self.workspace.document, self.table.selected_keys()
        kept = (pin for number, pin in enumerate(self._pins) if number not in chosen)
        document.commit(pins.with_pins(document, "Unpin", kept))

    def accepts(self, cell: Cell) -> bool:
        """Tells whether a typed value is valid, and shows the reason if it is not."""
        rows = self._rows_for(cell)
        return not rows or self._edit(rows) is not None

    def take(self, cell: Cell) -> int:
        """Commits a typed value, and returns the key of the row that now holds it."""
        rows = self._rows_for(cell)
        if cell.key == NEW:
            self.rows.draft[cell.title] = cell.text
        if rows and (edit := self._edit(rows)):
            self._commit(edit)
            return len(self._pins) - 1 if cell.key == NEW else cell.key
        return cell.key

    def write(self, rows: list[Row]) -> None:
        """Commits pasted rows as one edit."""
        if edit := self._edit(rows):
            self._commit(edit)

    def _rows_for(self, cell: Cell) -> list[Row]:
        """Returns the row that a typed value changes. A new row needs an amount or a route."""
        if cell.key != NEW:
            return [(cell.key, {cell.title: cell.text})]
        draft = {**self.rows.draft, cell.title: cell.text}
        return [(NEW, draft)] if draft.get(AMOUNT) or draft.get(ROUTE) else []

    def _edit(self, rows: list[Row]) -> Edit | None:
        """Builds the edit for these rows, or shows why they are invalid and returns None."""
        try:
            return pin_edit(self.workspace.document, rows)
        except InputError as error:
            self._show_status(f"Nothing was changed. {error}.")
            return None

    def _commit(self, edit: Edit) -> None:
        self.rows.draft.clear()
        self.workspace.document.commit(edit)

    def _show_status(self, error: str = "") -> None:
        theme = self.workspace.view.theme
        tint(self.status, theme.alarm if error else theme.muted)
        self.status.setText(error or _HINT)

    def _choose(self, numbers: set[int]) -> None:
        chosen = {self._pins[number] for number in numbers}
        by_pair = pins.pins_by_pair(self.workspace.document)
        self.workspace.show(pairs=[pair for pair, pin in by_pair.items() if pin in chosen])
        self.remove.setEnabled(bool(numbers))

    def _name(self, id: NodeId) -> str:
        document = self.workspace.document
        return document.name(document.slot_of[id]) if id in document.slot_of else str(id)

    def _amount(self, spell: Callable[[Amount], str], number: int) -> str:
        amount = self._pins[number].amount
        return "" if amount is None else spell(amount)

    def _route(self, number: int) -> str:
        pin, arcs = self._pins[number], self.workspace.document.arcs
        found = (arcs[slot] if 0 <= slot < len(arcs) else None for slot in pin.arcs or ())
        stops = [self._name(arc.target) if arc else "?" for arc in found]
        return arrowed([self._name(pin.source), *stops]) if stops else ""

    def _state(self, number: int) -> str:
        if fault := self._faults[number]:
            return f"Broken: it {fault}"
        return "Barred" if self._pins[number].amount == 0 else "Holds"

    def _alarm(self, number: int) -> str | None:
        return self.workspace.view.theme.alarm if self._faults[number] else None
