"""Makes and updates the control for each kind of option."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QSpinBox

from core.model.options import ChoiceOption, Option, WholeOption
from core.model.tasks import Task
from gui.widgets.plain import drop_down, named

OptionBox = QComboBox | QSpinBox | QDoubleSpinBox
_ANY_WHOLE = range(10**9)
_SECONDS_IN_A_DAY = 86_400


def option_box(option: Option, chosen: Callable[[Any], None]) -> OptionBox:
    """Returns the control for an option. `chosen` is called with each value that the user picks."""
    if isinstance(option, ChoiceOption):
        choices = drop_down(option.label, 10)
        choices.activated.connect(lambda row: chosen(choices.itemData(row)))
        return choices
    box: QSpinBox | QDoubleSpinBox
    if isinstance(option, WholeOption):
        within = option.within or _ANY_WHOLE
        box = QSpinBox(minimum=within[0], maximum=within[-1])
    else:
        box = QDoubleSpinBox(minimum=0, maximum=_SECONDS_IN_A_DAY, decimals=1, suffix=" s")
    box.setKeyboardTracking(False)
    box.valueChanged.connect(chosen)
    return named(box, option.label)


def show_value(box: OptionBox, option: Option, value: Any, task: Task) -> None:
    """Shows a value in an option's control without reporting it as the user's choice."""
    box.blockSignals(True)
    if isinstance(box, QComboBox):
        if isinstance(option, ChoiceOption):
            _list_choices(box, option, task)
        box.setCurrentIndex(box.findData(value))
        box.setToolTip(box.currentData(Qt.ItemDataRole.ToolTipRole))
    else:
        box.setValue(value if value < box.maximum() else box.maximum())  # type: ignore[arg-type]
    box.blockSignals(False)


def _list_choices(box: QComboBox, option: ChoiceOption, task: Task) -> None:
    choices = option.choices_for(task)
    if [box.itemData(row) for row in range(box.count())] == list(choices):
        return
    box.clear()
    for row, (value, choice) in enumerate(choices.items()):
        box.addItem(choice.title, value)
        box.setItemData(row, choice.tip, Qt.ItemDataRole.ToolTipRole)
