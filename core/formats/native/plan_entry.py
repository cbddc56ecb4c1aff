"""The file's `graph.plan`: a whole result with a checksum, or only its paths.

A claim such as "optimal" may rest on a solver, and cannot be checked on opening. The checksum
covers the result and the network, so such a claim is dropped once either has been altered.
"""

import contextlib
import hashlib
from dataclasses import replace
from typing import Any

from core.formats import exact_json
from core.formats.reading.records import PRODUCTS_VERSION, Row, merge
from core.formats.results import result_json
from core.formats.typed_json import plain, typed, without
from core.model.errors import InputError, VerificationError
from core.model.fingerprint import fingerprint, kept_result
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Path, Round
from core.model.tasks import task_named
from core.verifier import plan_fault, require_right

_OF_COMMODITIES = ("product", "order")


def plan_entry(network: Network, plan: Plan) -> Row:
    if result := kept_result(network):
        entry = result_json.to_entries(result)
        return {**entry, "checksum": _checksum(entry, plan.fingerprint)}
    if task_named(plan.task).in_rounds:
        return {"task": plan.task, "rounds": plain(tuple(map(Round, plan.rounds)))}
    return {"task": plan.task, "paths": plain(plan.paths)}


def with_plan(network: Network, entry: Any, version: int, notes: list[str]) -> Network:
    """A damaged plan gets a note, and stays in the network as an attribute."""
    try:
        plan = _paths_of(entry if version >= PRODUCTS_VERSION else without(entry, _OF_COMMODITIES))
    except InputError as error:
        notes.append(f"The plan is damaged, and is set aside. In graph.plan, {error}.")
        return replace(network, attributes=merge(dict(network.attributes), {"plan": entry}))
    if whole := _with_its_result(network, plan, entry):
        plan = whole
    elif fault := plan_fault(network, plan):
        notes.append(f"The plan is out of date: {fault}. Solving starts from what is left of it.")
    elif "checksum" in entry:
        notes.append("The file was changed after its plan was saved. The plan's paths still hold.")
    return replace(network, plan=plan)


def _paths_of(entry: Any) -> Plan:
    if not isinstance(entry, dict):
        raise InputError("an object is expected")
    task = task_named(entry.get("task"))
    if task.in_rounds:
        rounds = typed(entry.get("rounds"), tuple[Round, ...], "rounds")
        return Plan(task.name, tuple(one.paths for one in rounds))
    paths = typed(entry.get("paths"), tuple[Path, ...], "paths")
    return Plan(task.name, (paths,) if paths else ())


def _with_its_result(network: Network, plan: Plan, entry: Row) -> Plan | None:
    if "checksum" not in entry:
        return None
    claims = {name: value for name, value in entry.items() if name != "checksum"}
    answered = fingerprint(network, plan.task)
    if entry["checksum"] == _checksum(claims, answered):
        with contextlib.suppress(InputError, VerificationError):
            require_right(network, result := result_json.from_entries(claims))
            return replace(plan, result=result, fingerprint=answered)
    return None


def _checksum(entry: Row, network_fingerprint: str) -> str:
    text = network_fingerprint + exact_json.spell(entry)
    return hashlib.sha256(exact_json.encode(text)).hexdigest()
