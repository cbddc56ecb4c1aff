"""The rule that each arc and node carries its minimum, unless it has a fixed cost and is shut."""

from dataclasses import replace

from core.model.amounts import full_text
from core.model.errors import InputError, NoRoutingError
from core.model.items import Node
from core.solvers.problem.primitives import Statement


def write(statement: Statement) -> Statement:
    """Sets the minimums. One that plainly cannot be kept is an error."""
    network, minimums = statement.network, {}
    for arc, item in statement.own_items():
        if not item.minimum:
            continue
        name = item.name if isinstance(item, Node) else network.arc_name(arc)
        place = ([item.id], []) if isinstance(item, Node) else ([], [arc])
        subject = f"the minimum of {full_text(item.minimum)} at {name}"
        if item.capacity and item.minimum > item.capacity:
            raise InputError(
                f"{subject} is above its capacity of {full_text(item.capacity)}", *place
            )
        is_closed = item.capacity == 0 or statement.tails[arc] == statement.heads[arc]
        if item.fixed_cost is None and (is_closed or item.minimum > network.total_demand):
            cause = "no path can use it" if is_closed else "that is more than all demand"
            raise NoRoutingError(f"No routing keeps {subject}: {cause}.", *place)
        minimums[arc] = item.minimum
    return replace(statement, minimum=minimums)
