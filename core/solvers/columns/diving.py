"""Diving: turns the master program's mix of paths into a routing, by fixing pair after pair."""

import numpy as np

from core.solvers.columns.master import Duals, PathModel
from core.solvers.jit.marks import Floats, Ints
from core.solvers.runtime.control import Control

Decisions = dict[int, tuple[int, ...]]  # the numbers of the routes left to a group

_PATHS_PER_SINK = 8  # added at a time
_CONVERGED = 1e-5  # the share of the value by which the bound may stay below it
_AT_ONCE = 0.25  # the share of the undecided groups that one step decides
_NOISE = 0.5  # each route's share of its group looks about this much larger
_MOST_REOPENED = 5  # decisions that a new dive takes back


class Diver:
    """Fixes the routes of groups. A group is a pair, or a sink that may have only one source."""

    def __init__(self, model: PathModel, widths: Floats, seed: int) -> None:
        self.model, self._widths = model, widths
        self._by_sink = model.arrays.problem.pairs.one_source
        self._shortfall_sources = list(model.arrays.problem.pairs.shortfall_sources)
        self._random = np.random.default_rng(abs(seed))
        self.decisions: Decisions = {}

    def generate(self, control: Control) -> tuple[Duals, float] | None:
        """Adds paths until none pays. Returns the duals that gave the best bound, and that."""
        model, best = self.model, None
        while model.solve(control):
            duals, value = model.duals(), model.value
            count, gain = model.add_paying_paths(True, self._widths, _PATHS_PER_SINK, control)
            # The model's value already has what the pairs' duals charge for the paths in use.
            bound = value + gain + float(model.pricer.most_paths @ duals.pairs)
            if np.isfinite(bound) and (best is None or bound > best[1]):
                best = duals, bound
            if not count or (best and value - best[1] <= _CONVERGED * abs(value)):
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
        """Returns the decisions without a few random ones."""
        groups = list(decisions)
        count = min(int(self._random.integers(1, _MOST_REOPENED + 1)), len(groups))
        dropped = set(self._random.permutation(groups)[:count].tolist())
        return {group: routes for group, routes in decisions.items() if group not in dropped}

    def _most_routes(self, group: int) -> int:
        return 1 if self._by_sink else int(self.model.pricer.most_paths[group])

    def _groups(self) -> Ints:
        pairs = self.model.pair_of(self.model.columns)
        if not self._by_sink:
            return pairs
        # A shortfall is no second source, so each of its columns is a group of its own.
        is_short = np.isin(self.model.columns.sources, self._shortfall_sources)
        groups: Ints = np.where(is_short, -1 - pairs, self.model.pricer.sink_of[pairs])
        return groups

    def _reoptimise(self, cutoff: float, control: Control) -> bool:
        model, decided = self.model, list(self.decisions)
        left = [route for routes in self.decisions.values() for route in routes]
        model.allow(~np.isin(self._groups(), decided) | np.isin(model.route_numbers, left))
        sinks = model.pricer.sink_of
        is_open = ~np.isin(sinks if self._by_sink else np.arange(len(sinks)), decided)
        while model.solve(control):
            count, _ = model.add_paying_paths(is_open, self._widths, _PATHS_PER_SINK, control)
            if not count:
                return bool(model.value < cutoff)
            if model.value < cutoff and self._mixed_groups():
                return model.solve(control)
        return False

    def _mixed_groups(self) -> dict[int, dict[int, float]]:
        """Returns the amount on each route, for the groups that use too many routes."""
        model, used = self.model, np.flatnonzero(self.model.columns.amounts)
        columns = self._groups(), model.route_numbers, model.columns.amounts
        amounts: dict[int, dict[int, float]] = {}
        for group, route, amount in zip(*(column[used].tolist() for column in columns)):
            own = amounts.setdefault(group, {})
            own[route] = own.get(route, 0) + amount
        return {group: own for group, own in amounts.items() if len(own) > self._most_routes(group)}

    def _decide(self, mixed: dict[int, dict[int, float]]) -> None:
        """Fixes the groups that already have most of their amount on their best routes."""
        leanings = []
        for group, own in mixed.items():
            seen = {
                route: x * (1 + _NOISE * self._random.exponential()) for route, x in own.items()
            }
            routes = sorted(seen, key=seen.__getitem__, reverse=True)[: self._most_routes(group)]
            leaning = sum(seen[route] for route in routes) / sum(seen.values())
            leanings.append((leaning, group, routes))
        leanings.sort(reverse=True)
        for _, group, routes in leanings[: 1 + int(_AT_ONCE * len(mixed))]:
            self.decisions[group] = tuple(routes)
