"""Which part of the answer is shown, and how."""

from PySide6.QtCore import QObject, Signal

from gui.state.answer import Traffic
from gui.state.solving import Solving
from gui.theme import LIGHT, Theme


class View(QObject):
    changed = Signal()
    theme_changed = Signal()

    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self._solving = solving
        self.theme = LIGHT
        self.mode = "paths"
        self.show_bottleneck = False
        solving.answered.connect(self.changed)

    @property
    def traffic(self) -> Traffic | None:
        answer = self._solving.answer
        return answer.traffic if answer else None

    def set_mode(self, mode: str) -> None:
        self.mode = mode
        self.changed.emit()

    def set_show_bottleneck(self, show: bool) -> None:
        self.show_bottleneck = show
        self.changed.emit()

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.theme_changed.emit()
        self.changed.emit()
