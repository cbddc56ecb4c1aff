"""A heading that shows or hides what follows it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton


class Disclosure(QToolButton):
    """A checkable heading whose arrow points down when it is open and right when it is closed."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.setText(text)
        self.setCheckable(True)
        self.setAutoRaise(True)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggled.connect(self._point)
        self._point(False)

    def _point(self, is_open: bool) -> None:
        self.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
