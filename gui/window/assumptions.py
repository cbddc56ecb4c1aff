"""Shows what an import assumed, first in a notice and then behind a button in the status line."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from core.model.wording import counted, without_flags
from gui.state import commands
from gui.state.notices import Notice, Offer
from gui.state.workspace import Workspace
from gui.widgets.plain import ask, plain_tip

_TITLE = "Assumed on import:"
_FORGET = "Remove This Note"


class AssumptionsChip(QToolButton):
    """The status line's button that counts the import's assumptions and lists them."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(self._show_all)
        self._document.changed.connect(self.refresh)
        self._document.replaced.connect(self.refresh)
        self.refresh()

    def announce(self) -> None:
        """Shows a notice with the assumptions of the import that has just been made."""
        if lines := self._lines():
            offers = [Offer("Show all", self._show_all)]
            self._workspace.notified.emit(Notice(" ".join([_TITLE, *lines]), offers, expires=True))
            self.hide()  # until the notice goes

    def _lines(self) -> list[str]:
        return [without_flags(text) for text in self._document.header.assumptions]

    def refresh(self) -> None:
        lines = self._lines()
        self.setText(counted(len(lines), "assumption"))
        self.setToolTip(plain_tip(_TITLE, *lines))
        self.setVisible(bool(lines))

    def _show_all(self) -> None:
        text = "\n\n".join([_TITLE, *self._lines(), "Reports list these too."])
        if ask(self.window(), text, _FORGET, "Close", default="Close") == _FORGET:
            self._document.commit(commands.accept_assumptions(self._document))
