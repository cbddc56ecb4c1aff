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
_MOST_BARS = 300  # in a round; beyond that, each sink has one


class Block(NamedTuple):
    """The extent of one sink's bar in the chart."""

    row: int
    left: float
    right: float
    sink: int


class Timeline(Chart):
    """A stacked bar for each round, with a block for each sink, coloured as its paths are."""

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
        view, by_product = workspace.view, workspace.view.display.colour == "product"
        colours, product_colours = view.source_colours(snapshot), view.product_colours()
        room = max((self.height() - 50) // self.fontMetrics().height(), 1)
        first = max(min(chosen - room // 2, len(answer.parts) - room), 0)
        self._rows = range(first, min(first + room, len(answer.parts)))
        key = [("■", colours[s], one_line(workspace.node_name(snapshot, s))) for s in colours]
        if by_product or max(map(len, answer.parts)) > _MOST_BARS:
            key = [("■", colour, one_line(name)) for name, colour in product_colours.items()]
        self.plot.clear()
        self.prepare(theme, [f"Round {n + 1}" for n in self._rows], key[:_MOST_IN_KEY])
        self.blocks, bars = [], []
        for row, number in enumerate(self._rows):
            left = 0.0
            paths, amounts = answer.parts[number], dict[tuple[int, str], float]()
            for path in sorted(paths, key=lambda path: slots[path.sink]):
                colour = theme.arc
                if by_product:
                    colour = product_colours.get(path.product or "", theme.arc)
                elif len(paths) <= _MOST_BARS:
                    colour = colours[slots[path.source]]
                part = slots[path.sink], colour
                amounts[part] = amounts.get(part, 0) + float(path.amount)
            for (sink, colour), amount in amounts.items():
                bars.append((left, right := left + amount, row, colour))
                joined = self.blocks and (self.blocks[-1].row, self.blocks[-1].sink) == (row, sink)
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
