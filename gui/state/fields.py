"""The editable values of nodes and arcs, as text. Every editor in the window goes through these."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from PySide6.QtCore import QLocale

from core.formats.tables.tabular import cell_text
from core.layout.mapping import LIMITS, Axis, degrees, key_of, place_on_map
from core.model.amounts import Amount, capped, full_text, quoted
from core.model.errors import InputError
from core.model.fields import ARC_AMOUNTS, NODE_AMOUNTS, UPGRADE_COST, AmountField
from core.model.items import Node
from core.model.typed_numbers import UNLIMITED_WORDS, parse_number, parse_shown


@dataclass(frozen=True)
class Field:
    """One editable value of a node or an arc, with how to show it and how to parse it."""

    title: str
    on_nodes: bool
    value: Callable[[Any], Any]  # for sorting; None is "not set"
    edited: Callable[[Any, str], Any]  # the item with a typed value; raises InputError
    hint: str
    when_unset: str = ""

    def text(self, item: Any) -> str:
        """Returns the value with every digit, so that committing it unchanged alters nothing."""
        value = self.value(item)
        return full_text(value) if isinstance(value, int | Fraction) else self.plain_text(item)

    def plain_text(self, item: Any) -> str:
        """Returns the value in a form that a spreadsheet can read."""
        value = self.value(item)
        return "" if value == math.inf else cell_text(value)


def typed_number(text: str) -> Amount:
    """Reads what a person typed. Where decimals follow a comma, 1,500 is refused as ambiguous."""
    return parse_shown(text, None if QLocale().decimalPoint() == "," else ".")


def _typed_limit(text: str) -> Amount | None:
    word = text.strip().lower()
    if word == "closed":
        return 0
    return None if word in UNLIMITED_WORDS else typed_number(text)


def _not_negative(amount: Amount | None, text: str) -> Amount | None:
    if amount is not None and amount < 0:
        raise InputError(f"{quoted(text.strip())} is negative")
    return amount


def _optional(text: str) -> Amount | None:
    return _not_negative(typed_number(text), text) if text.strip() else None


def _with_balance(node: Node, text: str, sign: int) -> Node:
    amount = _optional(text) or 0
    # Clearing a sink's supply must not clear its demand.
    return replace(node, demand=sign * amount) if amount or sign * node.demand > 0 else node


def _named(node: Node, text: str) -> Node:
    return node if text == node.name else replace(node, label=text.strip() or None)


NAME = Field("Name", True, lambda node: node.name, _named, "The name shown on the drawing")
SUPPLY = Field(
    "Supply",
    True,
    lambda node: -node.demand if node.demand < 0 else None,
    lambda node, text: _with_balance(node, text, -1),
    "How much this node sends",
)
DEMAND = Field(
    "Demand",
    True,
    lambda node: node.demand if node.demand > 0 else None,
    lambda node, text: _with_balance(node, text, 1),
    "How much this node receives",
)
X = Field(
    "X",
    True,
    lambda node: node.x,
    lambda node, text: replace(node, x=float(typed_number(text))),
    "Position from left to right",
)
Y = Field(
    "Y",
    True,
    lambda node: node.y,
    lambda node, text: replace(node, y=float(typed_number(text))),
    "Position from top to bottom",
)


def _degrees(axis: Axis) -> Field:
    def edited(node: Node, text: str) -> Node:
        """Sets the coordinate, and moves the node to its place on the map if it has both."""
        key = key_of(node, axis)
        attributes = {name: value for name, value in node.attributes.items() if name != key}
        if text.strip():
            attributes[key] = capped(parse_number(text, "," if "," in text else "."))
            if abs(attributes[key]) > LIMITS[axis]:
                raise InputError(f"{quoted(text.strip())} is beyond ±{LIMITS[axis]} degrees")
        node = replace(node, attributes=attributes)
        x, y = place_on_map(node) or (node.x, node.y)
        return replace(node, x=x, y=y)

    hint = f"In degrees; {'west' if axis == 'longitude' else 'south'} is negative"
    return Field(axis.capitalize(), True, lambda node: degrees(node, axis), edited, hint)


DEGREES = (_degrees("longitude"), _degrees("latitude"))


def _typed_amount(declared: AmountField, on_nodes: bool) -> Field:
    def value(item: Any) -> Any:
        amount = getattr(item, declared.name)
        return math.inf if amount is None and declared.is_limit else amount

    def edited(item: Any, text: str) -> Any:
        amount = declared.default
        if text.strip():
            amount = _typed_limit(text) if declared.is_limit else typed_number(text)
        if not declared.signed:
            _not_negative(amount, text)
        return replace(item, **{declared.name: amount})

    unset = "unlimited" if declared.is_limit else ""
    return Field(declared.title, on_nodes, value, edited, declared.hint, unset)


_ON_ARCS = {declared.name: _typed_amount(declared, on_nodes=False) for declared in ARC_AMOUNTS}
CAPACITY, FLOW = _ON_ARCS["capacity"], _ON_ARCS["flow"]
NODE_FIELDS = (NAME, SUPPLY, DEMAND, *(_typed_amount(d, on_nodes=True) for d in NODE_AMOUNTS))
ARC_FIELDS = tuple(_ON_ARCS.values())
SELDOM_SET = UPGRADE_COST.title  # the editor on the drawing leaves it to the Inspector
