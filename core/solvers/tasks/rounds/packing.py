"""Shortens a schedule: deals the sinks of the lightest rounds out to the others, and fits that."""

import threading
from collections.abc import Callable

import numpy as np

from core.solvers.local_search.draft import Draft
from core.solvers.local_search.feasibility import fit
from core.solvers.local_search.within_capacity import (
    exact_rounds,
    exactly_fitting,
    overloads,
    straightened,
)
from core.solvers.paper.first_fit import first_fit
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import Rounds
from core.solvers.problem.problem import Problem, by_sink, carried
from core.solvers.runtime.control import Control
from core.solvers.runtime.parallel import side_by_side
from core.solvers.runtime.statistics import note_improvement, phase

_FIRST_PATIENCE = 4  # turns in vain, and twice as many after each miss by one round
_SHARE_FOR_A_LONG_STEP = 0.4  # of the time, for trying to save several rounds at once
_SHARE_FOR_SEARCH = 0.95  # of the time, before the detours are removed
_HEAD_START = 0.1  # seconds for the first search alone
_MOST_PLACES = 3_000_000  # arcs times rounds


def most_rounds(arrays: Arrays) -> int:
    """Returns the most rounds of a draft that fit in memory."""
    return max(_MOST_PLACES // max(int(np.isfinite(arrays.capacity).sum()), 1), 1)


def dealt(arrays: Arrays, rounds: Rounds, count: int, control: Control, turn: int) -> Draft:
    """Keeps the `count` fullest rounds, and adds each other sink where it overloads least."""
    ordered, count = sorted(rounds, key=carried, reverse=True), min(count, len(rounds))
    kept = [list(paths) for paths in ordered[:count]]
    table = arrays.table(*kept)
    limited = np.isfinite(arrays.capacity)
    column = np.cumsum(limited) * limited  # the unlimited arcs share the first
    room = np.tile(np.append(np.inf, arrays.capacity[limited]), (count, 1))
    np.subtract.at(
        room, (table.rounds[table.owners], column[table.arcs]), table.amounts[table.owners]
    )
    others = by_sink(path for paths in ordered[count:] for path in paths)
    for own in sorted(others.values(), key=carried, reverse=True):
        loads = [(column[list(path.arcs)], arrays.inexact(path.amount)) for path in own]
        spill = np.zeros(count)
        for arcs, amount in loads:
            spill += (amount - room[:, arcs]).clip(0).sum(axis=1)
        chosen = int(spill.argmin())
        for arcs, amount in loads:
            room[chosen, arcs] -= amount
        kept[chosen] += own
    control.spend()
    return Draft(arrays, arrays.table(*kept), control.seed + turn, rounds=count)


class Packing:
    """Holds the shortest schedule so far. Two searches shorten it, by long and by short steps."""

    def __init__(self, problem: Problem, rounds: Rounds, least: int) -> None:
        self._problem, self._arrays = problem, Arrays(problem)
        self.rounds, self._least = rounds, least
        self._lock = threading.Lock()

    def run(self, control: Control, show: Callable[[], None]) -> Rounds:
        if self._least > most_rounds(self._arrays):
            return self.rounds
        search = control.share(_SHARE_FOR_SEARCH).until(lambda: len(self.rounds) <= self._least)
        if search.remaining:
            side_by_side(self._boldly, self._carefully, search, show, _HEAD_START)
        if len(self.rounds) > most_rounds(self._arrays):
            return self.rounds
        return straightened(self._arrays, self.rounds, control)

    def _boldly(self, control: Control) -> None:
        self._shorten(len(self.rounds) - self._least, control)

    def _carefully(self, control: Control) -> None:
        self._shorten((len(self.rounds) - self._least + 2) // 3, control)

    @phase("packing")
    def _shorten(self, step: int, control: Control) -> None:
        """Tries to save `step` rounds at a time, and half as many after each miss."""
        turn, patience = 0, _FIRST_PATIENCE
        while control.remaining and len(self.rounds) > self._least:
            turn += 1
            step = max(min(step, len(self.rounds) - self._least), 1)
            count = min(len(self.rounds) - step, most_rounds(self._arrays))
            own = control.share(_SHARE_FOR_A_LONG_STEP) if step > 1 else control
            if not self._attempt(count, patience, turn, own):
                patience, step = patience * 2 if step == 1 else patience, step // 2

    def _attempt(self, count: int, patience: int, turn: int, control: Control) -> bool:
        arrays, problem = self._arrays, self._problem
        draft = dealt(arrays, self.rounds, count, control, turn)
        if fit(draft, patience, control.until(lambda: len(self.rounds) <= count)):
            self._offer(exactly_fitting(arrays, draft.table()))
        if len(self.rounds) > count and (rounds := next(exact_rounds(arrays, draft.table()), None)):
            # What overloads is left over for further rounds, which may still be fewer than before.
            parts = [part for paths in rounds for part in first_fit(problem, paths)]
            parts.sort(key=carried, reverse=True)
            rest = first_fit(problem, (path for part in parts[count:] for path in part), control)
            if not any(overloads(problem, paths) for paths in parts):
                self._offer(parts[:count] + rest)
        return len(self.rounds) <= count

    def _offer(self, rounds: Rounds | None) -> None:
        if not rounds or sum(map(carried, rounds)) != self._problem.total_demand:
            return  # floats lost a tiny sink
        with self._lock:
            if len(rounds) < len(self.rounds):
                self.rounds = rounds
                note_improvement()
