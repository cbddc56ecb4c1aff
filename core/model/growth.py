"""Scales the demand of a network, and computes how much growth a routing can take."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from core.model.amounts import Amount, full_text, magnitude, ratio, short_text, simplest, to_amount
from core.model.errors import InputError
from core.model.items import Commodity, Pin, Terminal
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Path


def headroom(congestion: Amount) -> Amount | None:
    """Returns the share by which all paths can grow and still fit.

    Returns None if the routing overloads already, or if no capacity limits it.
    """
    return simplest(ratio(1, congestion) - 1) if 0 < congestion <= 1 else None


def grown(network: Network, percent: object) -> Network:
    """Returns the network with its demands, supplies, orders, pins and plan grown by `percent`.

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

    before = network.balances
    amounts = {terminal: simplest(amount * factor) for terminal, amount in before.items()}
    if network.whole_units:
        amounts = _in_whole_units(amounts)

    def larger(amount: Amount, sink: Terminal) -> Amount:
        """Scales an amount as its sink's demand was scaled, rounding down in whole units."""
        exact = amount * (ratio(amounts[sink], before[sink]) if sink in before else factor)
        return math.floor(exact) if network.whole_units else simplest(exact)

    def grown_paths(paths: tuple[Path, ...]) -> tuple[Path, ...]:
        return tuple(replace(p, amount=larger(p.amount, (p.sink, p.commodity))) for p in paths)

    def grown_pin(pin: Pin) -> Pin:
        return replace(pin, amount=pin.amount and larger(pin.amount, (pin.sink, pin.product)))

    plan = network.plan
    return replace(
        with_balances(network, amounts),
        arcs=tuple(replace(a, flow=None) if a.flow is not None else a for a in network.arcs),
        pins=tuple(map(grown_pin, network.pins)),
        plan=Plan(plan.task, tuple(map(grown_paths, plan.rounds))) if plan else None,
    )


def with_balances(network: Network, amounts: Mapping[Terminal, Amount]) -> Network:
    """Returns the network with these amounts in place of some of its `balances`."""
    nodes, orders = list(network.nodes), list(network.orders)
    for (id, commodity), amount in amounts.items():
        node = nodes[position := network.positions[id]]
        if commodity is None:
            nodes[position] = replace(node, demand=amount)
        elif isinstance(commodity, str):
            nodes[position] = replace(node, demands={**node.demands, commodity: amount})
        elif id == orders[commodity].sink:
            orders[commodity] = replace(orders[commodity], amount=amount)
    return replace(network, nodes=tuple(nodes), orders=tuple(orders))


def _in_whole_units(amounts: dict[Terminal, Amount]) -> dict[Terminal, Amount]:
    """Rounds by the largest remainder method, so that each product's two totals are rounded."""
    sides: dict[tuple[Commodity, int], dict[Terminal, Amount]] = defaultdict(dict)
    for terminal, amount in amounts.items():
        sides[terminal[1], 1 if amount > 0 else -1][terminal] = magnitude(amount)
    rounded: dict[Terminal, Amount] = {}
    for (_, sign), sizes in sides.items():
        wholes = {terminal: math.floor(size) for terminal, size in sizes.items()}
        lacking = round(sum(sizes.values())) - sum(wholes.values())
        for terminal in sorted(sizes, key=lambda own: sizes[own] % 1, reverse=True)[:lacking]:
            wholes[terminal] += 1
        rounded.update((terminal, sign * whole) for terminal, whole in wholes.items())
    return rounded


def growth_text(percent: Amount) -> str:
    return f"{short_text(magnitude(percent))}% {'more' if percent >= 0 else 'less'} demand"
