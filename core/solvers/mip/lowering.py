"""Lowers one goal with the exact model, and takes from it only the bounds that can be trusted.

Where amounts are whole, a level is lowered by asking CP-SAT whether any routing keeps tighter
limits. That needs only the problem's own numbers. Prices, and amounts that can be anything, go to
HiGHS. It works in floats, so its bounds count only for modest numbers, and less a margin.
"""

import math
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from core.model.amounts import SLIVER, Amount, magnitude, rounded_down, simplest
from core.model.errors import NotApplicableError
from core.model.results import Certificate
from core.model.terms import Goal
from core.solvers.exact.amounts import exact_versions
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import Levels, offer_holding
from core.solvers.jit.marks import Floats, Ints
from core.solvers.mip.arc_model import Choices
from core.solvers.mip.highs import cleaned, solve_by_highs
from core.solvers.mip.objectives import PRICES, Figure, exact_limits, level_figure, price_figure
from core.solvers.mip.program import Hint
from core.solvers.mip.sat import LARGEST, solve_by_sat
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import Pair
from core.solvers.problem.problem import Problem
from core.solvers.runtime.control import Control

MOST_CHOICES = 150_000
_LARGEST_TRUSTED = 10**6  # between the least and the largest number of a model in floats
_LARGEST_TRUSTED_SUM = 10**10
_MARGIN = SLIVER / 2
_TIGHT = {"mip_feasibility_tolerance": 1e-9, "primal_feasibility_tolerance": 1e-9}

Ways = dict[Pair, Ints]


def require_small(problem: Problem) -> None:
    arcs = len(problem.real_arcs(problem.usable))
    paths = len(problem.sources) * len(problem.sinks) * problem.pairs.most_paths
    if (count := paths * arcs) > MOST_CHOICES:
        raise NotApplicableError(
            f"The exact model would have {count:,} choices, one for each source-sink pair and arc, "
            f"and is limited to {MOST_CHOICES:,}. The method best has no such limit."
        )


def floats_can_be_trusted(choices: Choices) -> bool:
    problem = choices.problem
    limits = (c for c in problem.capacity if c and not choices.is_whole)
    sizes = [abs(n) for n in (*problem.demand, *limits, *problem.pairs.amounts.values()) if n]
    least = choices.unit if choices.is_whole else min(sizes)
    return problem.largest_demand <= _LARGEST_TRUSTED * least


def fits_whole_numbers(choices: Choices) -> bool:
    return choices.is_whole and choices.problem.total_demand < LARGEST * choices.unit


def solve_exactly(
    arrays: Arrays, best: Incumbent, goal: Goal, ways: Ways, control: Control
) -> None:
    if goal not in PRICES and fits_whole_numbers(Choices(arrays)):
        _lower_whole_level(arrays, best, goal, ways, control)
    elif control.remaining:
        _minimise(arrays, best, goal, ways, control)


