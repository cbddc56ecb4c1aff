"""Solves the document in the worker, and holds the latest answer or the reason there is none."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Signal

from core import api
from core.model.errors import UnsplitError
from gui.state.answer import Answer
from gui.state.document import Document
from gui.state.worker import Job, Worker


@dataclass(frozen=True)
class Options:
    method: str = "dgg"
    side: str = "auto"
    paths_per_pair: int = 1


class Solving(QObject):
    answered = Signal()  # `answer` is another one, or None
    status_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.worker = Worker()
        self.options = Options()
        self.answer: Answer | None = None
        self.error: UnsplitError | None = None
        self.progress = ""
        self._revision = document.revision
        self.worker.replied.connect(self._receive)
        document.changed.connect(self._after_edit)
        document.replaced.connect(self._forget)

    @property
    def busy(self) -> bool:
        return self.worker.busy

    @property
    def out_of_date(self) -> bool:
        return self.answer is not None and self.answer.snapshot.revision != self._document.revision

    def solve(self) -> None:
        self.error, self.progress = None, "Starting"
        self.worker.run(Job(api.solve, self._document.snapshot(), vars(self.options), Answer))
        self.status_changed.emit()

    def stop(self) -> None:
        self.worker.stop()

    def _after_edit(self) -> None:
        if self._revision != self._document.revision:
            self._revision = self._document.revision
            self.worker.abandon()
            self.error = None
            self.status_changed.emit()

    def _forget(self) -> None:
        self.answer = None
        self.answered.emit()
        self._after_edit()

    def _receive(self, kind: str, value: Any) -> None:
        if kind == "progress":
            self.progress = value
        elif kind in ("better", "done"):
            self.answer = value
            self.answered.emit()
        elif kind == "failed":
            self.error, self.answer = value, None
            self.answered.emit()
        self.status_changed.emit()
