"""Chooses which arcs to open, by branch and price on the strong relaxation.

Only the openings are made whole; the flows may still split. The search takes the most promising
node, and dives from there by rounding one opening after another.
"""

import heapq
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.solvers.columns.design_model import DesignModel
from core.solvers.columns.diving import Diver
from core.solvers.jit.marks import Floats
from core.solvers.problem.arrays import PathTable
from core.solvers.runtime.control import Control

_WHOLE = 1e-6


class Choice(NamedTuple):
    """Which optional arcs are open, and the cheapest split flow over them with its cost."""

    value: float
    openings: Floats
    paths: PathTable


class OpeningSearch:
    """Holds the nodes that are left. None is explored whose bound reaches the `cutoff`."""

    def __init__(self, model: DesignModel, diver: Diver) -> None:
        self._model, self._diver, self._ties = model, diver, itertools.count()
        count = len(model.arrays.optional)
        self._waiting = [(-np.inf, next(self._ties), np.zeros(count), np.ones(count))]
        self._weights = 1 + model.arrays.fixed_cost[model.arrays.optional]
        self.cutoff = np.inf

    def choices(self, control: Control) -> Iterator[Choice]:
        """Yields each choice below the cutoff as it is found."""
        while self._waiting and self._waiting[0][0] < self.cutoff and control.remaining:
            _, _, least, most = heapq.heappop(self._waiting)
            if choice := self._dive(least, most, control):
                yield choice

    def _dive(self, least: Floats, most: Floats, control: Control) -> Choice | None:
        model = self._model
        while True:
            model.limit_openings(least, most)
            if not self._diver.generate(control) or model.value >= self.cutoff:
                return None
            openings = model.openings()
            undecided = np.minimum(openings, 1 - openings)
            if undecided.max(initial=0) < _WHOLE:
                return Choice(model.value, openings.round(), model.table())
            arc = int((undecided * self._weights).argmax())
            opened, closed = (least.copy(), most), (least, most.copy())
            opened[0][arc], closed[1][arc] = 1, 0
            (least, most), later = (opened, closed) if openings[arc] >= 0.5 else (closed, opened)
            heapq.heappush(self._waiting, (model.value, next(self._ties), *later))
