"""Solves the document in the worker, and holds the latest answer or the reason there is none."""

from dataclasses import replace
from functools import partial
from typing import Any, Literal

from PySide6.QtCore import QObject, QTimer, Signal

from core import running
from core.model.amounts import Amount
from core.model.errors import UnsplitError
from core.model.plan import Plan
from core.model.results import Path, Result
from core.model.settings import Settings, changed, question
from core.model.tasks import TaskName
from core.plans import restored_or_solved
from gui.state import commands
from gui.state.answer import Answer
from gui.state.document import Document, Edit
from gui.state.kept import KeptPlan
from gui.state.snapshot import Snapshot
from gui.state.what_if import WhatIf
from gui.state.worker import Job, News, Worker

_HOLD_MS = 45  # a first result is not shown if a better one follows this soon
_MOST_ITEMS_WITHOUT_PAUSE = 3000  # arcs and orders
_PAUSE_MS = 500
_LONGER = 4


# A plan is what the user keeps. A trial is a what-if or a walkthrough, and leaves the plan alone.
_Purpose = Literal["opening", "plan", "trial"]


def _answer_after(earlier: KeptPlan | None, snapshot: Snapshot, result: Result) -> Answer:
    return Answer(snapshot, result, earlier.carried if earlier else None)


class Solving(QObject):
    """Decides when to solve, and holds the latest answer or error and any what-if."""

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
        self._revision, self._settings = document.revision, self.settings
        self._purpose: _Purpose = "plan"  # of the latest run
        self._time_limit = 0.0
        self._set_aside: KeptPlan | None = None  # to compare a fresh plan with
        self._held: Answer | None = None
        self._hold = QTimer(self, singleShot=True, interval=_HOLD_MS)
        self._hold.timeout.connect(self._show_held)
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self.solve)
        self.worker.replied.connect(self._receive)
        document.changed.connect(self._after_edit)
        document.renamed.connect(self._after_renaming)
        document.replaced.connect(self._forget)

    @property
    def settings(self) -> Settings:
        return self._document.header.settings

    @property
    def busy(self) -> bool:
        return self.worker.busy or self._soon.isActive()

    @property
    def out_of_date(self) -> bool:
        return self.answer is not None and not self._answers_document(self.answer)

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

    def open(self, result: Result | None) -> None:
        """Shows the result that a file holds, or else has its plan assessed, or else solves."""
        snapshot = self._document.snapshot()
        if result and result.task == self.settings.task:
            self._purpose = "opening"
            self._accept(Answer(snapshot, result), finished=True)
        elif self._document.has_demand:
            self._run(Job(restored_or_solved, snapshot, Answer, self._document.plan), "opening")

    def solve(self, time_limit: float | None = None) -> None:
        """Starts solving, with the plan as a warm start."""
        self._time_limit = time_limit or self.settings.time_limit
        snapshot = self.snapshot()
        settings = changed(self.settings, time_limit=self._time_limit)
        snapshot = replace(snapshot, header=replace(snapshot.header, settings=settings))
        plan = self._document.plan
        job = Job(running.answer, snapshot, partial(_answer_after, plan or self._set_aside), plan)
        self._run(job, "trial" if self.what_if else "plan")

    def solve_afresh(self) -> None:
        """Drops the plan as an undoable edit, and solves without a warm start."""
        self._set_aside = self._document.plan
        self._document.commit(Edit("Solve afresh", drops_plan=True))
        self.solve()
        self._set_aside = None

    def search_longer(self) -> None:
        self.solve(_LONGER * max(self._time_limit, self.settings.time_limit, 1))

    def start_task(self, task: TaskName, objective: str | None = None) -> None:
        """Switches to a task, and returns to its plan and that plan's method if it has one."""
        kept = self._document.plans.get(task)
        is_other = task != self.settings.task
        method = kept.snapshot.header.settings.method if kept and is_other else None
        self.set_settings(task=task, method=method, objective=objective)
        self.show_plan()

    def show_plan(self) -> None:
        if self.what_if or not self._present_plan():
            self.solve()

    def walk_through(self) -> None:
        self._run(Job(running.walkthrough, self.snapshot(), Answer), "trial")

    def try_closing(self, nodes: frozenset[int], arcs: frozenset[int]) -> None:
        """Solves with these closed too, without editing the document."""
        what_if = self.what_if or WhatIf()
        what_if = replace(what_if, open_sites=what_if.open_sites - nodes)
        self.try_out(replace(what_if, nodes=what_if.nodes | nodes, arcs=what_if.arcs | arcs))

    def try_out(self, what_if: WhatIf) -> None:
        self._begin(what_if)
        self.solve()

    def try_growth(self, percent: Amount) -> None:
        what_if = replace(self.what_if or WhatIf(), growth=percent)
        if percent or what_if.closes_something or what_if.decides_on_sites:
            self.try_out(what_if)
        else:
            self.end_what_if()

    def show_what_if(self, what_if: WhatIf, paths: tuple[Path, ...]) -> None:
        """Shows a what-if with these paths, or solves it if they are not a routing of it."""
        self._begin(what_if)
        snapshot = self.snapshot()
        start = KeptPlan(snapshot, Plan("solve", (paths,)))
        prepare = partial(_answer_after, self._document.plan)
        self._run(Job(restored_or_solved, snapshot, prepare, start), "trial")

    def _begin(self, what_if: WhatIf) -> None:
        before = what_if.before or (self.what_if.before if self.what_if else self.current)
        self.what_if = replace(what_if, before=before)
        self._present(None)

    def end_what_if(self) -> None:
        if self.what_if:
            self._start_over()

    def keep_what_if(self) -> None:
        """Makes the edit that the what-if previewed, and goes on from the routing it showed."""
        if what_if := self.what_if:
            preview = self.current
            self._document.commit(what_if.edit(self._document))
            self.end_what_if()
            if preview:
                self._document.keep(KeptPlan(preview.snapshot, KeptPlan.of(preview).plan))
            self.solve()

    def stop(self) -> None:
        self._soon.stop()
        self.worker.stop()
        self.status_changed.emit()

    def close(self) -> None:
        self._abandon()
        self.worker.close()

    def _answers_document(self, answer: Answer) -> bool:
        return answer.snapshot.asks_the_same(self._document.revision, self._document.header)

    def snapshot(self) -> Snapshot:
        """Returns a snapshot of the network being solved, with any what-if applied."""
        return self.what_if.applied(self._document) if self.what_if else self._document.snapshot()

    def _run(self, job: Job, purpose: _Purpose) -> None:
        self._abandon()
        self._purpose, self.error, self.progress = purpose, None, "Starting"
        self.worker.run(job)
        self._hold.start()
        self.status_changed.emit()

    def _abandon(self) -> None:
        self._soon.stop()
        self._held = None
        self.worker.abandon()

    def _solve_if_live(self) -> None:
        document = self._document
        if self.live and document.has_demand and document.arc_count:
            self.progress = "Starting"
            size = document.arc_count + document.orders.count
            self._soon.start(_PAUSE_MS if size > _MOST_ITEMS_WITHOUT_PAUSE else 0)
        self.status_changed.emit()

    def _after_edit(self) -> None:
        revision, settings = self._revision, self._settings
        self._revision, self._settings = self._document.revision, self.settings
        if settings != self.settings:
            self.settings_changed.emit()
        if revision != self._revision:
            self._start_over()
        elif self.what_if and settings != self.settings:
            self.solve()
        elif question(settings) != question(self.settings):
            self._start_over()
        elif settings != self.settings and not (self.current and self.current.result.optimal):
            self._solve_if_live()

    def _after_renaming(self) -> None:
        """Recomputes the steps or the error, since their sentences contain the old names."""
        if self.current and self.current.steps:
            self.walk_through()
        elif self.error:
            self.solve()

    def _start_over(self) -> None:
        """Drops what was under way, and shows the plan that goes with the document."""
        self._abandon()
        previewed, self.what_if, self.error = self.what_if, None, None
        if self._present_plan():
            return
        if previewed:
            self._present(None)
        self._solve_if_live()

    def _present_plan(self) -> bool:
        """Shows the plan, and tells whether it is current with no search left to resume."""
        kept = self._document.plan
        if not kept or not kept.answer:
            return False
        is_current = self._answers_document(kept.answer)
        if is_current:
            self._abandon()
            self.error = None
        if kept.answer is not self.answer:
            self._present(kept.answer)
        self.status_changed.emit()
        return is_current and kept.finished

    def _forget(self) -> None:
        self._revision, self._settings = self._document.revision, self.settings
        self._time_limit = 0.0
        self.settings_changed.emit()
        self.what_if = self.error = None
        self._abandon()
        self._present(None)

    def _present(self, answer: Answer | None) -> None:
        self.answer, self._held = answer, None
        self.answered.emit()
        self.status_changed.emit()

    def _accept(self, answer: Answer, finished: bool) -> None:
        if self._purpose != "trial":
            self._document.keep(KeptPlan.of(answer, finished), self._purpose == "opening")
        self._present(answer)

    def _show_held(self) -> None:
        if self._held:
            self._accept(self._held, finished=False)

    def _receive(self, kind: News, value: Any) -> None:
        if kind == "better" and self._hold.isActive():
            self._held = value
        elif kind in ("better", "done"):
            self._accept(value, finished=kind == "done")
        elif kind == "failed":
            self.error = value
            self._present(None)
        else:
            self.progress = value or ""
            self.status_changed.emit()
