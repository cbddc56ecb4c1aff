"""The Violation dock: the loads of arcs and nodes against their capacities."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSplitter

from core.model.amounts import Amount, exact_text, percent_text
from core.model.results import Routing
from gui.panels.panel import ResultPanel
from gui.state.answer import Answer
from gui.state.limits import Limits, key_of_node, node_of
from gui.state.workspace import Workspace
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column

if TYPE_CHECKING:
    from gui.panels.load_chart import LoadChart

_SPLIT_FLOW_COLUMN, _MINIMUM_COLUMN = 2, 6


class ViolationPanel(ResultPanel):
    title = "Violation"
    _answer: Answer
    _limits: Limits

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.offer("Solve", workspace.solving.solve)
        columns = [
            Column("Arc", self._name, colour=self._alarm, width=28),
            amount_column("Capacity", lambda key: self._limits.capacity(key), unset="∞"),
            amount_column(
                "Split flow",
                lambda key: self._answer.fractional.get(key, 0 if node_of(key) is None else None),
                "The fractional flow: what the arc would carry if paths could split freely",
            ),
            amount_column("Load", lambda key: self._limits.load(key), "What the paths carry"),
            Column(
                "Utilisation",
                lambda key: self._share(key, percent_text),
                lambda key: self._limits.utilisation(key),
                "Load divided by capacity",
                lambda key: self._share(key, exact_text),
                self._alarm,
            ),
            amount_column(
                "Violation",
                lambda key: self._limits.violation(key),
                "By how much the load exceeds the capacity",
                colour=self._alarm,
            ),
            amount_column(
                "Minimum",
                lambda key: self._limits.minimum(key),
                "A load below this is reported. It is not solved for",
                colour=self._alarm,
            ),
        ]
        self.table = KeyedTable("Arc loads", KeyedModel(columns))
        self.table.chosen.connect(self._choose)
        self.table.verticalScrollBar().valueChanged.connect(self._draw_chart)
        self.table.rows.modelReset.connect(self._draw_chart)
        self.chart: LoadChart | None = None
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(self.table)
        self.body.addWidget(self._splitter, 1)

    def refresh(self) -> str | None:
        answer, traffic = self.workspace.solving.answer, self.workspace.view.traffic
        if not answer or not traffic:
            self.table.rows.set_keys([])
            return "Each arc's load will stand here beside its capacity."
        self._answer, self._limits = answer, Limits(traffic)
        self.table.setColumnHidden(_SPLIT_FLOW_COLUMN, not isinstance(answer.result, Routing))
        self.table.setColumnHidden(_MINIMUM_COLUMN, not answer.below_minimum)
        keys = self._limits.keys()
        if answer.below_minimum:
            keys.sort(key=lambda key: not self._alarm(key))
        self.table.rows.set_keys(keys)
        if not self.chart:
            QTimer.singleShot(0, self, self._add_chart)
        return None

    def show_selection(self) -> None:
        nodes = map(key_of_node, self.workspace.selection.nodes)
        self.table.show_selection(self.workspace.related_arcs().union(nodes))
        self._draw_chart()

    def _add_chart(self) -> None:
        # pyqtgraph takes a while to load, so it waits until there is something to chart.
        from gui.panels.load_chart import LoadChart

        if not self.chart:
            self.chart = LoadChart()
            self.chart.clicked.connect(lambda arc: self._choose({arc}))
            self.chart.resized.connect(self._draw_chart)
            self.chart.wheeled.connect(self._scroll)
            self._splitter.addWidget(self.chart)
            wanted = self.table.horizontalHeader().length() + 24
            self._splitter.setSizes([wanted, max(self.width() - wanted, 300)])
            self._splitter.setStretchFactor(1, 1)
            self._draw_chart()

    def _scroll(self, rows: int) -> None:
        bar = self.table.verticalScrollBar()
        bar.setValue(bar.value() + rows)

    def _draw_chart(self) -> None:
        """The chart shows the rows that the table is scrolled to, in the table's order."""
        if not self.chart or not self.table.rows.keys:
            return
        from gui.panels.load_chart import Bar

        first, limits = self.table.verticalScrollBar().value(), self._limits
        count = self.table.viewport().height() // self.table.verticalHeader().defaultSectionSize()
        selected = self.table.selected_keys()
        bars = [
            Bar(
                arc,
                self._name(arc),
                limits.load(arc),
                limits.capacity(arc),
                self._bound(arc),
                arc in selected,
            )
            for arc in self.table.rows.keys[first : first + max(count, 1)]
        ]
        self.chart.show_bars(bars, self._bound_name(), self.workspace.view.theme)

    def _bound(self, arc: int) -> Amount | None:
        result = self._answer.result
        if not isinstance(result, Routing) or result.slack is None or node_of(arc) is not None:
            return None
        flow = self._answer.fractional.get(arc, 0)
        return max(flow - result.slack, 0) if result.method == "dgg-lower" else flow + result.slack

    def _bound_name(self) -> str:
        names = {"dgg": "guaranteed upper bound", "dgg-lower": "guaranteed lower bound"}
        return names.get(self._answer.result.method, "rounding's bound")

    def _name(self, key: int) -> str:
        snapshot, node = self._answer.snapshot, node_of(key)
        if node is None:
            return self.workspace.arc_name(snapshot, key)
        return f"{self.workspace.node_name(snapshot, node)} (node)"

    def _share(self, key: int, spell: Callable[[Amount], str]) -> str:
        share = self._limits.share(key)
        return "" if share is None else spell(share)

    def _alarm(self, key: int) -> str | None:
        theme = self.workspace.view.theme
        if self._limits.violation(key):
            return theme.alarm
        return theme.warning if key in self._answer.below_minimum else None

    def _choose(self, keys: set[int]) -> None:
        nodes = [node for key in keys if (node := node_of(key)) is not None]
        self.workspace.show(nodes, [key for key in keys if node_of(key) is None])
