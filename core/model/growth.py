"""A network whose demand has grown, and how much growth a routing can take."""

import math
from dataclasses import replace

from core.model.amounts import Amount, exact_text, ratio, simplest, to_amount
from core.model.errors import InputError
from core.model.items import Node
from core.model.network import Network
from core.model.plan import Plan


def headroom(congestion: Amount) -> Amount | None:
    """The share by which every path can grow. None if it overloads already, or never would."""
    return simplest(ratio(1, congestion) - 1) if 0 < congestion <= 1 else None


def grown(network: Network, percent: object) -> Network:
    """With every demand, supply, pinned amount and path of the plan so much larger.

    In whole units, demands are rounded up, and supplies so that they still cover them.

    >>> from core import Arc
    >>> network = Network([Node("s", -20), Node("t", 20)], [Arc("s", "t", 21)])
    >>> grown(network, 10).total_demand
    22
    """
    growth = to_amount(percent)
    if growth <= -100:
        raise InputError(f"a growth of {exact_text(growth)}% leaves no demand")
    factor = ratio(100 + growth, 100)

    def larger(amount: Amount) -> Amount:
        return math.ceil(amount * factor) if network.whole_units else simplest(amount * factor)

    nodes = [replace(n, demand=larger(n.demand)) if n.demand else n for n in network.nodes]
    if network.whole_units:
        nodes = _with_enough_supply(network, nodes, factor)
    plan = network.plan
    if plan:
        rounds = (tuple(replace(p, amount=larger(p.amount)) for p in own) for own in plan.rounds)
        plan = Plan(plan.task, tuple(rounds))
    return replace(
        network,
        nodes=tuple(nodes),
        arcs=tuple(replace(a, flow=None) if a.flow is not None else a for a in network.arcs),
        pins=tuple(replace(p, amount=p.amount and larger(p.amount)) for p in network.pins),
        plan=plan,
    )


def _with_enough_supply(network: Network, nodes: list[Node], factor: Amount) -> list[Node]:
    """Supplies are rounded down. What is then lacking goes to the sources in proportion."""
    sources = [number for number, node in enumerate(network.nodes) if node.demand < 0]
    demand = sum(node.demand for node in nodes if node.demand > 0)
    if not sources or network.total_supply < network.total_demand:
        return nodes
    factor = max(factor, ratio(demand, network.total_supply))
    shares = {number: -network.nodes[number].demand * factor for number in sources}
    lacking = math.ceil(sum(shares.values())) - sum(map(math.floor, shares.values()))
    sources.sort(key=lambda number: shares[number] % 1, reverse=True)
    for rank, number in enumerate(sources):
        supply = math.floor(shares[number]) + (rank < lacking)
        nodes[number] = replace(nodes[number], demand=-supply)
    return nodes
