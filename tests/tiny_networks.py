"""Seeded networks that are small enough to enumerate, with awkward numbers and with rules."""

import math
import random
from dataclasses import replace
from fractions import Fraction

from core import Arc, Network, Node, Order, Pin, Plan
from core.model.results import path_of
from tests.enumeration import choices, commodity_of, demands, node_of, routes, sinks_of

MOST_CHOICES = 40
SIZES = {
    "small": lambda chance: chance.randint(1, 6),
    "fractions": lambda chance: Fraction(chance.randint(1, 20), chance.choice([1, 2, 3, 7])),
    "near ties": lambda chance: 45_000 * chance.randint(1, 2) + chance.randint(0, 5),
    "large": lambda chance: 10**9 * chance.randint(1, 4) + chance.randint(0, 3),
    "1 beside 10^18": lambda chance: chance.choice([0, 10**18, 10**18]) + chance.randint(1, 3),
}


def tiny(seed, sizes="small", rules=(), with_plan=False):
    """`rules` names any of whole_units, single_source, pins, nodes, orders, products, sites,
    minimums and shortfall.
    """
    chance = random.Random(f"{seed} {sizes} {rules}")
    while True:
        given = _drawn(chance, SIZES[sizes], rules)
        if "products" in rules:
            given = _with_a_product(chance, given, SIZES[sizes])
        if "orders" in rules:
            given = _with_orders(chance, given, SIZES[sizes])
        if {"sites", "minimums", "shortfall"}.intersection(rules):
            given = _with_design(chance, given, SIZES[sizes], rules)
        if 2 <= len(choices(replace(given, single_source=False), sinks_of(given))) <= MOST_CHOICES:
            break
    ways = chance.choice(choices(replace(given, single_source=False), sinks_of(given)))
    if with_plan:
        amounts = [Fraction(demands(given)[way[1]], chance.randint(1, 2)) for way in ways]
        paths = [
            path_of(commodity_of(s), node_of(s), node_of(t), amount, arcs)
            for (s, t, arcs), amount in zip(ways, amounts)
        ]
        given = replace(given, plan=Plan("solve", (tuple(paths),)))
    if "pins" in rules:
        pairs = [way[:2] for way in ways if not isinstance(commodity_of(way[0]), int)]
        pairs = chance.sample(pairs, min(len(pairs), chance.randint(1, 2)))
        given = replace(given, pins=[_pin(chance, given, *pair) for pair in pairs])
    return given


def _drawn(chance, size, rules):
    shapes = [(1, 2), (1, 3), (2, 1), (2, 2), (2, 2), (2, 3), (3, 2)]
    is_shared = "orders" in rules or "products" in rules
    sources, sinks = chance.choice([(1, 1), (1, 2), (2, 1)] if is_shared else shapes)
    needs = {f"t{number}": size(chance) for number in range(sinks)}
    supplies = dict.fromkeys((f"s{number}" for number in range(sources)), 0)
    for demand in needs.values():
        part = chance.choice([0, demand // 2, min(size(chance), demand)])
        supplies[chance.choice(list(supplies))] += part
        supplies[chance.choice(list(supplies))] += demand - part
    surplus = chance.random() < 0.35
    balances = {id: -supply - (size(chance) if surplus else 0) for id, supply in supplies.items()}
    balances |= {**needs, "m": 0}

    def limit(share):
        return size(chance) + chance.choice([0, size(chance)]) if chance.random() < share else None

    nodes = [
        Node(
            id, demand, capacity=limit(0.4 * ("nodes" in rules)), upgrade_cost=chance.randint(1, 3)
        )
        for id, demand in balances.items()
    ]
    ends = [(chance.choice([*supplies, "m"]), sink) for sink in needs]
    ends += [(source, chance.choice([*needs, "m"])) for source in supplies]
    ends += [chance.sample(list(balances), 2) for _ in range(chance.randint(2, 5))]
    lowest = chance.choice([1, 1, 0, -2])
    arcs = [
        Arc(*pair, limit(0.9), chance.randint(lowest, 6), upgrade_cost=chance.randint(0, 4))
        for pair in ends
    ]
    switches = {rule: rule in rules for rule in ("whole_units", "single_source")}
    return Network(nodes, arcs, surplus=surplus, **switches)


def _with_a_product(chance, given, size):
    """It has one source and two sinks, or the other way round, and may cost more or less."""
    sign, sizes = chance.choice([1, -1]), [size(chance), chance.choice([0, size(chance)])]
    ids = chance.sample([node.id for node in given.nodes], 3)
    amounts = dict(zip(ids, [sign * sizes[0], sign * sizes[1], -sign * sum(sizes)]))
    if given.surplus:
        amounts = {id: x - (x < 0) * size(chance) for id, x in amounts.items()}
    nodes = [replace(node, demands={"P": amounts.get(node.id, 0)}) for node in given.nodes]
    costs = [{"P": chance.randint(-1, 9)} if chance.random() < 0.4 else {} for _ in given.arcs]
    arcs = [replace(arc, costs=own) for arc, own in zip(given.arcs, costs)]
    return replace(given, nodes=nodes, arcs=arcs)


def _with_design(chance, given, size, rules):
    nodes, arcs, more = list(given.nodes), list(given.arcs), {}

    def change(items, count, values):
        for position in chance.sample(range(len(items)), count):
            items[position] = replace(items[position], **values(items[position]))

    def minimum(item):
        return {"minimum": min(size(chance), item.capacity or math.inf)}

    if "sites" in rules:
        change(nodes, 2, lambda _: {"cost": chance.randint(-1, 4)})
        change(
            nodes,
            chance.randint(1, 2),
            lambda _: {"fixed_cost": chance.choice([0, 3 * size(chance)])},
        )
        change(arcs, 1, lambda _: {"fixed_cost": 4 * size(chance)})
        more["max_open"] = chance.choice([None, None, 1])
    if "minimums" in rules:
        change(arcs, 1, minimum)
        change(chance.choice([arcs, nodes]), 1, lambda item: minimum(item) | {"fixed_cost": 0})
        more["keep_minimums"] = True
    if "shortfall" in rules:
        for position, node in enumerate(nodes):
            if node.demand > 0 and chance.random() < 0.7:
                demand = node.demand + chance.choice([0, size(chance)])
                nodes[position] = replace(node, demand=demand, shortfall_cost=chance.randint(0, 12))
    return replace(given, nodes=nodes, arcs=arcs, **more)


def _with_orders(chance, given, size):
    orders = []
    for _ in range(chance.randint(1, 2)):
        ends = chance.sample([node.id for node in given.nodes], 2)
        ends = chance.choice([ends, *((order.source, order.sink) for order in orders)])
        ways = routes(given, *ends)
        pinned = chance.choice(ways)[2] if ways and chance.random() < 0.2 else None
        if ways or chance.random() < 0.1:
            orders.append(Order(*ends, size(chance), arcs=pinned))
    return replace(given, orders=orders)


def _pin(chance, given, source, sink):
    most = min(-demands(given)[source], demands(given)[sink])
    amount = chance.choice([None, 0, most, most // 2])
    has_route = amount is None or chance.random() < 0.4
    route = chance.choice(routes(given, source, sink))[2] if has_route else None
    return Pin(node_of(source), node_of(sink), amount, route, commodity_of(source))
