"""The solving functions. Each checks its options, and verifies every result before showing it.

All three take `time_limit` in seconds and a `seed`. `on_progress` is told what is being done,
`on_result` gets each better result as it is found, and a true `should_stop()` ends the search
early with the best so far.

The solvers are imported on first use, so that the window opens quickly.
"""

import numbers
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from core.model.amounts import quoted
from core.model.bulk import collector_paused
from core.model.errors import InputError
from core.model.network import Network
from core.model.results import PartialRouting, Path, Routing, Schedule
from core.model.steps import Walkthrough
from core.solvers.control import Control
from core.solvers.problem import Problem
from core.verifier import verify
from core.verifier.traffic import is_routing

METHODS = ("best", "dgg", "dgg-lower", "exact")
OBJECTIVES = ("congestion", "violation", "cost", "deviation")
SIDES = ("auto", "sinks", "sources")
ROUND_METHODS = ("best", "paper")
MAX_PATHS_PER_PAIR = 1000
TIME_LIMIT = 5.0
_LONGEST_SECONDS = 1e7

AnyResult = TypeVar("AnyResult", Routing, Schedule, PartialRouting)


def _require_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name}: {quoted(value)} is not one of {', '.join(choices)}")


def _checked(network: Network, result: AnyResult) -> AnyResult:
    with collector_paused():
        verify(network, result)
    return result


def _control(
    network: Network,
    time_limit: float,
    seed: int,
    on_progress: Callable[[str], None] | None,
    on_result: Callable[[AnyResult], None] | None,
    should_stop: Callable[[], bool] | None,
) -> Control:
    if not isinstance(time_limit, numbers.Real) or not time_limit >= 0:
        raise InputError(f"time limit: {quoted(time_limit)} is not a number of seconds")
    if not isinstance(seed, numbers.Integral):
        raise InputError(f"seed: {quoted(seed)} is not a whole number")
    show = (lambda result: on_result(_checked(network, result))) if on_result else None
    seconds = float(min(time_limit, _LONGEST_SECONDS))
    return Control(seconds, int(seed), on_progress, show, should_stop)


def solve(
    network: Network,
    *,
    method: str = "best",
    objective: str = "congestion",
    side: str = "auto",
    paths_per_pair: int = 1,
    surplus: bool | None = None,
    start: Sequence[Path] = (),
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[Routing], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Routing:
    """Routes all demand, on at most `paths_per_pair` paths for each source-sink pair.

    A network whose capacities are too small is still routed, with a congestion above 1.
    `surplus` treats supplies as upper limits; None takes the network's own setting. `best` and
    `exact` also consider `start`, the paths of an earlier routing, if they are still a routing.

    >>> from core import Arc, Network, Node
    >>> network = Network([Node("s", -5), Node("t", 5)], [Arc("s", "t", 4), Arc("s", "t", 3)])
    >>> routing = solve(network)
    >>> routing.congestion, routing.optimal
    (Fraction(5, 4), True)
    """
    from core.solvers.tasks.solve import Request, route_all

    _require_choice("method", method, METHODS)
    _require_choice("objective", objective, OBJECTIVES)
    _require_choice("side", side, SIDES)
    if type(paths_per_pair) is not int or not 1 <= paths_per_pair <= MAX_PATHS_PER_PAIR:
        raise InputError(f"paths per pair: give a whole number from 1 to {MAX_PATHS_PER_PAIR}")
    control = _control(network, time_limit, seed, on_progress, on_result, should_stop)
    problem = Problem.of(network, surplus)
    usable = start and is_routing(network, start, paths_per_pair, problem.surplus)
    request = Request(method, objective, side, paths_per_pair, start if usable else ())
    return _checked(network, route_all(problem, request, control))


def rounds(
    network: Network,
    *,
    method: str = "best",
    surplus: bool | None = None,
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[Schedule], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Schedule:
    """Serves all demand in few rounds, each within capacity and each sink whole in one.

    >>> from core import Arc, Network, Node
    >>> nodes = [Node("s", -6), Node("a", 3), Node("b", 3)]
    >>> len(rounds(Network(nodes, [Arc("s", "a", 4), Arc("a", "b", 4)])).rounds)
    2
    """
    from core.solvers.tasks.rounds import schedule

    _require_choice("method", method, ROUND_METHODS)
    control = _control(network, time_limit, seed, on_progress, on_result, should_stop)
    return _checked(network, schedule(Problem.of(network, surplus), method, control))


def routable(
    network: Network,
    *,
    method: str = "best",
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[PartialRouting], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> PartialRouting:
    """Serves as much demand at once as fits. Sinks are whole, and supplies are upper limits.

    >>> from core import Arc, Network, Node
    >>> nodes = [Node("s", -7), Node("a", 3), Node("b", 4)]
    >>> routable(Network(nodes, [Arc("s", "a", 5), Arc("a", "b", 5)])).routed
    4
    """
    from core.solvers.tasks.routable import route_most

    _require_choice("method", method, ROUND_METHODS)
    control = _control(network, time_limit, seed, on_progress, on_result, should_stop)
    return _checked(network, route_most(Problem.of(network, surplus=True), method, control))


def walkthrough(
    network: Network, *, lower: bool, side: str, paths_per_pair: int, **callbacks: Any
) -> Walkthrough:
    """A rounding with its steps, for the window. Not part of the public API."""
    from core.solvers.paper.dgg.steps import Recorder
    from core.solvers.tasks.solve import Request, route_all

    problem = Problem.of(network)
    recorder = Recorder(problem, lower)
    request = Request("dgg-lower" if lower else "dgg", "congestion", side, paths_per_pair)
    routing = route_all(problem, request, Control(**callbacks), recorder)
    return Walkthrough(_checked(network, routing), recorder.steps, recorder.complete)
