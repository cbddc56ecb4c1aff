"""Runs work beside the main solver, in a process that lives only as long as the work does."""

from typing import Any

from PySide6.QtCore import QObject, Signal

from core.model.wording import without_flags
from gui.state.worker import Job, News, Worker


class SideJob(QObject):
    """The base of background jobs. A subclass calls `_run`, and receives results in `_take`."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.progress = self.failure = ""
        self._worker = Worker()
        self._worker.replied.connect(self._receive)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def stop(self) -> None:
        """Stops the job, and keeps what it has found."""
        self._worker.stop()

    def close(self) -> None:
        self._worker.close()

    def _run(self, job: Job) -> None:
        self.progress, self.failure = "Starting", ""
        self._worker.run(job)
        self.changed.emit()

    def _take(self, found: Any, is_final: bool) -> None:
        raise NotImplementedError

    def _receive(self, kind: News, value: Any) -> None:
        if kind in ("better", "done"):
            self._take(value, is_final=kind == "done")
        elif kind == "progress":
            self.progress = value
        elif kind == "failed":
            self.failure = without_flags(str(value))
        if not self.busy:
            self.close()
        self.changed.emit()
