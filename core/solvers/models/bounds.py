"""Lower bounds on congestion and violation, in exact arithmetic."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from core.model.amounts import Amount, ratio
from core.model.terms import Objective, Proof
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import least_congestion, short_cut
from core.solvers.problem import Problem

_MOST_PAIRS = 20_000


class Bound(NamedTuple):
    value: Amount
    proof: Proof


def least_violation(graph: FlowGraph, paths_per_arc: int = 1) -> Amount:
    """Of a split flow, by Newton's method on cuts. Each arc stands for `paths_per_arc` paths."""
    extra: Amount = 0
    while cut := short_cut(graph, Limits(1, extra)):
        extra = ratio(cut.demand - cut.capacity, len(cut.arcs))
    return ratio(extra, paths_per_arc)


def pair_problem(problem: Problem, paths_per_pair: int, most_work: int) -> Problem | None:
    """One arc for each pair, as wide as the pair's widest path. None if that is too much work.

    No unsplit routing does better than a split flow on these arcs.
    """
    sources, sinks = problem.sources, problem.sinks
    searches = min(len(sources), len(sinks))
    if searches * len(problem.usable) > most_work or len(sources) * len(sinks) > _MOST_PAIRS:
        return None
    pairs = list(_widest_paths(problem))
    return replace(
        problem,
        tails=[source for source, _, _ in pairs],
        heads=[sink for _, sink, _ in pairs],
        capacity=[None if width is None else width * paths_per_pair for _, _, width in pairs],
        cost=[0] * len(pairs),
    )


def widest_path_bound(pairs: Problem, objective: Objective, paths_per_pair: int) -> Bound:
    graph = FlowGraph(pairs)
    if objective == "congestion":
        return Bound(least_congestion(graph).value, "widest-paths")
    return Bound(least_violation(graph, paths_per_pair), "widest-paths")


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
