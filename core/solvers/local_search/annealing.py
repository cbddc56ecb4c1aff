"""Lowers a price by moves that keep what is held, letting less and less worsening pass."""

from typing import NamedTuple

import numpy as np

from core.model.terms import Goal
from core.solvers.columns.master import ArcCosts, PathModel
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import held_levels, offer_holding
from core.solvers.jit.marks import Floats
from core.solvers.kernels.moves.sweep import SweepTuning
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.local_search.feasibility import modelled_paths, with_new_pairs
from core.solvers.local_search.within_capacity import BARRIER
from core.solvers.problem.arrays import Arrays
from core.solvers.runtime.control import Control


class AnnealTuning(NamedTuple):
    temperatures: tuple[float, ...] = (
        1,
        0.6,
        0.35,
        0.2,
        0.1,
        0.05,
        0.02,
        0,
    )  # shares of the first temperature
    side_cost: float = 1e-3  # the weight of the cost where it only settles ties
    side_plan_bonus: float = 1e-3  # the same for the plan
    path_penalty: float = 0.01


TUNING = AnnealTuning()


def upgrade_prices(arrays: Arrays) -> tuple[Floats, float]:
    """For each arc, in multiples of a unit that comes second."""
    prices = np.array(arrays.problem.upgrade_cost, dtype=float)
    unit = float(prices.mean()) or 1.0
    return prices / unit, unit


def loads_of_best(arrays: Arrays, best: Incumbent) -> Floats:
    table = arrays.table(best.paths)
    return np.bincount(table.arcs, table.amounts[table.owners], len(arrays.tails)).astype(float)


def charges_for(arrays: Arrays, best: Incumbent, goal: Goal) -> ArcCosts:
    """What the goal charges, within limits that keep the level or the upgrade that is held."""
    held = best.held(goal)
    if goal == "upgrade":
        return ArcCosts(np.zeros(len(arrays.tails)), arrays.capacity, upgrade_prices(arrays)[0])
    levels, level = held_levels(arrays, best, held)
    limit = levels.limit(levels.inexact(level))
    if "upgrade" in held:
        limit = np.maximum(limit, loads_of_best(arrays, best))
    if goal == "moved" or (best.plan and "moved" in held):
        # A cost that is held is a goal too, and then counts for more than the plan.
        is_cost_first = goal == "moved" and "cost" in held
        weight, plan_bonus = (1, TUNING.side_plan_bonus) if is_cost_first else (TUNING.side_cost, 1)
        return ArcCosts(arrays.cost * weight, limit, width=limit, plan_bonus=plan_bonus)
    return ArcCosts(arrays.cost, limit, width=limit)


def without_new_overloads(arrays: Arrays, best: Incumbent, charges: ArcCosts) -> ArcCosts:
    """An arc that is within capacity stays so, even where the level that is held allows more."""
    is_within = loads_of_best(arrays, best) <= arrays.capacity * (1 + 1e-12)
    limit = np.where(is_within, np.minimum(charges.limit, arrays.capacity), charges.limit)
    return charges._replace(limit=limit, width=limit)


def anneal(
    arrays: Arrays,
    best: Incumbent,
    goal: Goal,
    charges: ArcCosts,
    moves: int,
    temperature: float,
    control: Control,
) -> None:
    first = arrays.table(best.paths)
    draft = Draft(arrays, first, control.seed + moves, plan=best.plan)
    is_strict = charges.width is not None
    draft.aim(charges.limit)
    draft.set_weights(
        np.broadcast_to(BARRIER if is_strict else charges.overload, len(arrays.tails))
    )
    largest = float(np.abs(arrays.cost).max(initial=0))
    weight = float(np.abs(charges.cost).max(initial=0)) / largest if largest else 1.0
    weights = Weights(
        cost_weight=max(weight, TUNING.side_cost / 10),
        overload_penalty=1.0 if is_strict else 0.0,
        oversize_penalty=0,
        history_share=0,
        path_penalty=TUNING.path_penalty * weight,
        plan_bonus=charges.plan_bonus,
    )
    tuning = SweepTuning(draft.shares(), repairs=0, strict=int(is_strict), weight_increase=0)
    searching = control.share(0.9)  # what is found must still be written down
    temperatures = TUNING.temperatures if temperature else (0,)
    for share in temperatures:
        draft.weigh(weights._replace(temperature=temperature * share, noise=weights.noise * share))
        draft.run(tuning, moves // len(temperatures), searching)
    offer_holding(arrays, best, draft.table(), goal, control)
    if table := modelled_paths(draft):
        with_new_pairs(draft, PathModel(draft.pricer, charges, table, plan=best.plan), searching)
        offer_holding(arrays, best, draft.table(), goal, control)
