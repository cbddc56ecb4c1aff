"""Lowers one goal with the arc-flow model, and takes from it only the bounds that can be trusted.

Where amounts are whole, a level is lowered by asking CP-SAT whether any routing keeps tighter
limits. That needs only the problem's own numbers. The additive goals, and amounts that can be
anything, go to HiGHS. It works in floats, so its bounds count only for modest numbers.
"""

import math
from fractions import Fraction

import numpy as np

from core.model.amounts import SLIVER, Amount, magnitude, rounded_down, simplest
from core.model.errors import NotApplicableError
from core.model.results import Certificate
from core.model.terms import Goal
from core.solvers.exact.amounts import exact_versions
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import Levels, offer_holding
from core.solvers.jit.marks import Array, Floats
from core.solvers.mip.arc_model import ArcModel
from core.solvers.mip.corridors import Corridor, choices_in, corridors_for, corridors_of
from core.solvers.mip.highs import cleaned, solve_by_highs
from core.solvers.mip.objectives import ADDITIVE, Objective, exact_limits, objective_of
from core.solvers.mip.program import Hint
from core.solvers.mip.sat import LARGEST, solve_by_sat
from core.solvers.problem.arrays import PathTable
from core.solvers.problem.problem import Problem
from core.solvers.runtime.control import Control
from core.solvers.runtime.statistics import phase

_MOST_CHOICES = 150_000
_FEW_CHOICES = 5000  # a larger model seldom beats the search,
_FEW_BINARY_CHOICES, _SHARE_FOR_A_LARGER_MODEL = 25_000, 0.6  # unless each sink has a single path
_FEW_DESIGN_CHOICES = 8000  # with more, the first relaxation alone takes seconds
_LARGEST_TRUSTED_RATIO = 10**6  # between the least and the largest amount of a model in floats
_LARGEST_TRUSTED_SUM = 10**10
_COMFORTABLE_SUM = 10**6
_MARGIN = SLIVER / 2
_TIGHT = {"mip_feasibility_tolerance": 1e-9, "primal_feasibility_tolerance": 1e-9}


def require_small(problem: Problem) -> None:
    paths = problem.pair_count * problem.pairs.most_paths
    if (count := paths * len(problem.real_arcs(problem.usable))) > _MOST_CHOICES:
        raise NotApplicableError(
            f"The exact model would have {count:,} choices, one for each source-sink pair and arc, "
            f"and is limited to {_MOST_CHOICES:,}. The method best has no such limit."
        )


def floats_can_be_trusted(model: ArcModel) -> bool:
    problem = model.problem
    limits = (c for c in problem.capacity if c and not model.is_whole)
    amounts = *problem.pairs.amounts.values(), *problem.minimum.values()
    sizes = [abs(n) for n in (*problem.demand, *limits, *amounts) if n]
    least = model.unit if model.is_whole else min(sizes)
    return problem.largest_demand <= _LARGEST_TRUSTED_RATIO * least


def fits_whole_numbers(model: ArcModel) -> bool:
    return model.is_whole and model.problem.total_demand < LARGEST * model.unit


@phase("exact model")
def solve_exactly(best: Incumbent, goal: Goal, control: Control, at_any_size: bool) -> None:
    """Does nothing if the model is too large to be worth a try."""
    worth_a_try = _FEW_BINARY_CHOICES if best.problem.sinks_are_whole else _FEW_CHOICES
    if best.problem.has_design:
        worth_a_try = _FEW_DESIGN_CHOICES
    most = 2 * _MOST_CHOICES if at_any_size else worth_a_try
    if not control.remaining or not (corridors := corridors_of(best.arrays, most)):
        return
    control.say("Solving the exact model")
    if choices_in(corridors) > _FEW_CHOICES and not at_any_size:
        control = control.share(_SHARE_FOR_A_LARGER_MODEL)
    if goal in ADDITIVE or not fits_whole_numbers(ArcModel(best.arrays)):
        _minimise(best, goal, corridors, control)
        return
    fitting = 1 if goal == "congestion" else 0
    if goal != "deviation" and (best.bound(goal) or 0) <= fitting < best.value(goal):
        _fit(best, corridors, control.share(0.6))
    _lower_whole_level(best, goal, corridors, control)


@phase("exact model within capacity")
def _fit(best: Incumbent, corridors: list[Corridor], control: Control) -> None:
    """Asks HiGHS for any routing that fits. The cost keeps its relaxations close to routings."""
    model = ArcModel(best.arrays)
    capacities = model.all_scaled(best.problem.capacity)
    model.add_paths(corridors, capacities)
    model.load_rows(0, capacities)
    if best.problem.has_design_rules:
        model.add_design(capacities)
    legs, arrays = model.legs, best.arrays
    model.program.charge(
        legs.carried, legs.sizes * arrays.length[arrays.cost_row[legs.sinks], legs.arcs]
    )
    fitting = 1 if best.goals[0] == "congestion" else 0
    control = control.until(lambda: best.value(best.goals[0]) <= fitting)
    _offer(best, model, solve_by_highs(model.program, control, mip_max_improving_sols=1).values)


def _offer(best: Incumbent, model: ArcModel, values: Array) -> None:
    for paths in exact_versions(best.arrays, model.table(values)) if len(values) else ():
        best.offer(paths)


