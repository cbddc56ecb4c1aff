"""A sortable, filterable table whose rows are keys. Cells are worked out only when shown."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QTableView

from core.formats.tables.spreadsheet_text import delimited
from core.model.amounts import Amount, exact_text, full_text, short_text
from core.reports.lines import cost_text
from gui.widgets.plain import plain_tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
_LONGEST_UNIT, _LONGEST_TITLE = 12, 40
_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True)
class Column:
    """One column of a table, as functions from a row's key to its text, order and colour."""

    title: str
    text: Callable[[int], str]
    order: Callable[[int], Any] | None = None  # numeric columns have one, and align right
    hint: str = ""
    exact: Callable[[int], str] | None = None  # for tooltips and editing
    colour: Callable[[int], str | None] | None = None
    swatch: Callable[[int], str] | None = None
    width: int = 11  # in characters
    has_unit: bool = False
    plain: Callable[[int], str] | None = None  # for copying, since spreadsheets do not read 10G
    is_editable: bool = True  # in a sheet
    other_titles: tuple[str, ...] = ()  # in the header of pasted rows, in small letters
    sorting: Callable[[int], Any] | None = None  # for text that is too slow to sort or search

    def copied(self, key: int) -> str:
        return (self.plain or self.exact or self.text)(key)


def amount_column(
    title: str,
    amount: Callable[[int], Amount | None],
    hint: str = "",
    unset: str = "",
    brief: Callable[[Amount], str] = short_text,
    **more: Any,
) -> Column:
    """Returns a column of amounts, in which None sorts last and reads as `unset`."""

    def spelled(spell: Callable[[Amount], str]) -> Callable[[int], str]:
        return lambda key: unset if (value := amount(key)) is None else spell(value)

    more.setdefault("has_unit", True)

    def order(key: int) -> float:
        return float("inf") if (value := amount(key)) is None else float(value)

    shown, exact, plain = spelled(brief), spelled(full_text), spelled(exact_text)
    return Column(title, shown, order, hint, exact, plain=plain, **more)


def cost_column(
    title: str, cost: Callable[[int], Amount | None], currency: Callable[[], str], hint: str = ""
) -> Column:
    """Returns a column of costs, which show the currency but are copied as plain numbers."""

    def spelled(spell: Callable[[Amount], str] | None) -> Callable[[int], str]:
        return lambda key: "" if (x := cost(key)) is None else cost_text(x, currency(), spell)

    column = amount_column(title, cost, hint, has_unit=False, width=13)
    return replace(column, text=spelled(None), exact=spelled(full_text))


class KeyedModel(QAbstractTableModel):
    """A table model whose rows are integer keys, which it filters and sorts."""

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self.columns = columns
        self.keys: list[int] = []
        self._all: Sequence[int] = []
        self._rows: dict[int, int] | None = None
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)
        self._filter = ""
        self.unit = ""

    def title(self, column: Column) -> str:
        return f"{column.title} ({self.unit})" if column.has_unit and self.unit else column.title

    def set_columns(self, columns: Sequence[Column]) -> None:
        self.beginResetModel()
        self.columns, self._sorting = columns, (-1, Qt.SortOrder.AscendingOrder)
        self.endResetModel()

    def set_keys(self, keys: Sequence[int]) -> None:
        self.beginResetModel()
        self._all, self._rows = keys, None
        self.keys = self.arranged(keys)
        self.endResetModel()

    def arranged(self, keys: Sequence[int]) -> list[int]:
        """Returns the keys that pass the filter, in the current sort order."""
        shown = [key for key in keys if self._matches(key)] if self._filter else list(keys)
        if self._sorting[0] >= 0:
            column = self.columns[self._sorting[0]]
            order = column.order or column.sorting or (lambda key: natural(column.text(key)))
            shown.sort(key=order, reverse=self._sorting[1] == Qt.SortOrder.DescendingOrder)
        return shown

    def set_filter(self, text: str) -> None:
        self._filter = text.strip().casefold()
        self.set_keys(self._all)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self.set_keys(self._all)

    def rows_of(self, keys: Collection[int]) -> list[int]:
        if keys and self._rows is None:
            self._rows = {key: row for row, key in enumerate(self.keys)}
        rows = self._rows or {}
        return sorted(rows[key] for key in keys if key in rows)

    def _matches(self, key: int) -> bool:
        searched = (column for column in self.columns if not (column.order or column.sorting))
        return any(self._filter in column.text(key).casefold() for column in searched)

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        column, key = self.columns[index.column()], self.keys[index.row()]
        if role == Role.DisplayRole:
            return column.text(key)
        if role == Role.TextAlignmentRole:
            return _alignment(column)
        if role == Role.ForegroundRole and column.colour and (colour := column.colour(key)):
            return QColor(colour)
        if role == Role.DecorationRole and column.swatch:
            return QColor(column.swatch(key))
        if role == Role.EditRole:
            return (column.exact or column.text)(key)
        if role == Role.ToolTipRole:
            return plain_tip((column.exact or column.text)(key))
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        column = self.columns[section]
        answers: dict[int, Any] = {
            Role.DisplayRole: f" {self.title(column)} ",
            Role.ToolTipRole: plain_tip(column.hint),
            Role.TextAlignmentRole: _alignment(column),
        }
        return answers.get(role)


