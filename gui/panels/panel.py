"""What all docks share: an empty state, and no work while out of sight."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label, tint

SOLVE_FIRST = "Press Solve (F5)"


class Panel(QWidget):
    title = ""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.in_sight = False
        self._outdated = True
        self.empty = plain_label(muted=True)
        self.empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.empty.setMargin(12)
        self.content = QWidget()
        self.body = QVBoxLayout(self.content)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.setSpacing(2)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self.content)

    def set_in_sight(self, in_sight: bool) -> None:
        self.in_sight = in_sight
        if in_sight and self._outdated:
            self.invalidate()

    def invalidate(self) -> None:
        self._outdated = not self.in_sight
        if self.in_sight:
            message = self.refresh()
            self.empty.setText(message or "")
            self._pages.setCurrentWidget(self.empty if message else self.content)
            self.show_selection()

    def follow_selection(self) -> None:
        if self.in_sight:
            self.show_selection()
        else:
            self._outdated = True

    def refresh(self) -> str | None:
        """Shows the workspace as it is now, or returns what to say instead."""
        raise NotImplementedError

    def show_selection(self) -> None:
        """Marks what is selected."""


class ResultPanel(Panel):
    """A view of the current result, which says so when the result is out of date."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.stale = plain_label("Out of date: the network has changed since this result.")
        self.stale.setMargin(3)
        self.stale.hide()
        self.body.addWidget(self.stale)
        workspace.view.changed.connect(self.invalidate)
        workspace.selection.changed.connect(self.follow_selection)
        workspace.solving.status_changed.connect(self._show_age)

    def _show_age(self) -> None:
        tint(self.stale, self.workspace.view.theme.warning)
        self.stale.setVisible(
            self.workspace.solving.out_of_date and not self.workspace.solving.busy
        )
