"""The editable values of nodes, arcs and orders, as text. Every editor goes through these."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from PySide6.QtCore import QLocale

from core.formats.tables.tabular import cell_text
from core.layout.mapping import LIMITS, Axis, degrees, key_of, place_on_map
from core.model.amounts import Amount, capped, full_text, quoted
from core.model.errors import InputError
from core.model.fields import ARC_AMOUNTS, NODE_AMOUNTS, UPGRADE_COST, AmountField
from core.model.items import Arc, Node, Order
from core.model.typed_numbers import UNLIMITED_WORDS, parse_number, parse_shown
from core.reports.lines import cost_text
from gui.state.balances import Product
from gui.state.document import Kind

EXTRAS_SINCE = 3  # what this version of the file or a later one added stays out of the way
_PART_OF_A_NUMBER = re.compile(r"[\d.,/+\-≈eEkKmMgGtT]+")


@dataclass(frozen=True)
class Field:
    """One editable value of a node, an arc or an order, with how to show it and how to parse it."""

    title: str
    kind: Kind
    value: Callable[[Any], Any]  # for sorting; None is "not set"
    edited: Callable[[Any, str], Any]  # the item with a typed value; raises InputError
    hint: str
    when_unset: str = ""
    extra: AmountField | None = None  # its declaration, if it shows only once used or asked for
    is_cost: bool = False  # then it is shown with the currency

    def text(self, item: Any, currency: str = "") -> str:
        """Returns the value with every digit, so that committing it unchanged alters nothing."""
        if not isinstance(value := self.value(item), int | Fraction):
            return self.plain_text(item)
        return cost_text(value, currency if self.is_cost else "", full_text)

    def typed(self, item: Any, text: str, currency: str) -> Any:
        """Returns the item with a typed value, which may have the currency if it is a cost."""
        return self.edited(item, without_currency(text, currency) if self.is_cost else text)

    def plain_text(self, item: Any) -> str:
        """Returns the value in a form that a spreadsheet can read."""
        value = self.value(item)
        return "" if value == math.inf else cell_text(value)


def typed_number(text: str) -> Amount:
    """Reads what a person typed. Where decimals follow a comma, 1,500 is refused as ambiguous."""
    return parse_shown(text, None if QLocale().decimalPoint() == "," else ".")


def without_currency(text: str, currency: str) -> str:
    """Takes the currency off a typed cost, whether it stands before or after the number."""
    text, currency = text.strip(), currency.strip()
    if not currency or text.casefold() == currency.casefold():
        return text
    sign = re.escape(currency)
    # A currency such as "M" or "000" could be part of the number, unless a space sets it apart.
    gap = r"\s+" if _PART_OF_A_NUMBER.fullmatch(currency) else r"\s*"
    around = rf"^([≈+\-−]*){sign}{gap}|{gap}{sign}$"
    return re.sub(around, r"\1", text, count=1, flags=re.IGNORECASE)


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


def _with_balance(node: Node, product: Product, text: str, sign: int) -> Node:
    amount = _optional(text) or 0
    if not amount and sign * node.demand_for(product) <= 0:
        return node  # clearing a sink's supply must not clear its demand
    if product is None:
        return replace(node, demand=sign * amount)
    return replace(node, demands=_with_value(node.demands, product, sign * amount or None))


def _with_value(
    values: Mapping[str, Amount], product: str, value: Amount | None
) -> dict[str, Amount]:
    if value is None:
        return {name: own for name, own in values.items() if name != product}
    return {**values, product: value}


def _balance(product: Product, sign: int) -> Field:
    title, verb = ("Supply", "sends") if sign < 0 else ("Demand", "receives")
    return Field(
        title if product is None else f"{title}: {product}",
        "node",
        lambda node: max(sign * node.demand_for(product), 0) or None,
        lambda node, text: _with_balance(node, product, text, sign),
        f"How much {f'{product} ' if product else ''}this node {verb}",
    )


def _cost(product: str) -> Field:
    def edited(arc: Arc, text: str) -> Arc:
        cost = typed_number(text) if text.strip() else None
        return replace(arc, costs=_with_value(arc.costs, product, cost))

    hint = f"The cost of each unit of {product}. If empty, the arc's own cost counts"
    title = f"Cost: {product}"
    return Field(title, "arc", lambda arc: arc.costs.get(product), edited, hint, is_cost=True)


def _named(node: Node, text: str) -> Node:
    return node if text == node.name else replace(node, label=text.strip() or None)


NAME = Field("Name", "node", lambda node: node.name, _named, "The name shown on the drawing")
SUPPLY, DEMAND = _balance(None, -1), _balance(None, 1)
X = Field(
    "X",
    "node",
    lambda node: node.x,
    lambda node, text: replace(node, x=float(typed_number(text))),
    "Position from left to right",
)
Y = Field(
    "Y",
    "node",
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
    return Field(axis.capitalize(), "node", lambda node: degrees(node, axis), edited, hint)


DEGREES = (_degrees("longitude"), _degrees("latitude"))


def _typed_amount(declared: AmountField, kind: Kind) -> Field:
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
    extra = declared if declared.since >= EXTRAS_SINCE else None
    is_cost = declared.name.endswith("cost")
    return Field(declared.title, kind, value, edited, declared.hint, unset, extra, is_cost)


_ON_ARCS = {declared.name: _typed_amount(declared, "arc") for declared in ARC_AMOUNTS}
CAPACITY, FLOW = _ON_ARCS["capacity"], _ON_ARCS["flow"]
_AT_NODES = {declared.name: _typed_amount(declared, "node") for declared in NODE_AMOUNTS}
SITE_COST = _AT_NODES["fixed_cost"]
NODE_FIELDS = (NAME, SUPPLY, DEMAND, *_AT_NODES.values())
ARC_FIELDS = tuple(_ON_ARCS.values())
SELDOM_SET = UPGRADE_COST.title  # the editor on the drawing leaves it to the Inspector


def order_amount(text: str) -> Amount:
    """Reads the amount of an order, which cannot be left out."""
    if (amount := _optional(text)) is None:
        raise InputError("an order needs an amount")
    return amount


def _order_named(order: Order, text: str) -> Order:
    return order if text == order.name else replace(order, name=text.strip() or None)


ORDER_AMOUNT = Field(
    "Amount",
    "order",
    lambda order: order.amount,
    lambda order, text: replace(order, amount=order_amount(text)),
    "How much goes from the source to the sink, whole on one path",
)
ORDER_NAME = Field("Name", "order", lambda order: order.name, _order_named, "Optional")
ORDER_FIELDS = (ORDER_AMOUNT, ORDER_NAME)


class ProductFields(NamedTuple):
    """The fields that one product adds to every node and every arc."""

    supply: Field
    demand: Field
    cost: Field


@cache
def of_product(product: Product) -> ProductFields:
    if product is None:
        return ProductFields(SUPPLY, DEMAND, _ON_ARCS["cost"])
    return ProductFields(_balance(product, -1), _balance(product, 1), _cost(product))


def with_products(own: Sequence[Field], products: Iterable[str]) -> list[Field]:
    """Returns the fields of nodes or of arcs, with each product's after their plain counterpart."""
    added = [field for name in products for field in of_product(name) if field.kind == own[0].kind]
    place = own.index(DEMAND if own[0].kind == "node" else of_product(None).cost) + 1
    return [*own[:place], *added, *own[place:]]
