"""The Rounds dock's chart of the sinks that each round serves."""

from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor

from gui.canvas.label_texts import one_line
from gui.state.answer import Answer
from gui.state.workspace import Workspace
from gui.theme import blend
from gui.widgets.chart import Chart

_MOST_IN_KEY = 6


class Block(NamedTuple):
    """The extent of one sink's bar in the chart."""

    row: int
    left: float
    right: float
    sink: int


class Timeline(Chart):
    """A stacked bar for each round, with a block for each sink, coloured by its sources."""

    clicked = Signal(int, object)  # a round, and the slot of a sink or None

    def __init__(self) -> None:
        super().__init__("Timeline of sinks by round")
        self.blocks: list[Block] = []
        self._rows = range(0)
        self.plot.pressed.connect(self._press)

    def show_rounds(self, answer: Answer, workspace: Workspace) -> None:
        """Draws as many rounds as fit, centred on the chosen one."""
        theme, chosen, snapshot = workspace.view.theme, workspace.view.round_number, answer.snapshot
        slots = snapshot.node_slots
        colours = workspace.view.source_colours(snapshot)
        room = max((self.height() - 50) // self.fontMetrics().height(), 1)
        first = max(min(chosen - room // 2, len(answer.parts) - room), 0)
        self._rows = range(first, min(first + room, len(answer.parts)))
        key = [("■", colours[s], one_line(workspace.node_name(snapshot, s))) for s in colours]
        self.plot.clear()
        self.prepare(theme, [f"Round {n + 1}" for n in self._rows], key[:_MOST_IN_KEY])
        self.blocks, bars = [], []
        for row, number in enumerate(self._rows):
            left = 0.0
            for path in sorted(answer.parts[number], key=lambda path: slots[path.sink]):
                right, sink = left + float(path.amount), slots[path.sink]
                bars.append((left, right, row, colours[slots[path.source]]))
                joined = self.blocks and self.blocks[-1].sink == sink
                self.blocks.append(
                    Block(row, self.blocks.pop().left if joined else left, right, sink)
                )
                left = right
        width = max(block.right for block in self.blocks)
        self.plot.setXRange(0, width * 1.02, padding=0)
        band = blend(theme.accent, theme.paper, 0.3)
        self._add_bars([(0, width * 1.02, chosen - first, band)], 1, None)
        self._add_bars([(*bar[:3], blend(bar[3], theme.paper, 0.75)) for bar in bars], 0.74, None)
        scale = self.width() * 0.8 / width
        wide = [block for block in self.blocks if (block.right - block.left) * scale > 3]
        self._add_bars([(b.left, b.right, b.row, None) for b in wide], 0.74, theme.paper)
        for block in wide:
            pixels = int((block.right - block.left) * scale)
            if pixels > 18:
                name = one_line(workspace.node_name(snapshot, block.sink))
                text = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, pixels)
                label = pg.TextItem(text, theme.text, anchor=(0.5, 0.5))
                label.setPos((block.left + block.right) / 2, block.row)
                self.plot.addItem(label)

    def _add_bars(
        self, bars: list[tuple[float, float, int, str | None]], height: float, outline: str | None
    ) -> None:
        """Adds bars that are given as (left, right, row, fill colour)."""
        if bars:
            lefts, rights, rows, fills = map(list, zip(*bars))
            brushes = [QColor(fill or "transparent") for fill in fills]
            pen = pg.mkPen(outline, width=2) if outline else pg.mkPen(None)
            self.plot.addItem(
                pg.BarGraphItem(
                    x0=lefts, x1=rights, y=rows, height=height, brushes=brushes, pen=pen
                )
            )

    def _press(self, point: QPointF) -> None:
        if 0 <= (row := round(point.y())) < len(self._rows):
            under = (b.sink for b in self.blocks if b.row == row and b.left <= point.x() <= b.right)
            self.clicked.emit(self._rows[row], next(under, None))
