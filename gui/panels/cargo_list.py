"""The Inspector's list of the orders and products on the selected arc."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QVBoxLayout, QWidget

from core.model.amounts import short_text
from core.model.wording import counted, listed
from gui.state.answer import Traffic
from gui.state.cargo import Cargo, cargo_on
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column

_FEWEST_LINES = 8


class CargoList(QWidget):
    """Lists what an arc carries, largest first. Choosing a row lights its paths."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: tuple[Traffic, int] | None = None
        self._cargo: list[Cargo] = []
        self.heading = plain_label()
        columns = [
            Column("On this arc", self._title),
            amount_column("Amount", lambda n: self._cargo[n].amount, has_unit=False, width=8),
        ]
        self.table = KeyedTable("On this arc", KeyedModel(columns))
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # keeps both ends of an order
        self.table.setMinimumHeight(self.fontMetrics().height() * _FEWEST_LINES)
        self.table.chosen.connect(self._choose)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.heading)
        layout.addWidget(self.table, 1)

    def refresh(self) -> bool:
        """Follows the selection and the result, and tells whether there is anything to list."""
        workspace, before = self._workspace, self._shown
        selection, traffic = workspace.selection, workspace.view.traffic
        is_wanted = workspace.document.has_commodities and not workspace.solving.out_of_date
        is_one_arc = len(selection.arcs) == 1 and not selection.nodes
        self._shown = (
            (traffic, min(selection.arcs)) if traffic and is_wanted and is_one_arc else None
        )
        if self._shown != before:
            self.table.rows.set_keys([])
            self._cargo = cargo_on(*self._shown) if self._shown else []
            self.table.rows.set_keys(range(len(self._cargo)))
            self.heading.setText(self._summary())
        if not selection.pairs:
            self.table.show_selection(())
        return bool(self._cargo)

    def _summary(self) -> str:
        orders = sum(one.pairs[0].order is not None for one in self._cargo)
        counts = {"order": orders, "product": len(self._cargo) - orders}
        parts = listed([counted(count, noun) for noun, count in counts.items() if count])
        return f"Carries {short_text(sum(one.amount for one in self._cargo))} in {parts}"

    def _title(self, number: int) -> str:
        assert self._shown
        return self._workspace.cargo_title(self._shown[0], self._cargo[number])

    def _choose(self, numbers: set[int]) -> None:
        selection = self._workspace.selection
        pairs = (pair for number in numbers for pair in self._cargo[number].pairs)
        selection.set(arcs=selection.arcs, pairs=pairs)
