"""Makes up a traffic matrix for a topology that has none."""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Literal, get_args

from core.api import solve
from core.model.amounts import Amount, AmountLike, full_text, quoted, simplest, to_amount
from core.model.errors import InputError
from core.model.items import Arc, Node, NodeId, Order
from core.model.network import MAX_ORDERS, Network

Model = Literal["uniform", "gravity"]
MODELS: tuple[Model, ...] = get_args(Model)
_USUAL_MEAN = 10  # of the amounts, where nothing scales them
_SPREAD = 0.5  # the standard deviation of the logarithm of a mass's random factor
_DIGITS = 3
_BELOW_ROUNDING = 0.99  # a factor that takes off more than rounding to those digits can add

Pair = tuple[NodeId, NodeId]


def traffic_matrix(
    network: Network,
    *,
    model: Model = "uniform",
    seed: int = 0,
    total: AmountLike | None = None,
    peak_load: AmountLike | None = None,
    nodes: Iterable[NodeId] | None = None,
) -> tuple[Order, ...]:
    """Makes an order from each node to every other that it has an open route to.

    Parameters:
        network: The topology. Its own orders, supplies and demands play no part.
        model: With "uniform", all orders are alike. With "gravity", an order is in proportion to
            the masses of its two ends. A mass is the capacity of the node's arcs times a random
            log-normal factor. An unlimited arc counts as the largest limited one, so that the
            degree decides where none is limited.
        seed: Chooses the random factors. The same seed gives the same orders.
        total: The sum of the amounts, which is met exactly.
        peak_load: Scales the amounts so that the least congestion of a split flow is about this,
            such as 0.8. With neither this nor `total`, the amounts average about 10.
        nodes: The ids of the nodes that send and receive, or None for all.

    Returns the orders, by source and then by sink, for `replace(network, orders=...)`. Their
    amounts have three significant digits, except that the smallest takes any further digits of a
    `total`. In a network of whole units they are whole, and at least 1.

    Raises `InputError` for an unknown model or node, for more pairs than a network may have orders,
    for a `total` or a `peak_load` that is not positive, and for both at once. It does so too for a
    `total` that whole units cannot meet, and for a `peak_load` if no capacity limits the traffic.

    >>> ring = Network(map(Node, "abc"), [Arc("a", "b"), Arc("b", "c"), Arc("c", "a")])
    >>> orders = traffic_matrix(ring, total=30, nodes=["a", "c"])
    >>> [(order.source, order.sink, order.amount) for order in orders]
    [('a', 'c', 15), ('c', 'a', 15)]
    """
    if model not in MODELS:
        raise InputError(f"model: {quoted(model)} is neither {' nor '.join(MODELS)}")
    if type(seed) is not int:
        raise InputError(f"seed: {quoted(seed)} is not a whole number")
    wanted_total, wanted_peak = _positive("total", total), _positive("peak load", peak_load)
    if wanted_total and wanted_peak:
        raise InputError("give a total or a peak load, and not both")
    if wanted_peak and not any(item.capacity for item in network.items):
        raise InputError("a peak load needs capacities, but no arc is limited")
    arcs = _open_arcs(network)
    pairs = _pairs(_chosen(network, nodes), arcs)
    if not pairs:
        return ()
    masses = _masses(network, arcs, seed) if model == "gravity" else None
    sizes = [masses[source] * masses[sink] if masses else 1.0 for source, sink in pairs]
    if wanted_total:
        return _orders(pairs, _shared_out(wanted_total, sizes, network.whole_units))
    scale = _USUAL_MEAN * len(sizes) / sum(sizes)
    if wanted_peak:
        trial = _orders(pairs, (_short(size * scale, whole=False) for size in sizes))
        scale *= wanted_peak / _least_congestion(network, trial)
    return _orders(pairs, (_short(size * scale, network.whole_units) for size in sizes))


