"""Restricts the drawing to some of a result's paths."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from gui.state.answer import Traffic


class Focus(NamedTuple):
    """A filter for the paths at a node, over an arc, or over anything that is overloaded."""

    kind: Literal["node", "arc", "overloads"]
    slot: int = 0

    def paths(self, traffic: Traffic) -> Sequence[int]:
        """Returns the indices of the paths to show. A terminal shows only its own paths."""
        if self.kind == "node" and (
            own := [n for n, p in enumerate(traffic.pairs) if self.slot in p]
        ):
            return own
        arcs = {self.slot} if self.kind == "arc" else set(traffic.overloaded)
        if self.kind == "node":
            arcs = traffic.arcs_at({self.slot})
        elif self.kind == "overloads":
            arcs |= traffic.arcs_at(traffic.overloaded_nodes)
        numbers: list[int] = np.unique(
            traffic.leg_paths[np.isin(traffic.leg_arcs, list(arcs))]
        ).tolist()
        return numbers
