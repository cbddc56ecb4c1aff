"""The solving functions. Each checks its options, and verifies its result before returning it."""

from collections.abc import Callable

from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.network import Network
from core.model.results import Routing
from core.solvers.control import Control
from core.verifier import verify

METHODS = ("dgg", "dgg-lower")
SIDES = ("auto", "sinks", "sources")
MAX_PATHS_PER_PAIR = 1000


def _require_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name}: {quoted(value)} is not one of {', '.join(choices)}")


def solve(
    network: Network,
    *,
    method: str = "dgg",
    side: str = "auto",
    paths_per_pair: int = 1,
    surplus: bool | None = None,
    time_limit: float = 5.0,
    seed: int = 0,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[Routing], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Routing:
    """Routes all demand, on at most `paths_per_pair` paths for each source-sink pair.

    A network whose capacities are too small is still routed, with a congestion above 1.
    `surplus` treats supplies as upper limits; None takes the network's own setting.

    >>> from core import Arc, Network, Node
    >>> network = Network([Node("s", -5), Node("t", 5)], [Arc("s", "t", 4), Arc("s", "t", 3)])
    >>> solve(network).fractional_congestion
    Fraction(5, 7)
    """
    # OR-Tools loads here, not with the package, so that the window opens quickly.
    from core.solvers.solve import route_all

    _require_choice("method", method, METHODS)
    _require_choice("side", side, SIDES)
    if type(paths_per_pair) is not int or not 1 <= paths_per_pair <= MAX_PATHS_PER_PAIR:
        raise InputError(f"paths per pair: give a whole number from 1 to {MAX_PATHS_PER_PAIR}")
    routing = route_all(
        network,
        method=method,
        side=side,
        paths_per_pair=paths_per_pair,
        surplus=network.surplus if surplus is None else surplus,
        control=Control(time_limit, seed, on_progress, on_result, should_stop),
    )
    verify(network, routing)
    return routing
