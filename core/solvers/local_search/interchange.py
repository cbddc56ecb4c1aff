"""Opens, closes and swaps sites, where only sources have fixed costs: the interchange heuristic.

A choice is valued by the cheapest split assignment to its sites, which a few subgradient steps on
the prices of their supplies estimate. The same prices rank all moves at once, and only the most
promising are valued.
"""

from typing import NamedTuple

import numpy as np

from core.solvers.jit.marks import Floats, FloatTable, Ints
from core.solvers.runtime.control import Control

_PRICE_STEPS, _FIRST_STEP, _SHRINKING = 25, 0.3, 0.88  # a step is in mean distances
_MOVES_VALUED = 12
_SLACK = 1.005  # the supply that a choice needs, in multiples of the demand


class Sites(NamedTuple):
    """A facility location problem. `distances` is what a unit costs, by site and sink."""

    distances: FloatTable
    fixed_costs: Floats
    supplies: Floats
    demands: Floats
    most_open: int


class Valued(NamedTuple):
    """A choice of sites with its estimated cost, and a price on each site's supply."""

    cost: float
    opened: Ints
    prices: Floats


def interchanged(sites: Sites, ranked: Ints, prices: Floats, control: Control) -> Valued | None:
    """Starts from the first of the `ranked` sites that have enough supply, and descends."""
    count = 1 + np.searchsorted(sites.supplies[ranked].cumsum(), _SLACK * sites.demands.sum())
    if count > min(sites.most_open, len(ranked)):
        return None
    best = _valued(sites, ranked[:count], prices)
    while control.remaining and np.isfinite(best.cost):
        control.spend(_MOVES_VALUED)
        others = (
            _valued(sites, opened, best.prices) for opened in _neighbours(sites, best, prices)
        )
        if not (better := next((other for other in others if other.cost < best.cost), None)):
            return best
        best = better
    return best if np.isfinite(best.cost) else None


def suppliers(sites: Sites, choice: Valued) -> Ints:
    """Returns the open site that is nearest to each sink, at the choice's prices."""
    opened = choice.opened
    nearest: Ints = opened[(sites.distances[opened] + choice.prices[opened, None]).argmin(axis=0)]
    return nearest


def _valued(sites: Sites, opened: Ints, first_prices: Floats) -> Valued:
    distances, supplies = sites.distances[opened].T.copy(), sites.supplies[opened]
    prices = best_prices = first_prices[opened]
    best, sinks = -np.inf, np.arange(len(distances))
    step = _FIRST_STEP * distances.min(axis=1).mean()
    for _ in range(_PRICE_STEPS if np.isfinite(step) else 0):
        nearest = (distances + prices).argmin(axis=1)
        excess = np.bincount(nearest, sites.demands, len(opened)) - supplies
        if (bound := distances[sinks, nearest] @ sites.demands + prices @ excess) > best:
            best, best_prices = bound, prices
        prices, step = np.maximum(prices + step * excess / supplies, 0), step * _SHRINKING
    all_prices = first_prices.copy()
    all_prices[opened] = best_prices
    return Valued(abs(best + sites.fixed_costs[opened].sum()), opened, all_prices)


def _neighbours(sites: Sites, choice: Valued, usual_prices: Floats) -> list[Ints]:
    """Lists the most promising choices that open one site, close one, or do both."""
    opened, prices = choice.opened, usual_prices.copy()
    prices[opened] = choice.prices[opened]
    lengths = (sites.distances + prices[:, None]) * sites.demands
    fixed = sites.fixed_costs - prices * sites.supplies
    # The last row of `new` stands for opening nothing, and the last of `gone` for closing nothing.
    new = np.append(np.setdiff1d(np.arange(len(fixed)), opened), -1)
    gone = np.append(opened, -1)
    nothing = np.full((1, lengths.shape[1]), np.inf)
    lengths, fixed = np.vstack([lengths, nothing]), np.append(fixed, 0)
    nearest, (first, second) = lengths[gone].argmin(axis=0), np.sort(lengths[gone], axis=0)[:2]
    with_new = np.minimum(lengths[new], first)
    losses = np.minimum(
        np.minimum(lengths[new], second) - with_new, np.finfo(float).max / len(first)
    )
    totals = losses @ (nearest[:, None] == np.arange(len(gone)))
    totals += (with_new.sum(axis=1) + fixed[new])[:, None] - fixed[gone]
    supplies = np.append(sites.supplies, 0)
    left = supplies[opened].sum() + supplies[new, None] - supplies[gone]
    counts = len(opened) + (new >= 0)[:, None] - (gone >= 0)
    totals[(left < _SLACK * sites.demands.sum()) | (counts > sites.most_open)] = np.inf
    totals[-1, -1] = np.inf
    moves = np.argsort(totals, axis=None)[: min(_MOVES_VALUED, np.isfinite(totals).sum())]
    return [
        np.setdiff1d(np.append(opened, new[row]), [gone[column], -1])
        for row, column in zip(*np.unravel_index(moves, totals.shape))
    ]
