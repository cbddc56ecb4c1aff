"""Lays out and draws the legend along the bottom of the picture."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QPainter, QPixmap

from gui.canvas.overlay import LegendEntry
from gui.canvas.shapes import CIRCLE, CORNERS, CROSS
from gui.canvas.surface import Lettering, PainterSurface, Surface
from gui.canvas.viewport import Viewport
from gui.theme import Theme

_MARGIN, _GAP = 10, 14
_SAMPLE_WIDTHS = {"none": 0, "source": 16, "sink": 17, "ring": 18, "dashed ring": 20, "cross": 17}


class _Placed(NamedTuple):
    """A legend entry with its position."""

    entry: LegendEntry
    x: float
    row: int
    sample: int  # its width


def _laid_out(entries: list[LegendEntry], width: int, lettering: Lettering) -> list[_Placed]:
    """Arranges the entries in rows, and drops the optional ones if one row is not enough."""
    placed, x, row = [], float(_MARGIN), 0
    for entry in entries:
        sample = _SAMPLE_WIDTHS.get(entry.shape, 25)
        needed = sample + lettering.width(entry.text)
        if x > _MARGIN and x + needed > width - _MARGIN:
            x, row = _MARGIN, row + 1
        placed.append(_Placed(entry, x, row, sample))
        x += needed + _GAP
    if row and any(entry.optional for entry in entries):
        return _laid_out([entry for entry in entries if not entry.optional], width, lettering)
    return placed


def legend_height(entries: list[LegendEntry], width: int, lettering: Lettering) -> int:
    placed = _laid_out(entries, width, lettering)
    return round((placed[-1].row + 1) * (lettering.height + 4) + 6) if placed else 0


def draw_legend(
    surface: Surface,
    entries: list[LegendEntry],
    viewport: Viewport,
    lettering: Lettering,
    theme: Theme,
) -> None:
    """Draws the legend on a strip at the bottom of the viewport."""
    edge = viewport.height - legend_height(entries, viewport.width, lettering)
    if entries:
        surface.plate((0, edge, viewport.width, viewport.height), theme.stripe)
    top, step = edge + 5, lettering.height + 4
    for entry, x, row, sample in _laid_out(entries, viewport.width, lettering):
        y = top + row * step
        middle = y + lettering.height / 2
        if entry.shape in ("source", "sink"):
            corners = CORNERS[-1 if entry.shape == "source" else 1] * 5.5 + (x + 6, middle)
            surface.polygons(corners[None], entry.colour, None, 0)
        elif entry.shape == "ring":
            surface.discs(np.array([(x + 6, middle)]), 5.5, None, entry.colour, 2)
        elif entry.shape == "dashed ring":
            surface.strokes(CIRCLE[None] * 7 + (x + 7, middle), entry.colour, 1.6, dashed=True)
        elif entry.shape == "cross":
            surface.strokes(CROSS * 4.5 + (x + 6, middle), entry.colour, 2)
        elif entry.shape == "dotted":
            surface.strokes(np.array([[(x, middle), (x + 20, middle)]]), entry.colour, 2.6, True)
        elif sample:
            line = np.array([[(x, middle), (x + 20, middle)]])
            surface.strokes(line, entry.colour, 8 if entry.shape == "dashed" else 5)
            if entry.shape == "dashed":
                surface.strokes(line, theme.paper, 2, dashed=True)
        surface.text(x + sample, y, entry.text, theme.muted if sample else entry.colour)


class LegendStrip:
    """Caches the legend as a pixmap, since every move of the pointer repaints it."""

    def __init__(self) -> None:
        self._shows: object = None
        self._picture = QPixmap()

    def paint(
        self,
        painter: QPainter,
        entries: list[LegendEntry],
        viewport: Viewport,
        lettering: Lettering,
        theme: Theme,
    ) -> None:
        if not entries:
            return
        pixel_ratio = painter.device().devicePixelRatioF()
        if (shows := (entries, viewport.width, theme, pixel_ratio)) != self._shows:
            strip = Viewport(viewport.width, legend_height(entries, viewport.width, lettering))
            self._shows = shows
            self._picture = QPixmap(QSize(strip.width, strip.height) * pixel_ratio)
            self._picture.setDevicePixelRatio(pixel_ratio)
            self._picture.fill(QColor(theme.stripe))
            with QPainter(self._picture) as own:
                draw_legend(PainterSurface(own, lettering), entries, strip, lettering, theme)
        top = viewport.height - self._picture.deviceIndependentSize().height()
        painter.drawPixmap(0, math.ceil(top), self._picture)
