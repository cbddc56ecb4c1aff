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


def key(id, commodity):
    """A terminal: a node's id for the plain demand, and else the id with its commodity."""
    return id if commodity is None else (id, commodity)


def node_of(terminal):
    return terminal[0] if isinstance(terminal, tuple) else terminal


def commodity_of(terminal):
    return terminal[1] if isinstance(terminal, tuple) else None


def demands(given):
    amounts = {node.id: node.demand for node in given.nodes}
    amounts |= {(node.id, name): x for node in given.nodes for name, x in node.demands.items()}
    for position, order in enumerate(given.orders):
        amounts |= {(order.source, position): -order.amount, (order.sink, position): order.amount}
    return amounts


def pins(given):
    """By pair: the amount and the route, of which either may be None."""
    pinned = {(key(p.source, p.product), key(p.sink, p.product)): p for p in given.pins}
    return pinned | {((o.source, n), (o.sink, n)): o for n, o in enumerate(given.orders)}


def sinks_of(given):
    return [terminal for terminal, demand in demands(given).items() if demand > 0]


def routes(given, source, sink):
    graph, ends = nx.MultiDiGraph(), (node_of(source), node_of(sink))
    graph.add_nodes_from(ends)
    for position, arc in enumerate(given.arcs):
        if 0 not in (
            arc.capacity,
            given.node(arc.source).capacity,
            given.node(arc.target).capacity,
        ):
            graph.add_edge(arc.source, arc.target, position)
    found = [tuple(arc for *_, arc in way) for way in nx.all_simple_edge_paths(graph, *ends)]
    pin = pins(given).get((source, sink))
    return [(source, sink, arcs) for arcs in found if not pin or pin.arcs in (None, arcs)]


def choices(given, sinks):
    """Each way to give the pairs of these sinks a route, on which they may yet carry nothing."""
    sources = [terminal for terminal, demand in demands(given).items() if demand < 0]
    by_sink = [
        [routes(given, s, sink) for s in sources if commodity_of(s) == commodity_of(sink)]
        for sink in sinks
    ]
    if given.single_source:
        each = (list(chain(*own)) or [None] for own in by_sink)
        return [tuple(filter(None, ways)) for ways in product(*each)]
    return list(product(*(found for own in by_sink for found in own if found)))


def optimum(given, objective):
    """The least of each goal in turn, or None if no routing exists."""
    sinks = sinks_of(given)
    goals = GOALS[objective] if objective == "cost" else ["unmet", *GOALS[objective]]
    values = (
        _best(given, ways, [sinks], goals, opened)
        for ways in choices(given, sinks)
        for opened in _open_sets(given)
    )
    least = min(filter(None, values), default=None)
    return least and least[-len(GOALS[objective]) :]


def least_unmet(given):
    sinks = sinks_of(given)
    values = (
        _best(given, ways, [sinks], ["unmet"], opened)
        for ways in choices(given, sinks)
        for opened in _open_sets(given)
    )
    return min(filter(None, values))[0]


def _items(given):
    """Each arc by its position, and each node by its id in a tuple."""
    return dict(enumerate(given.arcs)) | {(node.id,): node for node in given.nodes}


def _open_sets(given):
    optional = [place for place, item in _items(given).items() if item.fixed_cost is not None]
    for size in range(len(optional) + 1):
        for opened in combinations(optional, size):
            sites = sum(isinstance(place, tuple) for place in opened)
            if given.max_open is None or sites <= given.max_open:
                yield opened


def _design_rows(given, ways, opened):
    rows = []
    for place, item in _items(given).items():
        users = [
            w
            for w in ways
            if (place[0] in _stops(given, w) if isinstance(place, tuple) else place in w[2])
        ]
        if item.fixed_cost is not None and place not in opened:
            rows.append((dict.fromkeys(users, 1), 0))
        elif given.keep_minimums and item.minimum:
            rows.append((dict.fromkeys(users, -1), -item.minimum))
    return rows


