"""Converts dataclasses to and from JSON values, guided by their fields and type annotations."""

import dataclasses
import types
import typing
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from core.formats.files import errors_at
from core.model.amounts import Amount, quoted, to_amount
from core.model.errors import InputError

# A result's amounts are sums and ratios of the network's, so they can be much longer.
_MAX_DIGITS = 4000
_ONLY_WHERE_SET = ("product", "order", "tolls", "arc", "node")


def plain(value: Any) -> Any:
    """Converts a dataclass to a dict, and a tuple of them to a list, recursively."""
    if value is None or type(value) in (str, int):
        return value
    if dataclasses.is_dataclass(value):
        entries = ((f.name, getattr(value, f.name)) for f in dataclasses.fields(value))
        return {
            name: plain(entry)
            for name, entry in entries
            if entry is not None or name not in _ONLY_WHERE_SET
        }
    if isinstance(value, tuple) and value and dataclasses.is_dataclass(value[0]):
        return [plain(item) for item in value]
    return value


def without(value: Any, keys: tuple[str, ...]) -> Any:
    """Copies a JSON value, leaving these keys out of every object in it."""
    if isinstance(value, list):
        return [without(item, keys) for item in value]
    if isinstance(value, dict):
        return {key: without(item, keys) for key, item in value.items() if key not in keys}
    return value


_hints = cache(typing.get_type_hints)


def typed(value: Any, kind: Any, place: str) -> Any:
    """Converts a JSON value to the annotated type `kind`, or raises `InputError` naming `place`."""
    if type(value) in _kept_as_they_are(kind):  # a plan may have a million such values
        return value
    options = () if typing.get_origin(kind) is typing.Literal else typing.get_args(kind)
    if typing.get_origin(kind) is tuple:
        if not isinstance(value, list | tuple):  # a networkx graph may hold tuples
            raise InputError(f"{place}: a list is expected")
        return tuple(typed(item, options[0], f"{place}[{n}]") for n, item in enumerate(value))
    if value is None and type(None) in options:
        return None
    if tuples := [option for option in options if typing.get_origin(option) is tuple]:
        return typed(value, tuples[0], place)
    if set(options) >= set(typing.get_args(Amount)):
        with errors_at(place):
            return to_amount(value, _MAX_DIGITS)
    for option in options or (kind,):
        if dataclasses.is_dataclass(option) and isinstance(value, dict):
            return _record(value, option, place)
        # Any word passes for a term: a result may come from another program's method.
        if type(value) is (str if typing.get_origin(option) is typing.Literal else option):
            return value
        if option is float and type(value) in (int, Decimal):
            return float(Decimal(value))
    raise InputError(f"{place}: {quoted(value)} is not the kind of value expected")


@cache
def _kept_as_they_are(kind: Any) -> frozenset[type]:
    """The types of the JSON values that need neither a check nor a conversion to be a `kind`."""
    options = set(typing.get_args(kind) if isinstance(kind, types.UnionType) else [kind])
    return frozenset(() if Fraction in options else options & {str, int, bool})


def _record(data: dict[str, Any], kind: Any, place: str) -> Any:
    """Builds the dataclass `kind` from a JSON object. Unknown keys are ignored."""
    values = {}
    for field in dataclasses.fields(kind):
        inner = f"{place}.{field.name}".lstrip(".")
        if field.name in data:
            values[field.name] = typed(data[field.name], _hints(kind)[field.name], inner)
        elif field.default is dataclasses.MISSING:
            raise InputError(f"{inner} is missing")
    with errors_at(place):
        return kind(**values)
