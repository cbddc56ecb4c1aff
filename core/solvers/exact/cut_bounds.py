"""Computes lower bounds from cuts and widest paths, in exact arithmetic."""

import heapq
import math
from dataclasses import replace

from core.model.amounts import Amount, ratio
from core.model.results import Certificate
from core.model.terms import Goal
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import Cut, least_congestion, short_cut
from core.solvers.problem.pair_limits import Pair
from core.solvers.problem.parts import order_pairs
from core.solvers.problem.problem import Problem

_MOST_PAIRS = 20_000
_LARGE = 10  # an order counts if so many of it would overload the narrowest arc


def least_violation(graph: FlowGraph) -> tuple[Amount, Cut | None]:
    """Returns the least violation of a split flow and its cut, by Newton's method on cuts."""
    extra: Amount = 0
    worst = None
    while cut := short_cut(graph, Limits(1, extra)):
        extra, worst = ratio(cut.demand - cut.capacity, len(cut.arcs)), cut
    return extra, worst


def cut_bound(problem: Problem, goal: Goal, cut: Cut | None) -> Certificate:
    """Returns the bound that a cut proves on the congestion, the violation or the upgrade."""
    if not cut or (goal != "congestion" and cut.demand <= cut.capacity):
        return Certificate(goal=goal, bound=0, proof="split-flow")
    certificate = Certificate(goal=goal, bound=0, proof="split-flow", cut=cut.bottleneck(problem))
    if goal == "upgrade":
        cheapest = min(problem.upgrade_cost[arc] for arc in cut.arcs)
        return replace(certificate, bound=problem.unscaled(cheapest * (cut.demand - cut.capacity)))
    widths = [problem.capacity[arc] or 0 for arc in cut.arcs]
    split = _least_level(problem, goal, cut.demand, widths, 0)
    whole = _least_level(problem, goal, cut.demand, widths, problem.amount_step)
    return replace(certificate, bound=whole, proof="whole-loads" if whole > split else "split-flow")


def _least_level(problem: Problem, goal: Goal, need: int, widths: list[int], step: int) -> Amount:
    """Returns the least level at which these arcs carry `need`, in multiples of any `step`."""

    def level_of(load: Amount, width: int) -> Amount:
        return ratio(load, width) if goal == "congestion" else load - width

    level = (
        ratio(need, sum(widths)) if goal == "congestion" else ratio(need - sum(widths), len(widths))
    )
    if step:
        loads = [(level * c if goal == "congestion" else level + c) // step * step for c in widths]
        queue = sorted((level_of(load + step, c), load + step, c) for load, c in zip(loads, widths))
        for _ in range(-((sum(loads) - need) // step)):
            level, load, width = queue[0]
            heapq.heapreplace(queue, (level_of(load + step, width), load + step, width))
    return level if goal == "congestion" else problem.unscaled(level)


def pair_problem(problem: Problem, most_work: int) -> Problem | None:
    """Builds a relaxation with an arc for each path of a pair, as wide as the pair's widest path.

    No routing does better than a split flow on these arcs. Returns None if it is too much work.
    """
    starts, ends = (
        {problem.location[v] for v in side} for side in (problem.sources, problem.sinks)
    )
    work = min(len(starts), len(ends)) * len(problem.usable)
    if work > most_work or problem.pair_count * problem.pairs.most_paths > _MOST_PAIRS:
        return None
    widest = _widest_paths(problem, starts, ends)
    pairs = [
        (source, sink, widest[way])
        for sink in problem.sinks
        for source in problem.sources_of(sink) * problem.pairs.paths_for(sink)
        if (way := (problem.location[source], problem.location[sink])) in widest
    ]
    return replace(
        problem,
        tails=[source for source, _, _ in pairs],
        heads=[sink for _, sink, _ in pairs],
        capacity=[width for _, _, width in pairs],
        cost=[0] * len(pairs),
        placements=(),
        own_costs={},
    )


def widest_path_bound(pairs: Problem, goal: Goal) -> Certificate:
    """Returns the bound from the tightest cut of a `pair_problem`."""
    graph = FlowGraph(pairs)
    cut = least_congestion(graph).cut if goal == "congestion" else least_violation(graph)[1]
    if not cut:
        return Certificate(goal=goal, bound=0, proof="widest-paths")
    widths = [pairs.capacity[arc] or 0 for arc in cut.arcs]
    bound = _least_level(pairs, goal, cut.demand, widths, pairs.amount_step)
    terminals = pairs.ids(node for node in cut.nodes if pairs.demand[node])
    return Certificate(goal=goal, bound=bound, proof="widest-paths", terminals=terminals)


def widest_order_bound(problem: Problem, goal: Goal, most_work: int) -> Certificate | None:
    """Returns the bound from the order that is largest beside its widest path, if one is large."""
    at, smallest = problem.location, problem.least_capacity or math.inf
    large = [pair for pair in order_pairs(problem) if _LARGE * problem.demand[pair[1]] > smallest]
    starts, ends = {at[source] for source, _ in large}, {at[sink] for _, sink in large}
    if min(len(starts), len(ends)) * len(problem.usable) > most_work:
        return None
    widest = _widest_paths(problem, starts, ends)
    levels = [
        (_least_level(problem, goal, problem.demand[sink], [width], 0), source, sink)
        for source, sink in large
        if (width := widest.get((at[source], at[sink])))
    ]
    if not levels:
        return None
    level, *pair = max(levels)
    return Certificate(goal=goal, bound=level, proof="widest-paths", terminals=problem.ids(pair))


def _widest_paths(problem: Problem, starts: set[int], ends: set[int]) -> dict[Pair, int | None]:
    """Finds the width of the widest path between any two of these nodes that have a path."""
    forward, found = len(starts) <= len(ends), {}
    near, far = (problem.tails, problem.heads) if forward else (problem.heads, problem.tails)
    roots, leaves = (starts, ends) if forward else (ends, starts)
    onward: list[list[tuple[int, float]]] = [[] for _ in range(problem.node_count)]
    for arc in problem.usable:
        onward[near[arc]].append((far[arc], -(problem.capacity[arc] or math.inf)))
    for root in roots:
        widths: dict[int, float] = {}  # negated, for the heap
        queue = [(-math.inf, root)]
        while queue:
            width, node = heapq.heappop(queue)
            if node not in widths:
                widths[node] = width
                for other, own in onward[node]:
                    if other not in widths:
                        heapq.heappush(queue, (max(width, own), other))
        for leaf in leaves & widths.keys():
            exact = None if widths[leaf] == -math.inf else -int(widths[leaf])
            found[(root, leaf) if forward else (leaf, root)] = exact
    return found
