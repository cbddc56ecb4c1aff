"""A shortfall is one more source of each product, which reaches a sink at its shortfall cost.

Paths to such a sink end at a further node behind it, so that a shortfall cannot travel onwards.
"""

from dataclasses import replace

from core.model.amounts import Amount, full_text
from core.model.errors import InputError, NotApplicableError
from core.model.items import Node
from core.model.network import Network
from core.solvers.problem.primitives import Placement, Statement

_SHORTFALL = Node("a shortfall")


def write(statement: Statement) -> Statement:
    """Adds the sources, each with all that may be unmet: with exact supplies, what lacks."""
    network = statement.network
    if not network.has_shortfall:
        return statement
    short = [node for node in network.nodes if node.shortfall_cost is not None]
    for node in short:
        _require_sense(network, node)
    if network.settings.task == "routable":  # which serves each sink whole or not at all
        return statement
    origin, first_arc = len(statement.demand), len(statement.tails)
    exits = [statement.exits[node.id] for node in short]
    ends = list(range(origin + 1, origin + 1 + len(short)))
    supplies = {product: _most_unmet(network, product) for product in (None, *network.products)}
    demand = [*statement.demand, -supplies.pop(None), *(max(node.demand, 0) for node in short)]
    for exit in exits:
        demand[exit] = min(demand[exit], 0)
    sources = [origin, *range(len(demand), len(demand) + len(supplies))]
    return replace(
        statement,
        tails=statement.tails + exits + [origin] * len(short),
        heads=statement.heads + ends + ends,
        demand=demand + [-supply for supply in supplies.values()],
        capacity=statement.capacity + [None] * 2 * len(short),
        cost=statement.cost + [0] * len(short) + [node.shortfall_cost or 0 for node in short],
        upgrade_cost=statement.upgrade_cost + [0] * 2 * len(short),
        placements=[Placement(origin, product) for product in supplies],
        shortfall_arcs={end: arc for arc, end in enumerate(ends, first_arc + len(short))},
        pairs=replace(statement.pairs, shortfall_sources=frozenset(sources)),
        nodes=[*statement.nodes, _SHORTFALL, *short, *[_SHORTFALL] * len(supplies)],
        items=[*statement.items, *short, *short],
        exits={**statement.exits, **{node.id: end for node, end in zip(short, ends)}},
        last_arcs={node.id: arc for arc, node in enumerate(short, first_arc)},
    )


def _most_unmet(network: Network, product: str | None) -> Amount:
    amounts = [(node, node.demand_for(product)) for node in network.nodes]
    most = sum(x for node, x in amounts if x > 0 and node.shortfall_cost is not None)
    return most if network.surplus else max(min(sum(x for _, x in amounts), most), 0)


def _require_sense(network: Network, node: Node) -> None:
    demands = [demand for demand in (node.demand, *node.demands.values()) if demand > 0]
    if not demands:
        cost = full_text(node.shortfall_cost or 0)
        raise InputError(
            f"{node.name} has a shortfall cost of {cost}, but needs nothing.", [node.id]
        )
    if network.whole_units and any(demand.denominator > 1 for demand in demands):
        raise NotApplicableError(
            f"In whole units, a demand with a shortfall cost must be whole, and that at "
            f"{node.name} is not. Round it.",
            [node.id],
        )
