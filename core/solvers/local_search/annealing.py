"""Simulated annealing for the cost, the upgrade or the amount moved, with earlier goals held."""

import numpy as np

from core.model.terms import Goal
from core.solvers.columns.master import ArcCosts, PathModel
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.levels import held_levels, offer_holding
from core.solvers.jit.marks import Floats
from core.solvers.local_search.draft import Draft, Weights
from core.solvers.local_search.feasibility import modelled_paths, with_new_pairs
from core.solvers.runtime.control import Control

_COOLING = (1, 0.6, 0.35, 0.2, 0.1, 0.05, 0.02, 0)  # shares of the first temperature
_TIE_BREAK = 1e-3  # the weight of the cost, or of the plan, where it only settles ties
_PATH_PENALTY = 0.01
_SHARE_FOR_MOVES = 0.9  # of the time, since what they find must still be made exact


def upgrade_unit(best: Incumbent) -> float:
    """Returns the mean upgrade cost, in which the searches measure upgrade costs."""
    return float(np.array(best.problem.upgrade_cost, dtype=float).mean()) or 1.0


def loads_of_best(best: Incumbent) -> Floats:
    return best.arrays.table(best.paths).loads(len(best.arrays.tails))


def arc_costs(best: Incumbent, goal: Goal) -> ArcCosts:
    """States a goal as costs on arcs, within limits that keep the earlier goals."""
    arrays, held = best.arrays, best.held(goal)
    if goal == "upgrade":
        penalties = np.array(best.problem.upgrade_cost, dtype=float) / upgrade_unit(best)
        return ArcCosts(np.zeros_like(arrays.cost), arrays.capacity, penalties)
    levels, level = held_levels(best, goal)
    limit = levels.limit(levels.inexact(level))
    if "upgrade" in held:
        limit = np.maximum(limit, loads_of_best(best))
    if goal == "moved" and "cost" in held:
        return ArcCosts(arrays.cost, limit, width=limit, plan_bonus=_TIE_BREAK)
    if goal == "moved" or (best.plan and "moved" in held):
        return ArcCosts(arrays.cost * _TIE_BREAK, limit, width=limit, plan_bonus=1)
    return ArcCosts(arrays.cost, limit, width=limit)


def anneal(
    best: Incumbent, goal: Goal, costs: ArcCosts, moves: int, temperature: float, control: Control
) -> None:
    """Anneals the best routing once, and then lets a linear program choose the amounts."""
    draft = Draft.of(best, control.seed + moves)
    draft.aim(costs.limit)
    is_strict = costs.width is not None
    cost_weight = costs.cost_weight(best.arrays)
    weights = Weights(
        cost_weight=max(cost_weight, _TIE_BREAK / 10),
        overload_penalty=1.0 if is_strict else 0.0,
        oversize_penalty=0,
        history_share=0,
        path_penalty=_PATH_PENALTY * cost_weight,
        plan_bonus=costs.plan_bonus,
        temperature=temperature,
    )
    searching = control.share(_SHARE_FOR_MOVES)
    penalties = None if is_strict else np.broadcast_to(costs.overload, len(costs.limit))
    draft.cool(weights, _COOLING if temperature else (0,), moves, searching, penalties=penalties)
    offer_holding(best, draft.table(), goal, control)
    if not best.problem.has_design and (table := modelled_paths(draft)):
        with_new_pairs(draft, PathModel(draft.pricer, costs, table, plan=best.plan), searching)
        offer_holding(best, draft.table(), goal, control)
