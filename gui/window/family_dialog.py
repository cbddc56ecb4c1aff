"""Asks for the parameters of a generated network."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from core import families
from core.model.errors import InputError
from core.model.network import Network
from gui.widgets.plain import named, plain_label


class Family(NamedTuple):
    """A generator of networks, with its description and its integer parameters."""

    make: Callable[..., Network]
    description: str
    parameters: dict[str, tuple[int, int, int]]  # the least, the usual and the most


FAMILIES = {
    "Tightness": Family(
        families.tightness,
        "Split flow fits and each sink has k + 1 sources, yet every unsplit routing exceeds a "
        "capacity by 1 − (k + 1)/q.",
        {"Sinks, q": (3, 6, 200), "Shared sources, k": (0, 2, 198)},
    ),
    "Cost of Confluence": Family(
        families.cost_of_confluence,
        "A routing fits, but the rounding from the sinks, whose paths never part once they have "
        "met, exceeds a capacity by 1 − 1/q.",
        {"Sources, q": (2, 4, 1000)},
    ),
    "Random": Family(
        families.random_network,
        "A mesh of two-way links. The same numbers always give the same network.",
        {
            "Nodes": (2, 24, 30_000),
            "Sources": (1, 2, 5000),
            "Sinks": (1, 7, 20_000),
            "Seed": (0, 1, 10**9),
        },
    ),
}


class FamilyDialog(QDialog):
    """Asks for a generator's parameters, and emits `made` with the network."""

    made = Signal(object)

    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"New Network: {name}")
        self.setMinimumWidth(380)
        self._family = FAMILIES[name]
        form = QFormLayout(self)
        form.addRow(plain_label(self._family.description))
        self.boxes = []
        for label, (least, usual, most) in self._family.parameters.items():
            self.boxes.append(named(QSpinBox(minimum=least, maximum=most), label))
            self.boxes[-1].setValue(usual)
            form.addRow(label, self.boxes[-1])
        self.error = plain_label()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self._make)
        buttons.rejected.connect(self.reject)
        form.addRow(self.error)
        form.addRow(buttons)
        self.finished.connect(self.deleteLater)

    def _make(self) -> None:
        try:
            network = self._family.make(*(box.value() for box in self.boxes))
        except InputError as error:
            self.error.setText(f"Not possible: {error}.")
            return
        self.accept()
        self.made.emit(network)
