"""Finds the choices of an exact model: the arcs that each pair could take, or its routes."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from core.solvers.jit.marks import Array, Ints
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.problem import Problem

_MOST_PAIRS = 5000
_STEPS_PER_ROUTE = 10  # that listing may take


class Corridor(NamedTuple):
    """The arcs that a path to the sink could take from any of these sources, or one whole route."""

    sources: list[int]
    sink: int
    arcs: Ints
    is_route: bool = False


def corridors_of(arrays: Arrays, most_choices: int) -> list[Corridor] | None:
    """Returns None if the model does not support the problem: it would have too many variables.

    Layered networks have few routes, and a choice for each is the smaller and stronger model.
    """
    problem, usable, size = arrays.problem, arrays.entering, arrays.problem.node_count
    if problem.pair_count > max(most_choices, _MOST_PAIRS):
        return None
    ends = arrays.tails[usable], arrays.heads[usable]
    onward = csr_array((np.ones(len(usable)), ends), (size, size))
    by_arcs = None
    if problem.pair_count <= _MOST_PAIRS:
        by_arcs = _by_arcs(arrays, onward, most_choices)
    has_cycles = connected_components(onward, connection="strong")[0] < size
    if has_cycles and not problem.minimum:
        return by_arcs
    # By arcs, a cycle beside a path could meet a minimum, and ruling that out weakens the model.
    most = choices_in(by_arcs) if by_arcs and not problem.minimum else most_choices
    routes = _by_routes(problem, most)
    return by_arcs if routes is None else routes


def corridors_for(table: PathTable) -> list[Corridor]:
    """Makes a choice of each of these paths."""
    ends = zip(table.sources.tolist(), table.sinks.tolist(), table.routes())
    return [Corridor([source], sink, np.array(arcs), True) for source, sink, arcs in ends]


def choices_in(corridors: list[Corridor]) -> int:
    return sum(1 if corridor.is_route else len(corridor.arcs) for corridor in corridors)


def _by_arcs(arrays: Arrays, onward: csr_array, most_choices: int) -> list[Corridor] | None:
    """Finds each pair's arcs. The sources of a sink with a single path share a corridor."""
    problem, usable = arrays.problem, arrays.entering
    tails, heads, limits = arrays.tails[usable], arrays.heads[usable], problem.pairs
    back, after, corridors = onward.T.tocsr(), {}, []
    for sink in problem.sinks:
        end = problem.location[sink]
        before, own, shared = _reached(back, end)[heads] & (tails != end), [], []
        for source in problem.sources_of(sink):
            if source not in after:
                start = problem.location[source]
                after[source] = _reached(onward, start)[tails] & (heads != start)
            pair, arcs = (source, sink), usable[before & after[source]]
            if pair in limits.routes or pair in limits.amounts or not problem.is_whole(sink):
                own.append(Corridor([source], sink, np.array(limits.routes.get(pair, arcs))))
            elif len(arcs) and problem.amount_range(source, sink)[1]:
                shared.append(source)
        if shared:
            is_open = before & np.any([after[source] for source in shared], axis=0)
            own.append(Corridor(shared, sink, usable[is_open]))
        corridors += own
        if (most_choices := most_choices - limits.paths_for(sink) * choices_in(own)) < 0:
            return None
    return corridors


def _reached(graph: csr_array, node: int) -> Array:
    marks = np.zeros(graph.shape[0], dtype=bool)
    marks[breadth_first_order(graph, node, return_predecessors=False)] = True
    return marks


def _by_routes(problem: Problem, most: int) -> list[Corridor] | None:
    """Lists every route, or returns None if there are too many."""
    entering: dict[int, list[int]] = defaultdict(list)
    for arc in problem.usable:
        entering[problem.heads[arc]].append(arc)

    def walks_to(end: int) -> Iterator[tuple[int, tuple[int, ...]]]:
        waiting: list[tuple[int, tuple[int, ...]]] = [(end, ())]
        while waiting:
            yield (walk := waiting.pop())
            node, arcs = walk
            visited = {problem.heads[arc] for arc in arcs}
            new = (arc for arc in entering[node] if problem.tails[arc] not in visited)
            waiting += ((problem.tails[arc], (arc, *arcs)) for arc in new)

    corridors, steps = [], 0
    for sink in problem.sinks:
        sources = {problem.location[source]: source for source in problem.sources_of(sink)}
        for start, arcs in walks_to(problem.location[sink]):
            if start in sources and problem.pairs.routes.get((sources[start], sink), arcs) == arcs:
                corridors.append(Corridor([sources[start]], sink, np.array(arcs), True))
            steps += 1
            if len(corridors) > most or steps > _STEPS_PER_ROUTE * (most + len(problem.usable)):
                return None
    return corridors
