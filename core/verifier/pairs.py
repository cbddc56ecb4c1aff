"""Derives from the balances and the rules what the paths of a source-sink pair may carry."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from core.model.amounts import Amount
from core.model.items import Node, NodeId, Pin
from core.model.network import Network
from core.model.terms import Rule


@dataclass(frozen=True)
class Pairs:
    """The source-sink pairs of a network, with the limits under which a result was found."""

    network: Network
    surplus: bool
    paths_per_pair: int
    ignored: tuple[Rule, ...] = ()

    @cached_property
    def sources(self) -> list[Node]:
        return [node for node in self.network.nodes if node.demand < 0]

    @cached_property
    def sinks(self) -> list[Node]:
        return [node for node in self.network.nodes if node.demand > 0]

    @cached_property
    def pins(self) -> dict[tuple[NodeId, NodeId], Pin]:
        return {(p.source, p.sink): p for p in self.network.pins if self._holds("pins")}

    @cached_property
    def one_path_per_sink(self) -> bool:
        return self.paths_per_pair == 1 and (len(self.sources) == 1 or self._holds("single_source"))

    @cached_property
    def one_path_per_source(self) -> bool:
        return self.paths_per_pair == 1 and len(self.sinks) == 1 and not self.surplus

    @cached_property
    def step(self) -> Amount:
        """An amount of which every path carries a multiple, or 0 if none is known."""
        if self.one_path_per_sink:
            return common_measure([node.demand for node in self.sinks])
        if self.one_path_per_source:
            return common_measure([node.demand for node in self.sources])
        return 1 if self._holds("whole_units") else 0

    def _holds(self, rule: Rule) -> bool:
        return rule in self.network.rules and rule not in self.ignored


def common_measure(amounts: list[Amount]) -> Fraction:
    """Returns the greatest common divisor of rational amounts."""
    tops, bottoms = [a.numerator for a in amounts], [a.denominator for a in amounts]
    return Fraction(math.gcd(*tops), math.lcm(*bottoms))
