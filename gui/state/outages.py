"""Runs the outage study for the window, and shows one of its cases on the drawing."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal

from core.model.closures import Failing
from core.model.outages import Case, Outages
from core.model.plan import Plan
from core.outage_study import SECONDS_FOR_A_CASE, outages
from core.reports.outages import WorstLoads
from gui.state.document import Document
from gui.state.side_job import SideJob
from gui.state.snapshot import Snapshot
from gui.state.solving import Solving
from gui.state.view import View, ViewMode
from gui.state.what_if import WhatIf
from gui.state.worker import Job


class OutageStudy(SideJob):
    """A background job that studies outages. Cases stay in arrival order, so their indices hold."""

    case_shown = Signal(object)  # the slots of the arcs that it closes or changes

    def __init__(self, document: Document, solving: Solving, view: View) -> None:
        super().__init__()
        self._document, self._solving, self._view = document, solving, view
        self.of: Failing = "links"
        self.seconds_for_a_case = SECONDS_FOR_A_CASE
        self.result: Outages | None = None
        self.worst_loads: WorstLoads | None = None
        self.snapshot: Snapshot = document.snapshot()
        self.shown: int | None = None
        self._plan: Plan | None = None
        self._awaits_plan = False
        self._mode_before: ViewMode = "paths"
        solving.status_changed.connect(self._follow_solver)
        document.changed.connect(self._drop_if_outdated)
        document.plan_changed.connect(self._drop_if_outdated)
        document.replaced.connect(self._forget)

    @property
    def busy(self) -> bool:
        return self._awaits_plan or super().busy

    @property
    def current(self) -> Outages | None:
        """The result, or None if the network or its plan has changed since."""
        return self.result if self._is_about_the_document() else None

    def start(self) -> None:
        """Starts the study once the solver has finished, since each case repairs the final plan."""
        solving = self._solving
        self._forget()
        solving.end_what_if()
        if solving.settings.task != "solve" or not (solving.current or solving.busy):
            solving.start_task("solve")
        self._awaits_plan, self.progress = True, "Waiting for the plan"
        self._follow_solver()
        self.changed.emit()

    def stop(self) -> None:
        self._awaits_plan = False
        super().stop()
        self.changed.emit()

    def show(self, number: int) -> None:
        """Shows the case with this index on the drawing, as a what-if."""
        if not (study := self.current):
            return
        case, view = study.cases[number], self._view
        if self.shown is None:
            self._mode_before = view.mode
        paths = () if case.fit == "cut-off" else case.routing(study.paths)
        self._solving.show_what_if(WhatIf.of(case, self.snapshot), paths)
        self.shown = number
        view.set(mode="changes", focus=None)
        self.case_shown.emit(self._involved(study, case))

    def _involved(self, study: Outages, case: Case) -> set[int]:
        before = {arc for number in case.removed for arc in study.paths[number].arcs}
        after = {arc for path in case.added for arc in path.arcs}
        return {self.snapshot.arc_slots[arc] for arc in (before ^ after).union(case.arcs)}

    def _follow_solver(self) -> None:
        solving = self._solving
        if self.shown is not None and (not solving.what_if or solving.settings.task != "solve"):
            self.shown = None
            if self._view.mode == "changes":
                self._view.set(mode="paths" if solving.what_if else self._mode_before)
            self.changed.emit()
        if self._awaits_plan and not solving.busy:
            self._awaits_plan, kept = False, self._document.plans.get("solve")
            self.snapshot, self._plan = self._document.snapshot(), kept.plan if kept else None
            study = partial(outages, of=self.of, time_limit=self.seconds_for_a_case)
            self._run(Job(study, self.snapshot, lambda _, found: found, kept))

    def _is_about_the_document(self) -> bool:
        kept = self._document.plans.get("solve")
        is_same_plan = (kept.plan if kept else None) == self._plan
        return self.snapshot.revision == self._document.revision and is_same_plan

    def _take(self, found: Any, is_final: bool) -> None:
        """Adds the new cases. The final result is skipped, since it only repeats them."""
        if not self.result or not self.worst_loads:
            self.result, self.worst_loads = found, WorstLoads(found)
        elif not is_final:
            self.result = replace(self.result, cases=self.result.cases + found.cases)
            self.worst_loads.add(found.cases)
        if self._view.mode == "harm":
            self._view.changed.emit()

    def _drop_if_outdated(self) -> None:
        """Stops an outdated study, but keeps its result, since an undo can make it current."""
        if not self._awaits_plan and not self._is_about_the_document():
            self.close()
            if self._view.mode == "harm":
                self._view.set(mode="paths")
        if self.result or self.progress:
            self.changed.emit()

    def _forget(self) -> None:
        self.close()
        self.result = self.worst_loads = None
        self._awaits_plan, self.progress, self.failure = False, "", ""
        self.changed.emit()
