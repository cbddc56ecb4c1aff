"""An arc or a node with a fixed cost pays it once, if any path uses it."""

from dataclasses import replace

from core.solvers.problem.primitives import Statement


def write(statement: Statement) -> Statement:
    network = statement.network
    if not network.has_fixed_costs or network.settings.task != "solve":
        return statement
    costs = ((arc, item.fixed_cost) for arc, item in statement.own_items())
    return replace(statement, fixed_cost={arc: cost for arc, cost in costs if cost is not None})
