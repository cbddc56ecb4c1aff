"""What nodes supply and demand over all products, one by one and in total."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from core.model.amounts import Amount
from core.model.items import Arc, Node

Product = str | None  # None is the product with no name
SAVED_PRODUCTS = "products"  # in the display: the names in order, even of those without values


def balances_of(node: Node) -> list[tuple[Product, Amount]]:
    """Returns the node's demand for each product, negative for a supply, leaving out zeros."""
    amounts = [(None, node.demand), *node.demands.items()]
    return [(product, amount) for product, amount in amounts if amount]


def supply_and_demand(node: Node) -> tuple[Amount, Amount]:
    """Returns what the node sends and what it receives, summed over all products."""
    if not node.demands:
        return max(-node.demand, 0), max(node.demand, 0)
    amounts = [amount for _, amount in balances_of(node)]
    return -sum(x for x in amounts if x < 0), sum(x for x in amounts if x > 0)


def leading_amount(node: Node) -> Amount:
    """Returns the larger of the node's demand and its negated supply, which decides its shape."""
    if not node.demands:
        return node.demand
    supply, demand = supply_and_demand(node)
    return demand if demand > supply else -supply


def products_of(item: Node | Arc | None) -> Iterable[str]:
    """Returns the names of the products for which a node or an arc has a value."""
    return () if item is None else item.demands if isinstance(item, Node) else item.costs


class Totals:
    """The supply and the demand of each product, kept up to date item by item."""

    def __init__(self) -> None:
        self.supply: dict[Product, Amount] = defaultdict(int)
        self.demand: dict[Product, Amount] = defaultdict(int)
        self.mentions: Counter[str] = Counter()  # how many nodes and arcs name each product
        self.source_count = self.terminal_count = 0  # a node counts once for each product

    def count(self, item: Node | Arc, sign: int) -> None:
        """Adds an item to the totals, or takes it out if `sign` is -1."""
        for name in products_of(item):
            self.mentions[name] += sign
        for product, amount in balances_of(item) if isinstance(item, Node) else ():
            self.terminal_count += sign
            if amount < 0:
                self.source_count += sign
                self.supply[product] -= sign * amount
            else:
                self.demand[product] += sign * amount

    def spare(self, product: Product) -> Amount:
        """Returns by how much a product's supply exceeds its demand."""
        return self.supply[product] - self.demand[product]

    def has_amounts(self, product: Product) -> bool:
        return bool(self.supply[product] or self.demand[product])
