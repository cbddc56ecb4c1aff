"""The base class of the verdict bar and the notice bar."""

from collections.abc import Sequence
from itertools import zip_longest

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QWidget

from gui.state.notices import Offer
from gui.state.view import View
from gui.theme import blend
from gui.widgets.elided_label import ElidedLabel
from gui.widgets.plain import plain_tip

_MOST_OFFERS = 3
_TINT = 0.13
_EDGE = 5  # pixels


class OfferBar(QWidget):
    """A tinted bar with up to two lines of text, and buttons for the next steps."""

    def __init__(self, view: View, name: str) -> None:
        super().__init__()
        self._view, self._colour = view, view.theme.muted
        self._offers: Sequence[Offer] = ()
        self.label = ElidedLabel()
        self.label.setAccessibleName(name)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.buttons = [QPushButton() for _ in range(_MOST_OFFERS)]
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(14, 1, 6, 1)
        self.row.addWidget(self.label, 1)
        for number, button in enumerate(self.buttons):
            button.clicked.connect(lambda _, n=number: self._offers[n].take())
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self.row.addWidget(button)
        # A steady height, so that the drawing does not jump as the text changes.
        self.setFixedHeight(self.fontMetrics().lineSpacing() * 2 + 6)

    def say(self, text: str, colour: str, offers: Sequence[Offer], more: str = "") -> None:
        """Shows a text with the first few offers. The tooltip has the whole text and `more`."""
        self._colour, self._offers = colour, offers[:_MOST_OFFERS]
        self.label.setText(text)
        self.label.setToolTip(plain_tip(text, more))
        for button, offer in zip_longest(self.buttons, self._offers):
            button.setVisible(offer is not None)
            button.setText(offer.text if offer else "")
            button.setToolTip(offer.tip if offer else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(
                self.rect(), QColor(blend(self._colour, self._view.theme.paper, _TINT))
            )
            painter.fillRect(0, 0, _EDGE, self.height(), QColor(self._colour))
