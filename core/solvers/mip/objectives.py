"""States each goal as a linear objective of the arc-flow model."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.model.amounts import Amount, capped, ratio
from core.model.terms import Goal
from core.solvers.exact.incumbent import Incumbent
from core.solvers.jit.marks import Floats, Ints
from core.solvers.mip.arc_model import ArcModel

ADDITIVE: tuple[Goal, ...] = ("cost", "upgrade", "moved")
_STEEPEST, _HEAVIEST = 10**12, 10**100  # slopes and weights that a float can still carry

Loads = list[Amount | None]


class Objective(NamedTuple):
    """Its value, in the network's units, is `offset + unit * sum(weights * variables)`."""

    variables: Ints
    weights: Floats
    unit: Amount
    offset: Amount = 0
    is_whole: bool = False  # whether that sum is a whole number in every routing

    def inexact(self, value: Amount) -> float:
        return capped(Fraction(value - self.offset) / self.unit)

    def rescaled(self, value: Amount, size: int) -> "Objective":
        """Returns the same objective in a unit in which this value has at most this size."""
        factor = max(self.inexact(value) / size, 1)
        unit = self.unit * Fraction(factor)
        return self._replace(weights=self.weights / factor, unit=unit, is_whole=False)


def objective_of(model: ArcModel, best: Incumbent, goal: Goal) -> Objective:
    """Adds the variables and the rows that the goal needs."""
    if goal == "cost":
        return _cost(model)
    if goal == "upgrade":
        return _upgrade(model)
    return _moved(model, best) if goal == "moved" else _level(model, best, goal)


def exact_limits(best: Incumbent, goal: Goal, level: Amount) -> tuple[Loads, Loads]:
    """Returns the least and the most that each arc may carry at a level, or None for no limit."""
    problem, flow, extra = best.problem, best.flow, level * best.problem.scale
    free: Loads = [None] * len(problem.tails)
    if goal == "congestion":
        return free, [c and c * level for c in problem.capacity]
    if goal == "violation":
        return free, [c and c + extra for c in problem.capacity]
    split = [ratio(flow.on.get(arc, 0), flow.unit) for arc in range(problem.real_arc_count)]
    inner = free[len(split) :]
    return [*(x - extra for x in split), *inner], [*(x + extra for x in split), *inner]


def _level(model: ArcModel, best: Incumbent, goal: Goal) -> Objective:
    """States the congestion, the violation or the deviation, where amounts need not be whole."""
    program, problem = model.program, model.problem
    level = program.variables(1, 0, np.inf)
    lows, floors = exact_limits(best, goal, 0)
    slopes = [capped(Fraction(c or 0) / model.unit, _STEEPEST) for c in problem.capacity]
    rows = model.load_rows(-np.inf, model.all_scaled(floors))
    program.put(rows, level, -np.array(slopes) if goal == "congestion" else -1)
    if goal == "deviation":
        lowest = model.all_scaled(low or 0 for low in lows)
        program.put(model.load_rows(lowest, np.full(len(lows), np.inf)), level, 1)
    unit = 1 if goal == "congestion" else problem.unscaled(model.unit)
    return Objective(level, np.ones(1), unit)


def _in_whole_numbers(amounts: Sequence[Amount]) -> tuple[Floats, Fraction]:
    """Returns the amounts as multiples of their greatest common measure, and that measure."""
    tops, bottoms = [a.numerator for a in amounts], [a.denominator for a in amounts]
    top, bottom = math.gcd(*tops) or 1, math.lcm(*bottoms)
    weights = [capped(amount * bottom // top, _HEAVIEST) for amount in amounts]
    return np.array(weights, dtype=float), Fraction(top, bottom)


def _cost(model: ArcModel) -> Objective:
    """States the cost. An amount times a rate is often whole, even if the rate is not."""
    problem, slots = model.problem, model.slots
    sizes = [int(slot.size) if slot.size % 1 == 0 else Fraction(slot.size) for slot in slots]
    costs: list[Amount] = []
    variables: list[int] = []
    for slot, size in zip(slots, sizes):
        rates = [problem.costs_for(slot.sink)[arc] for arc in slot.arcs.tolist()]
        costs += [size * sum(rates)] if slot.is_route else [size * rate for rate in rates]
        variables += slot.carried[: 1 if slot.is_route else None].tolist()
    costs += [ratio(problem.fixed_cost[arc], model.unit) for arc in model.openings]
    variables += model.openings.values()
    weights, measure = _in_whole_numbers(costs)
    unit = problem.unscaled_cost(measure * model.unit)
    return Objective(np.array(variables, dtype=np.int64), weights, unit, 0, model.is_whole)


def _upgrade(model: ArcModel) -> Objective:
    """States the upgrade. Where loads are whole, the excess is in the problem's units."""
    problem, program = model.problem, model.program
    weights, measure = _in_whole_numbers(problem.upgrade_cost)
    unit = 1 if model.is_whole else model.unit
    upper = [
        float(c / unit) if c and c < problem.total_demand else np.inf for c in problem.capacity
    ]
    rows = program.rows(len(upper), -np.inf, upper)
    legs = model.legs
    program.put(rows[legs.arcs], legs.carried, legs.sizes * float(model.unit / unit))
    excess = program.variables(len(rows), 0, float(problem.total_demand / unit))
    program.put(rows, excess, -1)
    return Objective(excess, weights, problem.unscaled(measure * unit), 0, model.is_whole)


def _moved(model: ArcModel, best: Incumbent) -> Objective:
    """States the amount moved. An amount stays as far as a slot follows its planned route."""
    program, problem = model.program, model.problem
    finest = _in_whole_numbers([model.unit, *(path.amount for path in best.plan)])[1]
    unit = finest if model.is_whole else model.unit
    planned = [capped(ratio(p.amount, unit), ratio(problem.total_demand, unit)) for p in best.plan]
    kept, totals = (
        program.variables(len(planned), 0, planned),
        program.rows(len(planned), -np.inf, 0),
    )
    program.put(totals, kept, 1)
    for path, most, total in zip(best.plan, planned, totals):
        for slot in model.slots:
            if slot.sink != path.sink or path.source not in slot.sources:
                continue
            if (on_route := np.isin(slot.arcs, path.arcs)).sum() == len(path.arcs):
                (part,), (follows,) = (
                    program.variables(1, 0, most),
                    program.variables(1, 0, 1, True),
                )
                amount = slot.amounts[slot.sources.index(path.source)]
                size = slot.size * float(model.unit / unit)
                program.put(total, part, -1)
                program.put(program.rows(1, -np.inf, 0), [part, follows], [1, -most])
                program.put(program.rows(1, -np.inf, 0), [part, amount], [1, -size])
                on_each_arc = program.rows(len(path.arcs), -np.inf, 0)
                program.put(on_each_arc, follows, 1)
                program.put(on_each_arc, slot.chosen[on_route], -1)
    everything = best.score_of([]).moved
    return Objective(kept, -np.ones(len(kept)), problem.unscaled(unit), everything, model.is_whole)
