"""Brings a draft within its limits: by moves, and by a linear model where amounts are free."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.solvers.columns.master import ArcCosts, PathModel, can_be_modelled
from core.solvers.jit.marks import Array, Floats
from core.solvers.kernels.moves.sweep import SweepTuning
from core.solvers.local_search.draft import Draft
from core.solvers.problem.arrays import PathTable
from core.solvers.runtime.control import Control


class FitTuning(NamedTuple):
    moves: int = 200  # in a turn, and
    moves_per_path: int = 4  # so many more
    progress: float = (
        0.9  # a turn is in vain unless it leaves under this share of the least overload
    )
    brisk: float = 0.5  # a turn that leaves under this share needs no linear model after it
    most_legs: int = 30_000  # for a linear model
    most_seconds: float = 0.6  # likewise
    pricings: int = 3  # searches for new pairs, in one linear model
    paths_per_sink: int = 3
    detour: float = 1e-3  # what the model charges for an arc of the mean cost


TUNING = FitTuning()


def fit(
    draft: Draft,
    patience: int,
    control: Control,
    look: Callable[[], None] = lambda: None,
    moves: SweepTuning | None = None,
) -> bool:
    """Gives up after `patience` turns in vain. `look` is called after each turn."""
    moves = moves or SweepTuning(shares=draft.shares())
    least, in_vain = draft.overload(), 0
    while draft.overloaded and in_vain < patience and control.remaining:
        before = draft.overload()
        draft.run(moves, TUNING.moves + TUNING.moves_per_path * draft.path_count, control)
        if draft.overload() > TUNING.brisk * before:
            _rebalance(draft, control.share(1, TUNING.most_seconds))
        look()
        overload = draft.overload()
        least, in_vain = (
            min(least, overload),
            0 if overload < TUNING.progress * least else in_vain + 1,
        )
    return not draft.overloaded


def modelled_paths(draft: Draft) -> PathTable | None:
    """The draft's paths, if a linear model can choose their amounts."""
    if not draft.has_free_amounts or not can_be_modelled(draft.arrays):
        return None
    table = draft.table()
    return table if 0 < len(table.arcs) <= TUNING.most_legs else None


def with_new_pairs(draft: Draft, model: PathModel, control: Control) -> None:
    """Gives the draft the model's amounts, with paths for pairs that have room for one."""
    for pricing in range(TUNING.pricings + 1):
        if not model.solve(control) or model.shortfall:
            return
        table = model.table()
        draft.replace_paths(table)
        if pricing == TUNING.pricings or (model.charges.width is None and not draft.overloaded):
            return
        counts: Array = np.bincount(model.pair_of(table), minlength=model.pricer.most.size)
        model.allow(model.columns.amounts > 0)
        is_open = counts.reshape(model.pricer.most.shape) < draft.pricer.paths_per_pair
        if not model.add_paying_paths(is_open, draft.limit, TUNING.paths_per_sink, control)[0]:
            return


def _rebalance(draft: Draft, control: Control) -> None:
    if table := modelled_paths(draft):
        charges = ArcCosts(
            TUNING.detour * draft.arrays.length, draft.limit, draft.overload_weights()
        )
        with_new_pairs(draft, PathModel(draft.pricer, charges, table, draft.rounds), control)


def squeezed(draft: Draft, floor: Floats, slope: Floats, control: Control) -> PathTable | None:
    """The same routes with loads within `floor` plus the least possible multiple of `slope`."""
    if table := modelled_paths(draft):
        charges = ArcCosts(np.zeros(len(floor)), floor, slope=slope)
        model = PathModel(draft.pricer, charges, table, draft.rounds)
        if model.solve(control.share(1, TUNING.most_seconds)) and not model.shortfall:
            return model.table()
    return None
