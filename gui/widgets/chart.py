"""The base of the pyqtgraph charts: fixed in view, themed, and clickable."""

import html

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from gui.theme import Theme


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """A plot that reports clicks in chart coordinates, and leaves the wheel to its parent."""

    pressed = Signal(QPointF)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.pressed.emit(
            self.getViewBox().mapSceneToView(self.mapToScene(event.position().toPoint()))
        )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Chart(QWidget):
    """A chart of named rows with a legend above it. Row `n` is centred on y = n, from the top."""

    resized = Signal()
    wheeled = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumSize(240, 90)
        self.key = QLabel(margin=3, wordWrap=True)
        self.plot = Plot(enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.invertY()
        self.plot.setAntialiasing(True)
        self.plot.getPlotItem().setContentsMargins(0, 0, 10, 0)
        self.plot.getAxis("left").setStyle(tickLength=0, hideOverlappingLabels=False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.key)
        layout.addWidget(self.plot, 1)

    def prepare(self, theme: Theme, rows: list[str], key: list[tuple[str, str, str]]) -> None:
        """Sets the colours, the row names and the legend.

        `key` holds (sign, colour, meaning). Only the meaning is escaped, so only it may be user
        text.
        """
        self.plot.setBackground(theme.paper)
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setPen(theme.border)
            self.plot.getAxis(side).setTextPen(theme.muted)
        metrics, most = self.fontMetrics(), self.width() * 2 // 5
        names = [metrics.elidedText(row, Qt.TextElideMode.ElideMiddle, most) for row in rows]
        self.plot.getAxis("left").setTicks([list(enumerate(names))])
        self.plot.getAxis("left").setWidth(max(map(metrics.horizontalAdvance, [*names, ""])) + 14)
        self.plot.setYRange(-0.6, max(len(rows), 3) - 0.4, padding=0)
        self.key.setText(
            " &nbsp; ".join(
                f'<span style="color:{colour}">{sign}</span>&nbsp;'
                + html.escape(meaning).replace(" ", "&nbsp;")
                for sign, colour, meaning in key
            )
        )

    def point_at(self, x: float, y: float) -> QPointF:
        """Converts chart coordinates to a position on the plot's widget."""
        scene_point = self.plot.getViewBox().mapViewToScene(QPointF(x, y))
        return QPointF(self.plot.mapFromScene(scene_point))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.wheeled.emit(-round(event.angleDelta().y() / 40))
