"""What the solvers return. Every amount is exact."""

from dataclasses import dataclass
from typing import ClassVar

from core.model.amounts import Amount
from core.model.network import NodeId


@dataclass(frozen=True, slots=True)
class Path:
    """`amount` travels from `source` to `sink` along `arcs`, positions in the network's arcs."""

    source: NodeId
    sink: NodeId
    amount: Amount
    arcs: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Bottleneck:
    """A cut: `nodes` need `demand` more than they supply, and it must enter over `arcs`."""

    nodes: tuple[NodeId, ...]
    arcs: tuple[int, ...]
    demand: Amount
    capacity: Amount


@dataclass(frozen=True, kw_only=True)
class Routing:
    """All demand, routed at once. `loads` and `fractional` have one entry per arc."""

    task: ClassVar[str] = "solve"
    method: str
    paths: tuple[Path, ...]
    loads: tuple[Amount, ...]
    fractional: tuple[Amount, ...]
    congestion: Amount
    violation: Amount
    cost: Amount
    fractional_congestion: Amount
    side: str
    paths_per_pair: int
    optimal: bool
    seconds: float
    surplus: bool = False
    bottleneck: Bottleneck | None = None
    slack: Amount | None = None
    explanation: str = ""


Result = Routing
RESULT_TYPES = (Routing,)