def _load_limits(
    model: ArcModel, best: Incumbent, goal: Goal, level: Amount, below: bool = False
) -> tuple[Floats, Floats]:
    """Returns the least and the most load of each arc at a level, or at any level `below` it."""
    lows, highs = exact_limits(best, goal, level)
    unit = model.unit
    if model.is_whole and below:
        lows = [(low // unit + 1) * unit if low is not None else None for low in lows]
        highs = [high and (math.ceil(Fraction(high, unit)) - 1) * unit for high in highs]
    elif model.is_whole:
        lows = [low and math.ceil(Fraction(low, unit)) * unit for low in lows]
    least = [float(max(low or 0, 0) / unit) for low in lows]
    return np.array(least), model.all_scaled(highs)


def _lower_whole_level(
    best: Incumbent, goal: Goal, corridors: list[Corridor], control: Control
) -> None:
    """Asks for anything better than the best, and after each success for much better."""
    target = best.value(goal)
    while control.remaining and not best.is_settled(goal):
        model, before = ArcModel(best.arrays), best.value(goal)
        lower, upper = _load_limits(model, best, goal, target, below=True)
        model.add_paths(corridors, upper, acyclic=goal == "deviation")
        model.load_rows(lower, upper)
        if best.problem.has_design_rules:
            model.add_design(upper)
        until_outdated = control.until(lambda t=target: best.value(goal) < t)  # type: ignore[misc]
        solution = solve_by_sat(model.program, until_outdated)
        _offer(best, model, solution.values)
        if solution.bound == math.inf:
            best.certify(Certificate(goal=goal, bound=target, proof="solver"))
        elif best.value(goal) == before:
            return
        target = best.value(goal)
        if len(solution.values):
            target = Fraction(target + (best.bound(goal) or 0), 2)


def _model(
    best: Incumbent, goal: Goal, corridors: list[Corridor]
) -> tuple[ArcModel, list[Objective]]:
    """Builds the model with the earlier goals held. The goal's own objective comes last."""
    model, held = ArcModel(best.arrays), best.held(goal)
    goals = {**held, goal: best.value(goal)}
    lower, upper = np.zeros(len(best.arrays.tails)), np.full(len(best.arrays.tails), np.inf)
    for level in goals.keys() - ADDITIVE:
        lower, upper = _load_limits(model, best, level, goals[level])
    pays_to_circle = "deviation" in goals or ("cost" in goals and best.problem.has_negative_costs)
    model.add_paths(corridors, upper, acyclic=pays_to_circle)
    if goal in ADDITIVE:
        model.load_rows(lower, upper)
    if best.problem.has_design_rules or (best.problem.has_design and "cost" in goals):
        model.add_design(upper)
    objectives = []
    for earlier in (earlier for earlier in held if earlier in ADDITIVE):
        objectives.append(objective := objective_of(model, best, earlier))
        row = model.program.rows(1, -np.inf, objective.inexact(held[earlier]))
        model.program.put(row, objective.variables, objective.weights)
    return model, [*objectives, objective_of(model, best, goal)]


@phase("restricted model")
def solve_among(best: Incumbent, goal: Goal, table: PathTable, control: Control) -> None:
    """Lowers a goal with only these paths to choose from, which proves nothing."""
    if control.remaining:
        _minimise(best, goal, corridors_for(table), control, has_every_choice=False)


def _minimise(
    best: Incumbent,
    goal: Goal,
    corridors: list[Corridor],
    control: Control,
    has_every_choice: bool = True,
) -> None:
    model, (*held, objective) = _model(best, goal, corridors)
    program, hint, known = model.program, model.hint(best.paths), best.paths

    def is_modest(objective: Objective) -> bool:
        weights = np.concatenate([each.weights for each in (*held, objective)])
        largest = max(np.abs(weights).max(initial=0), abs(objective.inexact(best.value(goal))))
        return floats_can_be_trusted(model) and largest <= _LARGEST_TRUSTED_SUM

    def news() -> Hint | None:
        nonlocal known
        earlier, known = known, best.paths
        return None if known is earlier else model.hint(known)

    reach = program.columns()[1].clip(0, LARGEST)
    sums = [np.abs(each.weights) @ reach[each.variables] for each in (*held, objective)]
    fits_64_bits = objective.is_whole and max(*sums, best.problem.total_demand) < LARGEST
    is_exact = fits_64_bits and not is_modest(objective)
    if not is_exact and not is_modest(objective) and objective.weights.min(initial=0) >= 0:
        objective = objective.rescaled(best.value(goal), _COMFORTABLE_SUM)
    program.charge(objective.variables, objective.weights)
    if is_exact:
        values, bound = solve_by_sat(program, control, hint)
    else:
        options = {"mip_abs_gap": 0.9} if objective.is_whole else _TIGHT
        is_helped = has_every_choice and not best.problem.has_design
        is_helped &= goal == "cost" and len(hint) == program.size and not control.repeatable
        values, bound = solve_by_highs(
            program, control, hint, news if is_helped else None, **options
        )
    if len(values):
        table = model.table(values if model.is_whole else cleaned(program, values))
        if goal in ("congestion", "violation"):
            levels = Levels(best.arrays, goal)
            level = levels.of(table.loads(len(levels.floor)))
            levels.offer(best, table, level, control, exactly=True)
        else:
            offer_holding(best, table, goal, control)
    if has_every_choice and math.isfinite(bound) and (is_exact or is_modest(objective)):
        safe = _safe_bound(objective, bound, is_exact)
        if safe <= best.value(goal):  # anything else shows that the solver went wrong
            best.certify(Certificate(goal=goal, bound=safe, proof="solver"))


def _safe_bound(objective: Objective, bound: float, is_exact: bool) -> Amount:
    """Allows for the rounding errors in a bound from floats."""
    if objective.is_whole:
        whole = math.ceil(bound if is_exact else bound - 0.05)
        return simplest(objective.offset + objective.unit * whole)
    value = objective.offset + objective.unit * Fraction(bound)
    return rounded_down(value - _MARGIN * magnitude(value) - objective.unit * Fraction(1, 10**8))
