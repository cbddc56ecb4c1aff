"""The bar above the drawing that shows the verdict."""

from itertools import zip_longest

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QSizePolicy, QWidget

from gui.state.verdict import judge
from gui.state.workspace import Workspace
from gui.theme import blend
from gui.widgets.elided_label import ElidedLabel
from gui.widgets.plain import plain_tip

_MOST_OFFERS = 3


class VerdictBar(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.label = ElidedLabel()
        self.label.setAccessibleName("Result")
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.progress.setFixedSize(44, 8)
        self.progress.setAccessibleName("Solving")
        self.buttons = [QPushButton() for _ in range(_MOST_OFFERS)]
        layout = QHBoxLayout(self)
        layout.setContentsMargins(14, 2, 8, 2)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.progress)
        for number, button in enumerate(self.buttons):
            button.clicked.connect(lambda _, n=number: self.verdict.offers[n].take())
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            layout.addWidget(button)
        # A steady height, so that the drawing does not jump as the verdict changes.
        self.setFixedHeight(self.fontMetrics().lineSpacing() * 2 + 12)
        for signal in (workspace.solving.status_changed, workspace.view.changed):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.verdict = verdict = judge(self._workspace)
        self.label.setText(verdict.text)
        self.label.setToolTip(plain_tip(verdict.text, verdict.details))
        self.progress.setToolTip(self._workspace.solving.progress)
        self.progress.setVisible(self._workspace.solving.busy)
        for button, offer in zip_longest(self.buttons, verdict.offers[:_MOST_OFFERS]):
            button.setVisible(offer is not None)
            button.setText(offer.text if offer else "")
            button.setToolTip(offer.tip if offer else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.verdict.colour
        with QPainter(self) as painter:
            painter.fillRect(
                self.rect(), QColor(blend(colour, self._workspace.view.theme.paper, 0.13))
            )
            painter.fillRect(0, 0, 5, self.height(), QColor(colour))
