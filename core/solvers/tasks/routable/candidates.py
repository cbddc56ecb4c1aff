"""Proposes sets of sinks that a split flow can serve at once."""

import random
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from core.solvers.exact.cut_bounds import pair_problem
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cut_around
from core.solvers.problem.problem import Problem
from core.solvers.runtime.control import Control
from core.solvers.tasks.routable.subset_sum import tightest

_WIDEST_PATH_WORK = 150_000


def servable_sinks(problem: Problem) -> list[int]:
    """Lists the sinks, but for those that the rules or the width of their paths rule out."""
    rules, pinned = problem.pairs, defaultdict(list)
    for (_, sink), amount in rules.amounts.items():
        if amount:
            pinned[sink].append(amount)
    offers = _offers(problem)

    def is_servable(sink: int) -> bool:
        demand = problem.demand[sink]
        if sum(pinned[sink]) > demand or (rules.step and demand % rules.step):
            return False
        if rules.one_source and pinned[sink] not in ([], [demand]):
            return False
        if offers is None:
            return bool(problem.sources_of(sink))
        return demand <= (max(offers[sink], default=0) if rules.one_source else sum(offers[sink]))

    return [sink for sink in problem.sinks if is_servable(sink)]


def _offers(problem: Problem) -> dict[int, list[int]] | None:
    """Lists, for each sink, the most that each source could send it on one path."""
    if not (pairs := pair_problem(problem, _WIDEST_PATH_WORK)):
        return None
    offers = defaultdict(list)
    for source, sink, width in zip(pairs.tails, pairs.heads, pairs.capacity):
        most = problem.amount_range(source, sink)[1]
        offers[sink].append(min(most, width or most))
    return offers


def trimmed(
    graph: FlowGraph, sinks: set[int], chance: random.Random, noise: float, control: Control
) -> set[int]:
    """Keeps, behind each cut that is too narrow, the sinks that fill it best; none if too late.

    Those that the maximum flow feeds most are preferred, give or take the `noise`.
    """
    problem = graph.problem
    while control.remaining:
        control.spend()
        found = graph.serving(sinks).maximum(Limits())
        if found.value == sum(problem.demand[sink] for sink in sinks):
            return sinks
        received = found.flow.received(problem)
        for own, room in _parts_behind(graph, found.starved, sinks):
            shares = {
                t: received.get(t, 0) / problem.demand[t] + noise * chance.random() for t in own
            }
            own.sort(key=shares.__getitem__, reverse=True)
            chosen = tightest([problem.demand[sink] for sink in own], room, control)
            sinks = sinks.difference(own).union(own[position] for position in chosen)
    return set()


def _parts_behind(
    graph: FlowGraph, starved: list[int], sinks: set[int]
) -> Iterator[tuple[list[int], int]]:
    """Yields the sinks of each component behind a cut, and the most that can reach them."""
    problem, size = graph.problem, graph.end + 1
    inside = np.zeros(size, dtype=bool)
    inside[starved] = True
    within = inside[graph.tails] & inside[graph.heads]
    links = csr_array(
        (np.ones(within.sum()), (graph.tails[within], graph.heads[within])), (size, size)
    )
    part_of = connected_components(links, directed=False)[1].tolist()
    members: dict[int, list[int]] = defaultdict(list)
    room: dict[int, int] = defaultdict(int)
    for node in starved:
        room[part_of[node]] += max(-problem.demand[node], 0)
        if node in sinks:
            members[part_of[node]].append(node)
    for arc in cut_around(graph, starved).arcs:
        room[part_of[problem.heads[arc]]] += problem.capacity[arc] or 0
    return ((own, room[part]) for part, own in members.items())
