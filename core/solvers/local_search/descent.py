"""Lowers the congestion or the violation, by fitting a draft to one aim after another."""

from typing import NamedTuple

import numpy as np

from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import Levels
from core.solvers.kernels.moves.sweep import SweepTuning
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.local_search.feasibility import fit, squeezed
from core.solvers.runtime.control import Control


class DescentTuning(NamedTuple):
    few_paths: int = 60  # with more, a routing within capacity comes before the best one
    patience_to_fit: int = 40  # turns
    hasty_patience: int = 8
    hasty_rebuilds: float = 0.4  # their share of the moves
    first_share: float = 0.5  # of the way to the bound, at which the first aim lies
    largest_share: float = 0.8
    smallest_share: float = 0.02  # below it, the aim is just under the best
    growth: float = 1.5  # of the share after a hit
    shrinking: float = 3.0  # after a miss
    turns_per_squeeze: int = 4
    plan_bonus: float = 0.3  # at first, where there is a plan


TUNING = DescentTuning()
_BETTER = 1 - 1e-13
_JUST_BELOW = 1 - 1e-6  # where amounts are free, and floats could not tell less from equal


class Descent:
    def __init__(self, levels: Levels, best: Incumbent, control: Control) -> None:
        self._levels, self._best, self._turns = levels, best, 0
        self._control = control.until(lambda: best.is_settled(levels.goal))
        self._draft = self._new_draft(0)

    def run(self, is_hasty: bool = False) -> None:
        """Until the level is at its bound, or the time is up.

        A hasty search first tries to fit with quick moves alone, which suits large networks.
        """
        levels, patience = self._levels, 3
        is_large = self._draft.path_count > TUNING.few_paths
        may_fit = self._bound <= levels.fitting < self._level
        if may_fit and is_large and is_hasty:
            quick = self._draft.shares()._replace(rebuild=TUNING.hasty_rebuilds, resupply=0.0)
            self._attempt(levels.fitting, TUNING.hasty_patience, SweepTuning(shares=quick))
        if may_fit and (is_large or self._best.plan) and levels.fitting < self._level:
            self._attempt(levels.fitting, TUNING.patience_to_fit if is_large else patience)
        while self._control.remaining:
            self._draft.weigh(Weights())
            self._attempt(self._bound, patience)
            self._step_down(patience)
            patience += 1 + patience // 2
            self._draft = self._new_draft(patience)

    @property
    def _level(self) -> float:
        return self._levels.inexact(self._best.value(self._levels.goal))

    @property
    def _bound(self) -> float:
        return self._levels.inexact(self._best.bound(self._levels.goal) or 0)

    def _new_draft(self, turn: int) -> Draft:
        arrays, best = self._levels.arrays, self._best
        seed = self._control.seed + turn
        draft = Draft(
            arrays,
            arrays.table(best.paths),
            seed,
            plan=best.plan,
        )
        draft.weigh(Weights(plan_bonus=TUNING.plan_bonus if best.plan else 0))
        return draft

    def _step_down(self, patience: int) -> None:
        """Aims a share of the way to the bound, and less after each miss, until nothing is left."""
        share, fitting = TUNING.first_share, self._levels.fitting
        while self._control.remaining:
            before = self._level
            if share < TUNING.smallest_share:
                is_exact = not self._draft.tolerance and not self._draft.has_free_amounts
                aim = before * (_BETTER if is_exact else _JUST_BELOW)
                self._attempt(max(aim, self._bound), 3 * patience)
                if self._level == before:
                    return
                continue
            aim = before - share * (before - self._bound)
            if aim < fitting < before and share < TUNING.first_share:
                aim = fitting
            self._attempt(aim, patience)
            is_hit = self._level <= aim * (1 + 1e-4) < before
            share = (
                min(share * TUNING.growth, TUNING.largest_share)
                if is_hit
                else share / TUNING.shrinking
            )

    def _attempt(self, aim: float, patience: int, moves: SweepTuning | None = None) -> None:
        self._control.spend()
        self._draft.aim(self._levels.limit(aim))
        fitted = fit(self._draft, patience, self._control, self._after_turn, moves)
        self._harvest(squeeze=not fitted or aim > self._bound)

    def _after_turn(self) -> None:
        self._turns += 1
        self._harvest(
            squeeze=self._draft.overloaded > 0 and self._turns % TUNING.turns_per_squeeze == 0
        )

    def _harvest(self, squeeze: bool) -> None:
        levels, draft, control = self._levels, self._draft, self._control
        table = (
            squeezed(draft, levels.floor, levels.slope, control)
            if squeeze and control.remaining
            else None
        )
        loads = (
            np.bincount(table.arcs, table.amounts[table.owners], len(levels.floor))
            if table
            else draft.loads()
        )
        if (level := levels.of(loads)) < self._level * _BETTER:
            levels.offer(self._best, table or draft.table(), level, control)
