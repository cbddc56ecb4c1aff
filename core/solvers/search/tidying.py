"""The last step of the search: at the same level, less overload, cost and clutter."""

import numpy as np

from core.solvers.control import Control
from core.solvers.incumbent import Incumbent
from core.solvers.search.amounts import least_cost, least_overload, new_paths
from core.solvers.search.cheapening import make_way, rebalance, straighten
from core.solvers.search.draft import TOLERANCE, Draft
from core.solvers.search.fitting import fit
from core.solvers.search.levels import Levels
from core.solvers.search.roads import Floats

_MOST_PATHS_TO_REFIT = 80  # for plain amounts and against slivers; more would take too long


class Tidying:
    def __init__(
        self, best: Incumbent, levels: Levels, bottleneck: tuple[int, ...], control: Control
    ) -> None:
        self._best, self._levels, self._control = best, levels, control
        self._draft = levels.draft(control.seed)
        self._draft.aim(levels.limit(levels.best))
        self._bottleneck = self._draft.roads.way(bottleneck)

    def run(self) -> None:
        best, draft = self._best, self._draft
        if best.score.overloaded:
            self._confine_overload()
        small = draft.flexible and len(best.paths) <= _MOST_PATHS_TO_REFIT
        if small:
            self._try(self._draft.copy(), self._but_the_bottleneck(self._whole_limits()))
        self._polish()
        for spared in (0, 1) if small else ():
            if slivers := best.slivers(best.paths)[spared:]:
                self._drop_pairs({(path.source, path.sink) for path in slivers})

    def _try(self, draft: Draft, limit: Floats) -> bool:
        """Goes on with this draft if it can be fitted to the limit."""
        draft.aim(limit)
        if fitted := fit(draft, 1, self._control.share(0.5)):
            self._draft = draft
        return fitted

    def _but_the_bottleneck(self, limit: Floats) -> Floats:
        limit = limit.copy()
        limit[self._bottleneck] = self._draft.limit[self._bottleneck]
        return limit

    def _whole_limits(self) -> Floats:
        """Amounts come out plain if the limits that they fill are whole."""
        unit = float(min(self._draft.roads.unit, 10**12))
        whole: Floats = np.floor(self._draft.limit * unit + 1e-6) / unit
        return whole

    def _confine_overload(self) -> None:
        """Holds within capacity every road that need not be overloaded."""
        allowed, capacity = self._draft.limit, self._draft.roads.capacity
        wanted, attempt = self._but_the_bottleneck(capacity), self._draft.copy()
        if not self._try(attempt, wanted):
            self._try(attempt, np.where(attempt.free[0] < -TOLERANCE, allowed, wanted))
        self._lower_limits(capacity)

    def _lower_limits(self, lower: Floats) -> None:
        """Only where the loads allow."""
        draft = self._draft
        draft.aim(np.where(draft.loads()[0] <= lower + TOLERANCE, lower, draft.limit))

    def _polish(self) -> None:
        draft, control = self._draft, self._control
        self._lower_limits(self._whole_limits())
        if draft.flexible:
            rebalance(draft, 1, control)
        straighten(draft, control)
        if draft.flexible:
            self._charge_for_paths()
        else:
            make_way(draft, 2 * len(draft.strands), 0, control)
            straighten(draft, control)
        self._levels.offer(draft, self._levels.best)

    def _charge_for_paths(self) -> None:
        """A fee for each path, spread over its amount, empties the paths that carry little."""
        draft, control = self._draft, self._control
        for _ in range(3):
            strands = draft.strands
            fee = 0.05 * (abs(draft.cost(strands)) or 1) / len(strands)
            least_cost(draft, (), control, fee / np.array([strand.amount for strand in strands]))
            if len(draft.strands) >= len(strands) or not control.remaining:
                return

    def _drop_pairs(self, pairs: set[tuple[int, int]]) -> None:
        draft, control = self._draft.copy(), self._control
        draft.barred = pairs
        draft.swap([s for s in draft.strands if (s.source, s.sink) in pairs], ())
        new = new_paths(draft, None, 0.3, control)
        if draft.strands and least_overload(draft, new, control) and self._try(draft, draft.limit):
            self._polish()
