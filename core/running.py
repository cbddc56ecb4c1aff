"""Runs the task that a network's settings name, for the API, the commands and the window."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Protocol, TypeVar

from core.alternatives import alternatives, seconds_for_alternatives
from core.first_run import prepare_rounding, when_prepared
from core.model.bulk import collector_paused
from core.model.errors import NotApplicableError
from core.model.fields import SWITCHES
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Path, Result, Routing, parts_of
from core.model.settings import Settings, changed
from core.model.steps import Walkthrough
from core.model.tasks import task_named
from core.model.terms import DESIGN_RULES, PAPERS_METHODS, Origin, Rule
from core.solvers.problem.features import stated
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, Start
from core.solvers.runtime.control import Control, Listeners
from core.verifier import plan_fault, require_right
from core.verifier.design import below_minimum, with_design
from core.verifier.traffic import path_fault

AnyResult = TypeVar("AnyResult", bound=Result)
_ASSESSED = "These are the paths of the plan. Their figures and bounds were computed anew."


class TaskSolver(Protocol):
    """The functions that each task's module in `core.solvers.tasks` provides."""

    def answer(
        self, problem: Problem, settings: Settings, start: Start, control: Control
    ) -> Result: ...

    def assess(self, problem: Problem, settings: Settings, plan: Start, control: Control) -> Result:
        """Computes the figures and bounds of a valid plan, without any search."""


def configured(network: Network, **values: Any) -> Network:
    """Returns the network with these settings and switches, ignoring any that are None."""
    switched = {switch.name: values.pop(switch.name, None) for switch in SWITCHES}
    changes: dict[str, Any] = {name: bool(on) for name, on in switched.items() if on is not None}
    changes["settings"] = changed(network.settings, **values)
    if all(getattr(network, name) == value for name, value in changes.items()):
        return network  # copying a large network is slow
    return replace(network, **changes)


def answer(
    network: Network,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[Any], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    start: Plan | None = None,
) -> Any:
    """Runs the network's task, and returns a verified result of that task's kind.

    The search goes on from `start`, or else from the network's plan.
    """
    network = replace(network, plan=start) if start else network
    _solver(network)  # importing it is no part of the time limit
    run = partial(_with_alternatives, network)
    return when_prepared(network, run, Listeners(on_progress, on_result), should_stop)


