"""The Pins dock: fixed amounts, kept routes and barred pairs, as an editable table."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QPushButton

from core.model.amounts import Amount, exact_text, full_text
from core.model.items import NodeId, Pin
from gui.panels.panel import beside
from gui.panels.sheet_panel import SheetPanel
from gui.state import pins
from gui.state.cells import Row
from gui.state.document import Edit
from gui.state.pin_cells import AMOUNT, PRODUCT, ROUTE, SINK, SOURCE, pin_edit
from gui.state.routes import route_text
from gui.state.workspace import Workspace
from gui.widgets.table import Column


class PinsPanel(SheetPanel):
    """An editable table of the pins, which says whether each one holds."""

    title = "Pins"
    hint = (
        "Type or paste a source, a sink and what it must send there. An amount of 0 bars the pair."
    )

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, [], self.remove_selected)
        self._pins: tuple[Pin, ...] = ()
        self._faults: list[str | None] = []
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.chosen.connect(self._choose)
        self.remove = QPushButton("Unpin")
        self.remove.clicked.connect(self.remove_selected)
        self.body.addLayout(beside(self.table, self.remove, self.status))
        workspace.document.changed.connect(self.invalidate)

    def _columns(self) -> list[Column]:
        product = Column(PRODUCT, lambda n: self._pins[n].product or "", width=16)
        return [
            Column(SOURCE, lambda n: self._name(self._pins[n].source), width=22),
            Column(SINK, lambda n: self._name(self._pins[n].sink), width=22),
            *([product] if self.workspace.document.products else []),
            Column(
                AMOUNT,
                partial(self._amount, full_text),
                lambda n: self._pins[n].amount or 0,
                "Empty is any",
                plain=partial(self._amount, exact_text),
            ),
            Column(ROUTE, self._route, hint="Nodes to pass, with > between them", width=48),
            Column("State", self._state, colour=self._alarm, is_editable=False),
        ]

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
        self.table.set_columns(self._columns())
        self.table.viewport().update()
        self.remove.setEnabled(bool(self.table.selected_keys()))
        self.show_status()

    def remove_selected(self) -> None:
        document, chosen = self.workspace.document, self.table.selected_keys()
        kept = (pin for number, pin in enumerate(self._pins) if number not in chosen)
        document.commit(pins.with_pins(document, "Unpin", kept))

    def is_complete(self, draft: dict[str, str]) -> bool:
        return bool(draft.get(AMOUNT) or draft.get(ROUTE))

    def edit_for(self, rows: list[Row], typed: bool) -> Edit:
        return pin_edit(self.workspace.document, rows)

    def added_key(self, edit: Edit) -> int:
        return len(self._pins) - 1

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
        pin = self._pins[number]
        return route_text(self.workspace.document, pin.source, pin.arcs)

    def _state(self, number: int) -> str:
        if fault := self._faults[number]:
            return f"Broken: it {fault}"
        return "Barred" if self._pins[number].amount == 0 else "Holds"

    def _alarm(self, number: int) -> str | None:
        return self.workspace.view.theme.alarm if self._faults[number] else None
