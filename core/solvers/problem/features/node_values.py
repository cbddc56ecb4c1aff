"""A node whose load matters becomes two nodes, joined by an inner arc with its capacity and cost.

Arcs enter the first half and paths start there. Arcs leave the second half and paths end there.
"""

from dataclasses import replace

from core.model.items import upgrade_cost_of
from core.solvers.problem.primitives import Statement


def write(statement: Statement) -> Statement:
    network, loaded = statement.network, statement.network.loaded_nodes
    if not loaded:
        return statement
    firsts = [network.positions[node.id] for node in loaded]
    seconds = list(range(len(statement.demand), len(statement.demand) + len(loaded)))
    second_of = dict(zip(firsts, seconds))
    demand = statement.demand + [max(node.demand, 0) for node in loaded]
    for first in firsts:
        demand[first] = min(demand[first], 0)
    return replace(
        statement,
        tails=[second_of.get(tail, tail) for tail in statement.tails] + firsts,
        heads=statement.heads + seconds,
        demand=demand,
        capacity=statement.capacity + [node.capacity for node in loaded],
        cost=statement.cost + [node.cost for node in loaded],
        upgrade_cost=statement.upgrade_cost + [upgrade_cost_of(node) for node in loaded],
        nodes=[*statement.nodes, *loaded],
        items=[*statement.items, *loaded],
        exits={id: second_of.get(position, position) for id, position in statement.exits.items()},
        inner_arcs={node.id: arc for arc, node in enumerate(loaded, len(statement.tails))},
    )
