"""The nodes and arcs of a network."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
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
