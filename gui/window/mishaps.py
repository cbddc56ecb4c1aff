"""Reports unexpected exceptions in a message box, without losing the document."""

import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from gui.widgets.plain import message_box
from gui.window.main_window import MainWindow

_NAME = "mishap"


def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Serves as `sys.excepthook`. The box is deferred, since this may run during painting."""
    details = "".join(traceback.format_exception(kind, error, trace))
    print(details, file=sys.stderr)
    QTimer.singleShot(0, lambda: _show(repr(error), details))


def _show(summary: str, details: str) -> None:
    """Writes the recovery files and shows the error, unless another is already on show."""
    windows = [
        w for w in QApplication.topLevelWidgets() if isinstance(w, MainWindow) and w.isVisible()
    ]
    if not windows or any(window.findChild(QMessageBox, _NAME) for window in windows):
        return
    for window in windows:
        window.files.autosave.write_now()
    text = "Something went wrong inside Unsplit. Your network is still open, and can be saved."
    parent = next((window for window in windows if window.isActiveWindow()), windows[0])
    box = message_box(parent, QMessageBox.Icon.Critical, text, summary[:300])
    box.setObjectName(_NAME)
    box.setDetailedText(details)
    box.show()
