"""Reads a node's demands and an arc's costs by product."""

from collections.abc import Mapping
from typing import Any

from core.formats import exact_json
from core.formats.files import errors_at
from core.formats.reading.cells import is_nothing
from core.formats.reading.limits import require_at_most
from core.formats.reading.product_columns import put_back_lookalikes
from core.formats.reading.records import Row
from core.formats.reading.roles import ColumnMapping
from core.formats.reading.values import Reading, Values
from core.model.amounts import Amount, full_text, quoted
from core.model.errors import InputError
from core.model.fields import Field
from core.model.network import MAX_PRODUCTS


def take_amounts(
    row: Row, field: Field, mapping: ColumnMapping, values: Values, reading: Reading
) -> tuple[Mapping[str, Any] | None, Row]:
    """Returns a row's amounts by product, if the file's version has them, and the rest of it."""
    if field.since > reading.records.version:
        return None, row
    amounts = _in_one_entry(row, field)
    reading.products.update(amounts)
    require_at_most(len(reading.products), MAX_PRODUCTS, "products")
    if not reading.records.typed_by_people:
        return amounts, row
    amounts = {**amounts, **_in_columns(row, mapping, values, reading)}
    return amounts, put_back_lookalikes(row)


def _in_one_entry(row: Row, field: Field) -> Mapping[str, Any]:
    """Takes out the amounts that are an object, or JSON text in a format that has no objects."""
    if (entry := row.pop(field.key, None)) is None:
        return {}
    with errors_at(field.key):
        amounts = exact_json.unpacked(entry, "{")
        if not isinstance(amounts, Mapping):
            raise InputError(
                f'{quoted(amounts)} is not an object of amounts by product, such as {{"Sand": 5}}'
            )
    return amounts


def _in_columns(
    row: Row, mapping: ColumnMapping, values: Values, reading: Reading
) -> dict[str, Amount]:
    """Takes out the amounts that have a column for each product. A supply counts as negative."""
    amounts: dict[str, Amount] = {}
    for name in [name for name in row if name in mapping.by_product]:
        role, product = mapping.by_product[name]
        amount = None if is_nothing(row[name]) else values.amount(row, role, name)
        row.pop(name, None)
        if amount is None:
            continue
        if amount < 0 and role != "cost":
            raise InputError(f"{name}: {quoted(full_text(amount))} is negative")
        reading.events["netted"] += bool(amount and amounts.get(product))
        amounts[product] = amounts.get(product, 0) + (-amount if role == "supply" else amount)
    return amounts
