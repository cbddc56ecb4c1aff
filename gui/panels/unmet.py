"""The Unmet dock: the sinks that go short, the largest shortfall first."""

from core.model.amounts import Amount
from core.model.results import Unmet
from gui.panels.panel import ResultPanel
from gui.state.answer import Answer
from gui.state.short_supply import made_up_price
from gui.state.workspace import Workspace
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column, cost_column

_PRODUCT_COLUMN, _COST_COLUMN = 1, 5


class UnmetPanel(ResultPanel):
    """A table with a row for each demand that the result does not meet in full."""

    title = "Unmet"
    _answer: Answer

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        hint = "What is unmet, times the sink's shortfall cost"
        columns = [
            Column("Sink", self._name, width=28),
            Column("Product", lambda n: self._unmet(n).product or "", width=18),
            amount_column("Demand", self._demand),
            amount_column("Served", lambda n: self._demand(n) - self._unmet(n).amount),
            amount_column("Unmet", lambda n: self._unmet(n).amount),
            cost_column("Cost", self._cost, self.currency, hint),
        ]
        self.table = KeyedTable("Unmet demand", KeyedModel(columns))
        self.table.chosen.connect(self._choose)
        self.body.addWidget(self.table, 1)

    @property
    def has_tab(self) -> bool:
        answer = self.workspace.solving.answer
        return bool(answer and answer.design.unmet)

    def refresh(self) -> str | None:
        answer = self.workspace.solving.answer
        self.table.rows.set_keys([])
        if not answer or not (unmet := answer.design.unmet):
            return "The sinks that get less than their demand will stand here."
        self._answer = answer
        self.table.setColumnHidden(_PRODUCT_COLUMN, all(one.product is None for one in unmet))
        self.table.setColumnHidden(_COST_COLUMN, made_up_price(answer.network) is not None)
        self.table.rows.set_keys(sorted(range(len(unmet)), key=lambda n: -unmet[n].amount))
        return None

    def show_selection(self) -> None:
        nodes = self.workspace.selection.nodes
        self.table.show_selection({n for n in self.table.rows.keys if self._slot(n) in nodes})

    def _choose(self, numbers: set[int]) -> None:
        nodes = self.workspace.document.nodes
        self.workspace.show(slot for slot in map(self._slot, numbers) if nodes[slot])

    def _unmet(self, number: int) -> Unmet:
        return self._answer.design.unmet[number]

    def _slot(self, number: int) -> int:
        return self._answer.snapshot.node_slots[self._unmet(number).sink]

    def _name(self, number: int) -> str:
        return self.workspace.node_name(self._answer.snapshot, self._slot(number))

    def _demand(self, number: int) -> Amount:
        one = self._unmet(number)
        return self._answer.network.node(one.sink).demand_for(one.product)

    def _cost(self, number: int) -> Amount:
        one = self._unmet(number)
        return one.amount * (self._answer.network.node(one.sink).shortfall_cost or 0)
