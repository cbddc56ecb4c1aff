"""The solving functions. Each checks its options, and verifies every result before showing it.

An option that is None takes its value from the network's `settings`. All three take `time_limit`
in seconds, or else a count of `iterations`, and a `seed`. `on_progress` is told what is being done,
`on_result` gets each better result as it is found, and a true `should_stop()` ends the search early
with the best so far.
The searching methods start from the network's plan, and keep it unless they find better.
"""

from collections.abc import Callable, Sequence

from core.model.network import Network
from core.model.plan import Plan
from core.model.results import PartialRouting, Path, Routing, Schedule
from core.running import answer, configured


def solve(
    network: Network,
    *,
    method: str | None = None,
    objective: str | None = None,
    side: str | None = None,
    paths_per_pair: int | None = None,
    surplus: bool | None = None,
    start: Sequence[Path] = (),
    whole_units: bool | None = None,
    single_source: bool | None = None,
    keep_minimums: bool | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[Routing], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Routing:
    """Routes all demand, on at most `paths_per_pair` paths for each source-sink pair.

    A network whose capacities are too small is still routed, with a congestion above 1.
    `surplus` treats supplies as upper limits, and `keep_minimums` makes each minimum a rule.
    `start`, the paths of an earlier routing, takes the place of the network's plan.

    >>> from core import Arc, Network, Node
    >>> network = Network([Node("s", -5), Node("t", 5)], [Arc("s", "t", 4), Arc("s", "t", 3)])
    >>> routing = solve(network)
    >>> routing.congestion, routing.optimal
    (Fraction(5, 4), True)
    """
    asked = configured(
        network,
        task="solve",
        method=method,
        objective=objective,
        side=side,
        paths_per_pair=paths_per_pair,
        surplus=surplus,
        whole_units=whole_units,
        single_source=single_source,
        keep_minimums=keep_minimums,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
    )
    earlier = Plan("solve", (tuple(start),)) if start else None
    routing: Routing = answer(asked, on_progress, on_result, should_stop, earlier)
    return routing


def rounds(
    network: Network,
    *,
    method: str | None = None,
    surplus: bool | None = None,
    whole_units: bool | None = None,
    single_source: bool | None = None,
    keep_minimums: bool | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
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
    asked = configured(
        network,
        task="rounds",
        method=method,
        surplus=surplus,
        whole_units=whole_units,
        single_source=single_source,
        keep_minimums=keep_minimums,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
    )
    schedule: Schedule = answer(asked, on_progress, on_result, should_stop)
    return schedule


def routable(
    network: Network,
    *,
    method: str | None = None,
    whole_units: bool | None = None,
    single_source: bool | None = None,
    keep_minimums: bool | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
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
    asked = configured(
        network,
        task="routable",
        method=method,
        whole_units=whole_units,
        single_source=single_source,
        keep_minimums=keep_minimums,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
    )
    served: PartialRouting = answer(asked, on_progress, on_result, should_stop)
    return served
