"""What each source-sink pair may carry, and on which paths."""

from collections import Counter, defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, NamedTuple, TypeVar

from core.model.amounts import Amount

Number = TypeVar("Number", bound=Amount)
Pair = tuple[int, int]  # a source and a sink


class ScaledPath(NamedTuple):
    """A path between node positions, with its amount in the problem's units."""

    source: int
    sink: int
    amount: Amount
    arcs: tuple[int, ...]

    def reversed(self) -> "ScaledPath":
        """Returns the same path in the network whose arcs all point the other way."""
        return ScaledPath(self.sink, self.source, self.amount, self.arcs[::-1])


Rounds = list[list[ScaledPath]]


@dataclass(frozen=True)
class PairLimits(Generic[Number]):
    """The limits on the paths of pairs. By default each has one path, with any amount."""

    most_paths: int = 1
    step: Number | None = None  # every path carries a multiple of it
    one_source: bool = False  # for each sink
    amounts: Mapping[Pair, Number] = field(default_factory=dict)
    routes: Mapping[Pair, tuple[int, ...]] = field(default_factory=dict)

    @property
    def has_rules(self) -> bool:
        """Whether more is limited than the number of paths, which is all that the paper knows."""
        return bool(self.step or self.one_source or self.amounts or self.routes)

    def for_sinks(self, sinks: Container[int]) -> "PairLimits[Number]":
        amounts = {pair: amount for pair, amount in self.amounts.items() if pair[1] in sinks}
        routes = {pair: route for pair, route in self.routes.items() if pair[1] in sinks}
        return replace(self, amounts=amounts, routes=routes)

    def kept_by(self, paths: Sequence[ScaledPath]) -> bool:
        """Tells whether the paths keep these limits. An amount binds only a sink that is served."""
        if max(Counter(path[:2] for path in paths).values(), default=0) > self.most_paths:
            return False
        carried: dict[Pair, Amount] = defaultdict(int)
        suppliers: dict[int, int] = {}
        for source, sink, amount, arcs in paths if self.has_rules else ():
            if suppliers.setdefault(sink, source) != source and self.one_source:
                return False
            if (self.step and amount % self.step) or self.routes.get((source, sink), arcs) != arcs:
                return False
            carried[source, sink] += amount
        fixed = self.amounts.items()
        return all(carried[pair] == amount for pair, amount in fixed if pair[1] in suppliers)
