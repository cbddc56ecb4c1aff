"""The Violation dock: the loads of arcs and nodes against their capacities."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSplitter

from core.model.amounts import Amount, exact_text, percent_text, ratio, short_text
from core.model.closures import closure_name
from core.model.fields import MINIMUM
from core.model.network import Network
from core.model.outages import Case
from core.model.results import Routing
from gui.panels.panel import ResultPanel
from gui.state.answer import Answer
from gui.state.limits import Limits, key_of_node, node_of, nodes_and_arcs
from gui.state.workspace import Workspace
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column

if TYPE_CHECKING:
    from gui.panels.load_chart import LoadChart

_SPLIT_FLOW_COLUMN, _MINIMUM_COLUMN = 2, 6
_OUTAGE_COLUMNS = 7, 8
_LEAST_CHART_WIDTH = 200


class ViolationPanel(ResultPanel):
    """A table and a chart of each arc's and each limited node's load and capacity."""

    title = "Violation"
    _answer: Answer
    _limits: Limits
    _studied: Network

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
                MINIMUM.hint,
                colour=self._alarm,
            ),
            Column(
                "Worst load",
                self._worst_text,
                self._worst_share,
                "The largest over all outages",
                colour=self._worst_alarm,
                width=14,
            ),
            Column("When closed", self._worst_case, hint="The outage that causes it", width=24),
        ]
        self._worst: dict[int, tuple[Amount, Case | None]] = {}
        workspace.outages.changed.connect(self.invalidate)
        self.table = KeyedTable("Arc loads", KeyedModel(columns))
        self.table.horizontalHeader().setStretchLastSection(False)
        self.table.chosen.connect(self._choose)
        self.table.verticalScrollBar().valueChanged.connect(self._draw_chart)
        self.table.rows.modelReset.connect(self._draw_chart)
        self.chart: LoadChart | None = None
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(self.table)
        self.body.addWidget(self._splitter, 1)

    @property
    def has_tab(self) -> bool:
        return True

    def refresh(self) -> str | None:
        answer, traffic = self.workspace.solving.answer, self.workspace.view.traffic
        if not answer or not traffic:
            self.table.rows.set_keys([])
            return "Each arc's load will stand here beside its capacity."
        self._answer, self._limits = answer, Limits(traffic)
        self.table.setColumnHidden(_SPLIT_FLOW_COLUMN, not isinstance(answer.result, Routing))
        is_below = bool(answer.below_minimum or answer.nodes_below_minimum)
        self.table.setColumnHidden(_MINIMUM_COLUMN, not (is_below or answer.network.keep_minimums))
        self._show_worst_loads()
        keys = self._limits.keys()
        if is_below:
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
            self._make_room_for_the_columns()
            self._splitter.setStretchFactor(1, 1)
            self._draw_chart()

    def _make_room_for_the_columns(self) -> None:
        wanted = self.table.horizontalHeader().length() + 24
        self._splitter.setSizes([wanted, max(self.width() - wanted, _LEAST_CHART_WIDTH)])

    def _scroll(self, rows: int) -> None:
        bar = self.table.verticalScrollBar()
        bar.setValue(bar.value() + rows)

    def _draw_chart(self) -> None:
        """Charts the rows that the table is scrolled to, in the table's order."""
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
        """Returns the bound that the rounding guarantees for an arc's load, if there is one."""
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
        """Returns the text colour of an overloaded item or one below its minimum, or else None."""
        theme = self.workspace.view.theme
        if self._limits.violation(key):
            return theme.alarm
        answer = self._answer
        is_below = key in answer.below_minimum or node_of(key) in answer.nodes_below_minimum
        return theme.warning if is_below else None

    def _choose(self, keys: set[int]) -> None:
        self.workspace.show(*nodes_and_arcs(keys))

    def _show_worst_loads(self) -> None:
        """Shows the columns from the outage study if there is one, and otherwise hides them."""
        study = self.workspace.outages
        has_study = study.current is not None and not self.workspace.solving.what_if
        loads = study.worst_loads.loads if study.worst_loads and has_study else {}
        self._worst = {study.snapshot.arc_slots[arc]: worst for arc, worst in loads.items()}
        if has_study:
            self._studied = self.workspace.named(study)
        if self.table.isColumnHidden(_OUTAGE_COLUMNS[0]) == has_study:
            for column in _OUTAGE_COLUMNS:
                self.table.setColumnHidden(column, not has_study)
            if self.chart:
                self._make_room_for_the_columns()

    def _worst_share(self, key: int) -> Amount:
        capacity = self._limits.capacity(key)
        return ratio(self._worst[key][0], capacity) if capacity and key in self._worst else 0

    def _worst_text(self, key: int) -> str:
        if key not in self._worst:
            return ""
        share, load = self._worst_share(key), short_text(self._worst[key][0])
        return f"{load} ({percent_text(share)})" if share else load

    def _worst_alarm(self, key: int) -> str | None:
        return self.workspace.view.theme.alarm if self._worst_share(key) > 1 else None

    def _worst_case(self, key: int) -> str:
        case = self._worst[key][1] if key in self._worst else None
        return closure_name(self._studied, case) if case else ""
