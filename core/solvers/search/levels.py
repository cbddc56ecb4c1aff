"""Congestion and violation alike: each road may carry a floor plus a level times a slope."""

import numpy as np

from core.model.amounts import Amount
from core.solvers.incumbent import Incumbent
from core.solvers.search.draft import TOLERANCE, Draft
from core.solvers.search.exact_amounts import exact_versions, on_full_roads
from core.solvers.search.roads import Floats, Roads

_MOST_SOLVED = 600  # paths whose amounts are worth solving for in fractions


class Levels:
    def __init__(self, roads: Roads, best: Incumbent) -> None:
        self._roads, self._best = roads, best
        self._relative = best.objective == "congestion"
        limited = np.isfinite(roads.capacity)
        self.floor = np.where(limited, 0, np.inf) if self._relative else roads.capacity
        self.slope = np.where(limited & self._relative, roads.capacity, 1)

    def inexact(self, level: Amount) -> float:
        return float(level) if self._relative else self._roads.inexact(level)

    @property
    def best(self) -> float:
        return self.inexact(self._best.score.level)

    @property
    def bound(self) -> float:
        return self.inexact(self._best.bound.value)

    @property
    def fitting(self) -> float:
        """The level at which every load is within capacity."""
        return float(self._relative)

    def limit(self, level: float) -> Floats:
        return self.floor + level * self.slope

    def of(self, draft: Draft) -> float:
        return float(((draft.loads()[0] - self.floor) / self.slope).max(initial=0))

    def draft(self, seed: int) -> Draft:
        return Draft(self._roads, [self._best.paths], seed, self._best.paths_per_pair)

    def offer(self, draft: Draft, level: float) -> None:
        """Offers the plainest exact amounts that keep this level, or nearly, away from a mark."""
        best = self._best
        special = (mark for mark in (self.bound, self.fitting, self.best) if level < mark + 1e-8)
        enough = min([level * (1 + 1e-4), *special])
        mark = best.bound.value if enough == self.bound else best.score.level
        at_mark = enough == self.inexact(mark)
        for paths in exact_versions(self._roads, draft.strands, mark.denominator):
            reached = best.offer(paths).level
            if reached <= mark if at_mark else self.inexact(reached) <= enough:
                return
        if at_mark and draft.flexible and len(draft.strands) <= _MOST_SOLVED:
            self._offer_by_equations(draft, mark)

    def _offer_by_equations(self, draft: Draft, level: Amount) -> None:
        roads, full = self._roads, {}
        room = self.limit(self.inexact(level)) - draft.loads()[0]
        for road in np.flatnonzero(room < TOLERANCE).tolist():
            capacity = roads.problem.capacity[roads.arcs[road]] or 0
            full[road] = capacity * level if self._relative else capacity + level
        if paths := on_full_roads(roads, draft.strands, full):
            self._best.offer(paths)
