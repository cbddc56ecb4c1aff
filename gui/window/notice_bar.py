"""The bar that reports the side effects of an edit or an import."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QApplication

from gui.state.commands import LAYOUT
from gui.state.document import Edit
from gui.state.notices import Notice, Offer
from gui.state.workspace import Workspace
from gui.window.offer_bar import OfferBar

_READING_TIME_MS = 20_000


class NoticeBar(OfferBar):
    """Shows one notice at a time. It lies below the canvas, so the drawing does not shift."""

    closed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.view, "Notice")
        self.reading_time = QTimer(self, interval=_READING_TIME_MS)
        self.reading_time.timeout.connect(self._expire)
        workspace.notified.connect(self._show_notice)
        workspace.document.changed.connect(self._follow_edit)
        workspace.document.replaced.connect(self.hide)
        self.hide()

    def _show_notice(self, notice: Notice) -> None:
        self.say(notice.text, self._view.theme.warning, [*notice.offers, Offer("OK", self.hide)])
        self.show()
        self.reading_time.stop()
        if notice.expires:
            self.reading_time.start()

    def _follow_edit(self, before: Edit) -> None:
        if before.name != LAYOUT:  # opening a file may lay it out, before the notice is read
            self.hide()

    def hideEvent(self, event: QHideEvent) -> None:
        self.reading_time.stop()
        self.closed.emit()

    def _expire(self) -> None:
        """Hides the notice, unless the user is away, pointing at it or dragging."""
        is_dragging = QApplication.mouseButtons() != Qt.MouseButton.NoButton
        if self.isActiveWindow() and not self.underMouse() and not is_dragging:
            self.hide()
