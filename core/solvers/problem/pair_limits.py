"""What each source-sink pair may carry, and on which paths."""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from core.model.amounts import Amount

Number = TypeVar("Number", bound=Amount)
Pair = tuple[int, int]  # a source and a sink


class ScaledPath(NamedTuple):
    """A path between two terminals, with its amount in the problem's units."""

    source: int
    sink: int
    amount: Amount
    arcs: tuple[int, ...]

    @property
    def pair(self) -> Pair:
        return self.source, self.sink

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
    orders: Sequence[int] = ()  # their terminals; each has one path, whatever `most_paths` is
    shortfall_sources: Collection[int] = ()  # which `one_source` does not count

    def paths_for(self, sink: int) -> int:
        """Returns the most paths that each pair of this sink may have."""
        return 1 if sink in self.orders else self.most_paths

    @cached_property
    def has_rules(self) -> bool:
        """Whether something is limited that the paper's methods would not keep."""
        pins_a_route = any(sink not in self.orders for _, sink in self.routes)
        return bool(self.step or self.one_source or self.amounts or pins_a_route)

    def for_sinks(self, sinks: Container[int]) -> "PairLimits[Number]":
        """Returns the limits without the pins of any other sinks."""
        amounts = {pair: amount for pair, amount in self.amounts.items() if pair[1] in sinks}
        routes = {pair: route for pair, route in self.routes.items() if pair[1] in sinks}
        return replace(self, amounts=amounts, routes=routes)

    def kept_by(self, paths: Sequence[ScaledPath]) -> bool:
        """Tells whether the paths keep these limits. An amount binds only a sink that is served."""
        counts = Counter(path[:2] for path in paths).items()
        if any(count > 1 and count > self.paths_for(sink) for (_, sink), count in counts):
            return False
        carried: dict[Pair, Amount] = defaultdict(int)
        suppliers: dict[int, int] = {}
        served = set()
        for source, sink, amount, arcs in paths if self.has_rules or self.routes else ():
            served.add(sink)
            is_counted = self.one_source and source not in self.shortfall_sources
            if is_counted and suppliers.setdefault(sink, source) != source:
                return False
            if (self.step and amount % self.step) or self.routes.get((source, sink), arcs) != arcs:
                return False
            carried[source, sink] += amount
        fixed = self.amounts.items()
        return all(carried[pair] == amount for pair, amount in fixed if pair[1] in served)
