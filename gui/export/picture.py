"""Writes what a renderer draws to a picture file, going by the file's ending."""

import copy
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRect, QSize, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from core.formats.files import write_atomically
from gui.canvas.renderer import Renderer
from gui.canvas.surface import PainterSurface, Surface
from gui.canvas.viewport import Viewport
from gui.export.tikz import TikzSurface
from gui.state.snapshot import Pair

_PNG_SCALE = 2


def write_picture(
    renderer: Renderer, viewport: Viewport, path: Path, lit: frozenset[Pair] = frozenset()
) -> None:
    """The ending is one of `PICTURE_ENDINGS`."""
    renderer = copy.copy(renderer)
    renderer.grid = None
    width, height, ending = viewport.width, viewport.height, path.suffix.lower()

    def draw(surface: Surface) -> None:
        renderer.draw(surface, viewport)
        renderer.draw_lit(surface, viewport, lit)
        renderer.draw_legend(surface, viewport)

    def paint(device: QPaintDevice) -> None:
        with QPainter(device) as painter:
            draw(PainterSurface(painter, renderer.lettering, vector=ending != ".png"))

    if ending == ".tex":
        draw(tikz := TikzSurface(width, height, renderer.lettering))
        write_atomically(path, tikz.document().encode("ascii"))
        return
    data = QBuffer()
    data.open(QBuffer.OpenModeFlag.WriteOnly)
    if ending == ".png":
        image = QImage(width * _PNG_SCALE, height * _PNG_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_PNG_SCALE)
        paint(image)
        image.save(data, "PNG")  # type: ignore[call-overload]
    elif ending == ".svg":
        svg = QSvgGenerator()
        svg.setOutputDevice(data)
        svg.setSize(QSize(width, height))
        svg.setViewBox(QRect(0, 0, width, height))
        svg.setResolution(96)
        svg.setTitle("Network")
        svg.setDescription("Drawn by Unsplit")
        paint(svg)
    else:
        pdf = QPdfWriter(data)
        pdf.setResolution(96)
        size = QSizeF(width, height) * 0.75
        pdf.setPageSize(
            QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        pdf.setPageMargins(QMarginsF())
        pdf.setCreator("Unsplit")
        paint(pdf)
    write_atomically(path, bytes(data.data().data()))
