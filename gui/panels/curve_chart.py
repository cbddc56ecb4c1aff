"""The Sites dock's chart of the least cost against the number of sites that may be open."""

import math

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from core.model.amounts import Amount, capped, short_text
from core.model.results import Routing
from core.site_curve import Point
from gui.canvas.label_texts import price_text
from gui.theme import Theme
from gui.widgets.chart import Plot
from gui.widgets.plain import plain_tip

_BEYOND_THE_BEST = 2  # points of the flat end, which only repeat the best plan
_MOST_TICKS = 14
_MARGIN = 0.18  # of the range of costs, above and below
_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class CurveChart(Plot):
    """A line through the plans that fit. Those that overload are crosses."""

    chosen = Signal(int)  # a point's limit

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName("Cost against the number of open sites")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(200, 70)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setAntialiasing(True)
        self.getPlotItem().setContentsMargins(0, 4, 10, 0)
        self.plans: dict[int, Routing] = {}  # by their limit
        self._costs: dict[int, Amount] = {}
        self._shown: int | None = None
        self._currency = ""
        self._line, self._dots = pg.PlotCurveItem(antialias=True), pg.ScatterPlotItem()
        for item in (self._line, self._dots):
            self.addItem(item)
        self.pressed.connect(self._press)

    def show_points(
        self,
        points: list[Point],
        costs: dict[int, Amount],
        shown: int | None,
        currency: str,
        theme: Theme,
    ) -> None:
        """Draws the points at these `costs`, and rings the one whose plan is `shown`."""
        found = {point.most_open: point.routing for point in points if point.routing}
        most_used = max((len(plan.open_nodes) for plan in found.values()), default=0)
        last = max(most_used + _BEYOND_THE_BEST, shown or 0)
        self.plans = {most: plan for most, plan in found.items() if most <= last}
        self._costs = {most: costs[most] for most in self.plans}
        self._shown, self._currency = shown, currency
        fitting = [most for most, plan in self.plans.items() if not plan.violation]
        heights = [capped(costs[most]) for most in fitting]
        self._line.setData(fitting, heights, pen=pg.mkPen(theme.accent, width=2))
        spots = [self._spot(most, theme) for most in self.plans]
        if shown is not None and shown in self.plans:
            ring = {"symbol": "o", "size": 18, "brush": None, "pen": pg.mkPen(theme.text, width=2)}
            spots.append(self._spot(shown, theme) | ring)
        self._dots.setData(spots)
        self._set_axes(theme)

    def _spot(self, most: int, theme: Theme) -> dict[str, object]:
        """Returns a point's mark, which is hollow if its plan opens fewer sites than it may."""
        plan = self.plans[most]
        colour = theme.alarm if plan.violation else theme.accent
        return {
            "pos": (most, capped(self._costs[most])),
            "symbol": "x" if plan.violation else "o",
            "size": 11 if plan.violation else 9,
            "pen": pg.mkPen(colour, width=1.5),
            "brush": colour if len(plan.open_nodes) == most or plan.violation else theme.paper,
        }

    def _set_axes(self, theme: Theme) -> None:
        self.setBackground(theme.paper)
        limits, costs = list(self.plans), self._costs.values()
        low, high = min(costs, default=0), max(costs, default=0)
        ends = [(capped(x), price_text(x, self._currency)) for x in {low, high} if limits]
        counts = limits[:: math.ceil(len(limits) / _MOST_TICKS) or 1]
        ticks = {"left": ends, "bottom": [(most, f"{most:,}") for most in counts]}
        for side, marks in ticks.items():
            self.getAxis(side).setPen(theme.border)
            self.getAxis(side).setTextPen(theme.muted)
            self.getAxis(side).setTicks([marks])
        widths = (self.fontMetrics().horizontalAdvance(text) for _, text in ends)
        self.getAxis("left").setWidth(max(widths, default=0) + 14)
        margin = _MARGIN * capped(high - low) or _MARGIN * abs(capped(high)) or 1
        self.setXRange(min(limits, default=0) - 0.5, max(limits, default=0) + 0.5, padding=0)
        self.setYRange(capped(low) - margin, capped(high) + margin, padding=0)

    def point_of(self, most: int) -> QPointF:
        """Returns where a point is on the widget."""
        place = self.getViewBox().mapViewToScene(QPointF(most, capped(self._costs[most])))
        return QPointF(self.mapFromScene(place))

    def _nearest(self, x: float) -> int | None:
        return min(self.plans, key=lambda most: abs(most - x), default=None)

    def _press(self, point: QPointF) -> None:
        if (most := self._nearest(point.x())) is not None:
            self.chosen.emit(most)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self.getViewBox().mapSceneToView(self.mapToScene(event.position().toPoint()))
        most = self._nearest(point.x())
        self.setToolTip("" if most is None else plain_tip(self._text(most)))

    def _text(self, most: int) -> str:
        plan, price = self.plans[most], price_text(self._costs[most], self._currency)
        text = f"At most {most:,}: open {len(plan.open_nodes):,}, for {price}"
        if plan.unmet:
            text += f", with {short_text(sum(one.amount for one in plan.unmet))} unmet"
        return f"{text}, but it overloads" if plan.violation else text

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Moves along the curve with the arrow keys, at first to its last point."""
        if event.key() not in _STEPS or not self.plans:
            event.ignore()
            return
        wanted = max(self.plans) if self._shown is None else self._shown + _STEPS[event.key()]
        self.chosen.emit(self._nearest(wanted))
