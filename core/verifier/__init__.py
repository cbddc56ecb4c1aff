"""Checks a result against its network in exact arithmetic. Shares no logic with the solvers."""

from core.model.errors import VerificationError
from core.model.network import Network
from core.model.outages import Outages
from core.model.plan import Plan
from core.model.results import Result
from core.model.tasks import task_named
from core.verifier import outages
from core.verifier.rules import need_rules, need_rules_of


def verify(network: Network, result: Result | Outages) -> None:
    """Raises `VerificationError`, naming the first fault, unless the result is right."""
    if isinstance(result, Outages):
        outages.verify(network, result)
    else:
        task_named(result.task).module_in(__name__).verify(network, result)
        need_rules_of(network, result)


def plan_fault(network: Network, plan: Plan) -> str | None:
    """Why the plan's paths are no answer to its task on this network, or None if they are one."""
    try:
        task_named(plan.task).module_in(__name__).verify_plan(network, plan)
        need_rules(network, plan.paths)
    except VerificationError as error:
        return str(error)
    return None
