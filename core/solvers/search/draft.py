"""A routing under change: paths with amounts in floats, and the room they leave on each road."""

import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.solvers.problem import Problem, ScaledPath
from core.solvers.search.roads import Floats, Roads, Way

TOLERANCE = 1e-9


@dataclass(slots=True, eq=False)
class Strand:
    source: int
    sink: int
    amount: float
    way: Way
    layer: int = 0


class Draft:
    """A layer is a round: it has all the roads to itself, and a sink lies in just one."""

    def __init__(
        self,
        roads: Roads,
        layers: Sequence[Iterable[ScaledPath]],
        seed: int,
        paths_per_pair: int = 1,
    ) -> None:
        self.roads, self.paths_per_pair = roads, paths_per_pair
        self.serve(roads.problem)
        self.random, self.noise = random.Random(seed), np.random.default_rng(abs(seed))
        self.barred: set[tuple[int, int]] = set()  # pairs that get no new path
        self.limit = roads.capacity
        self.free = np.tile(self.limit, (len(layers), 1))
        self.price = np.ones_like(self.free)  # of overload; it rises where overload persists
        # Dicts serve as ordered sets, which keeps the search repeatable.
        self.of_sink: dict[int, dict[Strand, None]] = defaultdict(dict)
        self.users: dict[int, dict[Strand, None]] = defaultdict(dict)  # by road, in any layer
        for layer, paths in enumerate(layers):
            self.swap((), [self.strand_of(path, layer) for path in paths])

    def copy(self) -> "Draft":
        other = Draft(
            self.roads, [()] * len(self.free), self.random.getrandbits(32), self.paths_per_pair
        )
        other.swap((), map(replace, self.strands))
        other.aim(self.limit)
        return other

    def serve(self, problem: Problem) -> None:
        self.roads, self.problem = self.roads.for_problem(problem), problem
        self.flexible = problem.has_choice_of_amounts(self.paths_per_pair)

    def strand_of(self, path: ScaledPath, layer: int = 0) -> Strand:
        source, sink, amount, arcs = path
        return Strand(source, sink, self.roads.inexact(amount), self.roads.way(arcs), layer)

    @property
    def strands(self) -> list[Strand]:
        return [strand for own in self.of_sink.values() for strand in own]

    def lay(self, strand: Strand) -> None:
        self.free[strand.layer][strand.way] -= strand.amount
        self.of_sink[strand.sink][strand] = None
        for road in strand.way.tolist():
            self.users[road][strand] = None

    def lift(self, strand: Strand) -> None:
        self.free[strand.layer][strand.way] += strand.amount
        del self.of_sink[strand.sink][strand]
        for road in strand.way.tolist():
            del self.users[road][strand]

    def swap(self, old: Iterable[Strand], new: Iterable[Strand]) -> None:
        for strand in old:
            self.lift(strand)
        for strand in new:
            self.lay(strand)

    def set_amounts(self, strands: Sequence[Strand], amounts: Floats) -> None:
        """Takes in those of the strands that are new, and drops those left with nothing."""
        for strand, amount in zip(strands, amounts.tolist()):
            laid = strand in self.of_sink[strand.sink]
            if laid and amount <= TOLERANCE:
                self.lift(strand)
            elif not laid and amount > TOLERANCE:
                self.lay(strand)
            strand.amount = amount
        self.aim(self.limit)

    def loads(self) -> Floats:
        loads = np.zeros_like(self.free)
        for strand in self.strands:
            loads[strand.layer][strand.way] += strand.amount
        return loads

    def aim(self, limit: Floats) -> None:
        self.limit, self.free = limit, limit - self.loads()

    def overloaded(self) -> list[tuple[int, int]]:
        """(layer, road) wherever the load is above the limit."""
        places = np.flatnonzero(self.free < -TOLERANCE).tolist()
        return [divmod(place, self.roads.count) for place in places]

    def overload(self) -> float:
        return float(-self.free[self.free < -TOLERANCE].sum())

    def cost(self, strands: Iterable[Strand]) -> float:
        return sum(s.amount * float(self.roads.cost.take(s.way).sum()) for s in strands)

    def spill(self, layer: int, amount: float) -> Floats:
        """For each road, the share of `amount` that would not fit on it."""
        share: Floats = 1 - (self.free[layer] + TOLERANCE) / max(amount, 1e-300)
        return share.clip(0, 1, out=share)

    def shortest(self, strand: Strand, lengths: Floats) -> tuple[Way, float]:
        """The best way for a strand and its length. Its present way bounds the search."""
        known = float(lengths.take(strand.way).sum()) * (1 + 1e-9) if len(strand.way) else np.inf
        tree = self.roads.towards(strand.sink, lengths, known)
        return self.roads.follow(tree, strand.source), float(tree.distances[strand.source])
