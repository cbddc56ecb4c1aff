"""Finds the least cost for each limit on the number of open sites."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple

from core.model.amounts import Amount
from core.model.errors import NoRoutingError, NotApplicableError, NotFoundError
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Routing
from core.model.wording import counted, without_flags
from core.running import configured, searched

SECONDS_FOR_A_POINT = 2.0


class Point(NamedTuple):
    """The cheapest routing found with at most `most_open` sites, or the `note` why there is none.

    The routing is verified, and may overload, as any with the least cost. It records the limit
    that it was found under, which is another where several points have the same plan.
    """

    most_open: int
    status: Literal["found", "none-exists", "none-found"]
    routing: Routing | None = None
    note: str = ""


def cost_by_open_sites(
    network: Network,
    *,
    time_limit: float = SECONDS_FOR_A_POINT,
    on_progress: Callable[[str], None] | None = None,
    on_result: Callable[[list[Point]], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> list[Point]:
    """Solves for the least cost with at most k sites open, and returns the points by rising k.

    It solves with no limit first, whatever the network's own `max_open`. That plan is the point for
    its own count of sites and for all larger ones. From there it goes down, each time from the last
    plan found, until no routing exists or none can fit.

    `time_limit` is for each point. `on_result` gets all points so far whenever they change, and
    `should_stop` ends the current search and skips the rest. Raises `NotApplicableError` if there
    are no sites, and what `solve` raises if there is no routing even without a limit.
    """
    if not network.sites:
        raise NotApplicableError("No node has a fixed cost, so there are no sites to choose from.")
    asked = configured(
        network, task="solve", method="best", objective="cost", time_limit=time_limit
    )
    stop, points = should_stop or (lambda: False), dict[int, Point]()

    def solved(most: int | None, start: Plan | None) -> Routing:
        if on_progress:
            limit = "any number of sites" if most is None else f"at most {counted(most, 'site')}"
            on_progress(f"Solving with {limit} open")
        routing = searched(replace(asked, max_open=most, plan=start), should_stop=stop)
        assert isinstance(routing, Routing)
        return routing

    def in_order() -> list[Point]:
        return [points[most] for most in sorted(points)]

    last: Routing | None = None
    for most in (None, *reversed(range(len(network.sites)))):
        if stop():
            break
        if most is not None and _is_settled(points.get(most)):
            continue
        try:
            last = solved(most, Plan("solve", (last.paths,)) if last else network.plan)
        except (NoRoutingError, NotFoundError) as error:
            if stop():  # a search that was cut short shows nothing
                break
            if most is None:
                raise
            is_last = isinstance(error, NoRoutingError)
            status: Literal["none-exists", "none-found"] = (
                "none-exists" if is_last else "none-found"
            )
            points[most] = Point(most, status, note=without_flags(str(error)))
        else:
            _offer(points, last, len(network.sites))
            is_last = last.fit in ("split-flow-overloads", "proved-not-to-fit") and _has_fit(points)
        if on_result:
            on_result(in_order())
        if is_last:
            break
    return in_order()


def _is_settled(point: Point | None) -> bool:
    """Whether the plan for a larger limit keeps this one too, so that it needs no search."""
    return point is not None and point.routing is not None


def _has_fit(points: dict[int, Point]) -> bool:
    """Whether some plan fits. If none does, plans that overload are all that there is to show."""
    return any(point.routing and not point.routing.violation for point in points.values())


def _offer(points: dict[int, Point], routing: Routing, sites: int) -> None:
    """Makes a routing the point of every limit that it keeps, unless that has one as good."""
    for most in range(len(routing.open_nodes), sites + 1):
        known = points[most].routing if most in points else None
        if known is None or _rank(routing) < _rank(known):
            points[most] = Point(most, "found", routing)


def _rank(routing: Routing) -> tuple[Amount, Amount]:
    return routing.violation, routing.cost
