"""Puts the balance of supply and demand into words."""

from core.model.amounts import Amount, magnitude, short_text
from core.model.wording import counted, shortened
from gui.state.document import Document

_LONGEST_NAME = 20


def spare_text(spare: Amount) -> str:
    """Says how a supply that exceeds its demand by so much compares with it."""
    if not spare:
        return "balanced"
    return f"{short_text(magnitude(spare))} {'to spare' if spare > 0 else 'short'}"


def balance_text(document: Document) -> str:
    """Returns the totals of the plain demand, the products and the orders, where there are any."""
    totals, orders, parts = document.totals, document.orders, []
    if totals.has_amounts(None) or not (document.products or orders.count):
        supply, demand = short_text(totals.supply[None]), short_text(totals.demand[None])
        parts.append(f"Supply {supply}, demand {demand}: {spare_text(totals.spare(None))}")
    if document.products:
        parts.append(_products_text(document))
    if orders.count:
        parts.append(f"{counted(orders.count, 'order')}, {short_text(orders.total)} in all")
    return "; ".join(parts)


def _products_text(document: Document) -> str:
    """Names the first product that does not balance, since each must do so alone."""
    totals, count = document.totals, counted(len(document.products), "product")
    if not (uneven := [name for name in document.products if totals.spare(name)]):
        return f"{count}: balanced"
    first = f"{shortened(uneven[0], _LONGEST_NAME)} {spare_text(totals.spare(uneven[0]))}"
    return f"{count}: {first}" + (f", and {len(uneven) - 1} more uneven" if uneven[1:] else "")
