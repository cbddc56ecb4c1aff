"""The names of the columns that hold one product's amounts in Unsplit's own tables."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from core.formats.native.versions import PREFIX, bare
from core.formats.reading.records import Row

_NAME = re.compile(r"(supply|demand|cost) *: *(.+)", re.IGNORECASE | re.DOTALL)


class ProductColumn(NamedTuple):
    """A column of the "supply", the "demand" or the "cost" of a product."""

    role: str
    product: str

    @property
    def name(self) -> str:
        return f"{self.role}: {self.product}"


def product_columns(names: Iterable[str], roles: tuple[str, ...]) -> dict[str, ProductColumn]:
    """The columns, among those of these names, that have one of the roles for a product."""
    found = filter(None, map(_NAME.fullmatch, names))
    return {
        one[0]: ProductColumn(one[1].lower(), one[2]) for one in found if one[1].lower() in roles
    }


def looks_like_one(name: object) -> bool:
    """Whether a name is that of a product's column, with or without `original_` before it."""
    return isinstance(name, str) and ":" in name and bool(_NAME.fullmatch(str(bare(name))))


def set_aside_lookalikes(row: Row) -> Row:
    """Prefixes the attributes that would pass for a product's column."""
    return {f"{PREFIX}{name}" if looks_like_one(name) else name: v for name, v in row.items()}


def put_back_lookalikes(row: Row) -> Row:
    """Undoes `set_aside_lookalikes`."""
    return {
        name.removeprefix(PREFIX) if looks_like_one(name) else name: v for name, v in row.items()
    }
