"""Asks by how much all supplies and demands should grow in a what-if."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QDoubleSpinBox, QFormLayout, QWidget

from core.model.amounts import to_amount
from core.model.results import Routing
from core.reports.solve import headroom_text
from gui.state.solving import Solving
from gui.widgets.plain import plain_label

_FIRST_TRY = 10
_ABOUT = "Orders and pinned amounts grow too. The network stays as it is unless you keep this."
_ROUNDED = "Amounts are rounded to whole units, which can use up the headroom sooner."


class GrowthDialog(QDialog):
    """Asks for a percentage, and starts a what-if with that growth."""

    def __init__(self, solving: Solving, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("What If Supply and Demand Grow")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        what_if, form = solving.what_if, QFormLayout(self)
        answer = what_if.before if what_if else solving.current
        self.headroom = plain_label()
        if answer and isinstance(answer.result, Routing):
            self.headroom.setText(f"{headroom_text(answer.result).capitalize()}.")
            form.addRow(self.headroom)
        self.percent = QDoubleSpinBox(minimum=-99, maximum=10_000, decimals=1, suffix=" %")
        self.percent.setValue(float(what_if.growth) if what_if and what_if.growth else _FIRST_TRY)
        form.addRow("Supplies and demands grow by", self.percent)
        is_rounded = solving.snapshot().header.whole_units
        form.addRow(plain_label(f"{_ABOUT} {_ROUNDED}" if is_rounded else _ABOUT, muted=True))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        trying = buttons.addButton("Try", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)
        trying.setDefault(True)
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 56)
        self.accepted.connect(lambda: solving.try_growth(to_amount(f"{self.percent.value():.1f}")))
        self.percent.selectAll()
