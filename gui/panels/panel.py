"""The base classes and layout helpers of the panels."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedLayout, QVBoxLayout, QWidget

from core.model.tasks import TaskName
from core.model.wording import without_flags
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label, scrolling, tint
from gui.widgets.table import KeyedTable

_LETTERS_BESIDE = 28
_CELL_MARGINS = 10  # pixels


def row_of(*widgets: QWidget) -> QHBoxLayout:
    """Lays out controls in a row, in which the last takes the remaining width."""
    row = QHBoxLayout()
    row.setContentsMargins(4, 2, 4, 0)
    row.setSpacing(8)
    for widget in widgets:
        row.addWidget(widget, int(widget is widgets[-1]))
    return row


def beside(main: QWidget, *controls: QWidget, letters: int = _LETTERS_BESIDE) -> QHBoxLayout:
    """Puts a few controls in a column next to a table, since a dock has little height to spare."""
    side = QWidget()
    side.setFixedWidth(side.fontMetrics().averageCharWidth() * letters)
    column = QVBoxLayout(side)
    column.setContentsMargins(2, 2, 2, 2)
    for control in controls:
        column.addWidget(control)
    column.addStretch()
    row = QHBoxLayout()
    row.setSpacing(4)
    row.addWidget(main, 1)
    row.addWidget(side)
    return row


def widen_column(table: KeyedTable, column: int, texts: Iterable[str]) -> None:
    """Widens a column until each of these texts fits, whatever the font."""
    widths = (table.fontMetrics().horizontalAdvance(f" {text} ") for text in texts)
    needed = max(widths, default=0) + _CELL_MARGINS
    if not table.isColumnHidden(column) and needed > table.columnWidth(column):
        table.setColumnWidth(column, needed)


class Panel(QWidget):
    """The content of a dock. It refreshes only while visible, and shows a message when empty."""

    title = ""
    scrolls = False  # a form scrolls, so that it never makes the window taller than the screen

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.in_sight = False
        self._outdated = True
        self.empty = plain_label(muted=True)
        self.empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.empty_button = QPushButton()
        self.empty_button.hide()
        self._empty_page = QWidget()
        centred = QVBoxLayout(self._empty_page)
        centred.addStretch()
        centred.addWidget(self.empty)
        centred.addWidget(self.empty_button, 0, Qt.AlignmentFlag.AlignHCenter)
        centred.addStretch()
        self.content = QWidget()
        self.body = QVBoxLayout(self.content)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.setSpacing(2)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._empty_page)
        self._content_page = scrolling(self.content) if self.scrolls else self.content
        self._pages.addWidget(self._content_page)

    @property
    def has_tab(self) -> bool:
        """Whether the status line offers a tab for this panel while it is closed."""
        return False

    def currency(self) -> str:
        return self.workspace.document.header.currency

    def offer(self, text: str, run: Callable[[], None]) -> None:
        """Adds a button below the message of the empty panel."""
        self.empty_button.setText(text)
        self.empty_button.clicked.connect(lambda: run())
        self.empty_button.show()

    def set_in_sight(self, in_sight: bool) -> None:
        self.in_sight = in_sight
        if in_sight and self._outdated:
            self.invalidate()

    def invalidate(self) -> None:
        """Refreshes the panel now if it is visible, and otherwise when it next is."""
        self._outdated = not self.in_sight
        if self.in_sight:
            message = self.refresh()
            for table in self.findChildren(KeyedTable):
                table.set_unit(self.workspace.document.header.unit)
            self._show_empty(message or "")
            self._pages.setCurrentWidget(self._empty_page if message else self._content_page)
            self.show_selection()

    def _show_empty(self, message: str) -> None:
        """Shows the empty panel's message and button, or only the reason for a failure."""
        failure = self.failure()
        self.empty.setText(failure or message)
        self.empty_button.setVisible(bool(self.empty_button.text()) and not failure)

    def failure(self) -> str:
        """Returns why the panel's task has just failed, or an empty string."""
        return ""

    def follow_selection(self) -> None:
        """Shows the selection now if the panel is visible, and otherwise when it next is."""
        if self.in_sight:
            self.show_selection()
        else:
            self._outdated = True

    def refresh(self) -> str | None:
        """Updates the content from the workspace, or returns a message to show instead."""
        raise NotImplementedError

    def show_selection(self) -> None:
        """Highlights the workspace's selection in the panel."""


class ResultPanel(Panel):
    """A panel that shows the current result, and says when that is out of date."""

    tasks: tuple[TaskName, ...] = ()  # the tasks whose failure this panel explains

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.stale = plain_label("Out of date")
        self.stale.setMargin(3)
        self.stale.hide()
        self.body.addWidget(self.stale)
        self._failure = ""
        workspace.view.changed.connect(self.invalidate)
        workspace.selection.changed.connect(self.follow_selection)
        workspace.solving.status_changed.connect(self._show_age)
        workspace.solving.status_changed.connect(self._follow_failure)

    def failure(self) -> str:
        solving = self.workspace.solving
        is_own = solving.error and solving.settings.task in self.tasks
        return without_flags(str(solving.error)) if is_own else ""

    def _follow_failure(self) -> None:
        before, self._failure = self._failure, self.failure()
        if before != self._failure:
            self.invalidate()

    def _show_age(self) -> None:
        tint(self.stale, self.workspace.view.theme.warning)
        self.stale.setVisible(
            self.workspace.solving.out_of_date and not self.workspace.solving.busy
        )
