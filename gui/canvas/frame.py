"""Caches the last drawn frame, so that interaction stays smooth on large networks.

A frame that was quick to draw is simply drawn again. A slow one is scrolled, stretched or patched
at once, and is drawn in full when the pointer rests.
"""

import time

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QColor, QPainter, QPixmap

from gui.canvas.geometry import Change
from gui.canvas.renderer import Renderer
from gui.canvas.surface import PainterSurface
from gui.canvas.viewport import Viewport, grown

_QUICK_SECONDS = 0.012


class Frame:
    """A pixmap of the drawing, with the viewport that it shows and the areas that are outdated."""

    def __init__(self, renderer: Renderer) -> None:
        self._renderer = renderer
        self._pixmap = QPixmap()
        self._viewport: Viewport | None = None  # what the pixmap shows; None once it is outdated
        self._damage: list[Change] = []
        self._seconds = 0.0
        self.rough = False  # the last paint was a stand-in

    def discard(self) -> None:
        self._viewport = None

    def damage(self, change: Change) -> None:
        """Notes an area that must be redrawn at the next paint."""
        if change.box and self._viewport:
            self._damage.append(change)

    def paint(self, painter: QPainter, viewport: Viewport, pixel_ratio: float) -> None:
        """Paints the frame, after bringing it up to date in the cheapest way that will do."""
        held = self._viewport
        same_size = held and held.box == viewport.box
        if not held or not same_size or self._pixmap.devicePixelRatio() != pixel_ratio:
            self._draw_all(viewport, pixel_ratio)
        elif held != viewport or self._damage:
            quick = self._seconds < _QUICK_SECONDS and self._renderer.detail.smooth_arcs
            if quick or (held.scale != viewport.scale and self._damage):
                self._draw_all(viewport, pixel_ratio)
            elif held.scale == viewport.scale:
                self._patch(held, viewport, pixel_ratio)
            else:
                self._stretch(painter, held, viewport)
                return
        painter.drawPixmap(0, 0, self._pixmap)

    def _draw_all(self, viewport: Viewport, pixel_ratio: float) -> None:
        started = time.perf_counter()
        size = round(viewport.width * pixel_ratio), round(viewport.height * pixel_ratio)
        if self._pixmap.size().toTuple() != size:
            self._pixmap = QPixmap(*size)
        self._pixmap.setDevicePixelRatio(pixel_ratio)
        with QPainter(self._pixmap) as painter:
            self._renderer.draw(PainterSurface(painter, self._renderer.lettering), viewport)
        self._viewport, self._damage, self.rough = viewport, [], False
        self._seconds = time.perf_counter() - started

    def _patch(self, held: Viewport, viewport: Viewport, pixel_ratio: float) -> None:
        """Scrolls the pixmap, and redraws only the uncovered strips and the damaged area."""
        renderer, screen = self._renderer, QRect(0, 0, viewport.width, viewport.height)
        dx, dy = viewport.x - held.x, viewport.y - held.y
        self._pixmap.scroll(round(dx * pixel_ratio), round(dy * pixel_ratio), self._pixmap.rect())
        exposed = _uncovered(screen, round(dx), round(dy))
        if dx or dy:
            renderer.labels = [label.moved(dx, dy) for label in renderer.labels]
        damaged, reach = QRect(), renderer.geometry.reach(viewport)
        for nodes, arcs, box in self._damage:
            boxes = [grown(viewport.screen_box(box), reach)] if box else []
            for left, top, right, bottom in boxes + renderer.relabel(viewport, nodes, arcs):
                clipped = QRectF(left, top, right - left, bottom - top) & QRectF(screen)
                damaged |= clipped.toAlignedRect()
        with QPainter(self._pixmap) as painter:
            surface = PainterSurface(painter, renderer.lettering)
            for rect in filter(QRect.isValid, [*exposed, damaged]):
                painter.setClipRect(rect)
                box = rect.x(), rect.y(), rect.x() + rect.width(), rect.y() + rect.height()
                renderer.draw(surface, viewport, box)
        self.rough |= renderer.detail.smooth_nodes or bool(dx or dy)
        self._viewport, self._damage = viewport, []

    def _stretch(self, painter: QPainter, held: Viewport, viewport: Viewport) -> None:
        """Paints the old pixmap scaled, as a stand-in while zooming."""
        left, top, right, bottom = viewport.screen_box(held.world_box(held.box))
        painter.fillRect(0, 0, viewport.width, viewport.height, QColor(self._renderer.theme.paper))
        target = QRectF(left, top, right - left, bottom - top)
        painter.drawPixmap(target, self._pixmap, QRectF(self._pixmap.rect()))
        self._renderer.labels, self.rough = [], True


def _uncovered(screen: QRect, dx: int, dy: int) -> list[QRect]:
    """Returns the strips that scrolling by (dx, dy) leaves to be drawn."""
    width, height = screen.width(), screen.height()
    column = QRect(0 if dx > 0 else width + dx, 0, abs(dx), height)
    row = QRect(0, 0 if dy > 0 else height + dy, width, abs(dy))
    return [column & screen, row & screen]
