"""Remembers the last few bounds that were computed from dual values.

A solver asks what its dual values prove, and the check of its result then asks the same.
"""

from collections.abc import Callable

from core.model.amounts import Amount
from core.model.network import Network

_MOST_REMEMBERED = 8
_recent: list[tuple[Network, object, Amount]] = []


def remembered(network: Network, terms: object, compute: Callable[[], Amount]) -> Amount:
    """Returns the bound for this very network and equal `terms`, and computes it if it is new."""
    for earlier_network, earlier_terms, bound in _recent:
        if earlier_network is network and earlier_terms == terms:
            return bound
    bound = compute()
    _recent[:] = [(network, terms, bound), *_recent[: _MOST_REMEMBERED - 1]]
    return bound
