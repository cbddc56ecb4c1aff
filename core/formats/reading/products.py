"""Reads a node's demands and an arc's costs by product."""

from collections.abc import Mapping
from typing import Any

from core.formats import exact_json
from core.formats.files import errors_at
from core.formats.reading.limits import require_at_most
from core.formats.reading.records import Row
from core.formats.reading.values import Reading
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.fields import Field
from core.model.network import MAX_PRODUCTS


def by_product(row: Row, field: Field, reading: Reading) -> Mapping[str, Any] | None:
    """Takes the field's amounts by product out of a row, if the file's version has them.

    They are an object, or JSON text in a format that has no objects.
    """
    if field.since > reading.records.version or (entry := row.pop(field.key, None)) is None:
        return None
    with errors_at(field.key):
        amounts = exact_json.unpacked(entry, "{")
        if not isinstance(amounts, Mapping):
            raise InputError(
                f'{quoted(amounts)} is not an object of amounts by product, such as {{"Sand": 5}}'
            )
    reading.products.update(amounts)
    require_at_most(len(reading.products), MAX_PRODUCTS, "products")
    return amounts
