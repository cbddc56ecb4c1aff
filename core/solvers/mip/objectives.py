"""The figures of a routing as linear sums in the exact model."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.model.amounts import Amount, capped, ratio
from core.model.terms import Goal
from core.solvers.exact.incumbent import Incumbent
from core.solvers.jit.marks import Floats, Ints
from core.solvers.mip.arc_model import Choices, Slot
from core.solvers.problem.pair_limits import Pair

PRICES: tuple[Goal, ...] = ("cost", "upgrade", "moved")
_STEEPEST, _HEAVIEST = 10**12, 10**100  # slopes and weights that a float can still carry


class Figure(NamedTuple):
    """Its value, in the network's units, is `offset + unit * sum(weights * variables)`."""

    variables: Ints
    weights: Floats
    unit: Amount
    offset: Amount = 0
    is_whole: bool = False  # whether that sum is a whole number in every routing

    def inexact(self, value: Amount) -> float:
        return capped(Fraction(value - self.offset) / self.unit)


def exact_limits(
    best: Incumbent, goal: Goal, level: Amount
) -> tuple[list[Amount], list[Amount | None]]:
    """The least and the most that each arc may carry at a level, in the problem's units."""
    problem, flow = best.problem, best.flow
    nothing: list[Amount] = [0] * len(problem.tails)
    if goal == "congestion":
        return nothing, [c and c * level for c in problem.capacity]
    extra = level * problem.scale
    if goal == "violation":
        return nothing, [c and c + extra for c in problem.capacity]
    split = [ratio(flow.on.get(arc, 0), flow.unit) for arc in range(problem.real_arc_count)]
    nodes = len(problem.tails) - len(split)
    return [x - extra for x in split] + nothing[:nodes], [
        *(x + extra for x in split),
        *[None] * nodes,
    ]


def level_figure(choices: Choices, best: Incumbent, goal: Goal) -> Figure:
    """For amounts that need not be whole."""
    program, problem = choices.program, choices.problem
    unit = 1 if goal == "congestion" else Fraction(choices.unit) / problem.scale
    level = program.variables(1, 0, np.inf)
    lows, floors = exact_limits(best, goal, 0)
    slopes = [capped(Fraction(c or 0) / choices.unit, _STEEPEST) for c in problem.capacity]
    rows = choices.load_rows(-np.inf, np.array([choices.scaled(floor) for floor in floors]))
    program.put(rows, level, -np.array(slopes) if goal == "congestion" else -1)
    if goal == "deviation":
        lowest = np.array([choices.scaled(low) for low in lows])
        program.put(choices.load_rows(lowest, np.full(len(lows), np.inf)), level, 1)
    return Figure(level, np.ones(1), unit)


def price_figure(choices: Choices, best: Incumbent, goal: Goal) -> Figure:
    if goal == "cost":
        return _cost(choices)
    return _upgrade(choices) if goal == "upgrade" else _moved(choices, best)


def _in_whole_numbers(amounts: Sequence[Amount]) -> tuple[Floats, Fraction]:
    tops, bottoms = [a.numerator for a in amounts], [a.denominator for a in amounts]
    measure = Fraction(math.gcd(*tops) or 1, math.lcm(*bottoms))
    return np.array([capped(a / measure, _HEAVIEST) for a in amounts]), measure


def _cost(choices: Choices) -> Figure:
    problem = choices.problem
    costs, measure = _in_whole_numbers(problem.cost)
    variables = np.concatenate([[], *(slot.carried for slot in choices.slots)]).astype(np.int64)
    weights = np.concatenate([[], *(slot.size * costs[slot.arcs] for slot in choices.slots)])
    return Figure(
        variables, weights, problem.unscaled_cost(measure * choices.unit), 0, choices.is_whole
    )


def _upgrade(choices: Choices) -> Figure:
    """Where loads are whole, the excess is counted in the problem's units, as capacities are."""
    problem, program = choices.problem, choices.program
    prices, measure = _in_whole_numbers(problem.upgrade_cost)
    unit = 1 if choices.is_whole else choices.unit
    limits = [c if c and c < problem.total_demand else math.inf for c in problem.capacity]
    upper = np.array([float(c / unit) if c < math.inf else c for c in limits])
    rows = program.rows(len(upper), -np.inf, upper)
    for slot in choices.slots:
        program.put(rows[slot.arcs], slot.carried, slot.size * float(choices.unit / unit))
    excess = program.variables(len(rows), 0, float(problem.total_demand / unit))
    program.put(rows, excess, -1)
    return Figure(excess, prices, problem.unscaled(measure * unit), 0, choices.is_whole)


def _moved(choices: Choices, best: Incumbent) -> Figure:
    """Each of the plan's paths has one slot of its pair on which it may stay."""
    program, problem = choices.program, choices.problem
    slots: dict[Pair, list[Slot]] = {}
    for slot in choices.slots:
        slots.setdefault((slot.source, slot.sink), []).append(slot)
    finest = _in_whole_numbers([choices.unit, *(path.amount for path in best.plan)])[1]
    unit = finest if choices.is_whole else choices.unit
    kept = []
    for path in best.plan:
        planned = capped(ratio(path.amount, unit), ratio(problem.total_demand, unit))
        (stays,) = program.variables(1, 0, planned)
        kept.append(stays)
        total = program.rows(1, -np.inf, 0)
        program.put(total, stays, 1)
        for slot in slots.get((path.source, path.sink), ()):
            if (on_route := np.isin(slot.arcs, path.arcs)).sum() == len(path.arcs):
                (part,), (is_same,) = (
                    program.variables(1, 0, planned),
                    program.variables(1, 0, 1, True),
                )
                program.put(total, part, -1)
                program.put(program.rows(1, -np.inf, 0), [part, is_same], [1, -planned])
                program.put(
                    program.rows(1, -np.inf, 0),
                    [part, slot.amount],
                    [1, -slot.size * float(choices.unit / unit)],
                )
                follows = program.rows(len(path.arcs), -np.inf, 0)
                program.put(follows, is_same, 1)
                program.put(follows, slot.chosen[on_route], -1)
    everything = best.score_of([]).moved
    return Figure(
        np.array(kept, np.int64),
        -np.ones(len(kept)),
        problem.unscaled(unit),
        everything,
        choices.is_whole,
    )
