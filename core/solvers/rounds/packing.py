"""Finds a schedule for any network that has one in reach, and then shortens it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.model.errors import NoRoutingError, NotFoundError
from core.solvers.bounds import pair_problem
from core.solvers.control import Control
from core.solvers.flow_graph import FlowGraph, Limits
from core.solvers.fractional import cut_around
from core.solvers.problem import Problem, Route, by_sink, carried
from core.solvers.rounds.first_fit import first_fit
from core.solvers.search.cheapening import straighten
from core.solvers.search.draft import Draft
from core.solvers.search.fitting import exactly_fitting, fit, overloads
from core.solvers.search.roads import Roads

Rounds = list[list[Route]]
_WIDEST_PATH_WORK = 1_500_000
_MOST_LAYERED_ROADS = 4_000_000


def first_schedule(problem: Problem, routes: list[Route], control: Control) -> Rounds:
    """From routes that meet all balances, but of which some may overload even alone."""
    rounds = first_fit(problem, routes)
    stuck = [members[0].sink for members in rounds if overloads(problem, members)]
    if not stuck:
        return rounds
    _require_a_way(problem, stuck, control)
    roads = Roads(problem)
    alone = list(by_sink(routes).values())
    if len(alone) * roads.count <= _MOST_LAYERED_ROADS:
        rounds = alone  # the most room for shifting supply between sinks
    if len(rounds) * roads.count <= 10 * _MOST_LAYERED_ROADS:
        draft = Draft(roads, rounds, control.seed)
        while control.remaining:
            if fit(draft, 10, control) and (found := exactly_fitting(draft, control)):
                return first_fit(problem, (route for members in found for route in members))
            if not draft.overload():
                break
        stuck = [s.sink for s in draft.strands if draft.free[s.layer][s.way].min() < -1e-9] or stuck
    stuck = sorted(set(stuck))
    raise NotFoundError(
        f"No schedule was found in the time allowed: {problem.names(stuck)} could not be served "
        "within capacity. It is not proved that none exists; a longer time limit may find one.",
        nodes=problem.ids(stuck),
    )


def _require_a_way(problem: Problem, suspects: list[int], control: Control) -> None:
    """Raises `NoRoutingError` where it can prove that no schedule exists."""
    for sink in sorted(suspects, key=lambda sink: -problem.demand[sink]):
        graph = FlowGraph(problem.serving([sink]))
        found = graph.maximum(Limits())
        if found.value < problem.demand[sink]:
            cut = cut_around(graph, found.starved)
            raise NoRoutingError(
                f"No schedule exists: {problem.names([sink])} needs "
                f"{problem.text(problem.demand[sink])}, but even alone and split it can get only "
                f"{problem.text(found.value)}, over {problem.arc_names(cut.arcs)}.",
                nodes=problem.ids([sink]),
                arcs=cut.arcs,
            )
        if control.elapsed > control.time_limit / 4:
            break
    if not (pairs := pair_problem(problem, 1, _WIDEST_PATH_WORK)):
        return
    found = FlowGraph(pairs).maximum(Limits())
    if found.value < problem.total_demand:
        sinks = [node for node in found.starved if problem.demand[node] > 0]
        need = sum(problem.demand[sink] for sink in sinks)
        most = need - (problem.total_demand - found.value)
        raise NoRoutingError(
            f"No schedule exists: the demand of {problem.text(need)} at {problem.names(sinks)} "
            f"cannot be met, since one path from each source brings at most {problem.text(most)} "
            "within capacity.",
            nodes=problem.ids(sinks),
        )


def shortened(
    problem: Problem, rounds: Rounds, least: int, control: Control, show: Callable[[Rounds], None]
) -> Rounds:
    """Deals the sinks of the lightest rounds out to the others, and fits the result."""
    roads, attempt, step = Roads(problem), 0, max((len(rounds) - least) // 2, 1)
    search = control.share(0.92)
    while len(rounds) > least and search.remaining:
        count = min(max(len(rounds) - step, least), max(_MOST_LAYERED_ROADS // roads.count, least))
        ordered = sorted(rounds, key=carried, reverse=True)
        draft = Draft(roads, ordered[:count], control.seed + attempt)
        for own in by_sink(route for members in ordered[count:] for route in members).values():
            _deal(draft, own)
        if fit(draft, 4 + 2 * attempt, search) and (found := exactly_fitting(draft, control)):
            rounds = [members for members in found if members]
            show(rounds)
        else:
            attempt, step = attempt + (step == 1), max(step // 2, 1)
    if not control.remaining or len(rounds) * roads.count > _MOST_LAYERED_ROADS:
        return rounds
    draft = Draft(roads, rounds, control.seed)
    straighten(draft, control)
    return exactly_fitting(draft, control) or rounds


def _deal(draft: Draft, routes: list[Route]) -> None:
    strands = [draft.strand_of(route) for route in routes]
    spills = [(s.amount - draft.free[:, s.way]).clip(0, s.amount).sum(axis=1) for s in strands]
    layer = int(np.sum(spills, axis=0).argmin())
    draft.swap((), [replace(strand, layer=layer) for strand in strands])
