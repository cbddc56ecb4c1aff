"""Which part of the answer is shown, and how."""

from collections.abc import Sequence
from typing import Any, Literal

from PySide6.QtCore import QObject, Signal

from core.model.steps import Step
from gui.state.answer import Traffic
from gui.state.solving import Solving
from gui.theme import LIGHT, Theme

ViewMode = Literal["paths", "congestion", "flow", "changes"]


class View(QObject):
    changed = Signal()
    theme_changed = Signal()

    def __init__(self, solving: Solving) -> None:
        super().__init__()
        self._solving = solving
        self.theme = LIGHT
        self.mode: ViewMode = "paths"
        self.show_bottleneck = False
        self.round_number = 0
        self.step_number = 0
        self.only_node: int | None = None  # the source or sink whose paths alone are shown
        solving.answered.connect(self._follow_answer)

    @property
    def traffic(self) -> Traffic | None:
        answer = self._solving.answer
        return answer.traffic(self.round_number) if answer else None

    @property
    def step(self) -> Step | None:
        answer = self._solving.current
        return answer.steps[self.step_number] if answer and answer.steps else None

    def shown_paths(self, traffic: Traffic) -> Sequence[int]:
        if self.only_node is None:
            return range(len(traffic.paths))
        return [number for number, pair in enumerate(traffic.pairs) if self.only_node in pair]

    def set(self, **changes: Any) -> None:
        if any(getattr(self, name) != value for name, value in changes.items()):
            for name, value in changes.items():
                setattr(self, name, value)
            self.changed.emit()

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.theme_changed.emit()
        self.changed.emit()

    def start_over(self) -> None:
        mode = "congestion" if self.mode == "congestion" else "paths"  # others are for a moment
        self.set(mode=mode, round_number=0, only_node=None, show_bottleneck=False)

    def _follow_answer(self) -> None:
        if answer := self._solving.answer:
            self.round_number = min(self.round_number, len(answer.parts) - 1)
            if self.only_node not in answer.terminals:
                self.only_node = None
        self.step_number = 0
        self.changed.emit()
