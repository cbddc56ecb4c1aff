"""Turns the linear model's mix of paths into a routing, by deciding one pair after another."""

from typing import NamedTuple

import numpy as np

from core.solvers.columns.master import PathModel, Prices
from core.solvers.jit.marks import Array, Floats, Ints
from core.solvers.runtime.control import Control

Decisions = dict[int, tuple[int, ...]]  # the numbers of the routes left to a group


class DiveTuning(NamedTuple):
    paths_per_sink: int = 8  # added at a time
    converged: float = 1e-5  # the share of the value by which the bound may stay below it
    at_once: float = 0.25  # the share of the undecided groups that one step decides
    noise: float = 0.5  # each route's share of its group looks up to this much larger
    reopened: int = 5  # how many decisions a new dive takes back, at most


TUNING = DiveTuning()


class Diver:
    """A group is a pair, or a sink where that may have only one source."""

    def __init__(self, model: PathModel, widths: Floats, seed: int) -> None:
        self.model, self._widths = model, widths
        self._by_sink = model.arrays.problem.pairs.one_source
        self._routes_per_group = 1 if self._by_sink else model.pricer.paths_per_pair
        self._random = np.random.default_rng(abs(seed))
        self.decisions: Decisions = {}

    def generate(self, control: Control) -> tuple[Prices, float] | None:
        """Adds paths until none pays. Returns the prices that gave the best bound, and that."""
        model, best = self.model, None
        while model.solve(control):
            prices, value = model.prices(), model.value
            count, gain = model.add_paying_paths(True, self._widths, TUNING.paths_per_sink, control)
            # The model's value already has what the fees charge for the paths in use.
            bound = value + gain + model.pricer.paths_per_pair * float(prices.fees.sum())
            if np.isfinite(bound) and (best is None or bound > best[1]):
                best = prices, bound
            if not count or (best and value - best[1] <= TUNING.converged * abs(value)):
                break
        return best

    def dive(self, decisions: Decisions, cutoff: float, control: Control) -> bool:
        """Tells whether it reached a routing of less value than the cutoff."""
        model, self.decisions = self.model, dict(decisions)
        while self._reoptimise(cutoff, control):
            if not (mixed := self._mixed_groups()):
                return model.shortfall < 1e-9
            self._decide(mixed)
        return False

    def varied(self, decisions: Decisions) -> Decisions:
        """Without a few of the decisions."""
        groups = list(decisions)
        count = min(int(self._random.integers(1, TUNING.reopened + 1)), len(groups))
        dropped = set(self._random.permutation(groups)[:count].tolist())
        return {group: routes for group, routes in decisions.items() if group not in dropped}

    def _groups(self) -> Ints:
        pairs = self.model.pair_of(self.model.columns)
        return pairs // len(self.model.arrays.sources) if self._by_sink else pairs

    def _reoptimise(self, cutoff: float, control: Control) -> bool:
        model, decided = self.model, list(self.decisions)
        left = [route for routes in self.decisions.values() for route in routes]
        model.allow(~np.isin(self._groups(), decided) | np.isin(model.route_numbers, left))
        is_open: Array = np.ones(model.pricer.most.shape, dtype=bool)
        (is_open if self._by_sink else is_open.reshape(-1))[decided] = False
        while model.solve(control):
            count, _ = model.add_paying_paths(is_open, self._widths, TUNING.paths_per_sink, control)
            if not count:
                return bool(model.value < cutoff)
            if model.value < cutoff and self._mixed_groups():
                return model.solve(control)
        return False

    def _mixed_groups(self) -> dict[int, dict[int, float]]:
        """The amount on each route, for the groups that use too many."""
        model, used = self.model, np.flatnonzero(self.model.columns.amounts)
        columns = self._groups(), model.route_numbers, model.columns.amounts
        amounts: dict[int, dict[int, float]] = {}
        for group, route, amount in zip(*(column[used].tolist() for column in columns)):
            own = amounts.setdefault(group, {})
            own[route] = own.get(route, 0) + amount
        return {group: own for group, own in amounts.items() if len(own) > self._routes_per_group}

    def _decide(self, mixed: dict[int, dict[int, float]]) -> None:
        """The groups that lean most to their best routes go first."""
        leanings = []
        for group, own in mixed.items():
            seen = {
                route: x * (1 + TUNING.noise * self._random.exponential())
                for route, x in own.items()
            }
            routes = sorted(seen, key=seen.__getitem__, reverse=True)[: self._routes_per_group]
            leanings.append(
                (sum(map(seen.__getitem__, routes)) / sum(seen.values()), group, routes)
            )
        for _, group, routes in sorted(leanings, reverse=True)[
            : 1 + int(TUNING.at_once * len(mixed))
        ]:
            self.decisions[group] = tuple(routes)
