"""Treats congestion and violation as one level: an arc may carry floor + level * slope."""

from collections.abc import Iterator

import numpy as np

from core.model.amounts import Amount, capped
from core.model.terms import Goal
from core.solvers.exact.amounts import TOLERANCE, exact_versions
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.vertex import at_vertex
from core.solvers.jit.marks import Floats
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control

# the factor by which simpler amounts may exceed a level that is no bound or target
_NEAR_ENOUGH = 1 + 1e-4
_AT_A_MARK = 1 + 1e-8
_SECONDS_FOR_EQUATIONS = 0.3


class Levels:
    """Converts between arc loads and the level of one goal, congestion or violation."""

    def __init__(self, arrays: Arrays, goal: Goal) -> None:
        self.arrays, self.goal, self.relative = arrays, goal, goal == "congestion"
        limited = np.isfinite(arrays.capacity)
        self.floor = np.where(limited, 0, np.inf) if self.relative else arrays.capacity
        self.slope = np.where(limited & self.relative & (arrays.capacity > 0), arrays.capacity, 1)
        self.fitting = 1.0 if self.relative else 0.0  # where every load is within capacity

    def inexact(self, level: Amount) -> float:
        if self.relative:
            return float(level) if level < 10**300 else np.inf
        return self.arrays.inexact(level * self.arrays.problem.scale)

    def limit(self, level: float) -> Floats:
        return self.floor + level * self.slope

    def of(self, loads: Floats) -> float:
        return float(((loads - self.floor) / self.slope).max(initial=0))

    def versions(
        self, table: PathTable, level: Amount | None, control: Control
    ) -> Iterator[list[ScaledPath]]:
        """Yields exact paths for a table, simplest first. `level` is its exact level, if known."""
        arrays = self.arrays
        scaled = None if level is None else level if self.relative else level * arrays.problem.scale
        yield from exact_versions(arrays, table, scaled.denominator if scaled else 1)
        if arrays.problem.pairs.step:
            return
        loads = table.loads(len(self.floor))
        own = self.of(loads) if level is None else self.inexact(level)
        room = self.limit(own) - loads
        tight = np.flatnonzero((room < TOLERANCE * loads) & (loads > 0))
        full = {arc: self._line(arc, scaled) for arc in tight[np.argsort(room[tight])].tolist()}
        guess = own if self.relative else capped(arrays.exact(own))
        if paths := at_vertex(arrays, table, full, guess, control.at_least(_SECONDS_FOR_EQUATIONS)):
            yield paths

    def _line(self, arc: int, level: Amount | None) -> tuple[Amount, Amount]:
        capacity = self.arrays.problem.capacity[arc] or 0
        floor, slope = (0, capacity) if self.relative else (capacity, 1)
        return (floor, slope) if level is None else (floor + slope * level, 0)

    def offer(
        self,
        best: Incumbent,
        table: PathTable,
        level: float,
        control: Control,
        exactly: bool = False,
    ) -> None:
        """Offers ever finer exact amounts to the incumbent, until they reach this level.

        They may miss it slightly, unless `exactly` is set or the level is at a mark: the lower
        bound, the level that fits, or the incumbent's value.
        """
        marks = best.bound(self.goal) or 0, int(self.fitting), best.value(self.goal)
        reached = (mark for mark in marks if level <= self.inexact(mark) * _AT_A_MARK)
        mark = min(reached, default=None)
        is_at_mark = mark is not None and self.inexact(mark) <= level * _AT_A_MARK
        enough = level * (1 + 1e-13 if exactly else _NEAR_ENOUGH)
        for paths in self.versions(table, mark if is_at_mark and not exactly else None, control):
            if score := best.offer(paths):
                value = best.value(self.goal, score)
                if (mark is None or value <= mark) and self.inexact(value) <= enough:
                    return


def held_levels(best: Incumbent, goal: Goal) -> tuple[Levels, Amount]:
    """Returns the level that must be kept while this goal is lowered, or else no violation."""
    held = best.held(goal)
    for earlier in ("congestion", "violation"):
        if earlier in held:
            return Levels(best.arrays, earlier), held[earlier]
    return Levels(best.arrays, "violation"), 0


def offer_holding(best: Incumbent, table: PathTable, goal: Goal, control: Control) -> None:
    """Offers the simplest exact amounts that hold the earlier goals and lose little on this one."""
    held = best.held(goal)
    levels, level = held_levels(best, goal)
    earlier = None
    for paths in levels.versions(table, level, control):
        score = best.offer(paths)
        if score and all(best.value(other, score) <= value for other, value in held.items()):
            is_plain = all(path.amount.denominator == 1 for path in paths)
            if score == earlier or not is_plain or not (table.amounts.round(6) % 1).any():
                return
            earlier = score
