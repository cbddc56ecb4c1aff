"""Lets Undo and Redo reach the network while a text field has the keyboard focus.

A field keeps those keys only while it holds typing that has not been entered yet.
"""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QDockWidget, QLineEdit, QWidget

_UNDO_AND_REDO = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class UndoKeys(QObject):
    """An event filter that stops unmodified text fields from taking Undo and Redo."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch)

    def _watch(self, before: QWidget | None, now: QWidget | None) -> None:
        if isinstance(now, QLineEdit | QAbstractSpinBox) and self._owns(now):
            now.installEventFilter(self)

    def _owns(self, field: QWidget) -> bool:
        """Tells whether a field is in the window or one of its floating docks, not in a dialog."""
        top = field.window()
        return top is self._window or (
            isinstance(top, QDockWidget) and top.parent() is self._window
        )

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        line = field if isinstance(field, QLineEdit) else field.findChild(QLineEdit)
        if line is None:
            return False
        if event.type() == QEvent.Type.KeyPress and event.text() == "\r" and line is not field:
            line.setModified(False)  # a spin box does not do this when its value is entered
        is_asked = event.type() == QEvent.Type.ShortcutOverride
        return is_asked and any(map(event.matches, _UNDO_AND_REDO)) and not line.isModified()
