"""The Violation dock's bar chart of loads, capacities and the rounding's bounds."""

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Signal

from core.model.amounts import Amount
from gui.theme import Theme, blend
from gui.widgets.chart import Chart


class Bar(NamedTuple):
    """The values of one row of the chart."""

    arc: int
    name: str
    load: Amount
    capacity: Amount | None
    bound: Amount | None
    selected: bool


class LoadChart(Chart):
    """A horizontal bar chart that marks each arc's capacity and bound on its load."""

    clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__("Chart of load against capacity")
        self.bars: list[Bar] = []
        self._bands, self._loads = (
            pg.BarGraphItem(x0=[0], y=[0], height=0, width=[0]) for _ in "ab"
        )
        self._capacities, self._bounds = pg.PlotCurveItem(), pg.ScatterPlotItem(symbol="d", size=9)
        for item in (self._bands, self._loads, self._capacities, self._bounds):
            self.plot.addItem(item)
        self.plot.pressed.connect(self._press)

    def show_bars(self, bars: list[Bar], bound_name: str, theme: Theme) -> None:
        self.bars = bars
        capacities = [(float(b.capacity), y) for y, b in enumerate(bars) if b.capacity is not None]
        bounds = [(float(bar.bound), y) for y, bar in enumerate(bars) if bar.bound is not None]
        key = [("■", theme.loads[2], "load"), ("<b>|</b>", theme.text, "capacity")]
        key += [("◆", theme.warning, bound_name)] if bounds else []
        self.prepare(theme, [bar.name for bar in bars], key)
        loads, rows = [float(bar.load) for bar in bars], list(range(len(bars)))
        right = 1.06 * max([*loads, *(x for x, _ in capacities + bounds)]) or 1
        self.plot.setXRange(0, right, padding=0)
        band = blend(theme.accent, theme.paper, 0.3)
        bands = [band if bar.selected else theme.paper for bar in bars]
        self._bands.setOpts(x0=0, y=rows, height=1, width=right, brushes=bands, pen=pg.mkPen(None))
        over = [bar.capacity is not None and bar.load > bar.capacity for bar in bars]
        fills = [theme.alarm if overloaded else theme.loads[2] for overloaded in over]
        self._loads.setOpts(
            x0=0, y=rows, height=0.56, width=loads, brushes=fills, pen=pg.mkPen(None)
        )
        ticks = np.array([(x, y + end) for x, y in capacities for end in (-0.42, 0.42)]).reshape(
            -1, 2
        )
        self._capacities.setData(*ticks.T, connect="pairs", pen=pg.mkPen(theme.text, width=2))
        self._bounds.setData(pos=np.array(bounds).reshape(-1, 2), brush=theme.warning, pen=None)

    def _press(self, point: QPointF) -> None:
        if 0 <= round(point.y()) < len(self.bars):
            self.clicked.emit(self.bars[round(point.y())].arc)
