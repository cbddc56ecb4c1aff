"""The rule that each path carries a whole number of units."""

from dataclasses import replace

from core.model.errors import NoRoutingError
from core.model.tasks import task_named
from core.model.wording import listed
from core.solvers.problem.primitives import Statement


def write(statement: Statement) -> Statement:
    network = statement.network
    if not network.whole_units:
        return statement
    exact = (node for node in network.nodes if node.demand > 0 or not statement.surplus)
    odd = [node for node in exact if node.demand.denominator > 1]
    if odd and task_named(network.settings.task).ships_all_supply:
        raise NoRoutingError(
            f"No routing exists in whole units: the amount at {listed([n.name for n in odd])} is "
            "not whole. Round it, or do without whole units (--no-whole-units).",
            [node.id for node in odd],
        )
    return replace(statement, pairs=replace(statement.pairs, step=1))