def _alignment(column: Column) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column.order else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


@lru_cache(maxsize=4096)
def natural(text: str) -> str:
    """Returns a key for natural sorting, which puts n2 before n10."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), text.casefold())


class PaddedDelegate(QStyledItemDelegate):
    """Keeps a number clear of the text in the next column."""

    def displayText(self, value: Any, locale: Any) -> str:
        return f" {value} "


class KeyedTable(QTableView):
    """A view of a `KeyedModel` that reports and restores its selection by key."""

    chosen = Signal(object)  # the keys that the user selected
    pointed = Signal(object)  # the key under the pointer, or None

    def __init__(self, name: str, rows: KeyedModel) -> None:
        super().__init__()
        self.rows = rows
        self._quiet = False
        self._shown: Collection[int] = ()
        self.setModel(rows)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setItemDelegate(PaddedDelegate(self))
        self.setMouseTracking(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setIconSize(QSize(12, 12))
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerItem)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        # With the table's own selection, the header would look at every selected row as it paints.
        header.setSelectionModel(QItemSelectionModel(rows, header))
        self.verticalHeader().setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setStretchLastSection(bool(rows.columns) and not rows.columns[-1].order)
        self.setSortingEnabled(True)
        self._size_columns()
        rows.modelReset.connect(lambda: self._select(self._shown))
        self.selectionModel().selectionChanged.connect(self._announce)

    def set_columns(self, columns: Sequence[Column]) -> None:
        """Replaces the columns, unless their titles are the same, and then ends any sorting."""
        if [column.title for column in columns] != [column.title for column in self.rows.columns]:
            self.rows.set_columns(columns)
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self._size_columns()

    def _size_columns(self) -> None:
        metrics = self.fontMetrics()
        for number, column in enumerate(self.rows.columns):
            title = metrics.horizontalAdvance(self.rows.title(column)[:_LONGEST_TITLE]) + 28
            self.setColumnWidth(number, max(title, column.width * metrics.averageCharWidth()))

    def set_unit(self, unit: str) -> None:
        unit = unit[:_LONGEST_UNIT]
        if unit != self.rows.unit:
            self.rows.unit = unit
            for number, column in enumerate(self.rows.columns):
                needed = self.fontMetrics().horizontalAdvance(self.rows.title(column)) + 28
                if column.has_unit and not self.isColumnHidden(number):
                    self.setColumnWidth(number, max(needed, self.columnWidth(number)))
            self.horizontalHeader().viewport().update()

    def spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(number) for number in range(selection.count())]

    def selected_rows(self) -> list[int]:
        spans = self.spans()
        return sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})

    def selected_keys(self) -> set[int]:
        return {self.rows.keys[row] for row in self.selected_rows()}

    def show_selection(self, keys: Collection[int]) -> None:
        self._shown = keys
        if not self._quiet and self.selected_keys() != set(keys):
            self._select(keys)

    def _select(self, keys: Collection[int]) -> None:
        rows, model, selection = self.rows.rows_of(keys), self.rows, QItemSelection()
        for _, run in groupby(enumerate(rows), lambda entry: entry[1] - entry[0]):
            span = [row for _, row in run]
            corners = model.index(span[0], 0), model.index(span[-1], len(model.columns) - 1)
            selection.append(QItemSelectionRange(*corners))
        with self._quietly():
            self.selectionModel().select(
                selection, QItemSelectionModel.SelectionFlag.ClearAndSelect
            )
        if rows:
            self.scrollTo(model.index(rows[0], max(self.columnAt(0), 0)))

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        before, self._quiet = self._quiet, True
        try:
            yield
        finally:
            self._quiet = before

    def _announce(self) -> None:
        if not self._quiet:
            with self._quietly():
                self.chosen.emit(self.selected_keys())

    def selected_columns(self) -> list[Column]:
        numbers = {n for span in self.spans() for n in range(span.left(), span.right() + 1)}
        return [self.rows.columns[n] for n in sorted(numbers) if not self.isColumnHidden(n)]

    def copy(self) -> None:
        columns, chosen = self.selected_columns(), self.selected_keys()
        keys = [key for row in self.selected_rows() if (key := self.rows.keys[row]) in chosen]
        cells = ([column.copied(key) for column in columns] for key in keys)
        QApplication.clipboard().setText(delimited(cells, "\t"))

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and self.claims(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def claims(self, event: QKeyEvent) -> bool:
        """Tells whether the focused table handles this key itself, ahead of window shortcuts."""
        keys = QKeySequence.StandardKey
        return event.matches(keys.Copy) or event.matches(keys.SelectAll)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Does nothing, since Qt's search reads every row and the filter field replaces it."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        row = self.rowAt(round(event.position().y()))
        self.pointed.emit(self.rows.keys[row] if row >= 0 else None)
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)
