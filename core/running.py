"""Runs the task that a network's settings name, for the API, the commands and the window."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Protocol, TypeVar

from core.model.bulk import collector_paused
from core.model.fields import SWITCHES
from core.model.network import Network
from core.model.results import Path, Result
from core.model.settings import Settings, changed
from core.model.steps import Walkthrough
from core.model.tasks import task_named
from core.solvers.control import Control
from core.solvers.problem import Problem
from core.verifier import verify
from core.verifier.traffic import is_routing

AnyResult = TypeVar("AnyResult", bound=Result)


class TaskSolver(Protocol):
    """What a task's module in `core.solvers.tasks` has."""

    def answer(
        self, problem: Problem, settings: Settings, start: Sequence[Path], control: Control
    ) -> Result: ...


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
    start: Sequence[Path] = (),
) -> Any:
    """A verified result, of the task's own kind."""
    settings = network.settings
    solver = _solver(network)
    show = (lambda result: on_result(_verified(network, result))) if on_result else None
    control = Control(settings.time_limit, settings.seed, on_progress, show, should_stop)
    if not is_routing(network, start, settings.paths_per_pair, network.surplus):
        start = ()
    return _verified(network, solver.answer(_problem(network), settings, start, control))


def walkthrough(network: Network, **listeners: Any) -> Walkthrough:
    """A plain rounding with its steps."""
    from core.solvers.paper.dgg.steps import Recorder
    from core.solvers.tasks import solve

    lower = network.settings.method == "dgg-lower"
    method = "dgg-lower" if lower else "dgg"
    settings = changed(network.settings, task="solve", method=method, objective="congestion")
    problem = Problem.of(network)
    recorder = Recorder(problem, lower)
    routing = solve.answer(problem, settings, (), Control(**listeners), recorder)
    return Walkthrough(_verified(network, routing), recorder.steps, recorder.complete)


def _solver(network: Network) -> TaskSolver:
    module: TaskSolver = task_named(network.settings.task).module_in("core.solvers.tasks")
    return module


def _problem(network: Network) -> Problem:
    ships_all = task_named(network.settings.task).ships_all_supply
    return Problem.of(network, surplus=network.surplus or not ships_all)


def _verified(network: Network, result: AnyResult) -> AnyResult:
    with collector_paused():
        verify(network, result)
    return result
