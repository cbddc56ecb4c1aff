"""The hard rules of a problem, in its own units and positions."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from core.model.amounts import Amount

Pair = tuple[int, int]


class ScaledPath(NamedTuple):
    """A path between node positions, with its amount in the problem's units."""

    source: int
    sink: int
    amount: Amount
    arcs: tuple[int, ...]

    def reversed(self) -> "ScaledPath":
        """The same path in the network whose arcs all point the other way."""
        return ScaledPath(self.sink, self.source, self.amount, self.arcs[::-1])


Rounds = list[list[ScaledPath]]


@dataclass(frozen=True)
class Rules:
    step: int = 0  # if not 0, every path carries a multiple of it
    single_source: bool = False
    amounts: Mapping[Pair, int] = field(default_factory=dict)
    routes: Mapping[Pair, tuple[int, ...]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.step or self.single_source or self.amounts or self.routes)

    def for_sinks(self, sinks: Container[int]) -> "Rules":
        amounts = {pair: amount for pair, amount in self.amounts.items() if pair[1] in sinks}
        routes = {pair: route for pair, route in self.routes.items() if pair[1] in sinks}
        return replace(self, amounts=amounts, routes=routes)

    def kept_by(self, paths: Iterable[ScaledPath]) -> bool:
        """A pinned amount binds only a sink that these paths serve."""
        carried: dict[Pair, Amount] = defaultdict(int)
        suppliers: dict[int, int] = {}
        for source, sink, amount, arcs in paths if self else ():
            if suppliers.setdefault(sink, source) != source and self.single_source:
                return False
            if (self.step and amount % self.step) or self.routes.get((source, sink), arcs) != arcs:
                return False
            carried[source, sink] += amount
        pinned = self.amounts.items()
        return all(carried[pair] == amount for pair, amount in pinned if pair[1] in suppliers)
