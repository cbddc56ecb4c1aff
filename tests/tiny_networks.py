"""Seeded networks that are small enough to enumerate, with awkward numbers and with rules."""

import random
from dataclasses import replace
from fractions import Fraction

from core import Arc, Network, Node, Path, Pin, Plan
from tests.enumeration import choices, routes, sinks_of

MOST_CHOICES = 40
SIZES = {
    "small": lambda chance: chance.randint(1, 6),
    "fractions": lambda chance: Fraction(chance.randint(1, 20), chance.choice([1, 2, 3, 7])),
    "near ties": lambda chance: 45_000 * chance.randint(1, 2) + chance.randint(0, 5),
    "large": lambda chance: 10**9 * chance.randint(1, 4) + chance.randint(0, 3),
    "1 beside 10^18": lambda chance: chance.choice([0, 10**18, 10**18]) + chance.randint(1, 3),
}


def tiny(seed, sizes="small", rules=(), with_plan=False):
    """`rules` names any of whole_units, single_source, pins and nodes."""
    chance = random.Random(f"{seed} {sizes} {rules}")
    while True:
        given = _drawn(chance, SIZES[sizes], rules)
        if 2 <= len(choices(replace(given, single_source=False), sinks_of(given))) <= MOST_CHOICES:
            break
    ways = chance.choice(choices(replace(given, single_source=False), sinks_of(given)))
    if with_plan:
        paths = [
            Path(s, t, Fraction(given.node(t).demand, chance.randint(1, 2)), a) for s, t, a in ways
        ]
        given = replace(given, plan=Plan("solve", (tuple(paths),)))
    if "pins" in rules:
        pairs = chance.sample([way[:2] for way in ways], min(len(ways), chance.randint(1, 2)))
        given = replace(given, pins=[_pin(chance, given, *pair) for pair in pairs])
    return given


def _drawn(chance, size, rules):
    sources, sinks = chance.choice([(1, 2), (1, 3), (2, 1), (2, 2), (2, 2), (2, 3), (3, 2)])
    demands = {f"t{number}": size(chance) for number in range(sinks)}
    supplies = dict.fromkeys((f"s{number}" for number in range(sources)), 0)
    for demand in demands.values():
        part = chance.choice([0, demand // 2, min(size(chance), demand)])
        supplies[chance.choice(list(supplies))] += part
        supplies[chance.choice(list(supplies))] += demand - part
    surplus = chance.random() < 0.35
    balances = {id: -supply - (size(chance) if surplus else 0) for id, supply in supplies.items()}
    balances |= {**demands, "m": 0}

    def limit(share):
        return size(chance) + chance.choice([0, size(chance)]) if chance.random() < share else None

    nodes = [
        Node(
            id, demand, capacity=limit(0.4 * ("nodes" in rules)), upgrade_cost=chance.randint(1, 3)
        )
        for id, demand in balances.items()
    ]
    ends = [(chance.choice([*supplies, "m"]), sink) for sink in demands]
    ends += [(source, chance.choice([*demands, "m"])) for source in supplies]
    ends += [chance.sample(list(balances), 2) for _ in range(chance.randint(2, 5))]
    lowest = chance.choice([1, 1, 0, -2])
    arcs = [
        Arc(*pair, limit(0.9), chance.randint(lowest, 6), upgrade_cost=chance.randint(0, 4))
        for pair in ends
    ]
    switches = {rule: rule in rules for rule in ("whole_units", "single_source")}
    return Network(nodes, arcs, surplus=surplus, **switches)


def _pin(chance, given, source, sink):
    most = min(-given.node(source).demand, given.node(sink).demand)
    amount = chance.choice([None, 0, most, most // 2])
    has_route = amount is None or chance.random() < 0.4
    return Pin(
        source, sink, amount, chance.choice(routes(given, source, sink))[2] if has_route else None
    )
