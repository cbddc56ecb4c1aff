"""Finds a schedule for any network that has one in reach, and then shortens it."""

import itertools
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.model.errors import NoRoutingError, NotFoundError
from core.solvers.control import Control
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cut_around
from core.solvers.models.bounds import pair_problem
from core.solvers.paper.first_fit import first_fit
from core.solvers.problem import Problem, ScaledPath, by_sink, carried
from core.solvers.search.cheapening import straighten
from core.solvers.search.draft import Draft
from core.solvers.search.exact_amounts import exact_versions
from core.solvers.search.fitting import exactly_fitting, fit, overloads
from core.solvers.search.roads import Roads

Rounds = list[list[ScaledPath]]
_WIDEST_PATH_WORK = 1_500_000
_QUICK_LAYERED_ROADS = 20_000
_MOST_LAYERED_ROADS = 4_000_000


def first_schedule(
    problem: Problem, paths: list[ScaledPath], least: int, control: Control
) -> Rounds:
    """From paths that meet all balances, but of which some may overload even alone."""
    rounds = first_fit(problem, paths)
    if not (stuck := _stuck(problem, rounds)):
        return rounds
    _require_a_way(problem, stuck, control)
    # More rounds give more room, but make each move slower.
    roads = Roads(problem)
    count = max(least, _QUICK_LAYERED_ROADS // roads.count)
    draft = _dealt(roads, list(by_sink(paths).values()), count, control.seed)
    for turn in itertools.count(1):
        if not control.remaining:
            break
        fit(draft, 1, control, most_turns=2)
        for exact in exact_versions(roads, draft.strands):
            if not (stuck := _stuck(problem, rounds := first_fit(problem, exact))):
                return rounds
        if turn % 8 == 0 and len(draft.free) < len(problem.sinks):
            count = min(2 * count, max(least, _MOST_LAYERED_ROADS // roads.count))
            draft = _dealt(roads, rounds, count, control.seed + turn)
    raise NotFoundError(
        f"No schedule was found in the time allowed: {problem.names(stuck)} could not be served "
        "within capacity. It is not proved that none exists; a longer time limit may find one.",
        nodes=problem.ids(stuck),
    )


def _repacked(problem: Problem, draft: Draft) -> Rounds | None:
    """The draft's paths in as many rounds as they need; None if a sink overloads alone."""
    for paths in itertools.islice(exact_versions(draft.roads, draft.strands), 1):
        if not _stuck(problem, rounds := first_fit(problem, paths)):
            return rounds
    return None


def _stuck(problem: Problem, rounds: Rounds) -> list[int]:
    return sorted(members[0].sink for members in rounds if overloads(problem, members))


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
    roads, attempt, step = Roads(problem), 0, len(rounds) - least
    search = control.share(0.92)
    while len(rounds) > least and search.remaining:
        count = min(max(len(rounds) - step, least), max(_MOST_LAYERED_ROADS // roads.count, least))
        draft = _dealt(roads, rounds, count, control.seed + attempt)
        fitted = fit(draft, 3 + 2 * attempt, search.share(0.75) if step > 1 else search)
        if fitted and (found := exactly_fitting(draft, control)):
            rounds = [members for members in found if members]
        else:
            rounds = min(rounds, _repacked(problem, draft) or rounds, key=len)
            attempt, step = attempt + (step == 1), max(step // 2, 1)
        show(rounds)
    if not control.remaining or len(rounds) * roads.count > _MOST_LAYERED_ROADS:
        return rounds
    draft = Draft(roads, rounds, control.seed)
    straighten(draft, control)
    return exactly_fitting(draft, control) or rounds


def _dealt(roads: Roads, rounds: Rounds, count: int, seed: int) -> Draft:
    """The fullest rounds, with each sink of the others added where it overloads least."""
    ordered = sorted(rounds, key=carried, reverse=True)
    draft = Draft(roads, ordered[:count], seed)
    for own in by_sink(path for members in ordered[count:] for path in members).values():
        strands = [draft.strand_of(path) for path in own]
        spills = [(s.amount - draft.free[:, s.way]).clip(0, s.amount).sum(axis=1) for s in strands]
        layer = int(np.sum(spills, axis=0).argmin())
        draft.swap((), [replace(strand, layer=layer) for strand in strands])
    return draft
