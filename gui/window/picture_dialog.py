"""Asks what an exported picture should show."""

from typing import Literal

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

Subject = Literal["whole", "view", "steps"]
_SUBJECTS: dict[Subject, str] = {
    "whole": "The &whole network",
    "view": "What is in &view",
    "steps": "Every &step of the algorithm, a page for each",
}


class PictureDialog(QDialog):
    """Asks for a picture's subject and background, and emits `chosen`."""

    chosen = Signal(str, bool)  # the subject, and whether the picture is dark

    def __init__(self, parent: QWidget, has_steps: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export a Picture")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        layout = QVBoxLayout(self)
        self.subjects = {subject: QRadioButton(text) for subject, text in _SUBJECTS.items()}
        for button in self.subjects.values():
            layout.addWidget(button)
        self.subjects["whole"].setChecked(True)
        self.subjects["steps"].setVisible(has_steps)
        self.dark = QCheckBox("On a &dark background")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export = buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._choose)
        buttons.rejected.connect(self.reject)
        layout.addSpacing(6)
        layout.addWidget(self.dark)
        layout.addWidget(buttons)

    def _choose(self) -> None:
        subject = next(name for name, button in self.subjects.items() if button.isChecked())
        is_dark = self.dark.isChecked()
        self.hide()
        self.chosen.emit(subject, is_dark)
        self.accept()
