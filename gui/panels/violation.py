"""The Violation dock: each arc's load against its capacity, as a table and a chart."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSplitter

from core.model.amounts import Amount, exact_text, percent_text
from core.model.results import Routing
from gui.panels.panel import ResultPanel
from gui.state.answer import Answer, Traffic
from gui.state.workspace import Workspace
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column

if TYPE_CHECKING:
    from gui.panels.load_chart import LoadChart

_SPLIT_FLOW_COLUMN = 2


class ViolationPanel(ResultPanel):
    title = "Violation"
    _answer: Answer
    _traffic: Traffic

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.offer("Solve", workspace.solving.solve)
        columns = [
            Column("Arc", self._name, colour=self._alarm, width=28),
            amount_column("Capacity", lambda arc: self._traffic.capacity(arc), unset="∞"),
            amount_column(
                "Split flow",
                lambda arc: self._answer.fractional.get(arc, 0),
                "The fractional flow: what the arc would carry if paths could split freely",
            ),
            amount_column("Load", lambda arc: self._traffic.load(arc), "What the paths carry"),
            Column(
                "Utilisation",
                lambda arc: self._share(arc, percent_text),
                lambda arc: self._traffic.utilisation.get(arc, 0.0),
                "Load divided by capacity",
                lambda arc: self._share(arc, exact_text),
                self._alarm,
            ),
            amount_column(
                "Violation",
                lambda arc: self._traffic.violation(arc),
                "By how much the load exceeds the capacity",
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
        self._answer, self._traffic = answer, traffic
        self.table.setColumnHidden(_SPLIT_FLOW_COLUMN, not isinstance(answer.result, Routing))
        used = traffic.utilisation
        idle = [arc for arc in answer.snapshot.arc_slots if arc not in used]
        self.table.rows.set_keys(sorted(used, key=used.__getitem__, reverse=True) + idle)
        if not self.chart:
            QTimer.singleShot(0, self, self._add_chart)
        return None

    def show_selection(self) -> None:
        self.table.show_selection(self.workspace.related_arcs())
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

        first, traffic = self.table.verticalScrollBar().value(), self._traffic
        count = self.table.viewport().height() // self.table.verticalHeader().defaultSectionSize()
        selected = self.table.selected_keys()
        bars = [
            Bar(
                arc,
                self._name(arc),
                traffic.load(arc),
                traffic.capacity(arc),
                self._bound(arc),
                arc in selected,
            )
            for arc in self.table.rows.keys[first : first + max(count, 1)]
        ]
        self.chart.show_bars(bars, self._bound_name(), self.workspace.view.theme)

    def _bound(self, arc: int) -> Amount | None:
        result = self._answer.result
        if not isinstance(result, Routing) or result.slack is None:
            return None
        flow = self._answer.fractional.get(arc, 0)
        return max(flow - result.slack, 0) if result.method == "dgg-lower" else flow + result.slack

    def _bound_name(self) -> str:
        names = {"dgg": "guaranteed upper bound", "dgg-lower": "guaranteed lower bound"}
        return names.get(self._answer.result.method, "rounding's bound")

    def _name(self, arc: int) -> str:
        return self.workspace.arc_name(self._answer.snapshot, arc)

    def _share(self, arc: int, spell: Callable[[Amount], str]) -> str:
        share = self._traffic.share(arc)
        return "" if share is None else spell(share)

    def _alarm(self, arc: int) -> str | None:
        return self.workspace.view.theme.alarm if arc in self._traffic.overloaded else None

    def _choose(self, arcs: set[int]) -> None:
        self.workspace.show(arcs=arcs)
