"""The part of a result that alone is shown."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from gui.state.answer import Traffic


class Focus(NamedTuple):
    """The paths that touch a node, cross an arc, or cross anything that is overloaded."""

    kind: Literal["node", "arc", "overloads"]
    slot: int = 0

    def paths(self, traffic: Traffic) -> Sequence[int]:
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
