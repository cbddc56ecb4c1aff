"""Runs the task that a network's settings name, for the API, the commands and the window."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol, TypeVar

from core.model.bulk import collector_paused
from core.model.fields import SWITCHES
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Path, Result
from core.model.settings import Settings, changed
from core.model.steps import Walkthrough
from core.model.tasks import task_named
from core.solvers.control import Control
from core.solvers.problem import Problem, Start
from core.verifier import plan_fault, verify
from core.verifier.traffic import path_fault

AnyResult = TypeVar("AnyResult", bound=Result)
_ASSESSED = "These are the paths of the plan. Their figures and bounds were computed anew."


class TaskSolver(Protocol):
    """What a task's module in `core.solvers.tasks` has."""

    def answer(
        self, problem: Problem, settings: Settings, start: Start, control: Control
    ) -> Result: ...

    def assess(self, problem: Problem, settings: Settings, plan: Start, control: Control) -> Result:
        """The figures and bounds of a plan that is an answer, without any search."""


def configured(network: Network, **values: Any) -> Network:
    """With these settings and switches, but for any that are None."""
    switched = {switch.name: values.pop(switch.name, None) for switch in SWITCHES}
    changes: dict[str, Any] = {name: bool(on) for name, on in switched.items() if on is not None}
    changes["settings"] = changed(network.settings, **values)
    if all(getattr(network, name) == value for name, value in changes.items()):
        return network  # making a large one anew takes a while
    return replace(network, **changes)


def answer(
    network: Network,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[Any], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    start: Plan | None = None,
) -> Any:
    """A verified result, of the task's own kind. It goes on from `start`, or else from the plan."""
    settings = network.settings
    solver = _solver(network)
    show = (lambda result: on_result(_verified(network, result))) if on_result else None
    control = Control(settings.time_limit, settings.seed, on_progress, show, should_stop)
    problem = _problem(network)
    found = solver.answer(problem, settings, _start(problem, start or network.plan), control)
    return _verified(network, found)


def assessed(network: Network, plan: Plan) -> Result:
    """A verified result with just the plan's paths, which must be an answer to its task."""
    network = configured(network, task=plan.task)
    problem = _problem(network)
    found = _solver(network).assess(problem, network.settings, _start(problem, plan), Control())
    return _verified(network, replace(found, method="plan", explanation=_ASSESSED))


def walkthrough(network: Network, **listeners: Any) -> Walkthrough:
    """A plain rounding with its steps."""
    from core.solvers.paper.dgg.steps import Recorder
    from core.solvers.tasks import solve

    lower = network.settings.method == "dgg-lower"
    method = "dgg-lower" if lower else "dgg"
    settings = changed(network.settings, task="solve", method=method, objective="congestion")
    problem = Problem.of(network)
    recorder = Recorder(problem, lower)
    routing = solve.answer(problem, settings, Start(), Control(**listeners), recorder)
    return Walkthrough(_verified(network, routing), recorder.steps, recorder.complete)


def _solver(network: Network) -> TaskSolver:
    module: TaskSolver = task_named(network.settings.task).module_in("core.solvers.tasks")
    return module


def _problem(network: Network) -> Problem:
    ships_all = task_named(network.settings.task).ships_all_supply
    return Problem.of(network, surplus=network.surplus or not ships_all)


def _start(problem: Problem, plan: Plan | None) -> Start:
    network = problem.network
    if not plan:
        return Start()
    sound = ([p for p in paths if _is_open(network, p)] for paths in plan.rounds)
    is_answer = plan.task == network.settings.task and not plan_fault(network, plan)
    return Start([problem.scaled_paths(paths) for paths in sound], is_answer)


def _is_open(network: Network, path: Path) -> bool:
    return not path_fault(network, path) and all(network.arcs[a].capacity != 0 for a in path.arcs)


def _verified(network: Network, result: AnyResult) -> AnyResult:
    with collector_paused():
        verify(network, result)
    return result
