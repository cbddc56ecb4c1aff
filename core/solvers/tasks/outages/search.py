"""Repairs a plan where detours alone will not do: first the load, then the changes."""

from dataclasses import replace

from core.model.amounts import Amount, ratio
from core.model.items import Node
from core.model.results import Certificate
from core.model.terms import Fit
from core.solvers.construction.repair import mended
from core.solvers.construction.starting import first_routing
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import Levels
from core.solvers.exact.measures import Loads
from core.solvers.flows.flow_graph import Flow
from core.solvers.local_search.annealing import anneal, arc_costs
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.local_search.feasibility import fit_confined
from core.solvers.problem.features import stated
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, Start
from core.solvers.relaxations import relaxation_of
from core.solvers.relaxations.relaxation import Bound, Relaxation
from core.solvers.runtime.control import Control
from core.solvers.tasks.least_unmet import allowing
from core.solvers.tasks.solve.design_rules import keeping_design_rules
from core.solvers.tasks.solve.improvement import Improvement

_PLAN_BONUS = 0.5
_PATIENCE = 2  # turns of the first, quick attempt
_SECONDS_ONCE_DECIDED = 0.1  # for the load of a case that cannot fit
_SECONDS_FOR_CHANGES = 0.25
_MOVES_PER_PATH = 4  # to bring paths back to the plan
_NO_FLOW = Flow({}, 1)


class Repair:
    """The search for one case. `least` is 1 if a split flow fits; `plan` has the paths left."""

    def __init__(
        self,
        relaxation: Relaxation,
        least: Bound,
        plan: Start,
        near: list[ScaledPath],
        control: Control,
    ) -> None:
        """Finds a first routing, which keeps what it can of the paths `near`."""
        self._relaxation, self._least, self._plan = relaxation, least, plan
        self._problem = problem = relaxation.problem
        first = mended(problem, near, control)
        if first is None:
            first = plan.fallback or first_routing(relaxation.flow(), control, "auto")
        first = keeping_design_rules(problem, first, control)
        self._best = Incumbent(problem, "congestion", _NO_FLOW, first, plan)
        self._best.certify(relaxation.bound("congestion", control))

    def inherit(self, bound: Amount) -> None:
        """Takes a bound on the intact network's congestion, which a failure cannot lower."""
        self._best.certify(Certificate(goal="congestion", bound=bound, proof="solver"))

    @property
    def paths(self) -> list[ScaledPath]:
        return self._best.paths

    @property
    def fit(self) -> Fit:
        if self._congestion <= 1:
            return "fits"
        if self._least.value > 1:
            return "split-flow-overloads"
        return "proved-not-to-fit" if self.bound > 1 else "none-found"

    @property
    def _congestion(self) -> Amount:
        return self._best.value("congestion")

    @property
    def bound(self) -> Amount:
        return self._best.bound("congestion") or 0

    def run(self, enough: Amount, control: Control) -> None:
        """Searches until the congestion is low `enough`: 1, or that of the intact network."""
        lowering = control.until(lambda: self._congestion <= max(enough, self.bound))
        if self.fit != "fits":
            self._fit_near_the_plan(max(enough, self.bound), control.share(0.3))
        if self.fit == "none-found" and lowering.remaining:
            self._search(lowering.until(lambda: self.fit != "none-found"))
        if lowering.remaining:
            self._search(lowering.share(1, _SECONDS_ONCE_DECIDED))
        if self._best.value("moved") > self._plan.lost and control.remaining:
            self._return_to_the_plan(control.share(1, _SECONDS_FOR_CHANGES))

    def _fit_near_the_plan(self, level: Amount, control: Control) -> None:
        """Overloads only the cut that is short, if that is enough."""
        best = self._best
        levels, draft = Levels(best.arrays, "congestion"), Draft.of(best, control.seed)
        draft.weigh(Weights(plan_bonus=_PLAN_BONUS))
        most, patiences = levels.limit(levels.inexact(level)), [1] * (level > 1) + [_PATIENCE]
        fit_confined(draft, list(self._least.arcs), most, patiences, control)
        # Fewer overloads are worth more changes, which the usual score would not grant.
        is_confined = level > 1 and not draft.overloaded
        versions = levels.versions(draft.table(), level, control) if is_confined else iter(())
        for paths in filter(best.problem.is_kept_by, versions):
            if best.value("congestion", best.score_of(paths)) <= min(level, self._congestion):
                best.restart(paths)
                return
        levels.offer(best, draft.table(), levels.of(draft.loads()), control)

    def _search(self, control: Control) -> None:
        Improvement(self._best, self._relaxation).lower("congestion", control)

    def _return_to_the_plan(self, control: Control) -> None:
        """Lowers the amount moved, with each overloaded capacity raised to its load."""
        own = self._problem
        problem = own if self.fit == "fits" else _with_room_for(own, self.paths)

        def rescaled(paths: list[ScaledPath], old: Problem, new: Problem) -> list[ScaledPath]:
            return paths if new.scale == old.scale else [_rescaled(p, old, new) for p in paths]

        plan = Start([rescaled(self._plan.paths, own, problem)], lost=self._plan.lost)
        first = rescaled(self.paths, own, problem)
        problem = problem if problem is own else allowing(problem, first)
        best = Incumbent(problem, "changes", _NO_FLOW, first, plan)
        if problem is own:
            best.arrays = self._best.arrays  # which take a while to make
        moves = _MOVES_PER_PATH * len(first)
        anneal(best, "moved", arc_costs(best, "moved"), moves, 0, control)
        Improvement(best, self._relaxation if problem is own else relaxation_of(problem)).lower(
            "moved", control
        )
        self._best.restart(rescaled(best.paths, problem, own))


def _rescaled(path: ScaledPath, old: Problem, new: Problem) -> ScaledPath:
    return path._replace(amount=ratio(path.amount * new.scale, old.scale))


def _with_room_for(problem: Problem, paths: list[ScaledPath]) -> Problem:
    network, loads = problem.network, Loads.of(problem, paths)
    arcs, nodes = list(network.arcs), list(network.nodes)
    for arc, whole in loads.on.items():
        item, load = problem.items[arc], problem.unscaled(ratio(whole, loads.unit))
        if not problem.capacity[arc] or load <= (item.capacity or 0):
            continue
        if isinstance(item, Node):
            nodes[network.positions[item.id]] = replace(item, capacity=load)
        else:
            arcs[arc] = replace(item, capacity=load)
    roomy = replace(network, nodes=tuple(nodes), arcs=tuple(arcs))
    return stated(roomy)
