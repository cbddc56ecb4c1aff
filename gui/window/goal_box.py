"""The toolbar's list of goals: the one place where the task and its objective are chosen."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox

from core.model.settings import OBJECTIVE
from core.model.tasks import TASKS, TaskName
from gui.state.solving import Solving


class GoalBox(QComboBox):
    """A drop-down list of each objective for routing all demand, and then of each other task."""

    chosen = Signal(str, object)  # the task, and its objective or None

    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self._solving = solving
        self._goals: dict[int, tuple[TaskName, str | None]] = {}  # by row
        self.setAccessibleName(OBJECTIVE.label)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the drawing
        for objective, choice in OBJECTIVE.choices.items():
            self._add(choice.title, choice.tip, "solve", objective)
        self.insertSeparator(self.count())
        for task in TASKS:
            if not OBJECTIVE.applies_to(task):
                self._add(task.title, task.purpose.capitalize(), task.name, None)
        self.setMaxVisibleItems(self.count())
        self.activated.connect(lambda row: self.chosen.emit(*self._goals[row]))
        solving.settings_changed.connect(self._show_goal)
        self._show_goal()

    def _add(self, title: str, tip: str, task: TaskName, objective: str | None) -> None:
        row = self.count()
        self._goals[row] = task, objective
        self.addItem(title)
        self.setItemData(row, tip, Qt.ItemDataRole.ToolTipRole)

    def _show_goal(self) -> None:
        settings = self._solving.settings
        for row, (task, objective) in self._goals.items():
            if task == settings.task and objective in (None, settings.objective):
                self.setCurrentIndex(row)
        self.setToolTip(self.currentData(Qt.ItemDataRole.ToolTipRole))
