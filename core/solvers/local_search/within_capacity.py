"""Shared by the searches for rounds and for what fits: drafts that must overload nothing."""

from collections.abc import Iterator

from core.solvers.exact.amounts import exact_versions
from core.solvers.exact.measures import Loads
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import Rounds, ScaledPath
from core.solvers.problem.problem import Problem, carried
from core.solvers.runtime.control import Control

_MOVES, _MOVES_PER_PATH = 500, 15
_ONLY_COST = Weights(cost_weight=1, oversize_penalty=0, history_share=0, path_penalty=0.01)


def overloads(problem: Problem, paths: list[ScaledPath]) -> bool:
    return Loads.of(problem, paths).violation() > 0


def exact_rounds(arrays: Arrays, table: PathTable) -> Iterator[Rounds]:
    """Yields the table's rounds, with exact amounts that keep the rules. They may overload."""
    round_of = dict(zip(table.sinks.tolist(), table.rounds.tolist()))
    problem = arrays.problem.serving(round_of) if arrays.problem.surplus else arrays.problem
    for paths in exact_versions(arrays, table, problem=problem):
        if problem.pairs.kept_by(paths):
            rounds: dict[int, list[ScaledPath]] = {}
            for path in paths:
                rounds.setdefault(round_of[path.sink], []).append(path)
            yield list(rounds.values())


def exactly_fitting(arrays: Arrays, table: PathTable) -> Rounds | None:
    for rounds in exact_rounds(arrays, table):
        if not any(overloads(arrays.problem, paths) for paths in rounds):
            return rounds
    return None


def straightened(arrays: Arrays, rounds: Rounds, control: Control) -> Rounds:
    """Removes the detours that are not needed."""
    if not control.remaining or not any(rounds):
        return rounds
    draft = Draft(arrays, arrays.table(*rounds), control.seed, rounds=len(rounds))
    moves, shares = polishing_moves(draft.path_count), draft.shares()._replace(repack=0)
    draft.cool(_ONLY_COST, (0,), moves, control.share(0.8), shares)
    shorter = exactly_fitting(arrays, draft.table()) or []
    # Floats can lose a sink that is tiny beside the others.
    return shorter if sum(map(carried, shorter)) == sum(map(carried, rounds)) else rounds


def polishing_moves(path_count: int) -> int:
    return _MOVES + _MOVES_PER_PATH * path_count