def _positive(name: str, value: AmountLike | None) -> Amount | None:
    if value is None:
        return None
    try:
        amount = to_amount(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if amount <= 0:
        raise InputError(f"{name}: {quoted(value)} is not above 0")
    return amount


def _chosen(network: Network, nodes: Iterable[NodeId] | None) -> list[NodeId]:
    """Returns the ids of the nodes that take part, once it is clear that they are not too many."""
    ids = list(network.positions if nodes is None else dict.fromkeys(nodes))
    for id in ids:
        if id not in network.positions:
            raise InputError(f"nodes: {quoted(id)} is not a node")
    if (count := len(ids) * (len(ids) - 1)) > MAX_ORDERS:
        raise InputError(
            f"{len(ids):,} nodes make {count:,} pairs, and a network may have {MAX_ORDERS:,} "
            "orders; choose fewer nodes"
        )
    return ids


def _open_arcs(network: Network) -> list[Arc]:
    """The arcs that a route may use."""
    closed = {node.id for node in network.nodes if node.capacity == 0}
    return [
        arc
        for arc in network.arcs
        if arc.capacity != 0
        and arc.source != arc.target
        and closed.isdisjoint((arc.source, arc.target))
    ]


def _pairs(ids: list[NodeId], arcs: list[Arc]) -> list[Pair]:
    """The ordered pairs of these nodes that have a route."""
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(ids)
    graph.add_edges_from((arc.source, arc.target) for arc in arcs)
    parts = nx.condensation(graph)  # a backbone is one part, and so needs one search
    part_of = parts.graph["mapping"]
    starts = {part_of[id] for id in ids}
    reached = {part: (nx.descendants(parts, part) & starts) | {part} for part in starts}
    return [(a, b) for a in ids for b in ids if a != b and part_of[b] in reached[part_of[a]]]


def _masses(network: Network, arcs: list[Arc], seed: int) -> dict[NodeId, float]:
    """Each node's mass, which does not depend on which other nodes take part."""
    largest = max((arc.capacity for arc in arcs if arc.capacity), default=1)
    attached: dict[NodeId, float] = defaultdict(float)
    for arc in arcs:
        for end in (arc.source, arc.target):
            attached[end] += (arc.capacity or largest) / largest
    chance = random.Random(seed)
    return {id: attached[id] * chance.lognormvariate(0, _SPREAD) for id in network.positions}


def _short(size: float, whole: bool) -> Amount:
    """Rounds to a few significant digits, and if `whole`, to a whole number of at least 1."""
    amount = to_amount(f"{size:.{_DIGITS}g}")
    return max(round(amount), 1) if whole else amount


def _shared_out(total: Amount, sizes: Sequence[float], whole: bool) -> list[Amount]:
    """Splits the total into short amounts in proportion to the sizes.

    The largest is rounded first, and what it gains or loses is spread over the rest. That leaves
    the smallest a remainder which is short too.
    """
    if whole and (total.denominator > 1 or total < len(sizes)):
        raise InputError(
            f"total: {full_text(total)} cannot be split into {len(sizes):,} orders of whole units"
        )
    rising = sorted(range(len(sizes)), key=sizes.__getitem__)
    sums = list(accumulate(sizes[position] for position in rising))
    amounts: list[Amount] = [0] * len(sizes)
    left = total
    for smaller in range(len(sizes) - 1, 0, -1):
        share = float(left) * (sizes[rising[smaller]] / sums[smaller])
        amount = _short(share, whole)
        if whole:
            amount = min(amount, left - smaller)
        elif amount >= left:
            amount = _short(share * _BELOW_ROUNDING, whole)
        amounts[rising[smaller]] = amount
        left = simplest(left - amount)
    amounts[rising[0]] = left
    return amounts


def _orders(pairs: list[Pair], amounts: Iterable[Amount]) -> tuple[Order, ...]:
    return tuple(Order(source, sink, amount) for (source, sink), amount in zip(pairs, amounts))


def _least_congestion(network: Network, orders: tuple[Order, ...]) -> Amount:
    """The least congestion of a split flow of just these orders, within the capacities alone."""
    bare = Network(
        (Node(node.id, capacity=node.capacity) for node in network.nodes),
        (Arc(arc.source, arc.target, arc.capacity) for arc in network.arcs),
        orders=orders,
    )
    congestion = solve(bare, method="dgg").fractional_congestion
    if not congestion:
        raise InputError("a peak load needs capacities, but all traffic can avoid the limited arcs")
    return congestion
