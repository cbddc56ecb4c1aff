"""A directed network with supplies, demands, capacities and costs."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any

from core.model.amounts import Amount, AmountLike, quoted, to_amount
from core.model.errors import InputError

NodeId = str | int
MAX_COORDINATE = 1e12


def _checked(name: str, value: object, *, signed: bool) -> Amount:
    try:
        amount = to_amount(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if amount < 0 and not signed:
        raise InputError(f"{name}: {quoted(value)} is negative")
    return amount


def _coordinate(name: str, value: Any) -> float | None:
    if value is None:
        return None
    try:
        if not isinstance(value, bool) and abs(float(value)) <= MAX_COORDINATE:
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name}: {quoted(value)} is not a position (a number within ±10^12)")


@dataclass(frozen=True, slots=True, init=False)
class Node:
    """A place. `demand` is negative at a source; `attributes` keeps whatever else a file had."""

    id: NodeId
    demand: Amount
    x: float | None
    y: float | None
    label: str | None
    attributes: Mapping[str, Any] = field(hash=False)

    def __init__(
        self,
        id: NodeId,
        demand: AmountLike = 0,
        x: float | None = None,
        y: float | None = None,
        label: str | None = None,
        attributes: Mapping[str, Any] | None = None,
    ) -> None:
        if not isinstance(id, str | int) or isinstance(id, bool):
            raise InputError(f"id: {quoted(id)} is neither text nor a whole number")
        put = object.__setattr__
        put(self, "id", id)
        put(self, "demand", _checked("demand", demand, signed=True))
        put(self, "x", _coordinate("x", x))
        put(self, "y", _coordinate("y", y))
        put(self, "label", None if label is None else str(label))
        put(self, "attributes", attributes or {})

    @property
    def name(self) -> str:
        return self.label or str(self.id)


@dataclass(frozen=True, slots=True, init=False)
class Arc:
    """A one-way link. `capacity` None is unlimited and 0 is closed; `cost` is per unit."""

    source: NodeId
    target: NodeId
    capacity: Amount | None
    cost: Amount
    flow: Amount | None
    attributes: Mapping[str, Any] = field(hash=False)

    def __init__(
        self,
        source: NodeId,
        target: NodeId,
        capacity: AmountLike | None = None,
        cost: AmountLike = 1,
        flow: AmountLike | None = None,
        attributes: Mapping[str, Any] | None = None,
    ) -> None:
        unlimited = capacity is None or (isinstance(capacity, float) and capacity == math.inf)
        put = object.__setattr__
        put(self, "source", source)
        put(self, "target", target)
        put(self, "capacity", None if unlimited else _checked("capacity", capacity, signed=False))
        put(self, "cost", _checked("cost", cost, signed=True))
        put(self, "flow", None if flow is None else _checked("flow", flow, signed=False))
        put(self, "attributes", attributes or {})


@dataclass(frozen=True, init=False)
class Network:
    """An immutable network. Results name an arc by its position in `arcs`.

    With `surplus`, supplies are upper limits. `attributes` and `file_attributes` keep the unknown
    entries of a file's "graph" object and of its top level.
    """

    nodes: tuple[Node, ...]
    arcs: tuple[Arc, ...]
    name: str
    surplus: bool
    attributes: Mapping[str, Any] = field(hash=False)
    file_attributes: Mapping[str, Any] = field(hash=False)

    def __init__(
        self,
        nodes: Iterable[Node] = (),
        arcs: Iterable[Arc] = (),
        name: str = "",
        surplus: bool = False,
        attributes: Mapping[str, Any] | None = None,
        file_attributes: Mapping[str, Any] | None = None,
    ) -> None:
        put = object.__setattr__
        put(self, "nodes", tuple(nodes))
        put(self, "arcs", tuple(arcs))
        put(self, "name", name)
        put(self, "surplus", surplus)
        put(self, "attributes", attributes or {})
        put(self, "file_attributes", file_attributes or {})
        positions: dict[NodeId, int] = {}
        for position, node in enumerate(self.nodes):
            if positions.setdefault(node.id, position) != position:
                raise InputError(f"two nodes have the id {quoted(node.id)}")
        put(self, "_positions", positions)
        for position, arc in enumerate(self.arcs):
            for end in (arc.source, arc.target):
                if end not in positions:
                    raise InputError(f"arc {position} names {quoted(end)}, which is not a node")

    @property
    def positions(self) -> Mapping[NodeId, int]:
        """Each node's position in `nodes`, by id."""
        positions: dict[NodeId, int] = self.__dict__["_positions"]
        return positions

    def node(self, id: NodeId) -> Node:
        return self.nodes[self.positions[id]]

    def arc_name(self, position: int) -> str:
        arc = self.arcs[position]
        return f"{self.node(arc.source).name} → {self.node(arc.target).name}"

    @cached_property
    def total_supply(self) -> Amount:
        return -sum(node.demand for node in self.nodes if node.demand < 0)

    @cached_property
    def total_demand(self) -> Amount:
        return sum(node.demand for node in self.nodes if node.demand > 0)

    @cached_property
    def has_flow(self) -> bool:
        return any(arc.flow is not None for arc in self.arcs)

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain rows cross to a worker process several times faster than objects do.
        nodes = list(map(attrgetter(*Node.__slots__), self.nodes))
        arcs = list(map(attrgetter(*Arc.__slots__), self.arcs))
        rest = self.name, self.surplus, self.attributes, self.file_attributes
        return _from_rows, (nodes, arcs, *rest)


def _from_rows(nodes: list[Any], arcs: list[Any], *rest: Any) -> Network:
    return Network((Node(*row) for row in nodes), (Arc(*row) for row in arcs), *rest)
