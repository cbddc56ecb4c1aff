"""The nodes, arcs, orders and pins of a network."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from core.model.amounts import Amount, AmountLike, quoted, to_amount
from core.model.errors import InputError

NodeId = str | int
# What travels: a product by its name, an order by its position, or None for the plain demand.
Commodity = str | int | None
Terminal = tuple[NodeId, Commodity]  # a node as the source or the sink of one commodity
MAX_COORDINATE = 1e12
_NO_PRODUCTS: Mapping[str, Amount] = {}


def _checked(name: str, value: object, *, signed: bool) -> Amount:
    """Converts a value to an exact amount, or raises an `InputError` that names the field."""
    try:
        amount = to_amount(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if amount < 0 and not signed:
        raise InputError(f"{name}: {quoted(value)} is negative")
    return amount


def _optional(name: str, value: object) -> Amount | None:
    return None if value is None else _checked(name, value, signed=False)


def _limit(value: object) -> Amount | None:
    """Converts a capacity to an exact amount, or to None if it is unlimited."""
    is_infinite = isinstance(value, float) and value == math.inf
    return None if is_infinite else _optional("capacity", value)


def _by_product(name: str, values: object) -> Mapping[str, Amount]:
    """Converts amounts that are given by the names of products."""
    if values is None or values == {}:
        return _NO_PRODUCTS
    if not isinstance(values, Mapping):
        raise InputError(f"{name}: {quoted(values)} is not a set of amounts by product")
    for product in values:
        if not isinstance(product, str) or not product:
            raise InputError(f"{name}: {quoted(product)} is not the name of a product")
    return {
        product: _checked(f"{name} of {quoted(product)}", value, signed=True)
        for product, value in values.items()
    }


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
    """A place. `demand` is negative at a source; `attributes` keeps whatever else a file had.

    `capacity` limits all paths that touch it, those that start or end there too. `demands` holds
    its demand for each named product, and `demand` that for the product with no name.

    `cost` is for each unit that touches the node, and `fixed_cost` is paid once if any does. With a
    `shortfall_cost` the node may get less than it needs, at that price for each unit that it lacks.
    """

    id: NodeId
    demand: Amount
    x: float | None
    y: float | None
    label: str | None
    attributes: Mapping[str, Any] = field(hash=False)
    capacity: Amount | None
    upgrade_cost: Amount | None
    demands: Mapping[str, Amount] = field(hash=False)
    cost: Amount
    fixed_cost: Amount | None
    shortfall_cost: Amount | None
    minimum: Amount | None

    def __init__(
        self,
        id: NodeId,
        demand: AmountLike = 0,
        x: float | None = None,
        y: float | None = None,
        label: str | None = None,
        attributes: Mapping[str, Any] | None = None,
        capacity: AmountLike | None = None,
        upgrade_cost: AmountLike | None = None,
        demands: Mapping[str, AmountLike] | None = None,
        cost: AmountLike = 0,
        fixed_cost: AmountLike | None = None,
        shortfall_cost: AmountLike | None = None,
        minimum: AmountLike | None = None,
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
        put(self, "capacity", _limit(capacity))
        put(self, "upgrade_cost", _optional("upgrade cost", upgrade_cost))
        put(self, "demands", _by_product("demands", demands))
        put(self, "cost", _checked("cost", cost, signed=True))
        put(self, "fixed_cost", _optional("fixed cost", fixed_cost))
        put(self, "shortfall_cost", _optional("shortfall cost", shortfall_cost))
        put(self, "minimum", _optional("minimum", minimum))

    def demand_for(self, product: str | None) -> Amount:
        """Returns the demand for one product, which is negative at a source."""
        return self.demand if product is None else self.demands.get(product, 0)

    @property
    def name(self) -> str:
        return self.label or str(self.id)

    @property
    def full_name(self) -> str:
        """The name with the id in brackets, to tell apart nodes that have the same name."""
        return self.name if self.name == str(self.id) else f"{self.name} ({self.id})"


@dataclass(frozen=True, slots=True, init=False)
class Arc:
    """A one-way link. `capacity` None is unlimited and 0 is closed; `cost` is per unit.

    A load below `minimum` is reported. `upgrade_cost` is per unit of added capacity; None is 1.
    `costs` replaces `cost` for the products that it names. `fixed_cost` is paid once if any path
    uses the arc.
    """

    source: NodeId
    target: NodeId
    capacity: Amount | None
    cost: Amount
    flow: Amount | None
    attributes: Mapping[str, Any] = field(hash=False)
    minimum: Amount | None
    upgrade_cost: Amount | None
    costs: Mapping[str, Amount] = field(hash=False)
    fixed_cost: Amount | None

    def __init__(
        self,
        source: NodeId,
        target: NodeId,
        capacity: AmountLike | None = None,
        cost: AmountLike = 1,
        flow: AmountLike | None = None,
        attributes: Mapping[str, Any] | None = None,
        minimum: AmountLike | None = None,
        upgrade_cost: AmountLike | None = None,
        costs: Mapping[str, AmountLike] | None = None,
        fixed_cost: AmountLike | None = None,
    ) -> None:
        put = object.__setattr__
        put(self, "source", source)
        put(self, "target", target)
        put(self, "capacity", _limit(capacity))
        put(self, "cost", _checked("cost", cost, signed=True))
        put(self, "flow", _optional("flow", flow))
        put(self, "attributes", attributes or {})
        put(self, "minimum", _optional("minimum", minimum))
        put(self, "upgrade_cost", _optional("upgrade cost", upgrade_cost))
        put(self, "costs", _by_product("weights", costs))
        put(self, "fixed_cost", _optional("fixed cost", fixed_cost))

    def cost_for(self, product: str | None) -> Amount:
        """Returns the cost for each unit of one product."""
        return self.cost if product is None else self.costs.get(product, self.cost)


@dataclass(frozen=True, slots=True, init=False)
class Order:
    """An amount that goes whole on one path between two nodes, beside the nodes' demands.

    `arcs` pins its route, as positions in the network's arcs. An amount of 0 needs no path.
    """

    source: NodeId
    sink: NodeId
    amount: Amount
    name: str | None
    arcs: tuple[int, ...] | None
    attributes: Mapping[str, Any] = field(hash=False)

    def __init__(
        self,
        source: NodeId,
        sink: NodeId,
        amount: AmountLike,
        name: str | None = None,
        arcs: Iterable[int] | None = None,
        attributes: Mapping[str, Any] | None = None,
    ) -> None:
        if source == sink:
            raise InputError(f"both its ends are {quoted(source)}")
        put = object.__setattr__
        put(self, "source", source)
        put(self, "sink", sink)
        put(self, "amount", _checked("amount", amount, signed=False))
        put(self, "name", None if name is None else str(name))
        put(self, "arcs", None if arcs is None else tuple(arcs))
        put(self, "attributes", attributes or {})


@dataclass(frozen=True, slots=True)
class Pin:
    """A rule that fixes a source-sink pair's `amount`, the `arcs` of its route, or both.

    An amount of 0 bars the pair. Arcs are positions in the network's arcs, in travel order.
    With a `product`, the pair is one of that product.
    """

    source: NodeId
    sink: NodeId
    amount: Amount | None = None
    arcs: tuple[int, ...] | None = None
    product: str | None = field(default=None, repr=False)  # saved fingerprints hash the repr

    @property
    def pair(self) -> tuple[NodeId, NodeId, Commodity]:
        return self.source, self.sink, self.product

    def __post_init__(self) -> None:
        object.__setattr__(self, "amount", _optional("amount", self.amount))
        object.__setattr__(self, "arcs", None if self.arcs is None else tuple(self.arcs))


def upgrade_cost_of(item: Node | Arc) -> Amount:
    """The cost of adding one unit of capacity, which is 1 unless the item gives it."""
    return 1 if item.upgrade_cost is None else item.upgrade_cost
