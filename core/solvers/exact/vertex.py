"""Recovers the exact vertex of a linear program from its solution in floats.

It solves the balances and the limits of the tight arcs by Gaussian elimination in fractions. The
paths meet the balances exactly, but the caller must check their loads.
"""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from core.model.amounts import Amount, simplest
from core.solvers.exact.amounts import TOLERANCE
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import merged
from core.solvers.runtime.control import Control

LEVEL = -1  # the unknown beside the paths' amounts
_MOST_PATHS = 1000

Row = dict[int, Fraction]


def at_vertex(
    arrays: Arrays,
    table: PathTable,
    full: Mapping[int, tuple[Amount, Amount]],
    level: float,
    control: Control,
) -> list[ScaledPath]:
    """Returns exact paths that load each `full` arc to floor + slope * level, or [] on failure."""
    if table.size > _MOST_PATHS:
        return []
    problem, routes = arrays.problem, table.routes()
    sources, sinks = table.sources.tolist(), table.sinks.tolist()
    at_terminal: dict[int, Row] = defaultdict(dict)
    on_arc: dict[int, Row] = {arc: {LEVEL: -Fraction(slope)} for arc, (_, slope) in full.items()}
    pinned: dict[tuple[int, int], Row] = {pair: {} for pair in problem.pairs.amounts}
    for number, (source, sink, route) in enumerate(zip(sources, sinks, routes)):
        rows = at_terminal[source], at_terminal[sink], pinned.get((source, sink), {})
        for row in (*rows, *(on_arc[arc] for arc in route if arc in on_arc)):
            row[number] = Fraction(1)
    shipped = np.bincount(table.sources, table.amounts, len(arrays.sizes))
    is_used_up = shipped >= arrays.sizes * (1 - TOLERANCE)
    exact = [*problem.sinks, *(s for s in problem.sources if is_used_up[s] or not problem.surplus)]
    equations: list[tuple[Row, Amount]] = [(at_terminal[v], abs(problem.demand[v])) for v in exact]
    equations += [(row, problem.pairs.amounts[pair]) for pair, row in pinned.items()]
    equations += [(on_arc[arc], floor) for arc, (floor, _) in full.items()]
    guesses = {n: Fraction(round(arrays.exact(x))) for n, x in enumerate(table.amounts.tolist())}
    amounts = _solved(equations, {**guesses, LEVEL: Fraction(level)}, control)
    for node in problem.sinks + problem.sources:
        spare = abs(problem.demand[node]) - sum(amounts[number] for number in at_terminal[node])
        may_keep = problem.surplus and problem.demand[node] < 0
        if spare < 0 or (spare and not may_keep):
            return []
    values = [simplest(amounts[number]) for number in range(table.size)]
    return merged(map(ScaledPath, sources, sinks, values, routes)) if min(values) >= 0 else []


def _solved(equations: list[tuple[Row, Amount]], guesses: Row, control: Control) -> Row:
    """Runs Gaussian elimination. Earlier equations win a clash; free unknowns keep their guess."""
    solved: list[tuple[int, Row, Fraction]] = []
    for terms, total in equations:
        if not control.remaining:
            return guesses
        row, rest = dict(terms), Fraction(total)
        for pivot, others, value in solved:
            if factor := row.pop(pivot, 0):
                row.update((n, row.get(n, 0) - factor * part) for n, part in others.items())
                rest -= factor * value
        if row := {number: part for number, part in row.items() if part}:
            pivot = max(row)
            lead = row.pop(pivot)
            solved.append((pivot, {n: part / lead for n, part in row.items()}, rest / lead))
    values = dict(guesses)
    for pivot, others, value in reversed(solved):
        values[pivot] = value - sum(part * values[number] for number, part in others.items())
    return values
