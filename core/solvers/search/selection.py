"""Searches for the set of sinks with the most demand that fits at once."""

import random
from collections.abc import Callable, Iterable

import numpy as np

from core.solvers.control import Control
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow
from core.solvers.paper.rounding import round_flow
from core.solvers.problem import Problem, ScaledPath, by_sink, carried
from core.solvers.search.cheapening import straighten
from core.solvers.search.draft import TOLERANCE, Draft, Strand
from core.solvers.search.fitting import exactly_fitting, fit
from core.solvers.search.roads import Roads

_MOST_SUM_BITS = 200_000_000


def largest_sum(problem: Problem, most: int) -> int:
    """No set of whole sinks has a demand between this and `most`."""
    if most * len(problem.sinks) > _MOST_SUM_BITS:
        return most
    sums, mask = 1, (2 << most) - 1
    for sink in problem.sinks:
        sums |= (sums << min(problem.demand[sink], most + 1)) & mask
    return sums.bit_length() - 1


class Selection:
    """Proposes sets of sinks that fit as a split flow, and tries to route each of them unsplit."""

    def __init__(self, problem: Problem, paths: list[ScaledPath], control: Control) -> None:
        self.paths, self._problem, self._control = paths, problem, control
        self._roads, self._random = Roads(problem), random.Random(control.seed)
        self._graph = FlowGraph(problem)
        self._misses = 0

    def run(self, bound: int, show: Callable[[list[ScaledPath]], None]) -> list[ScaledPath]:
        search = self._control.share(0.92)
        self._fill(self._draft(self.paths), search.share(0.3).at_least(0 if self.paths else 0.3))
        sinks = self._trimmed(set(self._problem.sinks), 0, search)
        while carried(self.paths) < bound and search.remaining:
            show(self.paths)
            if self._demand(sinks) > carried(self.paths):
                self._try(sinks, search.share(0.6))
            start = sinks if self._random.random() < 0.5 else set(by_sink(self.paths))
            sinks = self._varied(start, search)
        if self.paths and self._control.remaining:
            draft = self._draft(self.paths)
            straighten(draft, self._control)
            self._keep(draft)
        return self.paths

    def _demand(self, sinks: Iterable[int]) -> int:
        return sum(self._problem.demand[sink] for sink in sinks)

    def _varied(self, sinks: set[int], control: Control) -> set[int]:
        """Forces a sink or two in, makes room for them, and adds whatever else then fits."""
        pick, demand = self._random, self._problem.demand
        outside = [sink for sink in self._problem.sinks if sink not in sinks]
        pick.shuffle(outside)
        forced = outside[: pick.randint(1, 2)]
        sinks = self._trimmed(sinks.union(forced), 1, control)
        for sink in sorted(outside[:40], key=lambda sink: -demand[sink] * pick.random()):
            if control.remaining and sink not in sinks and not self._shortfall({*sinks, sink})[0]:
                sinks.add(sink)
        return sinks

    def _shortfall(self, sinks: set[int]) -> tuple[int, list[int]]:
        found = self._graph.serving(sinks).maximum(Limits())
        return self._demand(sinks) - found.value, [v for v in found.starved if v in sinks]

    def _trimmed(self, sinks: set[int], chance: float, control: Control) -> set[int]:
        """Drops starved sinks until a split flow fits, losing little more than the shortfall."""
        demand = self._problem.demand
        while True:
            short, starved = self._shortfall(sinks)
            if not short or not control.remaining:
                return set() if short else sinks
            self._random.shuffle(starved)
            covering = [sink for sink in starved if demand[sink] >= short]
            if covering and self._random.random() >= chance / 2:
                starved = [min(covering, key=demand.__getitem__)]
            count = max(short // (2 * self._problem.largest_demand), 1)
            sinks = sinks.difference(starved[:count])

    def _try(self, sinks: set[int], control: Control) -> None:
        part = self._problem.serving(sinks)
        flow = cheap_flow(FlowGraph(part), Limits())
        draft = self._draft(round_flow(part, flow, side="sinks").paths)
        if not fit(draft, 2 + self._misses // 8, control):
            self._misses += 1
            self._shed(draft)
        self._fill(draft, self._control.share(0.5))

    def _draft(self, paths: list[ScaledPath]) -> Draft:
        roads = self._roads.for_problem(self._problem.serving(by_sink(paths)))
        return Draft(roads, [paths], self._random.getrandbits(32))

    def _shed(self, draft: Draft) -> None:
        """Leaves out sinks until nothing is overloaded, each time the least that is enough."""
        demand = self._problem.demand
        for _, road in draft.overloaded():
            while (excess := -draft.free[0, road]) > TOLERANCE:
                users = list(draft.users[road])
                enough = [strand for strand in users if strand.amount >= excess] or users
                draft.swap(list(draft.of_sink[min(enough, key=lambda s: demand[s.sink]).sink]), ())

    def _fill(self, draft: Draft, control: Control) -> None:
        """Adds the sinks for which there is room as things stand, largest first."""
        problem, roads = self._problem, self._roads
        spare = np.zeros(roads.size)
        spare[problem.sources] = [roads.inexact(-problem.demand[s]) for s in problem.sources]
        for strand in draft.strands:
            spare[strand.source] -= strand.amount
        for sink in sorted(problem.sinks, key=lambda sink: -problem.demand[sink]):
            if not draft.of_sink[sink] and control.remaining:
                amount = roads.inexact(problem.demand[sink])
                lengths = np.where(draft.free[0] >= amount - TOLERANCE, roads.length, np.inf)
                tree = roads.towards(sink, lengths)
                distances = np.where(spare >= amount - TOLERANCE, tree.distances, np.inf)
                distances[spare <= 0] = np.inf
                if distances[source := int(distances.argmin())] < np.inf:
                    draft.lay(Strand(source, sink, amount, roads.follow(tree, source)))
                    spare[source] -= amount
        self._keep(draft)

    def _keep(self, draft: Draft) -> None:
        sinks = [sink for sink, own in draft.of_sink.items() if own]
        if sinks and self._demand(sinks) >= carried(self.paths):
            draft.serve(self._problem.serving(sinks))
            if found := exactly_fitting(draft, self._control):
                self.paths = found[0]
