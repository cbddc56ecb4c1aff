"""Keeps a result with its network, and gets it back."""

from dataclasses import replace
from typing import Any

from core.model.errors import InputError, VerificationError
from core.model.fingerprint import fingerprint, kept_result
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Certificate, Result, Routing, parts_of
from core.model.tasks import task_named
from core.running import answer, assessed, configured
from core.verifier import plan_fault, require_right
from core.verifier.terms import as_answered

_SETTINGS_IN_RESULTS = ("method", "objective", "paths_per_pair")


def keep(network: Network, result: Result) -> Network:
    """Returns the network with this result as its plan, and with the settings and rules it names.

    >>> from core import Arc, Network, Node, rounds
    >>> network = Network([Node("s", -5), Node("t", 5)], [Arc("s", "t", 8)])
    >>> kept = keep(network, rounds(network))
    >>> kept.settings.task, len(restore(kept).rounds)
    ('rounds', 1)
    """
    task = task_named(result.task).name
    named = {name: getattr(result, name, None) for name in _SETTINGS_IN_RESULTS}
    if result.method == "plan":
        del named["method"]
    network = configured(as_answered(network, result), task=task, **named)
    result = as_plan(replace(result, growth=0))  # the network has that demand now
    rounds = tuple(paths for paths in parts_of(result) if paths)
    return replace(network, plan=Plan(task, rounds, result, fingerprint(network, task)))


def as_plan(result: Result) -> Result:
    """Returns the result without its claims about the earlier plan, which it replaces."""
    if not isinstance(result, Routing):
        return result
    if result.objective != "changes":
        return replace(result, moved=None)
    others = (one for one in result.certificates if one.goal != "moved")
    certificates = *others, Certificate(goal="moved", bound=0, proof="plan")
    return replace(result, moved=None, certificates=certificates, lower_bound=0, gap=0)


def restore(network: Network) -> Result:
    """Returns the network's plan as a verified result, without solving.

    If the network has changed since, the figures and bounds are computed anew. Raises
    `VerificationError` if the paths are then no longer an answer.
    """
    if not network.plan:
        raise InputError("the network has no plan; solving it can save one (--save OUT)")
    if result := kept_result(network):
        require_right(network, result)
        return result
    if fault := plan_fault(network, network.plan):
        raise VerificationError(f"the plan is out of date: {fault}")
    return assessed(network, network.plan)


def restored_or_solved(network: Network, **listeners: Any) -> Result:
    """Returns the plan's result if it still answers the settings' task, and otherwise solves."""
    plan = network.plan
    if plan and plan.task == network.settings.task and not plan_fault(network, plan):
        return restore(network)
    result: Result = answer(network, **listeners)
    return result
