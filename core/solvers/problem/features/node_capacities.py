"""A node with a capacity becomes two nodes, joined by an inner arc of that capacity.

Arcs enter the first half and paths start there. Arcs leave the second half and paths end there.
"""

from dataclasses import replace

from core.model.items import upgrade_cost_of
from core.solvers.problem.primitives import Statement


def write(statement: Statement) -> Statement:
    network, limited = statement.network, statement.network.limited_nodes
    if not limited:
        return statement
    firsts = [network.positions[node.id] for node in limited]
    seconds = list(range(len(statement.demand), len(statement.demand) + len(limited)))
    second_of = dict(zip(firsts, seconds))
    demand = statement.demand + [max(node.demand, 0) for node in limited]
    for first in firsts:
        demand[first] = min(demand[first], 0)
    return replace(
        statement,
        tails=[second_of.get(tail, tail) for tail in statement.tails] + firsts,
        heads=statement.heads + seconds,
        demand=demand,
        capacity=statement.capacity + [node.capacity for node in limited],
        cost=statement.cost + [0] * len(limited),
        upgrade_cost=statement.upgrade_cost + [upgrade_cost_of(node) for node in limited],
        nodes=[*statement.nodes, *limited],
        items=[*statement.items, *limited],
        exits={id: second_of.get(position, position) for id, position in statement.exits.items()},
        inner_arcs={node.id: arc for arc, node in enumerate(limited, len(statement.tails))},
    )
