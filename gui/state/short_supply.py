"""Ships what there is where demand exceeds supply, by making up a price for the shortfall."""

from collections import defaultdict
from dataclasses import replace

from core.model.amounts import Amount, common_denominator, exact_text, magnitude
from core.model.network import Network
from gui.state.balances import Product, balances_of
from gui.state.document import Document, Edit

MADE_UP_PRICE = "made_up_shortfall_cost"  # in the display, so that figures can leave it out


def short_products(document: Document) -> set[Product]:
    """Returns the products whose supply does not cover the demand that must be met."""
    totals = document.totals
    short = {product for product in (None, *document.products) if totals.spare(product) < 0}
    optional: dict[Product, Amount] = defaultdict(int)
    for node in document.nodes if short else ():
        if node and node.shortfall_cost is not None:
            for product, amount in balances_of(node):
                optional[product] += max(amount, 0)
    return {product for product in short if totals.spare(product) + optional[product] < 0}


def ship_what_there_is(document: Document) -> Edit:
    """Gives a shortfall cost to each sink that has none and needs a product that is short."""
    header, short = document.header, short_products(document)
    price = _prohibitive_price(document.snapshot().without_orders)
    edit = Edit("Ship what there is")
    for slot, node in enumerate(document.nodes):
        if node and node.shortfall_cost is None and any(node.demand_for(p) > 0 for p in short):
            edit.nodes[slot] = replace(node, shortfall_cost=price)
    has_spare = any(document.totals.spare(product) > 0 for product in (None, *document.products))
    display = {**header.display, MADE_UP_PRICE: exact_text(price)}
    header = replace(header, display=display, surplus=header.surplus or has_spare)
    return replace(edit, header=header)


def _prohibitive_price(network: Network) -> int:
    """Returns a power of ten above what shipping one more unit can add to the cost.

    That unit may displace others, along a way that enters each node at most once, and the least
    amount that can be left may have to bear every fixed cost.
    """
    rates = (max(map(magnitude, (arc.cost, *arc.costs.values()))) for arc in network.arcs)
    most = sum(sorted(rates, reverse=True)[: len(network.nodes)])
    most += sum(magnitude(node.cost) for node in network.nodes)
    fixed = sum(item.fixed_cost or 0 for item in network.items)
    most += fixed * common_denominator(network.balances.values())
    return int(10 ** len(str(int(most))))


def made_up_price(network: Network) -> Amount | None:
    """Returns the shortfall cost if it is made up, and no sink has been given another since."""
    saved = network.display.get(MADE_UP_PRICE)
    prices = {node.shortfall_cost for node in network.nodes} - {None} if saved else set()
    price = prices.pop() if len(prices) == 1 else None
    return price if price is not None and exact_text(price) == saved else None


def clear_needless_prices(document: Document) -> Edit:
    """Removes the shortfall cost from each node that needs nothing. The edit may be empty."""
    edit = Edit("Remove shortfall costs")
    for slot, node in enumerate(document.nodes):
        if node and node.shortfall_cost is not None and all(x < 0 for _, x in balances_of(node)):
            edit.nodes[slot] = replace(node, shortfall_cost=None)
    return edit
