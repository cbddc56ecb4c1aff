"""Feasibility search: brings a draft within its limits, by moves and by a linear program."""

from collections.abc import Callable, Sequence

import numpy as np

from core.solvers.columns import master
from core.solvers.columns.master import ArcCosts, PathModel
from core.solvers.jit.marks import Array, Floats
from core.solvers.kernels.moves.sweep import Shares, SweepTuning
from core.solvers.local_search.draft import Draft
from core.solvers.problem.arrays import PathTable
from core.solvers.runtime.control import Control
from core.solvers.runtime.statistics import phase

_MOVES, _MOVES_PER_PATH = 200, 4  # in a turn
_PROGRESS = 0.9  # a turn is in vain unless it leaves under this share of the least overload
_BRISK = 0.5  # a turn that leaves under this share needs no linear program after it
_MOST_SECONDS = 0.6  # for a linear program
_PRICING_ROUNDS, _PATHS_PER_SINK = 3, 3  # in one linear program
_DETOUR_COST = 1e-3  # for an arc of the mean cost, beside a unit of overload


def fit(
    draft: Draft,
    patience: int,
    control: Control,
    after_turn: Callable[[], None] = lambda: None,
    shares: Shares | None = None,
) -> bool:
    """Tells whether the draft came within its limits. It gives up after `patience` vain turns."""
    tuning = SweepTuning(shares or draft.shares())
    least, in_vain = draft.overload(), 0
    while draft.overloaded and in_vain < patience and control.remaining:
        before = draft.overload()
        draft.run(tuning, _MOVES + _MOVES_PER_PATH * draft.path_count, control)
        if draft.overload() > _BRISK * before:
            _rebalance(draft, control.share(1, _MOST_SECONDS))
        after_turn()
        overload = draft.overload()
        in_vain = 0 if overload < _PROGRESS * least else in_vain + 1
        least = min(least, overload)
    return not draft.overloaded


def fit_confined(
    draft: Draft, bottleneck: list[int], most: Floats, patiences: Sequence[int], control: Control
) -> bool:
    """Fits to the capacities, but lets the bottleneck carry the `most`, and then what resists."""
    limit = draft.arrays.capacity.copy()
    limit[bottleneck] = most[bottleneck]
    for patience in patiences:
        draft.aim(limit)
        if fit(draft, patience, control):
            return True
        limit = np.where(draft.loads() > limit, most, limit)
    return False


def modelled_paths(draft: Draft) -> PathTable | None:
    """Returns the draft's paths, if a linear program can choose their amounts."""
    if not draft.has_free_amounts or draft.arrays.problem.has_design_rules:
        return None
    table = draft.table()
    return table if table.size and master.supports(draft.arrays, len(table.arcs)) else None


def with_new_pairs(draft: Draft, model: PathModel, control: Control) -> None:
    """Gives the draft the model's amounts, with new paths for pairs that have room for one."""
    for pricing in range(_PRICING_ROUNDS + 1):
        if not model.solve(control) or model.shortfall:
            return
        table = model.table()
        draft.replace_paths(table)
        if pricing == _PRICING_ROUNDS or (model.arc_costs.width is None and not draft.overloaded):
            return
        counts: Array = np.bincount(model.pair_of(table), minlength=len(model.pricer.most))
        model.allow(model.columns.amounts > 0)
        is_open = counts < draft.pricer.most_paths
        if not model.add_paying_paths(is_open, draft.limit, _PATHS_PER_SINK, control)[0]:
            return


@phase("rebalancing")
def _rebalance(draft: Draft, control: Control) -> None:
    """Chooses the amounts that give the least weighted overload."""
    if table := modelled_paths(draft):
        costs = ArcCosts(_DETOUR_COST * draft.arrays.length, draft.limit, draft.overload_weights())
        with_new_pairs(draft, PathModel(draft.pricer, costs, table, draft.rounds), control)


def squeezed(draft: Draft, floor: Floats, slope: Floats, control: Control) -> PathTable | None:
    """Chooses amounts that keep the loads within `floor` plus the least multiple of `slope`."""
    if control.remaining and (table := modelled_paths(draft)):
        costs = ArcCosts(np.zeros_like(draft.arrays.cost), floor, slope=slope)
        model = PathModel(draft.pricer, costs, table, draft.rounds)
        if model.solve(control.share(1, _MOST_SECONDS)) and not model.shortfall:
            return model.table()
    return None
