"""The rule that only so many of the nodes with a fixed cost are used."""

from dataclasses import replace

from core.model.amounts import full_text
from core.model.errors import NoRoutingError
from core.model.network import Network
from core.model.wording import counted
from core.solvers.problem.primitives import OpenLimit, Statement


def write(statement: Statement) -> Statement:
    network, most = statement.network, statement.network.max_open or 0
    if most >= len(network.sites):
        return statement
    for product in (None, *network.products):
        _require_supply(network, product, most)
    sites = frozenset(statement.inner_arcs[node.id] for node in network.sites)
    return replace(statement, open_limit=OpenLimit(sites, most))


def _require_supply(network: Network, product: str | None, most: int) -> None:
    """Refuses a limit under which even the largest sources have too little of a product."""
    amounts = [(node, node.demand_for(product)) for node in network.nodes]
    of_sites = sorted(x for node, x in amounts if x < 0 and node.fixed_cost is not None)
    supply = -sum(of_sites[:most]) - sum(x for n, x in amounts if x < 0 and n.fixed_cost is None)
    demand = sum(x for node, x in amounts if x > 0 and node.shortfall_cost is None)
    subject = f"No routing exists with at most {counted(most, 'site')} open (max_open)"
    of_product = "" if product is None else f" of {product}"
    if len(of_sites) > most and supply < demand:
        raise NoRoutingError(
            f"{subject}: that leaves a supply{of_product} of at most {full_text(supply)}, and the "
            f"demand is {full_text(demand)}."
        )
    if len(of_sites) > most and not network.surplus:
        raise NoRoutingError(
            f"{subject}: {len(of_sites)} sites must each ship all their supply{of_product}. Treat "
            "supplies as upper limits (--surplus)."
        )