def _shortfall_cost(given, sink):
    return None if isinstance(commodity_of(sink), int) else given.node(node_of(sink)).shortfall_cost


def _linear(given, ways, goal, opened):
    """The cost, or what is unmet, as a constant and a factor for each route."""
    prices = {sink: _shortfall_cost(given, sink) for sink in sinks_of(given)}
    prices = {t: (p if goal == "cost" else 1) for t, p in prices.items() if p is not None}
    constant = sum(demands(given)[sink] * price for sink, price in prices.items())
    constant += sum(_items(given)[place].fixed_cost for place in opened if goal == "cost")
    rates = {w: _rate(given, w) * (goal == "cost") - prices.get(w[1], 0) for w in ways}
    return constant, rates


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
    totals = {own: sum(demands(given)[sink] for sink in own) for own in sets}
    for own, demand in sorted(totals.items(), key=lambda entry: -entry[1]):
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


def _best(given, ways, rounds, goals, opened=None):
    """Over all amounts on these routes. A variable is a route, a goal or a goal's part."""
    sinks = [sink for own in rounds for sink in own]
    balances = _balances(given, ways, sinks, may_go_short=opened is not None)
    balances += [] if opened is None else _design_rows(given, ways, opened)
    if not given.whole_units:
        return _in_turn(given, ways, rounds, goals, balances, opened)
    values = []
    for amounts in product(*(range(int(demands(given)[sink]) + 1) for _, sink, _ in ways)):
        fixed = dict(zip(ways, amounts))
        if all(sum(a * fixed[way] for way, a in terms.items()) <= most for terms, most in balances):
            values.append(tuple(_figure(given, fixed, rounds, goal, opened) for goal in goals))
    return min(values, default=None)


def _balances(given, ways, sinks, may_go_short):
    rows = []

    def limit(own, amount, exactly):
        rows.append((dict.fromkeys(own, 1), amount))
        rows.extend([(dict.fromkeys(own, -1), -amount)] if exactly else [])

    for terminal, demand in demands(given).items():
        own = [way for way in ways if terminal in way[:2]]
        if demand < 0 or terminal in sinks:
            is_short = may_go_short and _shortfall_cost(given, terminal) is not None
            limit(own, abs(demand), not is_short if demand > 0 else not given.surplus)
    for pair, pin in pins(given).items():
        if pin.amount is not None and pair[1] in sinks:
            limit([way for way in ways if way[:2] == pair], pin.amount, True)
    return rows


def _places(given, ways, rounds):
    """Each limited arc or node in each round, with the routes that load it."""
    for sinks in rounds:
        own = [way for way in ways if way[1] in sinks]
        for position, arc in enumerate(given.arcs):
            if arc.capacity and (users := [way for way in own if position in way[2]]):
                yield arc, users
        for node in given.nodes:
            touching = [way for way in own if node.id in _stops(given, way)]
            if node.capacity and touching:
                yield node, touching


def _stops(given, way):
    return [node_of(way[0]), *(given.arcs[arc].target for arc in way[2])]


def _rate(given, way):
    arcs = (given.arcs[position] for position in way[2])
    at_nodes = sum(given.node(id).cost for id in _stops(given, way))
    return at_nodes + sum(arc.costs.get(commodity_of(way[1]), arc.cost) for arc in arcs)


def _price(item):
    return 1 if item.upgrade_cost is None else item.upgrade_cost


def _planned(given):
    paths = given.plan.paths if given.plan else ()
    return {(key(p.source, p.commodity), key(p.sink, p.commodity), p.arcs): p.amount for p in paths}


def _figure(given, amounts, rounds, goal, opened):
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
    constant, rates = _linear(given, amounts, goal, opened)
    return constant + sum(amount * rates[way] for way, amount in amounts.items())


def _in_turn(given, ways, rounds, goals, balances, opened):
    rows, values = list(balances), []
    for goal in goals:
        constant, costs = 0, {}
        if goal in ("cost", "unmet"):
            constant, costs = _linear(given, ways, goal, opened)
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
        values.append(constant + value)
    return tuple(values)
