"""Scales the demand of a network, and computes how much growth a routing can take."""

import math
from dataclasses import replace

from core.model.amounts import Amount, full_text, magnitude, ratio, short_text, simplest, to_amount
from core.model.errors import InputError
from core.model.items import NodeId
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Path


def headroom(congestion: Amount) -> Amount | None:
    """Returns the share by which all paths can grow and still fit.

    Returns None if the routing overloads already, or if no capacity limits it.
    """
    return simplest(ratio(1, congestion) - 1) if 0 < congestion <= 1 else None


def grown(network: Network, percent: object) -> Network:
    """Returns the network with its demands, supplies, pinned amounts and plan grown by `percent`.

    In whole units, the totals are rounded and then shared out among the sinks and the sources.
    Any given flow is dropped. Raises `InputError` unless `percent` is a number above -100.

    >>> from core import Arc, Node
    >>> network = Network([Node("s", -20), Node("t", 20)], [Arc("s", "t", 21)])
    >>> grown(network, 10).total_demand
    22
    """
    growth = to_amount(percent)
    if growth <= -100:
        raise InputError(f"a growth of {full_text(growth)}% leaves no demand")
    factor = ratio(100 + growth, 100)

    amounts = {node.id: simplest(node.demand * factor) for node in network.nodes if node.demand}
    if network.whole_units:
        for sign in (1, -1):
            side = {id: sign * amount for id, amount in amounts.items() if sign * amount > 0}
            amounts |= {id: sign * whole for id, whole in _in_whole_units(side).items()}

    def larger(amount: Amount, sink: NodeId) -> Amount:
        """Scales an amount as its sink's demand was scaled, rounding down in whole units."""
        before = network.node(sink).demand if sink in amounts else 0
        exact = amount * (ratio(amounts[sink], before) if before else factor)
        return math.floor(exact) if network.whole_units else simplest(exact)

    def grown_paths(paths: tuple[Path, ...]) -> tuple[Path, ...]:
        return tuple(replace(path, amount=larger(path.amount, path.sink)) for path in paths)

    plan = network.plan
    return replace(
        network,
        nodes=tuple(replace(n, demand=amounts[n.id]) if n.demand else n for n in network.nodes),
        arcs=tuple(replace(a, flow=None) if a.flow is not None else a for a in network.arcs),
        pins=tuple(replace(p, amount=p.amount and larger(p.amount, p.sink)) for p in network.pins),
        plan=Plan(plan.task, tuple(map(grown_paths, plan.rounds))) if plan else None,
    )


def _in_whole_units(amounts: dict[NodeId, Amount]) -> dict[NodeId, int]:
    """Rounds amounts by the largest remainder method, so that they sum to their rounded total."""
    wholes = {id: math.floor(amount) for id, amount in amounts.items()}
    lacking = round(sum(amounts.values())) - sum(wholes.values())
    for id in sorted(amounts, key=lambda id: amounts[id] % 1, reverse=True)[:lacking]:
        wholes[id] += 1
    return wholes


def growth_text(percent: Amount) -> str:
    return f"{short_text(magnitude(percent))}% {'more' if percent >= 0 else 'less'} demand"
