"""The request for a traffic matrix. The solver process runs it, so this module imports no Qt."""

from dataclasses import dataclass, replace
from typing import Any

from core.model.amounts import Amount
from core.model.items import NodeId, Order
from core.model.network import Network
from core.traffic_matrix import Model, traffic_matrix


@dataclass(frozen=True)
class MatrixRequest:
    """The choices of the dialog. Any `capacity` is for the arcs that are unlimited so far."""

    model: Model
    seed: int
    total: Amount | None
    peak_load: Amount | None
    nodes: tuple[NodeId, ...] | None
    capacity: Amount | None

    def __call__(self, network: Network, **listeners: Any) -> tuple[Order, ...]:
        arcs = (
            replace(a, capacity=self.capacity) if a.capacity is None else a for a in network.arcs
        )
        # Whole amounts would miss the scale by far where capacities are small numbers.
        whole_units = network.whole_units and bool(network.total_demand)
        return traffic_matrix(
            replace(network, arcs=tuple(arcs), whole_units=whole_units),
            model=self.model,
            seed=self.seed,
            total=self.total,
            peak_load=self.peak_load,
            nodes=self.nodes,
        )
