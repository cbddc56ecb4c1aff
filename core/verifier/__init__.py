"""Checks a result against its network in exact arithmetic. It shares no logic with the solvers.

Each task's module has `require_right`, which checks the paths and the figures and replays the
certificates, and `examine_claims`, which looks into the claims that come with no certificate.
"""

import warnings
from types import ModuleType
from typing import Any

from core.model.errors import VerificationError, VerificationWarning
from core.model.network import Network
from core.model.outages import Outages
from core.model.plan import Plan
from core.model.results import Result
from core.model.tasks import task_named
from core.verifier import outages
from core.verifier.findings import Findings
from core.verifier.rules import require_rules, require_rules_of
from core.verifier.terms import as_answered, differences


def verify(network: Network, result: Result | Outages) -> None:
    """Checks a result against its network, under the rules and the growth that it records.

    Raises `VerificationError`, naming the first fault, if a path or a figure is wrong or a claim
    is shown to be false. Issues a `VerificationWarning` for each claim that could not be checked,
    and for each term in which the result differs from the network.
    """
    findings = examine(network, result)
    for sentence in findings.unchecked + findings.differences:
        warnings.warn(sentence, VerificationWarning, stacklevel=2)


def examine(network: Network, result: Result | Outages) -> Findings[Any]:
    """Checks a result that may come from anywhere, and says which of its claims hold."""
    answered = as_answered(network, result)
    _require_right(answered, result)
    findings: Findings[Any] = _module_for(result).examine_claims(answered, result)
    findings.differences += differences(network, result)
    return findings


def require_right(network: Network, result: Result) -> None:
    """Runs the quick check that each of Unsplit's own results passes before anyone sees it."""
    _require_right(as_answered(network, result), result)


def _require_right(answered: Network, result: Result | Outages) -> None:
    _module_for(result).require_right(answered, result)
    if not isinstance(result, Outages):
        require_rules_of(answered, result)


def _module_for(result: Result | Outages) -> ModuleType:
    return outages if isinstance(result, Outages) else task_named(result.task).module_in(__name__)


def plan_fault(network: Network, plan: Plan) -> str | None:
    """Says why the plan does not answer its task on this network, or returns None if it does."""
    try:
        task_named(plan.task).module_in(__name__).require_plan(network, plan)
        require_rules(network, plan.paths)
    except VerificationError as error:
        return str(error)
    return None
