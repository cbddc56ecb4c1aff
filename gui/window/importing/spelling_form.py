"""The import dialog's form for the choices that apply to the whole file."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from core.formats.reading.choices import Choices
from gui.widgets.plain import named

_SETTINGS = {
    "positive": (
        "Positive means",
        {"": "As the name says", "supply": "Supply", "demand": "Demand"},
    ),
    "decimal": ("Decimal mark", {"": "As the numbers show", ".": "Point", ",": "Comma"}),
    "encoding": (
        "Encoding",
        {
            "": "Detect",
            "cp1252": "Western",
            "cp1250": "Central European",
            "cp1251": "Cyrillic",
            "cp850": "DOS Western",
            "mac_roman": "Mac Western",
            "cp932": "Japanese",
            "gb18030": "Chinese",
        },
    ),
}


class SpellingForm(QWidget):
    """Sets the sign convention, decimal mark, encoding, units and handling of links."""

    chosen = Signal(str, object)  # a field of `Choices`, and its value

    def __init__(self, choices: Choices) -> None:
        super().__init__()
        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(4)
        self.boxes = {option: self._box(option, getattr(choices, option)) for option in _SETTINGS}
        self.units = named(QLineEdit(placeholderText="such as kg=0.001"), "Convert units")
        self.units.setText(" ".join(f"{unit}={factor}" for unit, factor in choices.units.items()))
        self.units.editingFinished.connect(self._convert)
        form.addRow("Convert units", self.units)
        form.setRowVisible(self.units, bool(choices.units))
        self.two_way = self._check_box("two_way", "Each link runs both ways", choices.two_way)
        self.add_nodes = self._check_box(
            "add_nodes", "Add nodes that only arcs name", choices.add_nodes
        )

    def ask_for_units(self) -> None:
        self._form.setRowVisible(self.units, True)
        self.units.setFocus()

    def _box(self, option: str, chosen: str | None) -> QComboBox:
        label, values = _SETTINGS[option]
        box = named(QComboBox(), label)
        for value, text in values.items():
            box.addItem(text, value)
        box.setCurrentIndex(max(box.findData(chosen or ""), 0))
        box.activated.connect(lambda: self.chosen.emit(option, box.currentData() or None))
        self._form.addRow(label, box)
        return box

    def _check_box(self, option: str, text: str, is_on: bool) -> QCheckBox:
        box = QCheckBox(text)
        box.setChecked(is_on)
        box.clicked.connect(lambda on: self.chosen.emit(option, on))
        self._form.addRow(box)
        return box

    def _convert(self) -> None:
        if self.units.isModified():
            self.units.setModified(False)
            entries = self.units.text().replace(" =", "=").replace("= ", "=").split()
            self.chosen.emit("units", dict(entry.partition("=")[::2] for entry in entries))
