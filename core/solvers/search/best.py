"""The methods `best` and `exact`: local search, bounds and the exact model, taking turns."""

from collections.abc import Callable

from core.solvers.control import Control
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow
from core.solvers.incumbent import Incumbent
from core.solvers.measures import Loads
from core.solvers.models.bounds import Bound
from core.solvers.models.exact_model import MOST_CHOICES, choice_count, solve_model
from core.solvers.paper.rounding import round_flow
from core.solvers.search import cheapening
from core.solvers.search.descent import Descent
from core.solvers.search.levels import Levels
from core.solvers.search.roads import Roads
from core.solvers.search.tidying import Tidying

_CHOICES_WORTH_A_TRY = 5000  # in `best`; a larger model seldom beats the search
_WIDEST_PATH_WORK = 150_000


class Improvement:
    """`show` is called often, and passes on the best routing if it is time to, or if told to."""

    def __init__(
        self,
        best: Incumbent,
        graph: FlowGraph,
        bottleneck: tuple[int, ...],
        exact: bool,
        show: Callable[..., None],
    ) -> None:
        self._best, self._graph, self._exact, self._show = best, graph, exact, show
        self._problem, self._bottleneck, self._flow_seconds = best.problem, bottleneck, 0.0
        choices = choice_count(best.problem, best.paths_per_pair)
        self._small = choices <= (MOST_CHOICES if exact else _CHOICES_WORTH_A_TRY)

    def run(self, control: Control) -> None:
        best = self._best
        if not best.paths or not control.remaining:
            return
        if best.objective == "deviation":
            self._lower_deviation(control)
            return
        levels = Levels(Roads(self._problem), best)
        self._flow_seconds = control.elapsed / 2  # a cheapest flow cannot be stopped half way
        if best.objective != "congestion" and control.remaining > 3 * self._flow_seconds:
            self._round_cheapest_flow()
        self._lower_level(levels, control.share(0.6 if best.objective == "cost" else 0.88))
        if best.objective == "cost":
            self._lower_cost(levels, control)
        elif control.remaining:
            control.say("Removing detours")
            Tidying(best, levels, self._bottleneck, control).run()

    def _round_cheapest_flow(self) -> None:
        best = self._best
        flow = cheap_flow(self._graph, Limits(1, best.bound.value))
        best.offer(round_flow(self._problem, flow, paths_per_pair=best.paths_per_pair).paths)

    def _lower_level(self, levels: Levels, control: Control) -> None:
        best = self._best
        if best.level_proved:
            return
        control.say("Searching for a better routing")
        warming = control.share(0.5) if self._exact else control  # the model gets its turn
        descent = Descent(levels, levels.draft(control.seed), warming, self._show)
        one_source = len(self._problem.sources) == 1
        if one_source:
            best.bound_by_widest_paths(_WIDEST_PATH_WORK)
        descent.aim_to_fit()
        descent.aim_at_bound(3)
        if not one_source and control.remaining:
            best.bound_by_widest_paths(_WIDEST_PATH_WORK)
        patience = 2
        while not best.level_proved and control.remaining:
            descent.step_down(patience)
            if patience == 2 and self._small and not best.level_proved:
                self._use_model(control.share(1 if self._exact else 0.5))
                control.say("Searching for a better routing")
            patience += 2
            if not best.level_proved:
                descent = Descent(
                    levels, levels.draft(control.seed + patience), control, self._show
                )
                descent.aim_at_bound(patience)

    def _lower_cost(self, levels: Levels, control: Control) -> None:
        best = self._best
        control.say("Searching for a cheaper routing")
        if control.remaining <= 1.5 * self._flow_seconds:
            return
        best.cost_bound = split_flow_cost(self._graph, best)
        level, turn = levels.best, 0
        draft = levels.draft(control.seed)
        draft.aim(levels.limit(level))
        while best.score.cost > best.cost_bound.value and control.remaining:
            turn += 1
            cheapening.straighten(draft, control)
            cheapening.make_way(draft, 60, 0.05 * (turn % 4), control)
            if draft.flexible:
                cheapening.rebalance(draft, 3, control)
            levels.offer(draft, level)
            self._show()
            if turn == 8 and self._small:
                self._use_model(control.share(1 if self._exact else 0.5), cost=True)

    def _lower_deviation(self, control: Control) -> None:
        best = self._best
        for side in ("sinks", "sources"):
            for lower in (False, True):
                if control.remaining:
                    count = best.paths_per_pair
                    rounding = round_flow(
                        self._problem, best.flow, side=side, lower=lower, paths_per_pair=count
                    )
                    best.offer(rounding.paths)
        self._show()
        if choice_count(self._problem, best.paths_per_pair) <= MOST_CHOICES and not best.proved:
            self._use_model(control)

    def _use_model(self, control: Control, cost: bool = False) -> None:
        if control.remaining:
            control.say("Solving the exact model")
            self._show(True)
            solve_model(self._best, control.leaving(min(0.2, control.remaining / 4)), cost)
            self._show()


def split_flow_cost(graph: FlowGraph, best: Incumbent) -> Bound:
    """No routing with as little violation as the best one costs less."""
    flow = graph.cheapest(Limits(1, best.score.level))
    return Bound(Loads(best.problem, *flow).cost(), "split-flow")
