"""Tells whether a network is still the one that a result answers."""

import hashlib
from collections.abc import Iterator
from operator import attrgetter

from core.model.fields import ARC_FIELDS, NODE_FIELDS, SWITCHES
from core.model.network import Network
from core.model.results import Result
from core.model.settings import changed, question


def fingerprint(network: Network, task: str) -> str:
    """A hash of all that a result of this task depends on. Labels and positions do not count."""
    digest = hashlib.sha256()
    for term in _terms(network, task):
        digest.update(ascii(term).encode())
    return digest.hexdigest()


def _terms(network: Network, task: str) -> Iterator[object]:
    """Yields the values that the fingerprint covers.

    It leaves out whatever has its default, so that a new field does not outdate saved plans.
    """
    yield question(changed(network.settings, task=task))
    yield [switch.name for switch in SWITCHES if getattr(network, switch.name)]
    for pin in network.pins:
        yield pin if pin.product is None else (pin, pin.product)
    if network.max_open is not None:
        yield "max_open", network.max_open
    if network.orders:
        yield [(order.source, order.sink, order.amount, order.arcs) for order in network.orders]
    yield [node.id for node in network.nodes]
    yield [(arc.source, arc.target) for arc in network.arcs]
    for items, fields in ((network.nodes, NODE_FIELDS), (network.arcs, ARC_FIELDS)):
        for field in fields:
            values = list(map(attrgetter(field.name), items))
            if field.alters_problem and values.count(field.default) < len(values):
                yield field.name, values


def kept_result(network: Network) -> Result | None:
    """The result saved with the plan, or None if it has none or the problem has changed since."""
    plan = network.plan
    if plan and plan.result and plan.fingerprint == fingerprint(network, plan.task):
        return plan.result
    return None
