"""The Inspector's small chart of a result's cost by kind."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from core.model.amounts import Amount, capped, magnitude, ratio
from core.model.wording import shortened
from core.reports.lines import cost_text
from gui.state.cost_sentences import real_costs
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label

_MOST_KINDS = 4
_LONGEST_CURRENCY = 10
_BAR_HEIGHT = 0.62  # of its row
_NARROWEST_BAR = 30  # pixels


class _Bar(QWidget):
    """A bar whose length is a share of its width."""

    def __init__(self) -> None:
        super().__init__()
        self.share, self.colour = 0.0, ""
        self.setMinimumWidth(_NARROWEST_BAR)

    def paintEvent(self, event: QPaintEvent) -> None:
        height = self.height() * _BAR_HEIGHT
        box = QRectF(0, (self.height() - height) / 2, max(self.width() * self.share, 1), height)
        with QPainter(self) as painter:
            painter.fillRect(box, QColor(self.colour))


class CostBreakdown(QWidget):
    """A bar for each kind of cost, with its name and its amount as text, and the total."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setAccessibleName("Cost by kind")
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 8, 0, 8)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        self.total, title = _cell(right=True), _cell("Cost")
        for column, label in ((0, title), (2, self.total)):
            font = label.font()
            font.setBold(True)
            label.setFont(font)
            grid.addWidget(label, 0, column)
        self.rows = [(_cell(), _Bar(), _cell(right=True)) for _ in range(_MOST_KINDS)]
        for number, row in enumerate(self.rows, 1):
            for column, widget in enumerate(row):
                grid.addWidget(widget, number, column)

    def refresh(self) -> bool:
        """Charts the result on show, and tells whether it has more than one kind of cost."""
        workspace, solving = self._workspace, self._workspace.solving
        # The old figures stay while new ones are on their way, so that the form does not jump.
        answer = solving.answer if solving.busy else solving.current
        costs = real_costs(answer) if answer and not workspace.view.step else {}
        if len(costs) < 2:
            return False
        largest, kinds = max(map(magnitude, costs.values())) or 1, list(costs.items())
        self.total.setText(self._text(sum(costs.values())))
        for number, row in enumerate(self.rows):
            for widget in row:
                widget.setVisible(number < len(kinds))
        theme = workspace.view.theme
        for (kind, cost), (name, bar, amount) in zip(kinds, self.rows):
            name.setText(kind)
            amount.setText(self._text(cost))
            bar.share = capped(ratio(magnitude(cost), largest))
            bar.colour = theme.good if cost < 0 else theme.accent
            bar.update()
        return True

    def _text(self, cost: Amount) -> str:
        currency = self._workspace.document.header.currency
        return cost_text(cost, shortened(" ".join(currency.split()), _LONGEST_CURRENCY))


def _cell(text: str = "", right: bool = False) -> QLabel:
    label = plain_label(text)
    label.setWordWrap(False)
    if right:
        label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return label