def searched(
    network: Network,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[Any], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Does what `answer` does, but spends no time on a comparison with other choices."""
    _solver(network)
    run = partial(_searched, network)
    return when_prepared(network, run, Listeners(on_progress, on_result), should_stop)


def _with_alternatives(network: Network, control: Control) -> Result:
    """Searches, and then finds what other rules or goals would give, if there is time."""
    spared = seconds_for_alternatives(network, control.time_limit)
    # A choice of sites needs all the time it can get, so its alternatives take only what is left.
    result = _searched(network, control.leaving(0 if network.has_fixed_costs else spared))
    if not spared or not isinstance(result, Routing) or not control.remaining:
        return result
    control.show(result, lambda: result, now=True)
    control.say("Comparing with other choices")
    quiet = replace(control.share(1, spared), listeners=Listeners())

    def solve(variant: Network, share: float) -> Any:
        quiet.spend()
        return _searched(variant, quiet.share(share)) if quiet.remaining else None

    others = tuple(alternatives(network, result, solve))
    return replace(result, alternatives=others, seconds=control.clock.seconds)


def _searched(network: Network, control: Control) -> Result:
    """Runs the task's solver, and verifies every result that it reports or returns."""
    settings = network.settings
    ignored = _ignored_rules(network, settings.method)
    if on_result := control.listeners.on_result:
        verifying = Listeners(
            control.listeners.on_progress,
            lambda result: on_result(_finished(network, result, ignored)),
        )
        control = replace(control, listeners=verifying)
    problem = stated(network, ignored)
    fallback: list[ScaledPath] = []
    if _limits_shortfall(problem, settings):
        from core.solvers.tasks.least_unmet import with_least_unmet

        problem, fallback = with_least_unmet(problem, control)
    start = replace(_start(problem, network.plan), fallback=fallback)
    found = _solver(network).answer(problem, settings, start, control)
    return _finished(network, found, ignored)


def assessed(network: Network, plan: Plan) -> Result:
    """Returns a verified result with exactly the plan's paths, which must answer its task."""
    network = configured(network, task=plan.task)
    ignored = _ignored_rules(network, "plan")
    problem = stated(network, ignored)
    if _limits_shortfall(problem, network.settings):
        from core.solvers.tasks.least_unmet import allowing

        problem = allowing(problem, problem.scaled_paths(plan.paths))
    found = _solver(network).assess(problem, network.settings, _start(problem, plan), Control())
    return _finished(network, replace(found, method="plan", explanation=_ASSESSED), ignored)


def walkthrough(
    network: Network, on_progress: Callable[[str], None] | None = None, **listeners: Any
) -> Walkthrough:
    """Runs the rounding and records its steps. It starts from the sinks unless set otherwise."""
    from core.solvers.paper.dgg.steps import Recorder
    from core.solvers.tasks import solve

    if not network.has_cuts:
        raise NotApplicableError(
            "The steps show how one commodity is rounded, and this network has orders, products or "
            "shortfall costs."
        )
    lower = network.settings.method == "dgg-lower"
    method = "dgg-lower" if lower else "dgg"
    side = "sources" if network.settings.side == "sources" else "sinks"
    settings = changed(
        network.settings, task="solve", method=method, objective="congestion", side=side
    )
    surplus = network.surplus or not task_named(network.settings.task).ships_all_supply
    prepare_rounding(network, on_progress, listeners.get("should_stop"))
    problem = stated(replace(network, settings=settings, surplus=surplus), network.rules)
    recorder = Recorder(problem, lower, settings.paths_per_pair)
    routing = solve.answer(
        problem, settings, Start(), Control(listeners=Listeners(on_progress)), recorder
    )
    return Walkthrough(
        _finished(network, routing, network.rules), recorder.steps, recorder.complete
    )


def _limits_shortfall(problem: Problem, settings: Settings) -> bool:
    """Tells whether there is a shortfall that is not free to choose, as it is for the cost."""
    is_for_the_cost = (settings.task, settings.objective) == ("solve", "cost")
    return bool(problem.shortfall_arcs) and not is_for_the_cost


def _ignored_rules(network: Network, origin: Origin) -> tuple[Rule, ...]:
    """Returns the network's rules that its task, or the method that made a result, leaves out."""
    if origin in PAPERS_METHODS:
        return network.rules
    is_solve = network.settings.task == "solve"
    return tuple(rule for rule in network.rules if rule in DESIGN_RULES and not is_solve)


def _solver(network: Network) -> TaskSolver:
    module: TaskSolver = task_named(network.settings.task).module_in("core.solvers.tasks")
    return module


def _start(problem: Problem, plan: Plan | None) -> Start:
    """Turns the plan into a warm start, leaving out the paths that are broken or closed."""
    network = problem.network
    if not plan:
        return Start()
    sound = [[path for path in paths if _is_open(network, path)] for paths in plan.rounds]
    lost = sum(max(path.amount, 0) for path in plan.paths) - sum(
        p.amount for ps in sound for p in ps
    )
    is_answer = plan.task == network.settings.task and not plan_fault(network, plan)
    start = Start([problem.scaled_paths(paths) for paths in sound], is_answer, lost)
    return replace(start, is_answer=is_answer and problem.allows_shortfall_of(start.paths))


def _is_open(network: Network, path: Path) -> bool:
    if path_fault(network, path):
        return False
    arcs = [network.arcs[arc] for arc in path.arcs]
    nodes = (
        map(network.node, [path.source, *(arc.target for arc in arcs)])
        if network.limited_nodes
        else ()
    )
    return all(item.capacity != 0 for item in (*arcs, *nodes))


def _finished(network: Network, result: AnyResult, ignored: tuple[Rule, ...]) -> AnyResult:
    """Fills in the fields that all tasks share, and verifies the result."""
    paths = [path for part in parts_of(result) for path in part]
    arcs, nodes = below_minimum(network, paths)
    result = replace(
        result,
        ignored=ignored,
        below_minimum=arcs,
        nodes_below_minimum=nodes,
        keep_minimums=network.keep_minimums,
        max_open=network.max_open,
        whole_units=network.whole_units,
        single_source=network.single_source,
    )
    with collector_paused():
        result = with_design(network, result)
        require_right(network, result)
    return result
