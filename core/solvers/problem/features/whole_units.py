"""The rule that each path carries a whole number of units."""

from dataclasses import replace

from core.model.errors import NoRoutingError
from core.model.tasks import task_named
from core.model.wording import listed
from core.solvers.problem.primitives import Statement


def write(statement: Statement) -> Statement:
    network = statement.network
    exact = ((end, x) for end, x in network.balances.items() if x > 0 or not statement.surplus)
    odd = [terminal for terminal, amount in exact if amount.denominator > 1]
    names = listed(list(dict.fromkeys(network.terminal_name(*terminal) for terminal in odd)))
    if odd and task_named(network.settings.task).ships_all_supply:
        raise NoRoutingError(
            f"No routing exists in whole units: the amount at {names} is "
            "not whole. Round it, or do without whole units (--no-whole-units).",
            [id for id, _ in odd],
        )
    return replace(statement, pairs=replace(statement.pairs, step=1))
