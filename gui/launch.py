"""Starts the window, or says why it cannot start."""

import gc
import importlib
import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from gui.system_check import WITHOUT_WINDOW, obstacle

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


def _refuse(reason: str) -> int:
    """Prints why no window can open, and returns the exit code."""
    print(f"unsplit: {reason}\n{WITHOUT_WINDOW}", file=sys.stderr, flush=True)
    return 2


def _start_qt() -> "QApplication":
    """Creates the application, and turns a fatal Qt error into a readable message."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    warnings: list[str] = []

    def note(kind: QtMsgType, context: object, text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            # Qt aborts as soon as this returns, so there is no gentler way out.
            os._exit(_refuse(f"No window can be opened: {(warnings or [text])[0].strip()}"))
        warnings.append(text)

    qInstallMessageHandler(note)
    application = QApplication(["unsplit"])
    qInstallMessageHandler(None)
    application.setOrganizationName("Unsplit")
    application.setApplicationName("Unsplit")
    return application


def launch(file: str | None) -> int:
    """Opens the window on a file, runs the event loop, and returns the exit code."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads take time to start, unused
    if reason := obstacle():
        return _refuse(reason)
    importlib.import_module("core.layout")  # before Qt, which inspects every later import
    try:
        application = _start_qt()
    except ImportError as error:
        return _refuse(f"Qt could not be loaded: {error}")
    from gui.widget_style import install_style
    from gui.widgets.styling import mend_file_dialog
    from gui.window import mishaps
    from gui.window.main_window import MainWindow

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.excepthook = mishaps.report
    application.focusChanged.connect(mend_file_dialog)
    install_style()
    window = MainWindow()
    window.show()
    gc.freeze()
    gc.enable()
    window.begin(Path(file) if file else None)
    return application.exec()
