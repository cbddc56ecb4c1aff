"""Adds the way on to a refusal, in the terms of a network file."""

import contextlib
from collections import defaultdict
from collections.abc import Iterator

from core.model.amounts import Amount
from core.model.errors import NoRoutingError, UnbalancedError
from core.model.items import Commodity
from core.model.network import Network

_SHIP_WHAT_THERE_IS = "To ship what there is, give the sinks that may go short a shortfall_cost."


@contextlib.contextmanager
def advising_on_short_supply(network: Network) -> Iterator[None]:
    """Names `shortfall_cost` in a refusal, if the demand that must be met exceeds the supply."""
    try:
        yield
    except (UnbalancedError, NoRoutingError) as error:
        if _lacks_supply(network):
            error.args = (f"{error} {_SHIP_WHAT_THERE_IS}",)
        raise


def _lacks_supply(network: Network) -> bool:
    lacking: dict[Commodity, Amount] = defaultdict(int)
    for terminal, amount in network.balances.items():
        if amount < 0 or not network.may_go_short(terminal):
            lacking[terminal[1]] += amount
    return any(amount > 0 for amount in lacking.values())
