"""Finds the least congestion of a split flow by Newton's method on cuts.

A maximum flow at the current bound either meets all demand, or yields a cut whose ratio of demand
to capacity is the next, larger bound. The result is exact, and the last cut proves it.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from core.model.amounts import Amount, full_text, ratio
from core.model.errors import NoRoutingError, UnbalancedError
from core.model.results import Bottleneck
from core.solvers.flows.acyclic import without_cycles
from core.solvers.flows.flow_graph import Flow, FlowGraph, Limits
from core.solvers.problem.pair_limits import Pair
from core.solvers.problem.parts import order_pairs, parts_of
from core.solvers.problem.problem import Problem

_FEWEST_WORTH_A_GUESS = 500  # arcs


class Cut(NamedTuple):
    """A set of `nodes` that needs `demand` from outside, with the usable `arcs` that enter it."""

    nodes: list[int]
    arcs: list[int]
    demand: int
    capacity: int

    def bottleneck(self, problem: Problem) -> Bottleneck:
        count = len(problem.nodes) - len(problem.inner_arcs)
        whole = set(problem.ids(node for node in self.nodes if node < count))
        halves = problem.ids(node for node in self.nodes if node >= count)
        return Bottleneck(
            nodes=problem.ids(node for node in self.nodes if node < count),
            limited_nodes=tuple(id for id in halves if id not in whole),
            arcs=problem.real_arcs(self.arcs),
            demand=problem.unscaled(self.demand),
            capacity=problem.unscaled(self.capacity),
        )


class LeastCongestion(NamedTuple):
    """The least congestion of a split flow, and the cut that proves it."""

    value: Amount
    cut: Cut | None  # None when the value is 0, or no more than was asked about


def require_balance(problem: Problem) -> None:
    """Raises unless each product has as much supply as demand, or more if it may keep some."""
    for part in (part for part in parts_of(problem) if not part.is_orders):
        with part.named_in_errors():
            _require_balance(part.problem)


def unreachable_orders(problem: Problem) -> list[Pair]:
    """Lists the orders for which there is no open route."""
    usable, size, at = problem.usable, problem.node_count, problem.location
    ends = [problem.tails[arc] for arc in usable], [problem.heads[arc] for arc in usable]
    graph = csr_array((np.ones(len(usable)), ends), shape=(size, size))

    @cache
    def reached_from(node: int) -> set[int]:
        return set(breadth_first_order(graph, node, return_predecessors=False).tolist())

    return [(s, t) for s, t in order_pairs(problem) if at[t] not in reached_from(at[s])]


def _require_balance(problem: Problem) -> None:
    supply, demand = map(problem.unscaled, (problem.total_supply, problem.total_demand))
    totals = f"Total supply is {full_text(supply)} but total demand is {full_text(demand)}."
    if short := -sum(problem.demand[source] for source in problem.pairs.shortfall_sources):
        totals += f" That supply includes the {problem.text(short)} that may go short."
    if supply > demand and not problem.surplus:
        raise UnbalancedError(
            f"{totals} Make them equal, or treat supplies as upper limits (--surplus)."
        )
    if supply < demand:
        error = NoRoutingError if problem.surplus else UnbalancedError
        raise error(f"{totals} Add {full_text(demand - supply)} of supply, or lower the demand.")


def cut_around(graph: FlowGraph, nodes: list[int]) -> Cut:
    problem = graph.problem
    inside = np.zeros(graph.end + 1, dtype=bool)
    inside[nodes] = True
    entering = (inside[graph.heads] & ~inside[graph.tails])[: len(graph.arcs)]
    arcs = graph.arcs[entering].tolist()
    demand = sum(problem.demand[node] for node in nodes)
    return Cut(nodes, arcs, demand, sum(problem.capacity[arc] or 0 for arc in arcs))


def short_cut(graph: FlowGraph, limits: Limits) -> Cut | None:
    """Returns a cut too small for its demand under these limits, or None if all demand is met."""
    found = graph.maximum(limits)
    if found.value == graph.problem.total_demand * limits.unit:
        return None
    cut = cut_around(graph, found.starved)
    if not cut.arcs:
        raise _unreachable(graph)
    return cut


def least_congestion(graph: FlowGraph, above: Amount = 0) -> LeastCongestion:
    """Returns the least congestion and its cut, or `above` with no cut if it is at most that."""
    least = LeastCongestion(above, None) if above else _worst_terminal(graph)
    while cut := short_cut(graph, Limits(least.value)):
        least = LeastCongestion(ratio(cut.demand, cut.capacity), cut)
    return least


def _worst_terminal(graph: FlowGraph) -> LeastCongestion:
    """Returns a first bound from the cut around a single terminal, which often saves iterations."""
    problem, real = graph.problem, len(graph.arcs)
    room = graph.room(Limits())
    if real < _FEWEST_WORTH_A_GUESS or room.dtype == object:
        return LeastCongestion(0, None)
    widths = np.where(room[:real] > problem.total_demand, np.inf, room[:real])
    demand = np.array(problem.demand, dtype=float)
    entering, leaving = (
        np.bincount(e[:real], widths, len(demand)) for e in (graph.heads, graph.tails)
    )
    width = np.where(demand > 0, entering, np.inf if problem.surplus else leaving)
    shares = np.abs(demand) / np.where(width > 0, width, np.inf)
    if not shares[worst := int(shares.argmax())]:
        return LeastCongestion(0, None)
    inside = [worst] if demand[worst] > 0 else [v for v in range(len(demand)) if v != worst]
    cut = cut_around(graph, inside)
    return LeastCongestion(ratio(cut.demand, cut.capacity), cut)


def cheap_flow(graph: FlowGraph, limits: Limits) -> Flow:
    """Returns a cheapest acyclic flow within the limits, which avoids a maximum flow's detours."""
    return without_cycles(graph.problem, graph.cheapest(limits))


def cut_off(graph: FlowGraph) -> Cut | None:
    """Returns the cut around the nodes that lack supply at any capacity, or None."""
    total = graph.problem.total_demand
    found = graph.maximum(Limits(total + 1))
    return cut_around(graph, found.starved) if found.value < total else None


def _unreachable(graph: FlowGraph) -> NoRoutingError:
    problem = graph.problem
    starved = graph.maximum(Limits(problem.total_demand + 1)).starved
    sinks = [node for node in starved if problem.demand[node] > 0]
    sources = [node for node in starved if problem.demand[node] < 0]
    need = full_text(problem.unscaled(sum(problem.demand[node] for node in sinks)))
    have = full_text(problem.unscaled(-sum(problem.demand[node] for node in sources)))
    if sources:
        cause = f"only a supply of {have} can reach it, from {problem.names(sources)}"
    else:
        cause = "no open route leads there from any source"
    message = f"The demand of {need} at {problem.names(sinks)} cannot be met: {cause}."
    if problem.shortfall_arcs and not problem.surplus:
        message += " More may go short if supplies are upper limits (--surplus)."
    return NoRoutingError(message, nodes=problem.ids(sinks))
