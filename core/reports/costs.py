"""Breaks the cost of a result down by kind."""

from core.model.amounts import Amount, ratio
from core.model.network import Network
from core.model.results import Costs, Result, Routing, parts_of
from core.reports.cells import Cell, Share, Table
from core.reports.shortage import unmet_by
from core.verifier.design import costs_of
from core.verifier.traffic import Traffic

COSTS = "Costs"


def result_costs(network: Network, result: Result) -> Costs:
    """Returns the costs of any task's result. A schedule pays each fixed cost once."""
    if isinstance(result, Routing) and result.costs:
        return result.costs
    paths = [path for part in parts_of(result) for path in part]
    return costs_of(Traffic(network, paths), unmet_by(network, result))


def costs_by_kind(network: Network, result: Result) -> dict[str, Amount]:
    """Returns the cost of each kind that the network has, by its title."""
    costs = result_costs(network, result)
    kinds = (
        ("Transport", costs.transport, True),
        ("Handling", costs.nodes, any(node.cost for node in network.nodes)),
        ("Fixed", costs.fixed, network.has_fixed_costs),
        ("Shortfall", costs.shortfall, network.has_shortfall),
    )
    return {title: cost for title, cost, applies in kinds if applies}


def cost_table(network: Network, result: Result) -> Table:
    """Returns a row for each kind of cost and one for the total, or none if all is transport."""
    kinds = costs_by_kind(network, result) if network.has_site_costs else {}
    total = sum(kinds.values())
    has_shares = total > 0 and min(kinds.values()) >= 0  # an income is no share of a cost
    rows: list[list[Cell]] = [
        [title, cost, Share(ratio(cost, total)) if has_shares else None]
        for title, cost in (kinds | {"Total": total} if kinds else {}).items()
    ]
    return Table(["Kind", "Cost", "Share"], rows).without_empty("Share")
