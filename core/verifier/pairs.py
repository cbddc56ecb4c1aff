"""Derives from the balances and the rules what the paths of a source-sink pair may carry."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from core.model.amounts import Amount
from core.model.items import Node, NodeId, Pin
from core.model.network import Network
from core.model.terms import Rule
from core.verifier.tolls import Scope


@dataclass(frozen=True)
class Pairs:
    """The source-sink pairs of a network, with the limits under which a result was found."""

    network: Network
    surplus: bool
    paths_per_pair: int
    ignored: tuple[Rule, ...] = ()
    # The most of each product that may be left unmet. None allows all that has a shortfall cost.
    unmet: Mapping[str | None, Amount] | None = None

    @cached_property
    def sources(self) -> list[Node]:
        return [node for node in self.network.nodes if node.demand < 0]

    @cached_property
    def sinks(self) -> list[Node]:
        return [node for node in self.network.nodes if node.demand > 0]

    @cached_property
    def pins(self) -> dict[tuple[NodeId, NodeId], Pin]:
        pins = self.network.pins if self._holds("pins") else ()
        return {(pin.source, pin.sink): pin for pin in pins if pin.product is None}

    @cached_property
    def one_path_per_sink(self) -> bool:
        return self.paths_per_pair == 1 and (len(self.sources) == 1 or self._holds("single_source"))

    @cached_property
    def one_path_per_source(self) -> bool:
        return self.paths_per_pair == 1 and len(self.sinks) == 1 and not self.surplus

    @cached_property
    def step(self) -> Amount:
        """What every path's amount is a multiple of, or 0."""
        if self.network.has_shortfall:
            return 1 if self._holds("whole_units") else 0
        if self.network.has_commodities:
            return self._step_of_commodities()
        if self.one_path_per_sink:
            return common_measure([node.demand for node in self.sinks])
        if self.one_path_per_source:
            return common_measure([node.demand for node in self.sources])
        return 1 if self._holds("whole_units") else 0

    def _step_of_commodities(self) -> Amount:
        balances = self.network.balances
        sources = Counter(
            own for (_, own), x in balances.items() if x < 0 and not isinstance(own, int)
        )
        has_one_source = self._holds("single_source") or set(sources.values()) == {1}
        if not sources or (self.paths_per_pair == 1 and has_one_source):
            return common_measure([amount for amount in set(balances.values()) if amount > 0])
        return 1 if self._holds("whole_units") else 0

    def scope(self, violation: Amount | None = None) -> Scope:
        """Describes the routings that a bound by tolls must hold for."""
        most_open = self.network.max_open if self._holds("max_open") else None
        return Scope(self.network, violation, self.unmet, most_open)

    def rounded_up(self, cost: Amount) -> Amount:
        """Rounds a bound on the cost up to the next cost that a routing can have."""
        if not self.step:
            return cost
        costs = [c for arc in self.network.arcs for c in (arc.cost, *arc.costs.values())]
        for node in self.network.nodes:
            costs += node.cost, node.shortfall_cost or 0
        fixed = {item.fixed_cost for item in self.network.items if item.fixed_cost}
        step = common_measure([self.step * common_measure(costs), *fixed])
        return -(-cost // step) * step if step else cost

    def _holds(self, rule: Rule) -> bool:
        return rule in self.network.rules and rule not in self.ignored


def common_measure(amounts: list[Amount]) -> Fraction:
    """Returns the greatest common divisor of rational amounts."""
    tops, bottoms = [a.numerator for a in amounts], {a.denominator for a in amounts}
    return Fraction(math.gcd(*tops), math.lcm(*bottoms))
