"""Checks a result against its network in exact arithmetic. Shares no logic with the solvers."""

from core.model.network import Network
from core.model.results import Result, Routing, Schedule
from core.verifier.solve import verify_routing
from core.verifier.within_capacity import verify_partial_routing, verify_schedule


def verify(network: Network, result: Result) -> None:
    """Raises `VerificationError`, naming the first fault, unless the result is right."""
    if isinstance(result, Routing):
        verify_routing(network, result)
    elif isinstance(result, Schedule):
        verify_schedule(network, result)
    else:
        verify_partial_routing(network, result)
