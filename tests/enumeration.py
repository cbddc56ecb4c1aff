"""The exact optimum of each task in a tiny network, by trying every choice of routes."""

from collections import Counter
from fractions import Fraction
from itertools import chain, combinations, product

import networkx as nx

from tests import exact_lp

GOALS = {
    "congestion": ["congestion"],
    "violation": ["violation"],
    "cost": ["violation", "cost"],
    "changes": ["violation", "moved", "cost"],
    "upgrade": ["upgrade", "cost"],
}


def sinks_of(given):
    return [node.id for node in given.nodes if node.demand > 0]


def routes(given, source, sink):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([source, sink])
    for position, arc in enumerate(given.arcs):
        if 0 not in (
            arc.capacity,
            given.node(arc.source).capacity,
            given.node(arc.target).capacity,
        ):
            graph.add_edge(arc.source, arc.target, position)
    found = [tuple(arc for *_, arc in way) for way in nx.all_simple_edge_paths(graph, source, sink)]
    pinned = [pin.arcs for pin in given.pins if (pin.source, pin.sink) == (source, sink)]
    return [(source, sink, arcs) for arcs in found if pinned in ([], [None], [arcs])]


def choices(given, sinks):
    """Each way to give the pairs of these sinks a route, on which they may yet carry nothing."""
    sources = [node.id for node in given.nodes if node.demand < 0]
    by_sink = [[routes(given, source, sink) for source in sources] for sink in sinks]
    if given.single_source:
        return list(product(*(chain(*own) for own in by_sink)))
    return list(product(*(found for own in by_sink for found in own if found)))


def optimum(given, objective):
    """The least of each goal in turn, or None if no routing exists."""
    sinks = sinks_of(given)
    values = (_best(given, ways, [sinks], GOALS[objective]) for ways in choices(given, sinks))
    return min(filter(None, values), default=None)


def fewest_rounds(given):
    sinks = sinks_of(given)
    for rounds in sorted(_partitions(sinks), key=len):
        if any(_best(given, ways, rounds, ["violation"]) == (0,) for ways in choices(given, sinks)):
            return len(rounds)
    return None


def most_served(given):
    """The network's supplies must be upper limits."""
    sinks = sinks_of(given)
    sets = [own for size in range(len(sinks)) for own in combinations(sinks, size + 1)]
    for demand, own in sorted(
        ((sum(given.node(t).demand for t in s), s) for s in sets), reverse=True
    ):
        if any(_best(given, ways, [own], ["violation"]) == (0,) for ways in choices(given, own)):
            return demand
    return 0


def _partitions(items):
    if not items:
        yield []
        return
    for rest in _partitions(items[1:]):
        yield [[items[0]], *rest]
        for number, part in enumerate(rest):
            yield [*rest[:number], [items[0], *part], *rest[number + 1 :]]


def _best(given, ways, rounds, goals):
    """Over all amounts on these routes. A variable is a route, a goal or a goal's part."""
    sinks = [sink for own in rounds for sink in own]
    balances = _balances(given, ways, sinks)
    if not given.whole_units:
        return _in_turn(given, ways, rounds, goals, balances)
    values = []
    for amounts in product(*(range(int(given.node(sink).demand) + 1) for _, sink, _ in ways)):
        fixed = dict(zip(ways, amounts))
        if all(sum(a * fixed[way] for way, a in terms.items()) <= most for terms, most in balances):
            values.append(tuple(_figure(given, fixed, rounds, goal) for goal in goals))
    return min(values, default=None)


def _balances(given, ways, sinks):
    rows = []

    def limit(own, amount, exactly):
        rows.append((dict.fromkeys(own, 1), amount))
        rows.extend([(dict.fromkeys(own, -1), -amount)] if exactly else [])

    for node in given.nodes:
        own = [way for way in ways if node.id in way[:2]]
        if node.demand < 0 or node.id in sinks:
            limit(own, abs(node.demand), node.demand > 0 or not given.surplus)
    for pin in given.pins:
        if pin.amount is not None and pin.sink in sinks:
            limit([way for way in ways if way[:2] == (pin.source, pin.sink)], pin.amount, True)
    return rows


def _places(given, ways, rounds):
    """Each limited arc or node in each round, with the routes that load it."""
    for sinks in rounds:
        own = [way for way in ways if way[1] in sinks]
        for position, arc in enumerate(given.arcs):
            if arc.capacity and (users := [way for way in own if position in way[2]]):
                yield arc, users
        for node in given.nodes:
            touching = [w for w in own if node.id in (w[0], *(given.arcs[a].target for a in w[2]))]
            if node.capacity and touching:
                yield node, touching


def _price(item):
    return 1 if item.upgrade_cost is None else item.upgrade_cost


def _planned(given):
    return {(p.source, p.sink, p.arcs): p.amount for p in given.plan.paths} if given.plan else {}


def _figure(given, amounts, rounds, goal):
    loads = [
        (item, sum(amounts[w] for w in ways)) for item, ways in _places(given, amounts, rounds)
    ]
    if goal == "congestion":
        return max([0, *(Fraction(load) / item.capacity for item, load in loads)])
    if goal == "violation":
        return max([0, *(load - item.capacity for item, load in loads)])
    if goal == "upgrade":
        return sum(_price(item) * max(load - item.capacity, 0) for item, load in loads)
    if goal == "moved":
        return (Counter(_planned(given)) - Counter(amounts)).total()
    return sum(x * given.arcs[arc].cost for (_, _, arcs), x in amounts.items() for arc in arcs)


def _in_turn(given, ways, rounds, goals, balances):
    rows, values = list(balances), []
    for goal in goals:
        costs = {}
        if goal == "cost":
            costs = {way: sum(given.arcs[arc].cost for arc in way[2]) for way in ways}
        elif goal == "moved":
            for way, amount in _planned(given).items():
                costs["lost", way] = 1
                rows.append(({("lost", way): -1} | ({way: -1} if way in ways else {}), -amount))
        else:
            for number, (item, users) in enumerate(_places(given, ways, rounds)):
                excess = ("excess", number) if goal == "upgrade" else goal
                costs[excess] = _price(item) if goal == "upgrade" else 1
                slope, floor = (item.capacity, 0) if goal == "congestion" else (1, item.capacity)
                rows.append(({**dict.fromkeys(users, 1), excess: -slope}, floor))
        if (value := exact_lp.least(costs, rows)) is None:
            return None
        rows.append((costs, value))
        values.append(value)
    return tuple(values)
