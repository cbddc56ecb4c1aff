"""Assigns each sink to one source within the supplies, which is a bin packing problem.

Bounded backtracking runs first, and CP-SAT if that does not decide. Either may run out of time.
"""

import math
from collections import defaultdict

import numpy as np

from core.model.errors import NoRoutingError, NotFoundError
from core.solvers.mip.program import Program
from core.solvers.mip.sat import LARGEST, solve_by_sat
from core.solvers.problem.pair_limits import Pair
from core.solvers.problem.problem import Problem
from core.solvers.runtime.control import Control

_MOST_TRIED = 200_000  # choices, in a search through all of them


def one_source_each(
    problem: Problem, distances: dict[Pair, int], split: dict[Pair, int], control: Control
) -> dict[Pair, int]:
    """Returns each chosen pair's amount, preferring the pairs of the split assignment `split`.

    Raises `NoRoutingError` if these pairs allow no assignment, and `NotFoundError` if undecided.
    """
    demand, pinned = problem.demand, problem.pairs.amounts
    options: dict[int, list[int]] = defaultdict(list)
    for source, sink in sorted(distances, key=lambda pair: (-split.get(pair, 0), distances[pair])):
        if pinned.get((source, sink)) != 0 and -demand[source] >= demand[sink]:
            options[sink].append(source)
    options |= {sink: [source] for (source, sink), amount in pinned.items() if amount}
    if not all(options[sink] for sink in problem.sinks):  # only a shortfall lets it come to this
        raise NoRoutingError("No source has enough for some sink.")
    split = defaultdict(int, split)
    # Sinks that have one source already go first, and keep it if the others then fit.
    sinks = sorted(problem.sinks, key=lambda t: (split[options[t][0], t] < demand[t], -demand[t]))
    chosen, is_decided = _by_backtracking(problem, sinks, options, control)
    if not is_decided and problem.total_demand < LARGEST:
        chosen, is_decided = _by_solver(problem, options, control)
    if chosen:
        return {(source, sink): demand[sink] for sink, source in chosen.items()}
    shared = [sink for sink in sinks if split[options[sink][0], sink] < demand[sink]]
    rules = "one source for each sink" + (" and the pins" if pinned else "")
    advice = "" if problem.surplus else " Each source must ship exactly its supply."
    if is_decided:
        raise NoRoutingError(
            f"No routing exists with {rules}: the demands cannot be packed into the supplies, so "
            f"a sink such as {problem.names(shared[:1])} needs two sources.{advice}",
            problem.ids(shared),
        )
    raise NotFoundError(
        f"No routing was found with {rules} in the time allowed: {problem.names(shared)} could not "
        f"be given one source. It is not proved that none exists.{advice}",
        problem.ids(shared),
    )


def _by_backtracking(
    problem: Problem, sinks: list[int], options: dict[int, list[int]], control: Control
) -> tuple[dict[int, int], bool]:
    """Returns each sink's source (empty if none was found), and whether the search finished."""
    spare, tried = [-amount for amount in problem.demand], [0]
    chosen: list[int] = []
    for _ in range(_MOST_TRIED):
        if not tried or len(chosen) == len(sinks):
            return dict(zip(sinks, chosen)), True
        sink = sinks[len(chosen)]
        if tried[-1] == len(options[sink]):
            tried.pop()
            if chosen:
                spare[chosen[-1]] += problem.demand[sinks[len(chosen) - 1]]
                chosen.pop()
            continue
        source = options[sink][tried[-1]]
        tried[-1] += 1
        if spare[source] >= problem.demand[sink]:
            spare[source] -= problem.demand[sink]
            chosen.append(source)
            tried.append(0)
    return {}, False


def _by_solver(
    problem: Problem, options: dict[int, list[int]], control: Control
) -> tuple[dict[int, int], bool]:
    program, pairs = Program(), [(s, t) for t, sources in options.items() for s in sources]
    sources, sinks = np.array(pairs).T
    taken = program.variables(len(pairs), 0, 1, whole=True)
    sizes = np.array(
        [min(abs(amount), problem.total_demand) for amount in problem.demand], dtype=float
    )
    is_sink = np.array([amount > 0 for amount in problem.demand])
    least = np.where(is_sink, 1, 0 if problem.surplus else sizes)
    rows = program.rows(len(sizes), least, np.where(is_sink, 1, sizes))
    program.put(rows[sinks], taken, 1)
    program.put(rows[sources], taken, sizes[sinks])
    hint = {
        number: float(options[sink][0] == source) for number, (source, sink) in enumerate(pairs)
    }
    solution = solve_by_sat(program, control, hint)
    chosen = {sink: source for (source, sink), value in zip(pairs, solution.values) if value}
    return chosen, bool(chosen) or solution.bound == math.inf
