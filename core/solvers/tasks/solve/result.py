"""Writes the best routing down as a result, in the network's own ids and units."""

from core.model.amounts import Amount, magnitude, ratio
from core.model.growth import headroom
from core.model.results import Certificate, Routing
from core.model.tasks import task_named
from core.model.terms import SEARCHING_METHODS, Fit, Method, main_goal
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.measures import Loads, moved, per_arc
from core.solvers.paper.guarantees import rounding_guarantee
from core.solvers.paper.rounding import Rounding
from core.solvers.relaxations.relaxation import Bound
from core.solvers.runtime.control import Clock


class RoutingWriter:
    """Holds what all results of one run share: its split flow, and the rounding's guarantee."""

    def __init__(
        self, best: Incumbent, method: Method, least: Bound, rounding: Rounding, clock: Clock
    ) -> None:
        self._best, self._method, self._least, self._clock = best, method, least, clock
        self._rounding, problem = rounding, best.problem
        self._fractional = per_arc(problem, *best.flow)
        # The slack of several commodities can be checked only against the rounding's own paths.
        is_checkable = problem.has_cuts or method not in SEARCHING_METHODS
        self._slack = problem.unscaled(rounding.slack) if is_checkable else None
        lower, per_pair = method == "dgg-lower", problem.pairs.most_paths
        self._explanation = rounding_guarantee(problem, best.flow, rounding, lower, per_pair)
        if method in SEARCHING_METHODS and best.paths and problem.has_rules:
            self._explanation += " It does not know the rules, so the result may be worse."
        elif method in SEARCHING_METHODS and best.paths:
            self._explanation += f" The method {method} starts there, and is never worse."

    def routing(self) -> Routing:
        best, problem, least = self._best, self._best.problem, self._least
        # Bounds first: each holds for the routing of its moment, and for every better one.
        certificates = {g: c for g, c in best.certificates.items() if g in best.goals}
        scaled, score = best.best
        loads, main = Loads.of(problem, scaled), main_goal(best.objective)
        value, certificate = best.value(main, score), certificates.get(main)
        bound = certificate.bound if certificate else None
        paths, plan = problem.unscaled_paths(scaled), problem.network.plan
        in_one_round = plan and not task_named(plan.task).in_rounds
        return Routing(
            method=self._method,
            paths=paths,
            loads=per_arc(problem, loads.on, loads.unit),
            fractional=self._fractional,
            congestion=loads.congestion(),
            violation=problem.unscaled(loads.violation()),
            cost=score.cost,
            upgrade=problem.unscaled(loads.upgrade()),
            headroom=headroom(loads.congestion()),
            deviation=problem.unscaled(loads.deviation(best.flow)),
            fractional_congestion=least.value,
            side=self._rounding.side,
            paths_per_pair=problem.pairs.most_paths,
            objective=best.objective,
            optimal=all(
                g in certificates and certificates[g].bound == best.value(g, score)
                for g in best.goals
            ),
            lower_bound=bound,
            gap=None if bound is None else ratio(value - bound, magnitude(value or bound) or 1),
            proof=certificate.proof if certificate else None,
            certificates=tuple(certificates.values()),
            fit=self._fit(loads, certificates[best.goals[0]]),
            surplus=problem.surplus,
            bottleneck=least.bottleneck,
            tolls=least.tolls,
            slack=self._slack,
            explanation=self._explanation,
            moved=moved(plan.paths, paths) if plan and in_one_round else None,
            seconds=self._clock.seconds,
        )

    def _fit(self, loads: Loads, first: Certificate) -> Fit:
        if not loads.violation():
            return "fits"
        if self._least.value > 1:
            return "split-flow-overloads"
        fitting: Amount = 1 if first.goal == "congestion" else 0
        is_proved = first.goal != "deviation" and first.bound > fitting
        return "proved-not-to-fit" if is_proved else "none-found"
