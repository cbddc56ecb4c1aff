"""Each named product is a commodity, with a terminal at each node that supplies or needs it."""

from dataclasses import replace

from core.model.amounts import Amount
from core.model.items import Commodity
from core.solvers.problem.primitives import Statement, with_terminals


def write(statement: Statement) -> Statement:
    network = statement.network
    if not network.products:
        return statement
    balances = network.balances.items()
    amounts = {terminal: amount for terminal, amount in balances if isinstance(terminal[1], str)}
    inner_costs = statement.cost[len(network.arcs) :]
    own_costs: dict[Commodity, list[Amount]] = {
        product: [arc.cost_for(product) for arc in network.arcs] + inner_costs
        for product in dict.fromkeys(product for arc in network.arcs for product in arc.costs)
    }
    return replace(with_terminals(statement, amounts), own_costs=own_costs)
