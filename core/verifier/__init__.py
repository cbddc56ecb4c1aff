"""Checks a result against its network in exact arithmetic. Shares no logic with the solvers."""

from core.model.network import Network
from core.model.results import Result
from core.model.tasks import task_named


def verify(network: Network, result: Result) -> None:
    """Raises `VerificationError`, naming the first fault, unless the result is right."""
    task_named(result.task).module_in(__name__).verify(network, result)
