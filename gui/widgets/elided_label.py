"""A label that wraps, and ends in an ellipsis where it runs out of lines."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel

_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter


class ElidedLabel(QLabel):
    """A plain-text label that drops the last words when its text does not fit its height."""

    def __init__(self) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.PlainText)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._fits(self.text()):
            super().paintEvent(event)
            return
        words = self.text()[:1000].split(" ")
        while words and not self._fits(f"{' '.join(words)} …"):
            words.pop()
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), _WRAPPED, f"{' '.join(words)} …")

    def _fits(self, text: str) -> bool:
        room = self.contentsRect()
        needed = self.fontMetrics().boundingRect(QRect(0, 0, room.width(), 0), _WRAPPED, text)
        return needed.height() <= room.height()
