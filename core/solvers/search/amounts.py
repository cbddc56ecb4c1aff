"""Chooses every path's amount by a linear program, and finds paths for pairs that have none."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.solvers.control import Control
from core.solvers.models.linear import Array, Program
from core.solvers.search.draft import Draft, Strand
from core.solvers.search.roads import Floats

_DETOUR_WEIGHT = 1e-3
_ROADS_SEARCHED = 8_000_000  # in one search for new paths


class Prices(NamedTuple):
    """The program's dual values: a new path pays if it costs less than its two ends."""

    nodes: Floats
    roads: Floats  # by layer
    unit_cost: Floats  # what the program charged for each road


class _Model:
    """One variable for each strand, a row for each terminal and for each road that could fill."""

    def __init__(
        self,
        draft: Draft,
        new: Sequence[Strand],
        unit_cost: Floats,
        limit: Floats,
        fees: ArrayLike = 0,
    ) -> None:
        self.draft, self.unit_cost = draft, unit_cost
        self.strands = strands = [*draft.strands, *new]
        roads, problem = draft.roads, draft.problem
        self.program = program = Program()
        ways = np.concatenate([strand.way for strand in strands])
        owners = np.repeat(np.arange(len(strands)), [len(strand.way) for strand in strands])
        sources, sinks, layers = np.array([(s.source, s.sink, s.layer) for s in strands]).T
        self.terminals = np.array(problem.sources + problem.sinks)
        size = np.zeros(roads.size)
        size[self.terminals] = [roads.inexact(abs(problem.demand[v])) for v in self.terminals]
        least = size.copy()
        if problem.surplus:
            least[problem.sources] = 0
        amounts = program.variables(
            len(strands), 0, np.inf, np.add(np.bincount(owners, unit_cost.take(ways)), fees)
        )
        row_of = np.zeros(roads.size, dtype=int)
        row_of[self.terminals] = program.rows(
            len(self.terminals), least[self.terminals], size[self.terminals]
        )
        program.put(row_of[sources], amounts, 1)
        program.put(row_of[sinks], amounts, 1)
        places, first, leg_place = np.unique(
            layers[owners] * roads.count + ways, return_index=True, return_inverse=True
        )
        most = np.bincount(leg_place, np.minimum(size[sources], size[sinks])[owners])
        room = limit.take(ways[first])
        kept = most > room
        self.places = places[kept]
        self.road_rows = program.rows(len(self.places), -np.inf, room[kept])
        legs = kept[leg_place]
        program.put(self.road_rows[(np.cumsum(kept) - 1)[leg_place[legs]]], owners[legs], 1)

    def settle(self, control: Control) -> Prices | None:
        solution = self.program.solve(control)
        if not solution.optimal:
            return None
        draft = self.draft
        draft.set_amounts(self.strands, solution.values[: len(self.strands)])
        nodes, roads = np.zeros(draft.roads.size), np.zeros(draft.free.shape)
        nodes[self.terminals] = solution.duals[: len(self.terminals)]
        roads.flat[self.places] = np.maximum(-solution.duals[self.road_rows], 0)
        return Prices(nodes, roads, self.unit_cost)


def least_overload(draft: Draft, new: Sequence[Strand], control: Control) -> Prices | None:
    model = _Model(draft, new, _DETOUR_WEIGHT * draft.roads.length, draft.limit)
    prices = draft.price.take(model.places)
    model.program.put(model.road_rows, model.program.variables(len(prices), 0, np.inf, prices), -1)
    return model.settle(control)


def least_level(draft: Draft, floor: Floats, slope: Floats, control: Control) -> None:
    """Keeps loads within `floor` plus the least possible multiple of `slope`."""
    model = _Model(draft, (), np.zeros_like(floor), floor)
    level = model.program.variables(1, 0, np.inf, 1)
    model.program.put(model.road_rows, level, -slope.take(model.places % len(slope)))
    model.settle(control)


def least_cost(
    draft: Draft, new: Sequence[Strand], control: Control, fees: ArrayLike = 0
) -> Prices | None:
    """Within the limits. None, with the amounts unchanged, if these paths cannot keep them."""
    return _Model(draft, new, draft.roads.cost, draft.limit, fees).settle(control)


def new_paths(
    draft: Draft, prices: Prices | None, caution: float, control: Control, paying_only: bool = False
) -> list[Strand]:
    """Paths that would pay at these prices. `caution` steers them round roads that are full."""
    roads, pick = draft.roads, draft.random
    sources, found = np.array(draft.problem.sources), []
    # Paths that only just fail to pay often do at the next prices.
    margin = -1e-7 if paying_only else 0.3 * caution
    each = min(max(3, len(sources) // 8), 10)
    for sink in _sinks_in_need(draft, prices):
        if not control.remaining:
            break
        own = draft.of_sink[sink]
        layer = next(iter(own)).layer if own else 0
        taken = Counter(strand.source for strand in own)
        full = [source for source, count in taken.items() if count >= draft.paths_per_pair]
        full += [source for source, end in draft.barred if end == sink and source not in full]
        if len(full) == len(sources):
            continue
        amount = roads.inexact(draft.problem.demand[sink]) * pick.uniform(0.2, 1)
        charge = prices.unit_cost + prices.roads[layer] if prices else _DETOUR_WEIGHT * roads.length
        lengths = np.maximum(charge, 0) + 1e-6 * roads.length
        tree = roads.towards(sink, lengths + caution * draft.spill(layer, amount))
        worth = prices.nodes[sources] + prices.nodes[sink] if prices else np.zeros(len(sources))
        tree.distances[full] = np.inf
        loss = tree.distances[sources] - worth
        for rank in np.argsort(loss)[:each].tolist():
            if loss[rank] < np.inf:
                way = roads.follow(tree, int(sources[rank]))
                if not prices or charge.take(way).sum() < worth[rank] + margin:
                    found.append(Strand(int(sources[rank]), sink, 0.0, way, layer))
    return found


def _sinks_in_need(draft: Draft, prices: Prices | None) -> list[int]:
    """All sinks, or in a large network those whose paths pay most for the roads they fill."""
    sinks, most = draft.problem.sinks, max(_ROADS_SEARCHED // draft.roads.count, 20)
    if len(sinks) <= most:
        return sinks
    tolls: Array = prices.roads if prices else draft.free < 0

    def paid(sink: int) -> float:
        own = (float(tolls[s.layer].take(s.way).sum()) for s in draft.of_sink[sink])
        return (max(own, default=0) + 0.01) * draft.random.random()

    return sorted(sinks, key=paid, reverse=True)[:most]
