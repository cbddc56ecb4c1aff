"""Writes pages to a picture file, going by the file's ending."""

from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRect, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from core.formats.files import write_atomically
from gui.canvas.surface import PainterSurface
from gui.export.pages import CAPTION_MARGIN, CAPTION_SIZE, Page
from gui.export.tikz_network import tikz_document

_PNG_SCALE = 2
_TALLEST_STACK = 12_000  # pixels


def write_picture(pages: Iterable[Page], path: Path) -> list[str]:
    """Writes the pages in the format of the path's ending, and returns notes for the user.

    PDF and TikZ get one page each. PNG and SVG stack as many as fit, one under another.
    """
    ending = path.suffix.lower()
    if ending == ".tex":
        write_atomically(path, tikz_document(pages).encode("ascii"))
        return []
    data, notes = QBuffer(), []
    data.open(QBuffer.OpenModeFlag.WriteOnly)
    if ending == ".pdf":
        _write_pdf(pages, data)
    else:
        rest = iter(pages)
        stack = [first := next(rest)]
        stack += islice(rest, max(_TALLEST_STACK // _size_of(first).height() - 1, 0))
        if next(rest, None):
            notes.append(
                f"Only the first {len(stack)} pictures fit one image; a PDF takes them all."
            )
        (_write_png if ending == ".png" else _write_svg)(stack, data)
    write_atomically(path, bytes(data.data().data()))
    return notes


def paint_page(painter: QPainter, page: Page, vector: bool = True) -> None:
    """Paints a page and its caption, with the top left corner at the painter's origin."""
    width, height, theme = page.viewport.width, page.viewport.height, page.renderer.theme
    painter.save()
    if page.caption:
        font = QFont(page.renderer.lettering.fonts[0])
        font.setPixelSize(CAPTION_SIZE)
        painter.fillRect(0, 0, width, page.caption_height, QColor(theme.stripe))
        painter.setFont(font)
        painter.setPen(QColor(theme.text))
        box = QRectF(CAPTION_MARGIN, 0, width - 2 * CAPTION_MARGIN, page.caption_height)
        painter.drawText(
            box, Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter, page.caption
        )
        painter.translate(0, page.caption_height)
    painter.setClipRect(0, 0, width, height)
    page.draw(PainterSurface(painter, page.renderer.lettering, vector))
    painter.restore()


def _size_of(page: Page) -> QSize:
    return QSize(page.viewport.width, page.viewport.height + page.caption_height)


def _size_of_stack(pages: Sequence[Page]) -> QSize:
    return QSize(pages[0].viewport.width, sum(_size_of(page).height() for page in pages))


def _paint_stack(device: QPaintDevice, pages: Sequence[Page], vector: bool) -> None:
    with QPainter(device) as painter:
        for page in pages:
            paint_page(painter, page, vector)
            painter.translate(0, _size_of(page).height())


def _write_png(pages: Sequence[Page], data: QBuffer) -> None:
    image = QImage(_size_of_stack(pages) * _PNG_SCALE, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_PNG_SCALE)
    _paint_stack(image, pages, vector=False)
    image.save(data, "PNG")  # type: ignore[call-overload]


def _write_svg(pages: Sequence[Page], data: QBuffer) -> None:
    svg, size = QSvgGenerator(), _size_of_stack(pages)
    svg.setOutputDevice(data)
    svg.setSize(size)
    svg.setViewBox(QRect(0, 0, size.width(), size.height()))
    svg.setResolution(96)
    svg.setTitle("Network")
    svg.setDescription("Drawn by Unsplit")
    _paint_stack(svg, pages, vector=True)


def new_pdf(data: QBuffer) -> QPdfWriter:
    """Returns a PDF writer without margins, whose unit is a screen pixel at 96 dpi."""
    pdf = QPdfWriter(data)
    pdf.setResolution(96)
    pdf.setPageMargins(QMarginsF())
    pdf.setCreator("Unsplit")
    return pdf


def _write_pdf(pages: Iterable[Page], data: QBuffer) -> None:
    pdf, painter = new_pdf(data), QPainter()
    for page in pages:
        size, exact = QSizeF(_size_of(page)) * 0.75, QPageSize.SizeMatchPolicy.ExactMatch
        pdf.setPageSize(QPageSize(size, QPageSize.Unit.Point, "", exact))
        if painter.isActive():
            pdf.newPage()
        else:
            painter.begin(pdf)
        paint_page(painter, page)
    painter.end()
