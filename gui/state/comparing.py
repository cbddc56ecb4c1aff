"""Runs the comparison of methods for the window."""

from typing import Any

from core.comparison import Outcome, compare
from gui.state.document import Document
from gui.state.side_job import SideJob
from gui.state.worker import Job


class Comparing(SideJob):
    """A background job that solves with each method. An edit to the problem discards it."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._revision = document, document.revision
        self.outcomes: list[Outcome] = []
        document.changed.connect(self._drop_if_outdated)
        document.replaced.connect(self._drop_if_outdated)

    def start(self) -> None:
        self.outcomes, self._revision = [], self._document.revision
        self._run(Job(compare, self._document.snapshot(), lambda _, found: found))

    def _take(self, found: Any, is_final: bool) -> None:
        self.outcomes = found

    def _drop_if_outdated(self) -> None:
        if self.progress and self._revision != self._document.revision:
            self.close()
            self.outcomes, self.progress = [], ""
            self.changed.emit()
