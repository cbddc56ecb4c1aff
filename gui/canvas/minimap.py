"""The minimap, which appears when part of the drawing is out of view."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap
from PySide6.QtWidgets import QWidget

from gui.canvas.drawing import Drawing
from gui.canvas.surface import PainterSurface
from gui.canvas.viewport import Box, Viewport, grown

_LARGEST = 170, 130
_MARGIN, _RIM = 10, 6
_ABOVE_LEGEND = 34
_MOST_LINES = 8000
_LEAST_OVERHANG = 60  # pixels by which the drawing must pass an edge of the view
_FEWEST_NODES = 10


class Minimap(QWidget):
    """A small overview of the network that outlines the part in view. A click moves the view."""

    def __init__(self, drawing: Drawing) -> None:
        super().__init__(drawing)
        self._drawing = drawing
        self._bounds: Box | None = None
        self._viewport = Viewport()
        self._picture: QPixmap | None = None
        self.setAccessibleName("Overview of the drawing")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.hide()
        self._debounce = QTimer(self, singleShot=True, interval=300)
        self._debounce.timeout.connect(self._start_over)
        workspace = drawing.workspace
        for signal in (workspace.document.changed, workspace.view.changed):
            signal.connect(lambda: self._debounce.start())
        workspace.document.replaced.connect(self._start_over)
        drawing.looked.connect(self._follow)

    def _start_over(self) -> None:
        """Measures the network again, and discards the cached picture."""
        self._bounds, self._picture = self._drawing.current_renderer().bounds(), None
        if bounds := self._bounds:
            width, height = (max(bounds[n + 2] - bounds[n], 1e-9) for n in (0, 1))
            scale = min(_LARGEST[0] / width, _LARGEST[1] / height)
            size = round(width * scale) + 2 * _RIM, round(height * scale) + 2 * _RIM
            self._viewport = Viewport(
                *size, scale, _RIM - bounds[0] * scale, _RIM - bounds[1] * scale
            )
            self.resize(*size)
        self._follow()

    def _follow(self) -> None:
        """Shows or hides the minimap, and keeps it in the canvas's bottom right corner."""
        drawing = self._drawing
        is_wanted = False
        has_many = len(drawing.workspace.document.slot_of) >= _FEWEST_NODES
        if self._bounds and has_many and not drawing.is_fitted:
            left, top, right, bottom = grown(
                drawing.viewport.screen_box(self._bounds), -_LEAST_OVERHANG
            )
            is_wanted = min(left, top, drawing.width() - right, drawing.height() - bottom) < 0
        self.move(
            drawing.width() - self.width() - _MARGIN,
            drawing.height() - self.height() - _ABOVE_LEGEND,
        )
        self.setVisible(is_wanted)
        self.update()

    def _drawn(self) -> QPixmap:
        renderer, viewport = self._drawing.current_renderer(), self._viewport
        geometry, theme, overlay = renderer.geometry, renderer.theme, renderer.overlay
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(QColor(theme.stripe))
        arcs = renderer.shown_arcs(np.flatnonzero(geometry.leads & ~np.isnan(geometry.lines[:, 0])))
        layers = (
            (arcs, theme.faint_arc, 1),
            (overlay.busy_slots, theme.arc, 1),
            (overlay.alarm_slots, theme.alarm, 2),
        )
        with QPainter(picture) as painter:
            surface = PainterSurface(painter, renderer.lettering)
            for own, colour, thickness in layers:
                some = own[~np.isnan(geometry.lines[own, 0])][:: len(own) // _MOST_LINES + 1]
                surface.hairlines(geometry.screen_lines(some, viewport), colour, thickness)
            largest = np.argsort(-geometry.sizes * (geometry.kinds < 0))[:20]
            sources = largest[(geometry.kinds[largest] < 0) & (geometry.sizes[largest] > 0)]
            surface.dots(viewport.to_screen(geometry.points[sources]), theme.source, 4)
        return picture

    def paintEvent(self, event: QPaintEvent) -> None:
        self._picture = self._picture or self._drawn()
        theme, seen = self._drawing.renderer.theme, self._drawing.viewport
        box = self._viewport.screen_box(seen.world_box(seen.box))
        left, top, right, bottom = np.clip(box, 1, (self.width() - 1, self.height() - 1) * 2)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setPen(QColor(theme.border))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.setPen(QPen(QColor(theme.accent), 2))
            painter.drawRect(QRectF(QPointF(left, top), QPointF(right, bottom)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        drawing = self._drawing
        place = self._viewport.to_world(event.position().x(), event.position().y())
        x, y = drawing.viewport.to_screen(np.array(place))
        drawing.pan(drawing.width() / 2 - x, drawing.height() / 2 - y)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
