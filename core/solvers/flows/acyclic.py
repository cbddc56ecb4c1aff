"""Cancels the cycles of a flow, since the rounding needs an acyclic one."""

from collections import defaultdict

from core.solvers.flows.flow_graph import Flow
from core.solvers.problem.problem import Problem


def without_cycles(problem: Problem, flow: Flow) -> Flow:
    """Returns an acyclic flow with the same balances, in which no arc carries more than before."""
    amounts, tails, heads = dict(flow.on), problem.tails, problem.heads
    untried: dict[int, list[int]] = defaultdict(list)
    for arc in amounts:
        untried[tails[arc]].append(arc)
    # In this depth-first search, a node with no untried arc lies on no cycle.
    for root in list(untried):
        trail: list[int] = []
        depth = {root: 0}
        node = root
        while trail or untried[root]:
            arcs = untried[node]
            if not arcs:
                del depth[node]
                node = tails[trail.pop()]
            elif not amounts[arcs[-1]] or not untried[heads[arcs[-1]]]:
                arcs.pop()
            elif (head := heads[arcs[-1]]) not in depth:
                trail.append(arcs[-1])
                depth[head], node = len(trail), head
            else:
                cycle = [*trail[depth[head] :], arcs[-1]]
                least = min(amounts[arc] for arc in cycle)
                for arc in cycle:
                    amounts[arc] -= least
                while node != head:
                    del depth[node]
                    node = tails[trail.pop()]
    return Flow({arc: amount for arc, amount in amounts.items() if amount}, flow.unit)
