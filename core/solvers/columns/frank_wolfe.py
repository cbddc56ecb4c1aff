"""Spreads many orders quickly, by the Frank-Wolfe method on an exponential penalty of the loads.

Each step moves a share of every bundle to its shortest paths under the penalty's slopes. That comes
within a few percent of the least congestion long before column generation does, and so serves as
its warm start. The slopes are tolls too, which give a first bound.
"""

import numpy as np

from core.solvers.columns.bundles import Bundles, Columns
from core.solvers.jit.marks import Floats, FloatTable
from core.solvers.runtime.control import Control

_STEPS = 20
_FIRST_STEEPNESS, _STEEPENING = 4.0, 1.15  # of the penalty, in multiples of the congestion
_DETOUR_COST = 1e-3  # for an arc of the mean cost, beside the largest slope
_SHARES = np.geomspace(1e-3, 1, 50)  # of a step, among which the line search chooses
_STEPS_EACH = 30  # on a clock that counts steps


def spread(bundles: Bundles, first: Columns, control: Control) -> tuple[Columns, Floats]:
    """Returns a better mix as one column for each bundle, and the tolls that gave the best bound.

    The problem must have only orders, and `first` one column for each bundle, in order.
    """
    arrays, free = bundles.arrays, np.arange(bundles.free_count)
    per_unit = np.divide(1, arrays.capacity, np.zeros(bundles.arc_count), where=arrays.capacity > 0)

    def shares_of(columns: Columns) -> Floats:
        shares: Floats = columns.loads.sum(axis=0)[: bundles.arc_count] * per_unit
        return shares

    pinned = bundles.of_pinned_orders()
    mix, best_bound, best_tolls = first, 0.0, np.zeros(bundles.arc_count)
    for step in range(_STEPS):
        shares = shares_of(mix)
        if not control.remaining or not shares.any():
            break
        steepness = _FIRST_STEEPNESS * _STEEPENING**step / shares.max()
        slopes = np.exp(steepness * (shares - shares.max())) * (per_unit > 0)
        tolls = slopes * per_unit
        lengths: FloatTable = tolls + _DETOUR_COST * tolls.max() * arrays.length
        trees = bundles.trees(lengths, np.zeros(len(bundles.sources)))
        target = bundles.columns(trees, free).joined(pinned)
        change = shares_of(target) - shares
        if (bound := (shares + change) @ slopes / slopes.sum()) > best_bound:
            best_bound, best_tolls = bound, tolls
        share = _best_step(steepness * shares, steepness * change)
        mix = Columns(mix.bundles, (1 - share) * mix.loads + share * target.loads)
        control.spend(_STEPS_EACH)
    return mix, best_tolls


def _best_step(start: Floats, change: Floats) -> float:
    """Finds the share of the change that gives the least penalty."""
    penalties = np.logaddexp.reduce(start + _SHARES[:, None] * change, axis=1)
    return float(_SHARES[penalties.argmin()])
