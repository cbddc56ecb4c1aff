"""Finds a schedule where some sink overloads an arc even alone, or proves that there is none."""

import itertools
import math

from core.model.errors import NoRoutingError, NotFoundError
from core.solvers.exact.cut_bounds import pair_problem
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cut_around
from core.solvers.local_search.feasibility import fit
from core.solvers.local_search.within_capacity import exact_rounds, overloads
from core.solvers.mip.corridors import corridors_of
from core.solvers.mip.whole_sinks import each_sink_alone
from core.solvers.paper.first_fit import first_fit
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import Rounds, ScaledPath
from core.solvers.problem.parts import parts_of, pinned_orders
from core.solvers.problem.problem import Problem, by_sink
from core.solvers.runtime.control import Control
from core.solvers.runtime.parallel import side_by_side
from core.solvers.tasks.rounds.packing import dealt, most_rounds

_WIDEST_PATH_WORK = 1_500_000
_MOST_CHOICES = 20_000
_QUICK_PLACES = 200_000  # arcs times rounds; more rounds give more room, but take longer to set up
_HEAD_START = 0.2  # seconds for the moves alone


def first_schedule(
    problem: Problem, paths: list[ScaledPath], least: int, control: Control
) -> Rounds:
    """Makes a schedule from paths that keep the balances and the rules, or raises."""
    rounds = first_fit(problem, paths, control)
    if not (stuck := _stuck(problem, rounds)):
        return rounds
    _require_a_flow(problem, stuck, control.share(0.25))
    _require_wide_paths(problem)
    search = _Search(problem, paths, least, stuck)
    is_decided = control.until(lambda: bool(search.rounds) or search.is_impossible)
    side_by_side(search.by_moves, search.by_model, is_decided, lambda: None, _HEAD_START)
    if search.rounds:
        return search.rounds
    names, ids = problem.names(search.stuck), problem.ids(search.stuck)
    if search.is_impossible:
        rules = " and the rules" if problem.pairs.has_rules else ""
        raise NoRoutingError(
            f"No schedule exists: even with a round for each sink, no choice of paths keeps the "
            f"capacities{rules}, as at {names}. This rests on the exact model, on a solver's word.",
            nodes=ids,
        )
    raise NotFoundError(
        f"No schedule was found in the time allowed: {names} could not be served within capacity. "
        "It is not proved that none exists; a longer time limit may find one.",
        nodes=ids,
    )


class _Search:
    """Looks for paths with which each sink fits alone, by local search and by an exact model."""

    def __init__(
        self, problem: Problem, paths: list[ScaledPath], least: int, stuck: list[int]
    ) -> None:
        self._problem, self._arrays = problem, Arrays(problem)
        self._paths, self._least, self.stuck = paths, least, stuck
        self.rounds: Rounds = []
        self.is_impossible = False

    def by_moves(self, control: Control) -> None:
        arrays, alone = self._arrays, list(by_sink(self._paths).values())
        count = max(self._least, _QUICK_PLACES // len(arrays.tails))
        for turn in itertools.count():
            if not control.remaining:
                return
            draft = dealt(arrays, alone, min(count << turn, most_rounds(arrays)), control, turn)
            for _ in range(2 + turn):
                fit(draft, 2, control)
                for rounds in exact_rounds(arrays, draft.table()):
                    if self._keep(rounds, control):
                        return

    def by_model(self, control: Control) -> None:
        if (corridors := corridors_of(self._arrays, _MOST_CHOICES)) is None:
            return
        table, bound = each_sink_alone(self._arrays, corridors, control)
        self.is_impossible = bound == math.inf
        for rounds in exact_rounds(self._arrays, table) if table else ():
            if self._keep(rounds, control):
                return

    def _keep(self, rounds: Rounds, control: Control) -> bool:
        paths = [path for members in rounds for path in members]
        if by_sink(paths).keys() != set(self._problem.sinks):
            return False
        rounds = first_fit(self._problem, paths, control)
        if stuck := _stuck(self._problem, rounds):
            self.stuck = min(self.stuck, stuck, key=len)
        else:
            self.rounds = rounds
        return not stuck


def _stuck(problem: Problem, rounds: Rounds) -> list[int]:
    return sorted(members[0].sink for members in rounds if overloads(problem, members))


def _require_a_flow(problem: Problem, suspects: list[int], control: Control) -> None:
    for sink in sorted(suspects, key=lambda sink: -problem.demand[sink]):
        alone = problem.serving([sink])
        if overloads(problem, pinned_orders(alone)):
            raise NoRoutingError(
                f"No schedule exists: {problem.names([sink])} is too large for its pinned route.",
                nodes=problem.ids([sink]),
            )
        for graph in (FlowGraph(part.problem) for part in parts_of(alone) if part.problem.sinks):
            if (found := graph.maximum(Limits())).value == problem.demand[sink]:
                continue
            cut = cut_around(graph, found.starved)
            raise NoRoutingError(
                f"No schedule exists: {problem.names([sink])} needs "
                f"{problem.text(problem.demand[sink])}, but even alone and split it can get only "
                f"{problem.text(found.value)}, over {problem.arc_names(cut.arcs)}.",
                nodes=problem.ids([sink]),
                arcs=problem.real_arcs(cut.arcs),
            )
        control.spend()
        if not control.remaining:
            return


def _require_wide_paths(problem: Problem) -> None:
    if not (pairs := pair_problem(problem, _WIDEST_PATH_WORK)):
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
