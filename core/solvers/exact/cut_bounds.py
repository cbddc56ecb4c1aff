"""Computes lower bounds from cuts and widest paths, in exact arithmetic."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import replace

from core.model.amounts import Amount, ratio
from core.model.results import Certificate
from core.model.terms import Goal
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import Cut, least_congestion, short_cut
from core.solvers.problem.problem import Problem

_MOST_PAIRS = 20_000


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
    sources, sinks = problem.sources, problem.sinks
    searches, count = (
        min(len(sources), len(sinks)),
        len(sources) * len(sinks) * problem.pairs.most_paths,
    )
    if searches * len(problem.usable) > most_work or count > _MOST_PAIRS:
        return None
    pairs = list(_widest_paths(problem)) * problem.pairs.most_paths
    return replace(
        problem,
        tails=[source for source, _, _ in pairs],
        heads=[sink for _, sink, _ in pairs],
        capacity=[width for _, _, width in pairs],
        cost=[0] * len(pairs),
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


def _widest_paths(problem: Problem) -> Iterator[tuple[int, int, int | None]]:
    forward = len(problem.sources) <= len(problem.sinks)
    near, far = (problem.tails, problem.heads) if forward else (problem.heads, problem.tails)
    roots, ends = (problem.sources, problem.sinks)[:: 1 if forward else -1]
    onward: list[list[tuple[int, float]]] = [[] for _ in problem.demand]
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
        for end in filter(widths.__contains__, ends):
            exact = None if widths[end] == -math.inf else -int(widths[end])
            yield (root, end, exact) if forward else (end, root, exact)
