"""Solves the document in the worker, and holds the latest answer or the reason there is none."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from core import running
from core.model.errors import UnsplitError
from core.model.plan import Plan
from core.model.results import Routing
from core.model.settings import Settings, changed
from core.model.tasks import TaskName
from gui.state import commands
from gui.state.answer import Answer
from gui.state.document import Document
from gui.state.snapshot import Snapshot
from gui.state.what_if import WhatIf
from gui.state.worker import Job, News, Worker

_HOLD_MS = 45  # a first result is not shown if a better one follows this soon
_MOST_ARCS_WITHOUT_PAUSE = 3000
_PAUSE_MS = 500


class Solving(QObject):
    answered = Signal()  # `answer` is another one, or None
    status_changed = Signal()
    settings_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.worker = Worker()
        self.live = True
        self.what_if: WhatIf | None = None
        self.answer: Answer | None = None
        self.error: UnsplitError | None = None
        self.progress = ""
        self._revision = document.revision
        self._settings = self.settings
        self._time_limit = 0.0  # of the latest run
        self._held: Answer | None = None
        self._hold = QTimer(self, singleShot=True, interval=_HOLD_MS)
        self._hold.timeout.connect(self._show_held)
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self.solve)
        self.worker.replied.connect(self._receive)
        document.changed.connect(self._after_edit)
        document.replaced.connect(self._forget)

    @property
    def settings(self) -> Settings:
        return self._document.header.settings

    @property
    def busy(self) -> bool:
        return self.worker.busy or self._soon.isActive()

    @property
    def out_of_date(self) -> bool:
        return self.answer is not None and self.answer.snapshot.revision != self._document.revision

    @property
    def current(self) -> Answer | None:
        return None if self.out_of_date else self.answer

    def set_settings(self, **values: Any) -> None:
        self._document.commit(commands.set_settings(self._document, **values))

    def set_live(self, live: bool) -> None:
        self.live = live
        self.settings_changed.emit()
        if not self.current:
            self._solve_if_live()

    def solve(self, time_limit: float | None = None) -> None:
        last = self.answer and self.answer.result
        # After a change of capacity or cost, the routes move only if that is better.
        start = Plan("solve", (last.paths,)) if isinstance(last, Routing) else None
        self._time_limit = time_limit or self.settings.time_limit
        snapshot = self._snapshot()
        settings = changed(self.settings, time_limit=self._time_limit)
        snapshot = replace(snapshot, header=replace(snapshot.header, settings=settings))
        self._run(Job(partial(running.answer, start=start), snapshot, Answer))

    def search_longer(self) -> None:
        self.solve(4 * max(self._time_limit, 1))

    def start_task(self, task: TaskName) -> None:
        self.set_settings(task=task)
        self.solve()

    def walk_through(self) -> None:
        self._run(Job(running.walkthrough, self._snapshot(), Answer))

    def try_closing(self, nodes: frozenset[int], arcs: frozenset[int]) -> None:
        """Solves with these closed too, without editing the document."""
        what_if = self.what_if or WhatIf(self.current)
        self.what_if = replace(what_if, nodes=what_if.nodes | nodes, arcs=what_if.arcs | arcs)
        self._present(None)
        self.solve()

    def end_what_if(self) -> None:
        if what_if := self.what_if:
            self.what_if = self.error = None
            self._abandon()
            self._present(what_if.before)
            if not what_if.before or what_if.before.result.task != self.settings.task:
                self._solve_if_live()

    def stop(self) -> None:
        self._soon.stop()
        self.worker.stop()
        self.status_changed.emit()

    def close(self) -> None:
        self._abandon()
        self.worker.close()

    def _snapshot(self) -> Snapshot:
        return self.what_if.applied(self._document) if self.what_if else self._document.snapshot()

    def _run(self, job: Job) -> None:
        self._abandon()
        self.error, self.progress = None, "Starting"
        self.worker.run(job)
        self._hold.start()
        self.status_changed.emit()

    def _abandon(self) -> None:
        self._soon.stop()
        self._held = None
        self.worker.abandon()

    def _solve_if_live(self) -> None:
        document = self._document
        if self.live and document.demand and document.arc_count:
            self.progress = "Starting"
            self._soon.start(_PAUSE_MS if document.arc_count > _MOST_ARCS_WITHOUT_PAUSE else 0)
        self.status_changed.emit()

    def _after_edit(self) -> None:
        if self._settings != self.settings:
            self._settings = self.settings
            self.settings_changed.emit()
            self._solve_if_live()
        if self._revision != self._document.revision:
            self._revision = self._document.revision
            self._abandon()
            self.error = None
            if self.what_if:
                self.what_if = None
                self._present(None)
            self._solve_if_live()

    def _forget(self) -> None:
        self._settings = self.settings
        self.settings_changed.emit()
        self._revision = self._document.revision
        self.what_if = self.error = None
        self._abandon()
        self._present(None)

    def _present(self, answer: Answer | None) -> None:
        self.answer, self._held = answer, None
        self.answered.emit()
        self.status_changed.emit()

    def _show_held(self) -> None:
        if self._held:
            self._present(self._held)

    def _receive(self, kind: News, value: Any) -> None:
        if kind == "better" and self._hold.isActive():
            self._held = value
        elif kind in ("better", "done"):
            self._present(value)
        elif kind == "failed":
            self.error = value
            self._present(None)
        else:
            self.progress = value or ""
            self.status_changed.emit()
