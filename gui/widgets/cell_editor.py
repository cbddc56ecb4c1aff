"""The editor of a sheet's cell."""

from typing import Literal

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent

from gui.widgets.table import PaddedDelegate

Onward = Literal["right", "left", "down"]
ONWARD_KEYS: dict[int, Onward] = {
    Qt.Key.Key_Tab: "right",
    Qt.Key.Key_Backtab: "left",
    Qt.Key.Key_Return: "down",
    Qt.Key.Key_Enter: "down",
}


class CellDelegate(PaddedDelegate):
    """A cell delegate that reports Tab and Enter at once.

    Qt itself commits on Enter only later, and so loses fast typing.
    """

    finished = Signal(object, str)  # the editor, and where to go on

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        is_press = event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and event.key() in ONWARD_KEYS:
            self.finished.emit(editor, ONWARD_KEYS[event.key()])
            return True
        return super().eventFilter(editor, event)
