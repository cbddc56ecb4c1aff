"""Lowers the congestion or the violation, by a feasibility search for one target after another."""

from core.model.terms import Goal
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import Levels
from core.solvers.kernels.moves.sweep import Shares
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.local_search.feasibility import fit, squeezed
from core.solvers.runtime.control import Control
from core.solvers.runtime.statistics import phase

_FEW_PATHS = 60  # with more, a routing within capacity comes before the best one
_FIRST_PATIENCE, _HASTY_PATIENCE, _PATIENCE_TO_FIT = 3, 8, 40  # turns
_HASTY_REBUILDS = 0.4  # their share of the moves
# A target lies this share of the way to the bound. Below the smallest, it is just under the best.
_FIRST_SHARE, _LARGEST_SHARE, _SMALLEST_SHARE = 0.5, 0.8, 0.02
_AFTER_A_HIT, _AFTER_A_MISS = 1.5, 1 / 3  # factors for that share
_TURNS_PER_SQUEEZE = 4
_PLAN_BONUS = 0.3
_BETTER = 1 - 1e-13
_JUST_BELOW = 1 - 1e-6  # where amounts are free, and floats could not tell less from equal
_NEARLY = 1 + 1e-4


@phase("descent")
def descend(best: Incumbent, goal: Goal, control: Control, is_hasty: bool = False) -> None:
    """Runs until the time is up. A hasty search first tries to fit with the quick moves alone."""
    if control.remaining:
        _Descent(best, goal, control).run(is_hasty)


class _Descent:
    """One search, which aims at ever lower levels between the best routing and the bound."""

    def __init__(self, best: Incumbent, goal: Goal, control: Control) -> None:
        self._levels, self._best, self._control = Levels(best.arrays, goal), best, control
        self._draft, self._turns = Draft.of(best, control.seed), 0
        self._draft.weigh(Weights(plan_bonus=_PLAN_BONUS if best.plan else 0))

    def run(self, is_hasty: bool) -> None:
        fitting, patience = self._levels.fitting, _FIRST_PATIENCE
        is_large = self._draft.path_count > _FEW_PATHS
        may_fit = self._bound <= fitting < self._level
        if may_fit and is_large and is_hasty:
            quick = self._draft.shares()._replace(rebuild=_HASTY_REBUILDS, resupply=0.0)
            self._attempt(fitting, _HASTY_PATIENCE, quick)
        if may_fit and (is_large or self._best.plan) and fitting < self._level:
            self._attempt(fitting, _PATIENCE_TO_FIT if is_large else patience)
        self._draft.weigh(Weights())
        while self._control.remaining:
            self._attempt(self._bound, patience)
            self._step_down(patience)
            patience += 1 + patience // 2
            self._draft = Draft.of(self._best, self._control.seed + patience)

    @property
    def _level(self) -> float:
        return self._levels.inexact(self._best.value(self._levels.goal))

    @property
    def _bound(self) -> float:
        return self._levels.inexact(self._best.bound(self._levels.goal) or 0)

    def _step_down(self, patience: int) -> None:
        """Aims a share of the way to the bound, and less after each miss, until nothing is left."""
        share, fitting = _FIRST_SHARE, self._levels.fitting
        while self._control.remaining:
            before = self._level
            if share < _SMALLEST_SHARE:
                is_exact = not self._draft.tolerance and not self._draft.has_free_amounts
                target = before * (_BETTER if is_exact else _JUST_BELOW)
                self._attempt(max(target, self._bound), 3 * patience)
                if self._level == before:
                    return
                continue
            target = before - share * (before - self._bound)
            if target < fitting < before and share < _FIRST_SHARE:
                target = fitting
            self._attempt(target, patience)
            is_hit = self._level <= target * _NEARLY < before
            share = min(share * (_AFTER_A_HIT if is_hit else _AFTER_A_MISS), _LARGEST_SHARE)

    def _attempt(self, target: float, patience: int, shares: Shares | None = None) -> None:
        self._control.spend()
        self._draft.aim(self._levels.limit(target))
        fitted = fit(self._draft, patience, self._control, self._after_turn, shares)
        self._offer(squeeze=not fitted or target > self._bound)

    def _after_turn(self) -> None:
        self._turns += 1
        self._offer(squeeze=self._draft.overloaded > 0 and self._turns % _TURNS_PER_SQUEEZE == 0)

    def _offer(self, squeeze: bool) -> None:
        levels, draft, control = self._levels, self._draft, self._control
        table = squeezed(draft, levels.floor, levels.slope, control) if squeeze else None
        level = levels.of(table.loads(len(levels.floor)) if table else draft.loads())
        if level < self._level * _BETTER:
            levels.offer(self._best, table or draft.table(), level, control)
