"""Replays the bounds that tolls give on split flows, where no cut or node potential can.

Whatever the tolls are, a flow pays at least the length of the shortest way to each sink, and at
most the tolls on what the arcs and nodes may carry. Comparing the two bounds the congestion, the
violation, the upgrade, the cost or the demand left unserved. This is Lagrangian duality. For the
cost, an item with a fixed cost may also charge each sink a toll of its own.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from core.model.amounts import Amount, ratio
from core.model.errors import VerificationError
from core.model.items import Arc, Commodity, Node, upgrade_cost_of
from core.model.network import Network
from core.model.results import Share, Tolls
from core.model.terms import Goal
from core.verifier.distances import Distances, Item, item_of, tolls_by_item
from core.verifier.recent_bounds import remembered


class Scope(NamedTuple):
    """The routings that a bound is about. None sets no limit."""

    network: Network
    violation: Amount | None = None
    unmet: Mapping[str | None, Amount] | None = None  # of each product
    most_open: int | None = None


def bound_by_tolls(scope: Scope, tolls: Tolls, goal: Goal, shares: Sequence[Share] = ()) -> Amount:
    """Returns a lower bound on a goal. The scope's violation limits only a bound on the cost."""
    if goal == "cost":
        return _bound_on_cost(scope, tolls, shares)
    paid, charged = _least_payment(scope, Distances(scope.network, tolls)), _charged(scope, tolls)
    on_capacity = sum(toll * (item.capacity or 0) for item, toll in charged)
    all_tolls = sum(toll for _, toll in charged)
    if goal == "congestion":
        return ratio(paid, on_capacity) if on_capacity else 0
    if goal == "violation":
        return ratio(paid - on_capacity, all_tolls) if all_tolls else 0
    if goal == "upgrade" and all(toll <= upgrade_cost_of(item) for item, toll in charged):
        return paid - on_capacity
    raise VerificationError(f"these tolls say nothing about the {goal}")


def _bound_on_cost(scope: Scope, tolls: Tolls, shares: Sequence[Share]) -> Amount:
    def compute() -> Amount:
        distances = Distances(scope.network, tolls, shares, with_costs=True)
        paid = _least_payment(scope, distances, with_costs=True)
        return paid - _most_collected(scope, tolls, shares) - _most_earned(scope)

    terms = scope[1:], tolls.node_prices, tolls.arc_tolls, tolls.node_tolls, shares
    return remembered(scope.network, terms, compute)


def most_served(network: Network, tolls: Tolls) -> Amount:
    """Returns an upper bound on the demand that a split flow meets within the capacities."""
    distances = Distances(network, tolls, surplus=True)
    paid = sum(
        demand * (1 if distance is None else min(distance, 1))
        for _, demand, distance in distances.to_sinks()
    )
    charged = _charged(Scope(network), tolls)
    on_capacity = sum(toll * (item.capacity or 0) for item, toll in charged)
    return network.total_demand - max(paid - distances.supply_price - on_capacity, 0)


def _charged(scope: Scope, tolls: Tolls) -> list[tuple[Arc | Node, Amount]]:
    by_item = tolls_by_item(scope.network, tolls)
    charged = [(item_of(scope.network, item), toll) for item, toll in by_item.items()]
    if any(item.capacity is None for item, _ in charged):
        raise VerificationError("there is a toll that cannot be charged")
    return charged


def _least_payment(scope: Scope, distances: Distances, with_costs: bool = False) -> Amount:
    """Returns what every flow pays at least. It leaves unmet the demand that would pay most."""
    network, total = scope.network, -distances.supply_price
    allowed: dict[Commodity, Amount] = defaultdict(int)
    allowed.update((scope.unmet or {}).items())
    savings: list[tuple[Amount, Amount, Commodity]] = []
    for sink, demand, distance in distances.to_sinks():
        if not network.has_shortfall or not network.may_go_short(sink):
            if distance is None:
                raise VerificationError("there are tolls, but some demand has no route")
            total += demand * distance
            continue
        price = (network.node(sink[0]).shortfall_cost or 0) if with_costs else 0
        total += demand * (price if distance is None else distance)
        if distance is None:
            allowed[sink[1]] -= demand
        elif distance > price:
            savings.append((distance - price, demand, sink[1]))
    for saving, demand, product in sorted(savings, key=lambda entry: -entry[0]):
        amount = demand if scope.unmet is None else max(min(demand, allowed[product]), 0)
        allowed[product] -= amount
        total -= saving * amount
    return total


def most_load(network: Network, item: Arc | Node, violation: Amount | None) -> Amount:
    """Bounds a load by the capacity and by all demand, and by the supply where no arc enters."""
    most = network.total_demand
    if isinstance(item, Node) and item.id not in network.entered_nodes:
        most = min(most, network.supply_at.get(item.id, 0))
    if item.capacity == 0 or (item.capacity is not None and violation is not None):
        most = min(most, item.capacity and item.capacity + (violation or 0))
    return most


def _most_collected(scope: Scope, tolls: Tolls, shares: Sequence[Share]) -> Amount:
    """Bounds what all items can collect beyond their fixed costs. A closed one collects nothing."""
    network = scope.network
    collected: dict[Item, Amount] = defaultdict(int)
    for key, toll in tolls_by_item(network, tolls).items():
        collected[key] += toll * most_load(network, item_of(network, key), scope.violation)
    for share in shares:
        collected[share.arc, share.node] += (
            share.price * network.balances[share.sink, share.commodity]
        )
    of_sites: list[Amount] = []
    of_others: list[Amount] = []
    for key, amount in collected.items():
        item = item_of(network, key)
        is_site = isinstance(item, Node) and item.fixed_cost is not None
        (of_sites if is_site else of_others).append(max(amount - (item.fixed_cost or 0), 0))
    return sum(of_others) + sum(sorted(of_sites, reverse=True)[: scope.most_open])


def _most_earned(scope: Scope) -> Amount:
    """Bounds what the negative costs can earn, since the shortest paths take them as 0."""
    network = scope.network
    if not network.has_negative_costs:
        return 0
    costs: list[tuple[Arc | Node, Amount]] = [(node, node.cost) for node in network.nodes]
    costs += [(arc, min([arc.cost, *arc.costs.values()])) for arc in network.arcs]
    return sum(
        -cost * most_load(network, item, scope.violation) for item, cost in costs if cost < 0
    )
