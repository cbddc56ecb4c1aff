"""Exact models for the tasks in which sinks are served whole and within capacity."""

import math
from typing import NamedTuple

import numpy as np

from core.solvers.mip.arc_model import ArcModel
from core.solvers.mip.corridors import Corridor
from core.solvers.mip.highs import cleaned, solve_by_highs
from core.solvers.mip.lowering import fits_whole_numbers, floats_can_be_trusted
from core.solvers.mip.program import Hint
from core.solvers.mip.sat import solve_by_sat
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control

_LARGEST_TRUSTED_DEMAND = 10**7  # in multiples of the demands' common measure
_ROUNDING_ERROR = 0.05


class Outcome(NamedTuple):
    """The paths that a solver found, if any, and what it proved."""

    table: PathTable | None
    bound: float  # on the model's objective; infinite if it has no solution


def each_sink_alone(arrays: Arrays, corridors: list[Corridor], control: Control) -> Outcome:
    """Looks for a schedule with a round for each sink, which exists if any schedule does."""
    model = ArcModel(arrays)
    widths = model.all_scaled(model.problem.capacity)
    model.add_paths(corridors, widths)
    for sink in model.problem.sinks:
        if slots := [slot for slot in model.slots if slot.sink == sink]:
            model.load_rows(-np.inf, widths, slots)
    return solved(model, {}, control)


def most_demand(
    arrays: Arrays, corridors: list[Corridor], paths: list[ScaledPath], control: Control
) -> tuple[PathTable | None, int]:
    """Returns the best choice of sinks that was found, and a demand above which there is none."""
    model, problem = ArcModel(arrays), arrays.problem
    widths, demands = (
        model.all_scaled(model.problem.capacity),
        [problem.demand[sink] for sink in problem.sinks],
    )
    measure = math.gcd(*demands)
    is_exact = fits_whole_numbers(model)
    is_trusted = is_exact or problem.total_demand <= _LARGEST_TRUSTED_DEMAND * measure
    served = model.add_paths(corridors, widths, optional=True)
    model.load_rows(-np.inf, widths)
    unit = measure if is_trusted else problem.largest_demand
    model.program.charge(served, [-demand / unit for demand in demands])
    table, bound = solved(model, model.hint(paths), control, mip_abs_gap=0.9 * is_trusted)
    if not is_trusted or not math.isfinite(bound):
        return table, problem.total_demand
    return table, measure * math.floor(-bound + (0 if is_exact else _ROUNDING_ERROR))


def solved(model: ArcModel, hint: Hint, control: Control, **options: float) -> Outcome:
    """Solves a model in whole numbers if it has them, and keeps only a trustworthy bound."""
    program = model.program
    if fits_whole_numbers(model):
        values, bound = solve_by_sat(program, control, hint)
    else:
        values, bound = solve_by_highs(program, control, hint, None, **options)
        values = cleaned(program, values) if len(values) else values
        bound = bound if floats_can_be_trusted(model) else -math.inf
    return Outcome(model.table(values) if len(values) else None, bound)
