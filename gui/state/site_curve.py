"""Finds the cost for each number of open sites beside the window, and shows one of those plans."""

from dataclasses import replace
from functools import partial
from typing import Any

from core.model.fields import network_terms
from core.model.network import Network
from core.model.settings import changed, question
from core.site_curve import Point, cost_by_open_sites
from gui.state.document import Document, Edit
from gui.state.side_job import SideJob
from gui.state.solving import Solving
from gui.state.what_if import WhatIf
from gui.state.worker import Job


def _terms(header: Network) -> object:
    """Returns what the curve depends on besides the items, which is not the limit on open sites."""
    settings = changed(header.settings, task="solve", method="best", objective="cost")
    return network_terms(replace(header, max_open=None)), question(settings)


class SiteCurve(SideJob):
    """A background job whose points stay current while only the limit on open sites changes."""

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self._points: list[Point] = []
        self._snapshot = document.snapshot()
        self._revisions: set[int] = set()  # of the document, for which the points hold
        self._latest = document.revision
        document.changed.connect(self._follow_edit)
        document.replaced.connect(self._forget)

    @property
    def points(self) -> list[Point]:
        """The points found so far by rising limit, or none if the network has changed since."""
        return self._points if self._is_about_the_document() else []

    @property
    def out_of_date(self) -> bool:
        return bool(self._points) and not self.points

    @property
    def network(self) -> Network:
        """The network that the points are about, without its orders."""
        return self._snapshot.without_orders

    @property
    def shown(self) -> int | None:
        """The limit of the point whose plan is on the drawing."""
        what_if = self._solving.what_if
        return what_if.max_open if what_if else None

    def start(self) -> None:
        """Starts the search, with the Solver dock's time limit for each point."""
        document = self._document
        self._forget()
        self._snapshot, self._revisions = document.snapshot(), {document.revision}
        search = partial(cost_by_open_sites, time_limit=self._solving.settings.time_limit)
        self._run(Job(search, self._snapshot, lambda _, found: found, document.plans.get("solve")))

    def show(self, most_open: int) -> None:
        """Shows the plan of a point as a what-if. It is one of least cost, so that is the goal."""
        solving = self._solving
        point = next((point for point in self.points if point.most_open == most_open), None)
        if not point or not point.routing:
            return
        if (solving.settings.task, solving.settings.objective) != ("solve", "cost"):
            before = solving.what_if.before if solving.what_if else solving.current
            solving.set_settings(task="solve", objective="cost")
        else:
            before = None
        solving.show_what_if(WhatIf(before, max_open=most_open), point.routing.paths)

    def _is_about_the_document(self) -> bool:
        document = self._document
        is_same = document.revision in self._revisions
        return is_same and _terms(document.header) == _terms(self._snapshot.header)

    def _follow_edit(self, before: Edit) -> None:
        """Stops an outdated search, but keeps its points, since an undo can make them current."""
        earlier, self._latest = self._latest, self._document.revision
        if not self._revisions:
            return
        if earlier in self._revisions and not (before.nodes or before.arcs or before.orders):
            self._revisions.add(self._latest)
        if not self._is_about_the_document():
            self.close()
            self.failure = ""
        self.changed.emit()

    def _take(self, found: Any, is_final: bool) -> None:
        self._points = found

    def _forget(self) -> None:
        self.close()
        self._points, self._revisions, self._latest = [], set(), self._document.revision
        self.progress = self.failure = ""
        self.changed.emit()
