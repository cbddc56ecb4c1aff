"""The Served dock: which sinks one round serves, and what supply is left."""

from PySide6.QtWidgets import QSplitter

from core.model.amounts import Amount
from core.model.results import PartialRouting
from core.reports.facts import shipments
from gui.panels.panel import ResultPanel
from gui.state.answer import Answer
from gui.state.workspace import Workspace
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column


class ServedPanel(ResultPanel):
    """Two tables: which sinks are served, and how much each source ships."""

    title = "Served"
    tasks = ("routable",)
    _answer: Answer

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.offer("Serve what fits", lambda: workspace.solving.start_task("routable"))
        self._size: dict[int, Amount] = {}
        self._moved: dict[int, Amount] = {}
        sinks = [
            Column("Sink", self._name, width=22),
            amount_column("Demand", self._size.get),
            Column(
                "Status",
                lambda sink: "served" if sink in self._moved else "not served",
                colour=lambda sink: None if sink in self._moved else workspace.view.theme.alarm,
            ),
        ]
        sources = [
            Column("Source", self._name, width=22),
            amount_column("Supply", self._size.get),
            amount_column("Shipped", lambda source: self._moved.get(source, 0)),
            amount_column("Unused", lambda source: self._size[source] - self._moved.get(source, 0)),
        ]
        self.sinks = KeyedTable("Sinks", KeyedModel(sinks))
        self.sources = KeyedTable("Sources", KeyedModel(sources))
        splitter = QSplitter(childrenCollapsible=False)
        for table in (self.sinks, self.sources):
            table.chosen.connect(lambda nodes: workspace.show(nodes=nodes))
            splitter.addWidget(table)
        self.body.addWidget(splitter, 1)

    @property
    def has_tab(self) -> bool:
        return self.workspace.solving.settings.task == "routable"

    def refresh(self) -> str | None:
        answer = self.workspace.solving.answer
        for table in (self.sinks, self.sources):
            table.rows.set_keys([])
        if not answer or not isinstance(result := answer.result, PartialRouting):
            return "See how much demand fits at once, if each sink is served whole or not at all."
        self._answer, slots = answer, answer.snapshot.node_slots
        sinks = {slots[n.id]: n.demand for n in answer.network.nodes if n.demand > 0}
        sources = {slots[n.id]: -n.demand for n in answer.network.nodes if n.demand < 0}
        self._size.update(sinks | sources)
        self._moved = {slots[path.sink]: sinks[slots[path.sink]] for path in result.paths}
        self._moved.update((slots[id], amount) for id, amount in shipments(result.paths).items())
        self.sinks.rows.set_keys(sorted(sinks, key=self._moved.__contains__))
        self.sources.rows.set_keys(list(sources))
        return None

    def show_selection(self) -> None:
        for table in (self.sinks, self.sources):
            table.show_selection(self.workspace.selection.nodes)

    def _name(self, slot: int) -> str:
        return self.workspace.node_name(self._answer.snapshot, slot)
