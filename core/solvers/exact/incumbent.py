"""Holds the incumbent, which is the best routing so far, and the bounds proved about it."""

import threading
from functools import cached_property
from typing import NamedTuple

from core.model.amounts import SLIVER, Amount, magnitude
from core.model.results import Certificate
from core.model.terms import GOALS, Goal, Objective
from core.solvers.exact.measures import Loads, cost_of, moved
from core.solvers.flows.flow_graph import Flow
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, Start
from core.solvers.runtime import statistics

_SCRAP_SHARE = 20  # a path is a scrap if it carries under one in so many of both its terminals
_SCRAP_WEIGHT = 4
_CLUTTER_PER_COST = 20  # 2% less clutter is worth 0.1% more cost


class Score(NamedTuple):
    """A routing's figures in the network's units. Lower is better, in lexicographic order."""

    goals: tuple[Amount, ...]
    moved: Amount
    overloaded: int  # arcs; counted only where the cost is no goal
    cost: Amount
    clutter: int  # the paths; a fractional amount counts twice, and a scrap several times


class Best(NamedTuple):
    """A routing with its score, so that threads can replace both in one assignment."""

    paths: list[ScaledPath]
    score: Score


class Incumbent:
    """The best routing so far and the best bound on each goal. Several threads may offer to it."""

    def __init__(
        self,
        problem: Problem,
        objective: Objective,
        flow: Flow,
        paths: list[ScaledPath],
        start: Start,
    ) -> None:
        self.problem, self.objective = problem, objective
        self.goals, self.flow = GOALS[objective], flow
        self.plan, self._lost = start.paths, start.lost
        self.best = Best(paths, self.score_of(paths))
        self._first = self.best.score
        # Each holds for the routings that are as good as the best on the goals before its own.
        self.certificates: dict[Goal, Certificate] = {}
        self._lock = threading.Lock()

    @cached_property
    def arrays(self) -> Arrays:
        return Arrays(self.problem)

    @property
    def paths(self) -> list[ScaledPath]:
        return self.best.paths

    @property
    def allowed_violation(self) -> Amount | None:
        """The violation that a routing may have to count in a later goal, or None for any."""
        return self.value("violation") if "violation" in self.goals else None

    def value(self, goal: Goal, score: Score | None = None) -> Amount:
        score = score or self.best.score
        if goal in self.goals:
            return score.goals[self.goals.index(goal)]
        return score.moved if goal == "moved" else score.cost

    def bound(self, goal: Goal) -> Amount | None:
        certificate = self.certificates.get(goal)
        return certificate.bound if certificate else None

    def held(self, goal: Goal) -> dict[Goal, Amount]:
        """Returns the earlier goals' values, which must not worsen while this one is lowered."""
        order = list(dict.fromkeys([*self.goals, "moved", "cost"]))
        score = self.best.score
        return {earlier: self.value(earlier, score) for earlier in order[: order.index(goal)]}

    def is_settled(self, goal: Goal) -> bool:
        """Tells whether the goal is at its bound, or as near as a solver in floats can show."""
        certificate, value = self.certificates.get(goal), self.value(goal)
        if not certificate:
            return False
        is_inexact = certificate.proof in ("solver", "arc-prices", "cost-shares")
        return value - certificate.bound <= (SLIVER * magnitude(value) if is_inexact else 0)

    def score_of(self, paths: list[ScaledPath]) -> Score:
        problem, loads = self.problem, Loads.of(self.problem, paths)
        cost = problem.unscaled_cost(cost_of(problem, paths, loads))
        lost = problem.unscaled(moved(self.plan, paths)) + self._lost
        figures = {
            "congestion": loads.congestion,
            "violation": lambda: problem.unscaled(loads.violation()),
            "upgrade": lambda: problem.unscaled(loads.upgrade()),
            "deviation": lambda: problem.unscaled(loads.deviation(self.flow)),
            "moved": lambda: lost,
            "cost": lambda: cost,
        }
        overloaded = loads.overloaded() if self.objective in ("congestion", "violation") else 0
        goals = tuple(figures[goal]() for goal in self.goals)
        return Score(goals, lost, overloaded, cost, self._clutter(paths))

    def _clutter(self, paths: list[ScaledPath]) -> int:
        demand = self.problem.demand
        fractional = sum(path.amount.denominator > 1 for path in paths)
        scraps = sum(_SCRAP_SHARE * x < min(-demand[s], demand[t]) for s, t, x, _ in paths)
        return len(paths) + fractional + _SCRAP_WEIGHT * scraps

    def offer(self, paths: list[ScaledPath]) -> Score | None:
        """Keeps the paths if they are better. Returns their score, or None if they break a rule.

        Paths that cost more than the first routing must beat it on a goal or the amount moved.
        """
        if not self.problem.is_kept_by(paths):
            return None
        score = self.score_of(paths)
        is_merely_dearer = score[:2] == self._first[:2] and score.cost > self._first.cost
        with self._lock:
            if not is_merely_dearer and (score < self.best.score or self._is_much_simpler(score)):
                self.best = Best(paths, score)
                statistics.note_improvement()
        return score

    def restart(self, paths: list[ScaledPath]) -> None:
        """Makes these paths the incumbent, whatever their score."""
        self.best = Best(paths, self.score_of(paths))
        self._first = self.best.score

    def certify(self, certificate: Certificate | None) -> None:
        """Keeps the certificate if there is one, and it raises the bound on its goal."""
        if not certificate:
            return
        with self._lock:
            bound = self.bound(certificate.goal)
            if bound is None or certificate.bound > bound:
                self.certificates = {**self.certificates, certificate.goal: certificate}
                statistics.note_improvement()

    def _is_much_simpler(self, score: Score) -> bool:
        """Tells whether a score saves enough clutter to be worth its extra cost."""
        now = self.best.score
        saved = now.clutter - score.clutter
        dearer = score.cost - now.cost
        is_cheap_enough = dearer * _CLUTTER_PER_COST * now.clutter <= saved * now.cost
        return score[:3] == now[:3] and saved > 0 and is_cheap_enough
