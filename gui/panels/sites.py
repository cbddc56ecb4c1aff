"""The Sites dock: which sites are open, and the least cost for each number of them."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QHBoxLayout, QMenu, QProgressBar, QPushButton, QWidget

from core.model.amounts import Amount
from core.model.results import Routing
from core.reports.lines import cost_text
from gui.panels.panel import Panel, beside, widen_column
from gui.state import fields
from gui.state.forcing import force, selected_sites
from gui.state.short_supply import made_up_price
from gui.state.workspace import Workspace
from gui.widgets.elided_label import ElidedLabel
from gui.widgets.plain import named, plain_tip
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column, cost_column

if TYPE_CHECKING:
    from gui.panels.curve_chart import CurveChart

_NO_SITES = "A site is a node with a fixed cost. Select a node, and type one in the Inspector."
_ABOUT = "See what it costs with fewer sites open, or more."
_LETTERS_BESIDE = 40


class SitesPanel(Panel):
    """A table of the nodes that have a fixed cost, beside the curve of cost by their number."""

    title = "Sites"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        document, curve = workspace.document, workspace.curve
        self._names: dict[int, str] = {}
        self._costs: dict[int, Amount | None] = {}
        columns = [
            Column("Site", lambda slot: self._names[slot], width=24),
            Column("Status", self._status, colour=self._colour),
            amount_column("Load", self._load, "What starts, passes or ends here", width=9),
            cost_column("Fixed cost", self._costs.get, self.currency, fields.SITE_COST.hint),
        ]
        self.table = KeyedTable("Sites", KeyedModel(columns))
        widen_column(self.table, 1, ["forced closed"])
        self.table.chosen.connect(workspace.show)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        self.chart: CurveChart | None = None
        self.button = QPushButton()
        self.button.clicked.connect(lambda: curve.stop() if curve.busy else curve.start())
        self.bar = named(QProgressBar(textVisible=False), "Points found")
        self.bar.setFixedHeight(8)
        self.status = ElidedLabel()
        both = QWidget()
        self._row = QHBoxLayout(both)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.addWidget(self.table, 1)
        self.body.addLayout(
            beside(both, self.button, self.bar, self.status, letters=_LETTERS_BESIDE)
        )
        for signal in (document.changed, document.replaced, workspace.view.changed):
            signal.connect(self.invalidate)
        curve.changed.connect(self.invalidate)
        workspace.selection.changed.connect(self.follow_selection)

    @property
    def has_tab(self) -> bool:
        return self.workspace.extras.shows(fields.SITE_COST)

    def refresh(self) -> str | None:
        document = self.workspace.document
        sites = [(s, n) for s, n in enumerate(document.nodes) if n and n.fixed_cost is not None]
        self.table.rows.set_keys([])
        self._names = {slot: document.name(slot) for slot, _ in sites}
        self._costs.update((slot, node.fixed_cost) for slot, node in sites)
        if not sites:
            return _NO_SITES
        self.table.rows.set_keys(sorted(self._names, key=lambda slot: not self._is_open(slot)))
        self._show_curve()
        return None

    def show_selection(self) -> None:
        self.table.show_selection(self.workspace.selection.nodes.intersection(self._names))

    def _is_open(self, slot: int) -> bool:
        answer = self.workspace.solving.current
        return bool(answer and slot in answer.design.open_sites)

    def _status(self, slot: int) -> str:
        solving = self.workspace.solving
        if not solving.current:
            return ""
        what_if, state = solving.what_if, "open" if self._is_open(slot) else "closed"
        is_forced = what_if and slot in what_if.open_sites | what_if.closed_sites
        return f"forced {state}" if is_forced else state

    def _colour(self, slot: int) -> str:
        theme = self.workspace.view.theme
        return theme.good if self._is_open(slot) else theme.muted

    def _load(self, slot: int) -> Amount | None:
        answer = self.workspace.solving.current
        return answer.design.loads.get(slot) if answer else None

    def _show_menu(self, point: QPoint) -> None:
        if not selected_sites(self.workspace):
            return
        menu = QMenu(self)
        menu.addAction("Force Open", partial(force, self.workspace, True))
        menu.addAction("Force Closed", partial(force, self.workspace, False))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self.table.viewport().mapToGlobal(point))

    def _show_curve(self) -> None:
        curve, points = self.workspace.curve, self.workspace.curve.points
        self.button.setText(
            "Stop" if curve.busy else "Solve again" if points else "How many sites?"
        )
        self.bar.setVisible(curve.busy)
        if curve.busy:
            self.bar.setRange(0, len(curve.network.sites) + 1 if points else 0)
            self.bar.setValue(len(points))
        costs = self._curve_costs()
        self.status.setText(self._curve_text(costs))
        self.status.setToolTip(plain_tip(self.status.text()))
        if points and not self.chart:
            self._add_chart()
        if self.chart:
            self.chart.setVisible(bool(points))
            self.chart.show_points(
                points, costs, curve.shown, self.currency(), self.workspace.view.theme
            )

    def _add_chart(self) -> None:
        # pyqtgraph takes a while to load, so it waits until there is something to chart.
        from gui.panels.curve_chart import CurveChart

        self.chart = CurveChart()
        self.chart.chosen.connect(self.workspace.curve.show)
        self._row.addWidget(self.chart, 1)

    def _curve_costs(self) -> dict[int, Amount]:
        """Returns the cost of each point that has a plan, without a made-up shortfall price."""
        curve = self.workspace.curve
        is_made_up = bool(curve.points) and made_up_price(curve.network) is not None

        def cost(plan: Routing) -> Amount:
            return plan.cost - (plan.costs.shortfall if plan.costs and is_made_up else 0)

        return {point.most_open: cost(point.routing) for point in curve.points if point.routing}

    def _curve_text(self, costs: dict[int, Amount]) -> str:
        curve = self.workspace.curve
        if curve.busy:
            return f"{curve.progress}…"
        if curve.out_of_date:
            return "Out of date: the network has changed."
        if not (points := curve.points) or not (best := points[-1].routing):
            return curve.failure or _ABOUT
        price = cost_text(costs[points[-1].most_open], self.currency())
        text = (
            f"The cost for each limit on open sites. Best is {len(best.open_nodes):,}, for {price}."
        )
        if points[0].status != "found":
            verb = "exists" if points[0].status == "none-exists" else "was found"
            text += f" No plan {verb} with {points[0].most_open:,}."
        return f"{text} Click a point to see its plan."
