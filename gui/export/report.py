"""Writes the report as a PDF: a first page with the verdict and the picture, and then tables."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QPageSize,
    QPainter,
    QPalette,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)

from core.formats.files import write_atomically
from core.model.network import Network
from core.model.outages import Outages
from core.model.results import PartialRouting, Result, Routing
from core.reports.shortage import unmet_by
from core.reports.summary import summary
from gui.canvas.surface import Lettering
from gui.export.pages import Page, Pages
from gui.export.picture import new_pdf, paint_page
from gui.export.report_text import STYLE, first_page, later_pages
from gui.state.cost_sentences import caveats
from gui.state.workspace import Workspace
from gui.theme import LIGHT

_MARGIN, _FOOT = 52, 24
_TEXT_SIZE = 11
_PICTURE_WIDTH = 950  # pixels, which are then shrunk to the page
_MOST_ROUNDS_DRAWN = 12
_GAP = 12
_ROOM_TO_BEGIN = 130  # for a heading, its note and the first rows of its table


def write_report(
    workspace: Workspace,
    network: Network,
    result: Result,
    font: QFont,
    path: Path,
    study: Outages | None = None,
) -> None:
    made = summary(network, result, study)
    notes = caveats(network, workspace.solving.answer)
    made = made._replace(assumptions=[*made.assumptions, *notes])
    data = QBuffer()
    data.open(QBuffer.OpenModeFlag.WriteOnly)
    printer = _Printer(data, font, made.title)
    printer.text(first_page(made, _colour_of(network, result)))
    pages = Pages(workspace, LIGHT, Lettering(font), _PICTURE_WIDTH)
    mode = "congestion" if workspace.view.mode == "congestion" else "paths"
    with workspace.view.borrowed(mode=mode, focus=None):
        for page, _ in zip(pages.rounds(), range(_MOST_ROUNDS_DRAWN)):
            printer.picture(page)
    printer.new_page()
    printer.text(later_pages(network, result, study))
    printer.end()
    write_atomically(path, bytes(data.data().data()))


def _colour_of(network: Network, result: Result) -> str:
    if isinstance(result, Routing) and result.violation:
        return LIGHT.alarm
    is_short = isinstance(result, PartialRouting) and result.routed < network.total_demand
    is_below = result.below_minimum or result.nodes_below_minimum
    return LIGHT.warning if is_short or is_below or unmet_by(network, result) else LIGHT.good


class _Printer:
    """Fills A4 pages from the top down. `text` must be called at the top of a page."""

    def __init__(self, data: QBuffer, font: QFont, title: str) -> None:
        self._pdf, self._title, self._font = new_pdf(data), title, QFont(font)
        self._font.setPixelSize(_TEXT_SIZE)
        self._pdf.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        self._pdf.setTitle(title)
        self._width, self._height = (
            self._pdf.width() - 2 * _MARGIN,
            self._pdf.height() - 2 * _MARGIN,
        )
        self._painter = QPainter(self._pdf)
        self._painter.translate(_MARGIN, _MARGIN)
        self._number, self._top = 1, 0.0

    def text(self, html: str) -> None:
        document = QTextDocument()
        document.setDefaultFont(self._font)
        document.setDefaultStyleSheet(STYLE)
        document.setDocumentMargin(0)
        document.setUseDesignMetrics(True)
        document.setPageSize(QSizeF(self._width, self._height))
        document.setHtml(html)
        self._keep_headings_with_their_tables(document)
        context, layout = QAbstractTextDocumentLayout.PaintContext(), document.documentLayout()
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Text, QColor(LIGHT.text))
        context.palette = palette
        for number in range(document.pageCount()):
            if number:
                self.new_page()
            context.clip = QRectF(0, number * self._height, self._width, self._height)
            self._painter.save()
            self._painter.translate(0, -number * self._height)
            self._painter.setClipRect(context.clip)
            layout.draw(self._painter, context)
            self._painter.restore()
        self._top = layout.blockBoundingRect(document.lastBlock()).bottom() % self._height + _GAP

    def _keep_headings_with_their_tables(self, document: QTextDocument) -> None:
        block = document.begin()
        while block.isValid():
            if (style := block.blockFormat()).headingLevel():
                top = document.documentLayout().blockBoundingRect(block).top()
                if top % self._height > self._height - _ROOM_TO_BEGIN:
                    style.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
                    QTextCursor(block).setBlockFormat(style)
            block = block.next()

    def picture(self, page: Page) -> None:
        scale = self._width / page.viewport.width
        if self._top + 0.85 * scale * page.viewport.height > self._height:
            self.new_page()
        scale = min(scale, (self._height - self._top) / page.viewport.height)
        self._painter.save()
        self._painter.translate((self._width - scale * page.viewport.width) / 2, self._top)
        self._painter.scale(scale, scale)
        paint_page(self._painter, page)
        self._painter.restore()
        self._top += scale * page.viewport.height + _GAP

    def new_page(self) -> None:
        self._foot()
        self._pdf.newPage()
        self._number, self._top = self._number + 1, 0

    def end(self) -> None:
        self._foot()
        self._painter.end()

    def _foot(self) -> None:
        box, painter = QRectF(0, self._height + _GAP, self._width, _FOOT), self._painter
        painter.setFont(self._font)
        painter.setPen(QColor(LIGHT.muted))
        painter.drawText(box, Qt.AlignmentFlag.AlignLeft, " ".join(self._title.split())[:80])
        painter.drawText(
            box, Qt.AlignmentFlag.AlignRight, f"Made with Unsplit · page {self._number}"
        )
