"""Lowers the congestion or the violation, by fitting a draft to one aim after another."""

from collections.abc import Callable

from core.solvers.control import Control
from core.solvers.search.amounts import least_level
from core.solvers.search.draft import Draft
from core.solvers.search.fitting import fit
from core.solvers.search.levels import Levels

_SMALLEST_SHARE = 0.02
_FEW_PATHS = 60
_JUST_BELOW = 1 - 1e-6


class Descent:
    def __init__(
        self, levels: Levels, draft: Draft, control: Control, show: Callable[[], None]
    ) -> None:
        self._levels, self._draft, self._control, self._show = levels, draft, control, show
        self._turns = 0

    def aim_to_fit(self) -> None:
        """Where attempts are slow, a routing within capacity comes before the best one."""
        levels = self._levels
        if levels.bound < levels.fitting < levels.best and len(self._draft.strands) > _FEW_PATHS:
            self._attempt(levels.fitting, 4)

    def aim_at_bound(self, patience: int) -> None:
        self._attempt(self._levels.bound, patience)

    def step_down(self, patience: int) -> None:
        """Aims a share of the way to the bound, and less after each miss, until nothing is left."""
        levels, share = self._levels, 0.5
        while levels.best > levels.bound and self._control.remaining:
            before = levels.best
            if share < _SMALLEST_SHARE:
                self._attempt(max(before * _JUST_BELOW - 1e-8, levels.bound), 3 * patience)
                if levels.best == before:
                    return
                continue
            aim = before - share * (before - levels.bound)
            if aim < levels.fitting < before and share < 0.5:
                aim = levels.fitting
            self._attempt(aim, patience)
            share = min(share * 1.5, 0.8) if levels.best <= aim * (1 + 1e-4) < before else share / 3

    def _attempt(self, aim: float, patience: int) -> None:
        self._draft.aim(self._levels.limit(aim))
        fitted = fit(self._draft, patience, self._control, self._after_turn)
        self._harvest(squeeze=not fitted or aim > self._levels.bound)

    def _after_turn(self) -> None:
        self._turns += 1
        if self._draft.overload():
            self._harvest(squeeze=self._turns % 4 == 0)

    def _harvest(self, squeeze: bool) -> None:
        levels, draft = self._levels, self._draft
        if squeeze and draft.flexible and self._control.remaining:
            least_level(draft, levels.floor, levels.slope, self._control)
        if (level := levels.of(draft)) < levels.best * (1 - 1e-10):
            levels.offer(draft, level)
        self._show()
