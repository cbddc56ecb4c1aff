"""The Paths dock: one row for each path."""

from core.summary import route_nodes
from gui.canvas.result_overlays import pair_colours
from gui.panels.panel import SOLVE_FIRST, ResultPanel
from gui.state.answer import Traffic
from gui.state.workspace import Workspace
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column


class PathsPanel(ResultPanel):
    title = "Paths"
    _traffic: Traffic

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._colours: list[str] = []
        columns = [
            Column(
                "Source", lambda n: self._name(n, 0), swatch=lambda n: self._colours[n], width=20
            ),
            Column("Sink", lambda n: self._name(n, 1), width=18),
            amount_column("Amount", lambda n: self._traffic.paths[n].amount),
            Column("Route", self._route),
        ]
        self.table = KeyedTable("Paths", KeyedModel(columns))
        self.table.chosen.connect(self._choose)
        self.table.pointed.connect(self._point)
        self.body.addWidget(self.table)
        workspace.document.changed.connect(lambda: self.table.viewport().update())

    def refresh(self) -> str | None:
        traffic = self.workspace.view.traffic
        if not traffic or not traffic.paths:
            self.table.rows.set_keys([])
            return f"{SOLVE_FIRST} to list the path of each source-sink pair."
        self._traffic, self._colours = traffic, pair_colours(traffic, self.workspace.view.theme)
        self.table.rows.set_keys(range(len(traffic.paths)))
        return None

    def show_selection(self) -> None:
        if traffic := self.workspace.view.traffic:
            self.table.show_selection(traffic.numbers(self.workspace.related_pairs()))

    def _name(self, number: int, end: int) -> str:
        return self.workspace.node_name(self._traffic.snapshot, self._traffic.pairs[number][end])

    def _route(self, number: int) -> str:
        snapshot = self._traffic.snapshot
        stops = route_nodes(snapshot.network, self._traffic.paths[number])
        return " → ".join(self.workspace.node_name(snapshot, snapshot.node_slots[n]) for n in stops)

    def _choose(self, numbers: set[int]) -> None:
        self.workspace.selection.set(pairs=[self._traffic.pairs[number] for number in numbers])
        self.workspace.reveal_requested.emit()

    def _point(self, number: int | None) -> None:
        self.workspace.selection.point_at(None if number is None else self._traffic.pairs[number])
