"""The Served dock: which sinks and orders one round serves, and what supply is left."""

from functools import partial

from PySide6.QtWidgets import QSplitter

from core.model.amounts import Amount
from core.model.items import Terminal
from core.model.results import PartialRouting
from core.model.wording import arrowed
from gui.panels.panel import ResultPanel
from gui.state.answer import Answer
from gui.state.snapshot import Pair
from gui.state.workspace import Workspace
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column


class ServedPanel(ResultPanel):
    """Two tables: which sinks are served, and how much each source ships.

    A node has a row for each of its products, and an order has one among the sinks.
    """

    title = "Served"
    tasks = ("routable",)
    _answer: Answer

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.offer("Serve what fits", lambda: workspace.solving.start_task("routable"))
        self._terminals: list[Terminal] = []
        self._sizes: list[Amount] = []
        self._moved: list[Amount] = []
        sinks = [
            Column("Sink", self._name, width=30),
            amount_column("Demand", lambda n: self._sizes[n]),
            Column(
                "Status",
                lambda n: "served" if self._moved[n] else "not served",
                colour=lambda n: None if self._moved[n] else workspace.view.theme.alarm,
            ),
        ]
        sources = [
            Column("Source", self._name, width=30),
            amount_column("Supply", lambda n: -self._sizes[n]),
            amount_column("Shipped", lambda n: self._moved[n]),
            amount_column("Unused", lambda n: -self._sizes[n] - self._moved[n]),
        ]
        self.sinks = KeyedTable("Sinks", KeyedModel(sinks))
        self.sources = KeyedTable("Sources", KeyedModel(sources))
        splitter = QSplitter(childrenCollapsible=False)
        for table in (self.sinks, self.sources):
            table.chosen.connect(self._choose)
            splitter.addWidget(table)
        self.body.addWidget(splitter, 1)

    @property
    def has_tab(self) -> bool:
        return self.workspace.solving.settings.task == "routable"

    def refresh(self) -> str | None:
        answer = self.workspace.solving.answer
        for table in (self.sinks, self.sources):
            table.rows.set_keys([])
        if not answer or not isinstance(answer.result, PartialRouting):
            return "See how much demand fits at once, if each sink is served whole or not at all."
        self._answer, balances, moved = answer, answer.network.balances, answer.traffic().moved
        self._terminals = [t for t, x in balances.items() if x > 0 or not isinstance(t[1], int)]
        self._sizes = [balances[terminal] for terminal in self._terminals]
        self._moved = [moved.get(terminal, 0) for terminal in self._terminals]
        sinks = [number for number, size in enumerate(self._sizes) if size > 0]
        sources = [number for number, size in enumerate(self._sizes) if size < 0]
        self.sinks.rows.set_keys(sorted(sinks, key=lambda number: bool(self._moved[number])))
        self.sources.rows.set_keys(sources)
        self.sources.setVisible(bool(sources))
        return None

    def show_selection(self) -> None:
        selection = self.workspace.selection
        for table in (self.sinks, self.sources):
            rows = table.rows.keys if selection.nodes or selection.orders else ()
            table.show_selection([number for number in rows if self._is_selected(number)])

    def _is_selected(self, number: int) -> bool:
        (id, commodity), snapshot = self._terminals[number], self._answer.snapshot
        if isinstance(commodity, int):
            return snapshot.order_slots[commodity] in self.workspace.selection.orders
        return snapshot.node_slots[id] in self.workspace.selection.nodes

    def _order(self, number: int) -> Pair | None:
        """Returns the pair of the order in this row, or None if the row is a node's."""
        (id, commodity), snapshot = self._terminals[number], self._answer.snapshot
        if not isinstance(commodity, int):
            return None
        slots, source = snapshot.node_slots, self._answer.network.orders[commodity].source
        return Pair(slots[source], slots[id], snapshot.order_slots[commodity])

    def _choose(self, numbers: set[int]) -> None:
        slots, orders = self._answer.snapshot.node_slots, {n: self._order(n) for n in numbers}
        nodes = (slots[self._terminals[n][0]] for n, pair in orders.items() if not pair)
        self.workspace.show(nodes, pairs=filter(None, orders.values()))

    def _name(self, number: int) -> str:
        (id, product), snapshot = self._terminals[number], self._answer.snapshot
        name = partial(self.workspace.node_name, snapshot)
        if pair := self._order(number):
            return f"{arrowed(map(name, pair.ends))} ({self.workspace.cargo_name(snapshot, pair)})"
        return name(snapshot.node_slots[id]) + (f" ({product})" if product else "")
