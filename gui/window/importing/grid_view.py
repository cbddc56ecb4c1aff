"""The import dialog's view of a sheet."""

from collections.abc import Container, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QTableView

from core.formats.reading.cells import is_number
from core.formats.tables.grid import Area, Grid, column_letters
from core.formats.tables.table import KINDS, Kind, Table
from gui.theme import Theme, blend
from gui.widgets.table import Index, Role

_TOP = QModelIndex()
_SPARE = 2  # empty rows and columns after the last
_LONGEST_TEXT = 200
_WIDEST_COLUMN = 170
_COLUMNS_SIZED = 60


def colour_of(kind: Kind, theme: Theme) -> str:
    return theme.arc if kind == "unused" else theme.pairs[list(KINDS).index(kind)]


class _Cells(QAbstractTableModel):
    """A read-only table model of a sheet's cells."""

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.grid, self._width = grid, max(map(len, grid.rows), default=0)

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.grid.rows) + _SPARE

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self._width + _SPARE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.grid.cell(index.row(), index.column())
        if role == Role.TextAlignmentRole and is_number(cell):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return str(cell)[:_LONGEST_TEXT] if role == Role.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole:
            return None
        return column_letters(section) if orientation == Qt.Orientation.Horizontal else section + 1


class GridView(QTableView):
    """Shows a sheet as a spreadsheet does, with the detected tables outlined and named."""

    marked = Signal()

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self._cells: _Cells | None = None
        self._tables: Sequence[Table] = ()
        self._doubtful: Container[str] = ()
        self.setAccessibleName("Cells of the file")
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(50)
        self.horizontalHeader().setMinimumSectionSize(44)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    @property
    def area(self) -> Area | None:
        """The selected range of cells, if any."""
        if not self._cells or self.selectionModel().selection().isEmpty():
            return None
        span = self.selectionModel().selection().at(0)
        return Area(span.top(), span.left(), span.bottom(), span.right())

    def show_grid(self, grid: Grid, tables: Sequence[Table], doubtful: Container[str]) -> None:
        """Shows a sheet and its tables. Those named in `doubtful` are marked as unidentified."""
        self._doubtful = doubtful
        self._tables = [table for table in tables if table.grid is grid]
        if not self._cells or self._cells.grid.rows != grid.rows:
            cells = _Cells(grid)
            self.setModel(cells)
            self._cells = cells
            self.selectionModel().selectionChanged.connect(self.marked)
            for column in range(min(cells.columnCount(), _COLUMNS_SIZED)):
                self.setColumnWidth(column, min(self.sizeHintForColumn(column) + 8, _WIDEST_COLUMN))
        self.viewport().update()

    def choose(self, area: Area) -> None:
        """Selects the first cell of a range."""
        corner = self.model().index(area.top, area.left)
        flags = self.selectionModel().SelectionFlag.ClearAndSelect
        self.setCurrentIndex(corner)
        self.selectionModel().select(QItemSelection(corner, corner), flags)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            for table in self._tables:
                self._outline(painter, table)

    def _outline(self, painter: QPainter, table: Table) -> None:
        area, colour, is_used = (
            table.area,
            colour_of(table.kind, self._theme),
            table.kind != "unused",
        )
        title = KINDS[table.kind]
        if table.name in self._doubtful:
            title, colour, is_used = "What is this?", self._theme.warning, False
        first = self.visualRect(self.model().index(area.top, area.left))
        box = first | self.visualRect(self.model().index(area.bottom, area.right))
        box = (box & self.viewport().rect().adjusted(-9, -99, 9, 9)).adjusted(1, 1, 0, 0)
        tint = QColor(colour)
        tint.setAlpha(28 if is_used else 0)
        painter.setBrush(tint)
        painter.setPen(
            QPen(QColor(colour), 2, Qt.PenStyle.SolidLine if is_used else Qt.PenStyle.DashLine)
        )
        painter.drawRect(box)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.8)
        painter.setFont(font)
        size = painter.fontMetrics().size(0, f" {title} ")
        tag = QRect(box.right() + 2 - size.width(), box.bottom() + 1, size.width(), size.height())
        tag.moveLeft(max(tag.left(), box.left()))
        painter.fillRect(tag, QColor(blend(colour, self._theme.paper, 0.45)))
        painter.setPen(QColor(self._theme.text))
        painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, title)
