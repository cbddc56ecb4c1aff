"""The best routing so far, and what is proved about it."""

from typing import NamedTuple

from core.model.amounts import Amount
from core.solvers.bounds import Bound
from core.solvers.flow_graph import Flow
from core.solvers.measures import Loads
from core.solvers.problem import Problem, Route


class Score(NamedTuple):
    """Less is better, field by field. The level of the cost objective is the violation."""

    level: Amount
    cost: Amount
    paths: int


class Incumbent:
    def __init__(
        self,
        problem: Problem,
        objective: str,
        paths_per_pair: int,
        flow: Flow,
        routes: list[Route],
        bound: Bound,
    ) -> None:
        self.problem, self.objective, self.paths_per_pair = problem, objective, paths_per_pair
        self.flow, self.routes, self.bound = flow, routes, bound
        self.score = self.first_score = self.score_of(routes)
        self.cost_bound: Bound | None = None  # for routings with no more violation than this one

    @property
    def level_proved(self) -> bool:
        return self.score.level <= self.bound.value

    @property
    def proved(self) -> bool:
        cheapest = self.cost_bound is not None and self.score.cost <= self.cost_bound.value
        return self.level_proved and (cheapest or self.objective != "cost")

    def score_of(self, routes: list[Route]) -> Score:
        loads = Loads.of(self.problem, routes)
        if self.objective == "deviation":
            level = loads.deviation(self.flow)
        else:
            level = loads.congestion() if self.objective == "congestion" else loads.violation()
        return Score(level, loads.cost(), len(routes))

    def offer(self, routes: list[Route]) -> Score:
        """Keeps the routes if they are better, and returns their score."""
        score = self.score_of(routes)
        if score < self.score or self._much_simpler(score):
            self.routes, self.score = routes, score
        return score

    def raise_bound(self, bound: Bound) -> None:
        if bound.value > self.bound.value:
            self.bound = bound

    def _much_simpler(self, score: Score) -> bool:
        """Unless cost is the objective, 2% fewer paths are worth up to 0.1% more cost."""
        now = self.score
        if self.objective == "cost" or score.level != now.level or score > self.first_score:
            return False
        saved = now.paths - score.paths
        return saved > 0 and (score.cost - now.cost) * 20 * now.paths <= saved * now.cost
