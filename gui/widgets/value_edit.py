"""A text field that commits a value, and shows the reason beneath it when one is refused."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.model.errors import InputError
from gui.state.view import View
from gui.widgets.elided_line import ElidedLine
from gui.widgets.plain import plain_label, plain_tip, tint


class ValueEdit(QWidget):
    """A text field with an error line. `commit` raises `InputError` to refuse the text."""

    def __init__(self, view: View, name: str, hint: str, commit: Callable[[str], None]) -> None:
        super().__init__()
        self._view, self._commit, self._shown = view, commit, ""
        self.line = ElidedLine()
        self.describe(name, hint)
        self.line.editingFinished.connect(self.accept)
        self.setFocusProxy(self.line)
        self.error = plain_label()
        self.error.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.line)
        layout.addWidget(self.error)

    def describe(self, name: str, hint: str) -> None:
        self.line.setAccessibleName(name)
        self.line.setToolTip(plain_tip(hint))

    def show_value(self, text: str, placeholder: str = "") -> None:
        self._shown = text
        self.line.setText(text)
        self.line.setCursorPosition(0)
        if self.line.hasFocus():
            self.line.selectAll()  # so that typing replaces the value
        self.line.setPlaceholderText(placeholder)
        self.error.hide()

    def accept(self) -> None:
        if not self.line.isModified():
            return
        self.line.setModified(False)
        try:
            self._commit(self.line.text())
        except InputError as error:
            self.line.setModified(True)  # the text is still not the network's
            self.error.setText(str(error))
            tint(self.error, self._view.theme.alarm)
            self.error.show()
        else:
            self.error.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.show_value(self._shown, self.line.placeholderText())
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.line.selectAll()
            event.ignore()
        else:
            event.ignore()
