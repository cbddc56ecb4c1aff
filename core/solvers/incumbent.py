"""The best routing so far, and what is proved about it."""

from collections.abc import Sequence
from typing import NamedTuple

from core.model.amounts import Amount
from core.model.terms import Objective
from core.solvers.flows.flow_graph import Flow
from core.solvers.measures import Loads, moved
from core.solvers.models.bounds import Bound, pair_problem, widest_path_bound
from core.solvers.problem import Problem, ScaledPath

_SLIVER_WEIGHT = 4


class Score(NamedTuple):
    """Less is better, field by field. The level of the cost objective is the violation."""

    level: Amount
    price: Amount  # the cost, where that is the objective
    moved: Amount  # from the start
    overloaded: int  # arcs; counted only where the objective is congestion or violation
    cost: Amount
    clutter: int  # the paths; a fractional amount counts twice, and a sliver several times


class Incumbent:
    def __init__(
        self,
        problem: Problem,
        objective: Objective,
        paths_per_pair: int,
        flow: Flow,
        paths: list[ScaledPath],
        bound: Bound,
        start: Sequence[ScaledPath] = (),
    ) -> None:
        self.problem, self.objective, self.paths_per_pair = problem, objective, paths_per_pair
        self.flow, self.paths, self.bound = flow, paths, bound
        self.start = start
        self.score = self.first_score = self.score_of(paths)
        self.cost_bound: Bound | None = None  # for routings with no more violation than this one

    @property
    def level_proved(self) -> bool:
        return self.score.level <= self.bound.value

    @property
    def proved(self) -> bool:
        cheapest = self.cost_bound is not None and self.score.cost <= self.cost_bound.value
        return self.level_proved and (cheapest or self.objective != "cost")

    def score_of(self, paths: list[ScaledPath]) -> Score:
        loads = Loads.of(self.problem, paths)
        if self.objective == "deviation":
            level = loads.deviation(self.flow)
        else:
            level = loads.congestion() if self.objective == "congestion" else loads.violation()
        fractional = sum(path.amount.denominator > 1 for path in paths)
        clutter = len(paths) + fractional + _SLIVER_WEIGHT * len(self.slivers(paths))
        counts = self.objective in ("congestion", "violation")
        overloaded, cost = loads.overloaded() if counts else 0, loads.cost()
        price = cost if self.objective == "cost" else 0
        return Score(level, price, moved(self.start, paths), overloaded, cost, clutter)

    def slivers(self, paths: list[ScaledPath]) -> list[ScaledPath]:
        """The paths that carry under a twentieth of both their supply and their demand."""
        demand = self.problem.demand
        return [r for r in paths if 20 * r.amount < min(-demand[r.source], demand[r.sink])]

    def offer(self, paths: list[ScaledPath]) -> Score:
        """Keeps the paths if they are better, but never merely dearer than the rounding's."""
        score = self.score_of(paths)
        first = self.first_score
        if (score.level, score.moved) == (first.level, first.moved) and score.cost > first.cost:
            return score
        if score < self.score or self._much_simpler(score):
            self.paths, self.score = paths, score
        return score

    def raise_bound(self, bound: Bound) -> None:
        if bound.value > self.bound.value:
            self.bound = bound

    def bound_by_widest_paths(self, most_work: int) -> None:
        if self.level_proved or self.objective == "deviation":
            return
        if pairs := pair_problem(self.problem, self.paths_per_pair, most_work):
            self.raise_bound(widest_path_bound(pairs, self.objective, self.paths_per_pair))

    def _much_simpler(self, score: Score) -> bool:
        """Unless cost is the objective, 2% less clutter is worth up to 0.1% more cost."""
        now = self.score
        if self.objective == "cost" or score[:4] != now[:4]:
            return False
        saved = now.clutter - score.clutter
        return saved > 0 and (score.cost - now.cost) * 20 * now.clutter <= saved * now.cost
