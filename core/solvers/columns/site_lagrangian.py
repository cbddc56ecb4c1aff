"""The Lagrangian relaxation of facility location, solved by subgradient steps.

It applies where only sources have fixed costs. With a price on each sink's demand, each site alone
decides by a continuous knapsack whether opening pays. That nears the bound of the strong relaxation
in a fraction of its time, and shows which sites are worth opening.
"""

from typing import NamedTuple

import numpy as np

from core.solvers.jit.marks import Floats, FloatTable, Ints
from core.solvers.problem.arrays import Arrays
from core.solvers.runtime.control import Control

_STEPS, _PATIENCE = 300, 8  # the step is halved after so many that raise no bound
_FIRST_STEP, _LAST_STEP = 1.0, 1e-3
_DEFLECTION = 0.7  # the share of the last direction that is kept
_MEMORY = 0.98  # of the mean openings, from step to step


class SitePrices(NamedTuple):
    """The dual values of the best bound, and how often each site was open near the end."""

    of_supplies: Floats
    shares: tuple[Ints, Ints, Floats]
    openings: Floats


def site_arcs(arrays: Arrays) -> Ints | None:
    """Returns each source's only arc, or None unless those are just the arcs with fixed costs."""
    problem, tails = arrays.problem, arrays.tails[arrays.optional]
    order = np.argsort(tails)
    is_only_arc = np.bincount(arrays.tails, minlength=len(arrays.sizes))[tails] == 1
    is_entered = np.isin(tails, arrays.heads)
    are_sites = np.array_equal(tails[order], arrays.sources) and (is_only_arc & ~is_entered).all()
    return arrays.optional[order] if are_sites and problem.has_cuts and problem.surplus else None


class SiteLagrangian:
    """`distances` has what a unit costs from each source to each sink, and `arcs` the sites."""

    def __init__(self, arrays: Arrays, arcs: Ints, distances: FloatTable) -> None:
        self._arrays, self._arcs, self._distances = arrays, arcs, distances
        self._demands, self._supplies = arrays.sizes[arrays.sinks], arrays.sizes[arrays.sources]
        limit = arrays.problem.open_limit
        self._most_open = limit.most if limit else len(arcs)

    def solve(self, upper: float, control: Control) -> SitePrices:
        """Takes Polyak's steps towards `upper`, the cost of a known routing."""
        prices = best_prices = self._distances.min(axis=0)
        direction, openings = np.zeros(len(prices)), np.zeros(len(self._arcs))
        best, step, in_vain = -np.inf, _FIRST_STEP, 0
        for _ in range(_STEPS):
            gains, served, _ = self._knapsacks(prices)
            opened = np.argsort(-gains)[: self._most_open]
            opened = opened[gains[opened] > 0]
            bound = prices @ self._demands - gains[opened].sum()
            in_vain = 0 if bound > best else in_vain + 1
            if bound > best:
                best, best_prices = bound, prices
            if in_vain == _PATIENCE:
                step, in_vain = step / 2, 0
            openings *= _MEMORY
            openings[opened] += 1 - _MEMORY
            direction = 1 - served[opened].sum(axis=0) + _DEFLECTION * direction
            control.spend()
            if not control.remaining or step < _LAST_STEP or not direction.any():
                break
            prices = (
                prices
                + step * (upper - bound) / (direction @ direction) * direction / self._demands
            )
        return self._result(best_prices, openings)

    def _knapsacks(self, prices: Floats) -> tuple[Floats, FloatTable, Floats]:
        """Returns each site's gain from opening, its share of each sink, and its supply's price."""
        margins = np.maximum(prices - self._distances, 0)
        served, of_supply = (margins > 0).astype(float), np.zeros(len(margins))
        for site in np.flatnonzero(served @ self._demands > self._supplies):
            wanted = np.flatnonzero(served[site])
            wanted = wanted[np.argsort(-margins[site, wanted])]
            room = self._supplies[site] - self._demands[wanted].cumsum() + self._demands[wanted]
            served[site, wanted] = shares = (room / self._demands[wanted]).clip(0, 1)
            of_supply[site] = margins[site, wanted[shares < 1]].max(initial=0)
        gains = (served * margins) @ self._demands - self._arrays.fixed_cost[self._arcs]
        return gains, served, of_supply

    def _result(self, prices: Floats, openings: Floats) -> SitePrices:
        of_supply = self._knapsacks(prices)[2]
        shares = np.maximum(prices - self._distances - of_supply[:, None], 0).T
        sinks, sites = np.nonzero(shares)
        of_sinks = self._arrays.sinks[sinks], self._arcs[sites], shares[sinks, sites]
        return SitePrices(of_supply, of_sinks, openings)
