"""The edits that add, rename and remove products."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from core.formats.files import errors_at
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.network import require_within_limits
from core.model.wording import listed
from gui.state.balances import SAVED_PRODUCTS, products_of
from gui.state.cells import NEW, Row
from gui.state.document import Document, Edit
from gui.state.product_names import renamed_among, renamed_in

PRODUCT = "Product"


def product_edit(document: Document, rows: Sequence[Row]) -> Edit:
    """Returns the edit for these rows of the Products table, or raises `InputError`.

    A row's key is the index of its product.
    """
    before, names = document.products, list(document.products)
    require_within_limits(products=len(names) + sum(key == NEW for key, _ in rows))
    for number, (key, texts) in enumerate(rows, 1):
        if PRODUCT not in texts or (key != NEW and texts[PRODUCT] == before[key]):
            continue
        name = texts[PRODUCT].strip()
        with errors_at(f"Row {number}, {PRODUCT}"):
            _require_new(
                name, (o for own in (before, names) for n, o in enumerate(own) if n != key)
            )
        if key == NEW:
            names.append(name)
        else:
            names[key] = name
    renames = {old: new for old, new in zip(before, names) if old != new}
    edit = _with_products(document, "Rename product" if renames else "Add product", names, renames)
    return replace(edit, renamed_products=renames)


def _require_new(name: str, others: Iterable[str]) -> None:
    if not name:
        raise InputError("a product needs a name")
    if name.casefold() in map(str.casefold, others):
        raise InputError(f"there is a product named {quoted(name)} already")


def remove(document: Document, products: Collection[str]) -> Edit:
    """Removes products with their supplies, demands, costs and pins."""
    names = [name for name in document.products if name not in products]
    edit = _with_products(document, "Remove product", names, dict.fromkeys(products))
    if not edit.nodes and not edit.arcs:
        return edit
    gone = listed(list(products), most=3)
    return replace(edit, warning=f"The supplies, demands and costs of {gone} are gone too.")


def _with_products(
    document: Document, name: str, products: list[str], renames: Mapping[str, str | None]
) -> Edit:
    """Returns the edit that lists these products, and renames or drops others in every item."""
    display = {**document.header.display, SAVED_PRODUCTS: products}
    if not products:
        del display[SAVED_PRODUCTS]
    pins = renamed_among(document.header.pins, renames)
    edit = Edit(name, header=replace(document.header, display=display, pins=pins))
    for slot, node in enumerate(document.nodes if renames else ()):
        if any(product in renames for product in products_of(node)):
            edit.nodes[slot] = renamed_in(node, renames)
    for slot, arc in enumerate(document.arcs if renames else ()):
        if any(product in renames for product in products_of(arc)):
            edit.arcs[slot] = renamed_in(arc, renames)
    return edit
