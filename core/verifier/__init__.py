"""Checks a result against its network in exact arithmetic. Shares no logic with the solvers."""

from core.model.network import Network
from core.model.results import Result
from core.verifier.routing import verify_routing


def verify(network: Network, result: Result) -> None:
    """Raises `VerificationError`, naming the first fault, unless the result is right."""
    verify_routing(network, result)
