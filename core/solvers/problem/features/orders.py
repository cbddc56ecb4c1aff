"""Each order is a commodity of its own, with one source, one sink and one path."""

from dataclasses import replace

from core.model.errors import NoRoutingError
from core.model.pins import closure_on
from core.model.tasks import task_named
from core.solvers.problem.primitives import Statement, with_terminals


def write(statement: Statement) -> Statement:
    """Adds the orders. A closed pinned route is an error, unless the task may skip it."""
    network, first = statement.network, len(statement.demand)
    if not network.orders:
        return statement
    balances = network.balances.items()
    amounts = {terminal: amount for terminal, amount in balances if isinstance(terminal[1], int)}
    statement, routes = with_terminals(statement, amounts), {}
    for position, order in enumerate(network.orders):
        if order.arcs is None or not order.amount:
            continue
        source, sink = (statement.terminals[id, position] for id in (order.source, order.sink))
        if not (fault := closure_on(network, order.arcs)):
            routes[source, sink] = statement.route_of(order.source, order.arcs)
        elif task_named(network.settings.task).ships_all_supply:
            name = network.terminal_name(order.sink, position)
            raise NoRoutingError(f"No routing exists: {name} {fault}.", arcs=order.arcs)
        else:
            statement.demand[source] = 0
    orders = range(first, len(statement.demand))
    return replace(statement, pairs=replace(statement.pairs, routes=routes, orders=orders))
