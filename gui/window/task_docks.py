"""Lists the shortcut and the result panel of each task."""

from typing import NamedTuple

from core.model.tasks import TaskName
from gui.panels.panel import Panel
from gui.panels.paths import PathsPanel
from gui.panels.rounds import RoundsPanel
from gui.panels.served import ServedPanel


class TaskDock(NamedTuple):
    """A task's shortcut key, and the class of the panel that shows its result."""

    key: str
    panel: type[Panel]


TASK_DOCKS: dict[TaskName, TaskDock] = {
    "solve": TaskDock("F6", PathsPanel),
    "rounds": TaskDock("F7", RoundsPanel),
    "routable": TaskDock("F8", ServedPanel),
}
