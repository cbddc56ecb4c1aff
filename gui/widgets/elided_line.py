"""A text field that ends a long text in an ellipsis while it is not being edited."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit, QStyle, QStyleOptionFrame, QToolTip

from gui.widgets.plain import plain_tip

_INSET = 4  # pixels between the frame and the text


class ElidedLine(QLineEdit):
    """A line edit that elides its text while it lacks the focus, and shows it all in a tooltip."""

    def shown_text(self) -> str:
        if self.hasFocus():
            return self.text()
        room = self.width() - 2 * _INSET
        return self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, room)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (shown := self.shown_text()) == self.text():
            super().paintEvent(event)
            return
        frame = QStyleOptionFrame()
        self.initStyleOption(frame)
        with QPainter(self) as painter:
            self.style().drawPrimitive(
                QStyle.PrimitiveElement.PE_PanelLineEdit, frame, painter, self
            )
            place = self.rect().adjusted(_INSET, 0, 0, 0)
            painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, shown)

    def event(self, event: QEvent) -> bool:
        is_tip = event.type() == QEvent.Type.ToolTip
        if is_tip and isinstance(event, QHelpEvent) and self.shown_text() != self.text():
            QToolTip.showText(event.globalPos(), plain_tip(self.text()), self)
            return True
        return super().event(event)
