"""Restricts the drawing to some of a result's paths."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from gui.state.answer import Traffic


class Focus(NamedTuple):
    """A filter for the paths at a node, over an arc or an overload, or of one product."""

    kind: Literal["node", "arc", "overloads", "product"]
    slot: int = 0
    product: str | None = None

    def paths(self, traffic: Traffic) -> Sequence[int]:
        """Returns the indices of the paths to show. A terminal shows only its own paths."""
        if self.kind == "product":
            return [n for n, pair in enumerate(traffic.pairs) if pair.commodity == self.product]
        if self.kind == "node":
            own = traffic.numbers_at([self.slot])
            return own or traffic.numbers_over(traffic.arcs_at({self.slot}))
        if self.kind == "arc":
            return traffic.numbers_over([self.slot])
        return traffic.numbers_over(traffic.overloaded | traffic.arcs_at(traffic.overloaded_nodes))
