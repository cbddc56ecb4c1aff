"""Leads the paths that an outage breaks around it, in the room that the others leave."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable

from core.solvers.exact.measures import Loads, common_unit
from core.solvers.problem.pair_limits import Pair, ScaledPath
from core.solvers.problem.problem import Problem, merged


class Detours:
    """Finds detours for one routing. Nothing else moves, so no repair that fits moves less."""

    def __init__(self, problem: Problem, paths: list[ScaledPath]) -> None:
        self._problem, self.paths = problem, paths
        self._unit = unit = common_unit(paths)
        loads = Loads.of(problem, paths, unit).on
        self._room = [
            math.inf if capacity is None else max(capacity * unit - loads.get(arc, 0), 0)
            for arc, capacity in enumerate(problem.capacity)
        ]
        self._spare = Counter(
            {source: -problem.demand[source] * unit for source in problem.sources}
        )
        self._users: dict[int, list[int]] = defaultdict(list)
        for number, path in enumerate(paths):
            self._spare[path.source] -= int(path.amount * unit)
            for arc in path.arcs:
                self._users[arc].append(number)
        self._entering: list[list[tuple[int, int, int]]] = [[] for _ in range(problem.node_count)]
        for arc in problem.usable:
            # The cheapest detour, and among those the one with the fewest arcs.
            length = max(problem.cost[arc], 0) * problem.node_count + 1
            self._entering[problem.heads[arc]].append((arc, problem.tails[arc], length))

    def broken_by(self, arcs: Collection[int]) -> set[int]:
        """Returns the numbers of the paths over these arcs."""
        return {number for arc in arcs for number in self._users.get(arc, ())}

    def around(
        self, arcs: Collection[int], closed_sinks: Container[int]
    ) -> list[ScaledPath] | None:
        """Returns all paths, with a detour for each broken one, or None if there is no room."""
        broken, room, spare = self.broken_by(arcs), self._room.copy(), self._spare.copy()
        paths = [path for number, path in enumerate(self.paths) if number not in broken]
        waiting = sorted((self.paths[number] for number in broken), key=lambda p: (-p.amount, p))
        for path in waiting:
            for arc in path.arcs:
                room[arc] += int(path.amount * self._unit)
        for arc in arcs:
            room[arc] = 0
        pairs = {(path.source, path.sink) for path in self.paths}
        for path in waiting:
            if path.sink in closed_sinks:
                continue
            if not (detour := self._detour(path, room, spare, pairs)):
                return None
            paths.append(detour)
        return merged(paths) if self._problem.pairs.most_paths > 1 else paths

    def _detour(
        self, path: ScaledPath, room: list[float], spare: Counter[int], pairs: set[Pair]
    ) -> ScaledPath | None:
        """Finds a detour from the path's own source, or else from the nearest with enough left."""
        rules, amount = self._problem.pairs, int(path.amount * self._unit)
        pair = path.source, path.sink

        def is_pinned(source: int) -> bool:
            return (source, path.sink) in rules.amounts or (source, path.sink) in rules.routes

        def may_stand_in(node: int) -> bool:
            is_real = node not in rules.shortfall_sources
            return (
                is_real
                and spare[node] >= amount
                and (node, path.sink) not in pairs
                and not is_pinned(node)
            )

        found = None
        if pair not in rules.routes:
            found = self._route(path.sink, amount, room, [path.source])
        is_tied = rules.one_source and path.amount < self._problem.demand[path.sink]
        if not found and self._problem.surplus and not is_tied and pair not in rules.amounts:
            others = filter(may_stand_in, self._problem.sources_of(path.sink))
            found = self._route(path.sink, amount, room, others)
        if not found:
            return None
        source, arcs = found
        spare[path.source] += amount
        spare[source] -= amount
        pairs.add((source, path.sink))
        for arc in arcs:
            room[arc] -= amount
        return ScaledPath(source, path.sink, path.amount, arcs)

    def _route(
        self, sink: int, amount: int, room: list[float], sources: Iterable[int]
    ) -> tuple[int, tuple[int, ...]] | None:
        """Finds the nearest of the sources and its route, by Dijkstra's algorithm."""
        end, onward = self._problem.location[sink], {}
        starts, queue = {self._problem.location[s]: s for s in sources}, [(0, end, -1)]
        while queue:
            distance, node, arc = heapq.heappop(queue)
            if node in onward:
                continue
            onward[node] = arc
            if node in starts:
                arcs, here = [], node
                while here != end:
                    arcs.append(onward[here])
                    here = self._problem.heads[arcs[-1]]
                return starts[node], tuple(arcs)
            for arc, tail, length in self._entering[node]:
                if tail not in onward and room[arc] >= amount:
                    heapq.heappush(queue, (distance + length, tail, arc))
        return None
