"""Runs each method on one network, for comparing them."""

from collections.abc import Callable
from typing import NamedTuple

from core import api
from core.model.amounts import Amount
from core.model.errors import NotApplicableError
from core.model.network import Network
from core.model.terms import Method

METHODS: tuple[Method, ...] = ("dgg", "dgg-lower", "best", "exact")


class Outcome(NamedTuple):
    """One method's figures in a comparison.

    A method that refuses the network has the reason in `note`, and no figures.
    """

    method: Method
    note: str
    congestion: Amount | None = None
    violation: Amount | None = None
    cost: Amount | None = None
    paths: int | None = None
    seconds: float | None = None


def compare(
    network: Network,
    on_progress: Callable[[str], None],
    on_result: Callable[[list[Outcome]], None],
    should_stop: Callable[[], bool],
) -> list[Outcome]:
    """Solves the network with each of `METHODS` in turn, and returns their outcomes.

    `on_progress` gets a method's name when it starts, and `on_result` all outcomes so far when it
    ends. `should_stop` ends the current search and skips the remaining methods.
    """
    outcomes: list[Outcome] = []
    for method in METHODS:
        if should_stop():
            break
        on_progress(method)
        try:
            found = api.solve(network, method=method, should_stop=should_stop)
        except NotApplicableError as error:
            outcomes.append(Outcome(method, str(error)))
        else:
            note = f"Least possible {found.objective}" if found.optimal else ""
            figures = found.congestion, found.violation, found.cost, len(found.paths)
            outcomes.append(Outcome(method, note, *figures, found.seconds))
        on_result(list(outcomes))
    return outcomes
