"""Defines the drawing primitives that pictures are made of, and implements them with Qt."""

from functools import lru_cache
from typing import Protocol

import numpy as np
import shiboken6
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPen, QPolygonF

from gui.canvas.viewport import Box, Floats

_ASIDE = np.array([(0.0, 1, 0, 1), (1, 0, 1, 0)])  # one-pixel shifts for flat and steep lines


class Lettering:
    """The label font with its metrics, in logical pixels."""

    def __init__(self, base: QFont) -> None:
        plain = QFont(base)
        plain.setPixelSize(max(12, round(QFontMetricsF(base).height() * 0.8)))
        bold = QFont(plain)
        bold.setBold(True)
        self.fonts = (plain, bold)
        self._metrics = (QFontMetricsF(plain), QFontMetricsF(bold))
        self.height, self.ascent = self._metrics[0].height(), self._metrics[0].ascent()
        self.width = lru_cache(maxsize=8192)(self._measure)

    def _measure(self, text: str, bold: bool = False) -> float:
        return self._metrics[bold].horizontalAdvance(text)


class Surface(Protocol):
    """A target for batched drawing. Coordinates are logical pixels, and colours are "#rrggbb"."""

    def hairlines(
        self, lines: Floats, colour: str, thickness: int = 1, smooth: bool = False
    ) -> None:
        """Draws many straight lines (x0, y0, x1, y1), as fast as possible."""

    def dots(self, points: Floats, colour: str, size: int) -> None:
        """Draws many small squares, as fast as possible."""

    def strokes(
        self,
        curves: Floats,
        colour: str,
        width: float,
        dashed: bool = False,
        opacity: float = 1,
        round_ends: bool = False,
    ) -> None:
        """Draws antialiased polylines from an array shaped (curve, point, xy)."""

    def polygons(
        self, corners: Floats, fill: str | None, outline: str | None, width: float
    ) -> None:
        """Draws antialiased polygons from an array shaped (polygon, corner, xy)."""

    def discs(
        self, centres: Floats, radius: float, fill: str | None, outline: str, width: float
    ) -> None: ...

    def plate(self, box: Box, fill: str, opacity: float = 1) -> None:
        """Fills a rectangle, such as the background of a label."""

    def image(self, image: QImage, box: Box) -> None: ...

    def text(self, x: float, y: float, text: str, colour: str, bold: bool = False) -> None:
        """Draws one line of plain text with its top left corner at (x, y)."""


class PainterSurface:
    """A `Surface` on any Qt paint device: the screen, an image, an SVG or a PDF."""

    def __init__(self, painter: QPainter, lettering: Lettering, vector: bool = False) -> None:
        self._painter, self._lettering, self._vector = painter, lettering, vector
        self._pixel = 1 / painter.deviceTransform().m11()
        self._bold: bool | None = None
        self._filling: tuple[str | None, bool] | None = None

    def hairlines(
        self, lines: Floats, colour: str, thickness: int = 1, smooth: bool = False
    ) -> None:
        if not len(lines):
            return
        # Only pens one device pixel wide take Qt's fast path, so thicker lines are drawn again.
        self._use(
            None, colour, (0.9 if smooth else 0.6) * thickness if self._vector else 0, smooth=smooth
        )
        passes = 1 if self._vector else max(1, int(thickness / self._pixel * 0.8 + 0.5))
        if passes > 1:
            is_steep = np.abs(lines[:, 3] - lines[:, 1]) > np.abs(lines[:, 2] - lines[:, 0])
            shifts = (np.arange(passes) - passes // 2) * self._pixel
            lines = (lines + shifts[:, None, None] * _ASIDE[is_steep.view(np.int8)]).reshape(-1, 4)
        lines = np.ascontiguousarray(lines)
        first = shiboken6.wrapInstance(lines.ctypes.data, QLineF)
        self._painter.drawLines(first, len(lines))  # type: ignore[call-overload]

    def dots(self, points: Floats, colour: str, size: int) -> None:
        if size > 1:
            half = np.array([-size, 0, size, 0]) / 2
            self.hairlines(np.hstack([points, points]) + half, colour, size + size // 3)
        elif len(points):
            self._use(None, colour, 1 if self._vector else 0, smooth=False)
            self._painter.drawPointsNp(*np.ascontiguousarray(points.T))

    def strokes(
        self,
        curves: Floats,
        colour: str,
        width: float,
        dashed: bool = False,
        opacity: float = 1,
        round_ends: bool = False,
    ) -> None:
        self._use(None, colour, width, dashed=dashed, round_ends=round_ends)
        self._painter.setOpacity(opacity)
        polygon, corners = _shared_polygon(curves.shape[1])
        for curve in curves:
            corners[:] = curve
            self._painter.drawPolyline(polygon)
        self._painter.setOpacity(1)

    def polygons(
        self, corners: Floats, fill: str | None, outline: str | None, width: float
    ) -> None:
        self._use(fill, outline, width)
        polygon, shared = _shared_polygon(corners.shape[1])
        for shape in corners:
            shared[:] = shape
            self._painter.drawPolygon(polygon)

    def discs(
        self, centres: Floats, radius: float, fill: str | None, outline: str, width: float
    ) -> None:
        self._use(fill, outline, width)
        for x, y in centres.tolist():
            self._painter.drawEllipse(QPointF(x, y), radius, radius)

    def plate(self, box: Box, fill: str, opacity: float = 1) -> None:
        colour = QColor(fill)
        colour.setAlphaF(opacity)
        left, top, right, bottom = map(round, box)
        self._painter.fillRect(QRectF(left, top, right - left, bottom - top), colour)

    def image(self, image: QImage, box: Box) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        self._painter.drawImage(QRectF(QPointF(*box[:2]), QPointF(*box[2:])), image)

    def text(self, x: float, y: float, text: str, colour: str, bold: bool = False) -> None:
        if bold != self._bold:
            self._bold = bold
            self._painter.setFont(self._lettering.fonts[bold])
        self._painter.setPen(_pen(colour, 1))
        self._painter.drawText(QPointF(round(x), round(y + self._lettering.ascent)), text)

    def _use(
        self,
        fill: str | None,
        outline: str | None,
        width: float,
        dashed: bool = False,
        smooth: bool = True,
        round_ends: bool = False,
    ) -> None:
        """Sets the painter's pen, and its brush and antialiasing if they have changed."""
        self._painter.setPen(_pen(outline, width, dashed, round_ends))
        if (fill, smooth) != self._filling:
            self._filling = fill, smooth
            self._painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
            self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)


@lru_cache(maxsize=1024)
def _pen(colour: str | None, width: float, dashed: bool = False, round_ends: bool = False) -> QPen:
    pen = QPen(QColor(colour), width) if colour else QPen(Qt.PenStyle.NoPen)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap if round_ends else Qt.PenCapStyle.FlatCap)
    if dashed:
        pen.setDashPattern([2 + 4 / width, 1 + 3 / width])
    return pen


def _shared_polygon(size: int) -> tuple[QPolygonF, Floats]:
    """Returns a polygon and an array over the same memory, to fill it without copying."""
    polygon = QPolygonF()
    polygon.resize(size)
    memory = shiboken6.VoidPtr(polygon.data(), size * 16, True)  # type: ignore[call-arg, arg-type]
    return polygon, np.frombuffer(memory, dtype=np.float64).reshape(size, 2)  # type: ignore[call-overload]