def _whole_limits(
    choices: Choices, best: Incumbent, goal: Goal, level: Amount, below: bool
) -> tuple[Floats, Floats]:
    """With `below`, for every level that is less than this one."""
    lows, highs = exact_limits(best, goal, level)
    unit, total = choices.unit, choices.problem.total_demand
    if not choices.is_whole:
        return np.array([choices.scaled(max(x, 0)) for x in lows]), np.array(
            [*map(choices.scaled, highs)]
        )
    least = (
        [x // unit + 1 if below else -(-x // unit) for x in lows] if goal == "deviation" else lows
    )
    most = [
        math.inf if x is None or x > total else -(-x // unit) - 1 if below and x else x // unit
        for x in highs
    ]
    is_free = np.array([x is None for x in highs])
    return np.where(is_free, 0, np.maximum(np.array(least, dtype=float), 0)), np.array(
        most, dtype=float
    )


def _lower_whole_level(
    arrays: Arrays, best: Incumbent, goal: Goal, ways: Ways, control: Control
) -> None:
    """Asks for anything better than the best, and after each success for much better."""
    aim = best.value(goal)
    while control.remaining and not best.is_settled(goal):
        choices = Choices(arrays)
        lower, upper = _whole_limits(choices, best, goal, aim, below=True)
        choices.add_paths(ways, upper, acyclic=goal == "deviation")
        choices.load_rows(lower, upper)
        before = best.value(goal)
        is_outdated = control.until(lambda aim=aim: best.value(goal) < aim)  # type: ignore[misc]
        solution = solve_by_sat(choices.program, is_outdated)
        if solution.bound == math.inf:
            best.certify(Certificate(goal=goal, bound=aim, proof="solver"))
        elif len(solution.values):
            for paths in exact_versions(arrays, choices.table(solution.values)):
                best.offer(paths)
        if solution.bound < math.inf and best.value(goal) == before:
            return
        aim = best.value(goal)
        if len(solution.values):
            aim = Fraction(aim + (best.bound(goal) or 0), 2)


def _model(arrays: Arrays, best: Incumbent, goal: Goal, ways: Ways) -> tuple[Choices, list[Figure]]:
    """The goal's figure comes last, after those that are held."""
    choices, held = Choices(arrays), best.held(goal)
    levels: Mapping[Goal, Amount] = {
        g: v for g, v in {**held, goal: best.value(goal)}.items() if g not in PRICES
    }
    lower, upper = np.zeros(len(arrays.tails)), np.full(len(arrays.tails), np.inf)
    for level_goal, level in levels.items():
        lower, upper = _whole_limits(choices, best, level_goal, level, below=False)
    pays_to_circle = "deviation" in levels or ("cost" in (*held, goal) and min(arrays.cost) < 0)
    choices.add_paths(ways, upper, acyclic=pays_to_circle)
    if goal in PRICES:
        choices.load_rows(lower, upper)
    figures = []
    for earlier in (earlier for earlier in PRICES if earlier in held):
        figures.append(figure := price_figure(choices, best, earlier))
        row = choices.program.rows(1, -np.inf, figure.inexact(held[earlier]))
        choices.program.put(row, figure.variables, figure.weights)
    make = price_figure if goal in PRICES else level_figure
    return choices, [*figures, make(choices, best, goal)]


class _News:
    """The choices of the best routing, whenever that has changed."""

    def __init__(self, choices: Choices, best: Incumbent) -> None:
        self._choices, self._best, self._known = choices, best, best.paths

    def __call__(self) -> Hint | None:
        if self._best.paths is self._known:
            return None
        self._known = self._best.paths
        return self._choices.hint(self._known)


def _minimise(arrays: Arrays, best: Incumbent, goal: Goal, ways: Ways, control: Control) -> None:
    choices, figures = _model(arrays, best, goal, ways)
    program, figure, hint = choices.program, figures[-1], choices.hint(best.paths)
    program.charge(figure.variables, figure.weights)
    reach = np.abs(program.columns()[1].clip(0, 1e100))
    largest_sum = max(float(np.abs(f.weights) @ reach[f.variables]) for f in figures)
    weights = np.abs(np.concatenate([one.weights for one in figures]))
    is_modest = floats_can_be_trusted(choices) and weights.max(initial=0) <= _LARGEST_TRUSTED * 100
    is_modest = is_modest and abs(figure.inexact(best.value(goal))) <= _LARGEST_TRUSTED_SUM
    is_exact = (
        figure.is_whole
        and not is_modest
        and max(largest_sum, choices.problem.total_demand) < LARGEST
    )
    if is_exact:
        solution = solve_by_sat(program, control, hint)
    else:
        options = {"mip_abs_gap": 0.9} if figure.is_whole else _TIGHT
        is_helped = goal == "cost" and len(hint) == program.size and not control.repeatable
        news = _News(choices, best) if is_helped else None
        solution = solve_by_highs(program, control, hint, news, **options)
    if len(values := solution.values):
        table = choices.table(values if choices.is_whole else cleaned(program, values))
        if goal in ("congestion", "violation"):
            loads = np.bincount(table.arcs, table.amounts[table.owners], len(arrays.tails))
            levels = Levels(arrays, goal)
            levels.offer(best, table, levels.of(loads), control, exactly=True)
        else:
            offer_holding(arrays, best, table, goal, control)
    if math.isfinite(solution.bound) and (is_modest or is_exact):
        bound = _safe_bound(figure, solution.bound, is_exact)
        if bound <= best.value(goal):  # anything else shows that the solver went wrong
            best.certify(Certificate(goal=goal, bound=bound, proof="solver"))


def _safe_bound(figure: Figure, bound: float, is_exact: bool) -> Amount:
    if figure.is_whole:
        return simplest(
            figure.offset + figure.unit * math.ceil(bound if is_exact else bound - 0.05)
        )
    value = figure.offset + figure.unit * Fraction(bound)
    return rounded_down(value - _MARGIN * magnitude(value) - figure.unit * Fraction(1, 10**8))
