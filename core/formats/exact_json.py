"""Reads and writes JSON without losing a digit of any number."""

import json
import math
import numbers
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from core.formats.reading.limits import (
    MAX_ITEMS,
    MAX_NESTING,
    MAX_VALUES,
    require_at_most,
    too_deep,
)
from core.model.amounts import json_number, quoted
from core.model.errors import InputError

_STRING = json.JSONEncoder(ensure_ascii=False).encode
_FLOAT_DIGITS = 15  # a float keeps this many digits of any decimal
_MOST_INT_DIGITS = 4000  # below Python's own limit for parsing an int


def _decimal(text: str) -> float | Decimal:
    """Parses a JSON decimal as a float if that keeps every digit, and otherwise as a Decimal."""
    if len(text) <= _FLOAT_DIGITS and "e" not in text and "E" not in text:
        return float(text)
    try:
        exact = Decimal(text)
    except InvalidOperation:
        raise InputError(f"the exponent of {quoted(text)} is too large") from None
    return float(text) if Decimal(repr(float(text))) == exact else exact


def _integer(text: str) -> int | Decimal:
    # Python refuses very long ints without a place; as a Decimal it is refused with its item.
    return int(text) if len(text) <= _MOST_INT_DIGITS else Decimal(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Builds a JSON object, and refuses a key that is repeated with a different value."""
    made = dict(pairs)
    if len(made) < len(pairs):
        seen: dict[str, Any] = {}
        for key, value in pairs:
            if seen.setdefault(key, value) != value:
                raise InputError(
                    f"the object that starts with {quoted(pairs[0][0])}: {quoted(pairs[0][1])} "
                    f"gives {quoted(key)} twice, with different values"
                )
    return made


def parse(text: str) -> Any:
    """Parses JSON within the size limits. Raises `InputError`, with the place of a syntax error."""
    require_at_most(text.count("{") + text.count("["), 4 * MAX_ITEMS, "objects and lists")
    require_at_most(text.count(","), MAX_VALUES, "values")
    try:
        return json.loads(text, parse_float=_decimal, parse_int=_integer, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        cause = "the file ends too early" if error.pos >= len(text.rstrip()) else error.msg
        cause = cause.removesuffix(" at").removesuffix(" starting")
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON "
            f"({cause[0].lower()}{cause[1:]})"
        ) from None
    except RecursionError:
        raise too_deep() from None


def unpacked(value: Any, bracket: str) -> Any:
    """Parses a value if it is JSON text that opens with `bracket`, and else returns it as it is."""
    if not isinstance(value, str) or not value.lstrip().startswith(bracket):
        return value
    require_shallow(parsed := parse(value))
    return parsed


def require_shallow(value: Any) -> None:
    """Raises `InputError` if lists and objects are nested more than `MAX_NESTING` deep."""
    level = [value]
    for _ in range(MAX_NESTING + 1):
        inside = (
            item.values() if type(item) is dict else item
            for item in level
            if type(item) in (dict, list)
        )
        if not (level := [v for values in inside for v in values if type(v) in (dict, list)]):
            return
    raise too_deep()


def spell(value: Any) -> str:
    """Serialises a value as one line of JSON. NaN and infinity, which JSON lacks, become null."""
    if isinstance(value, str):
        return _STRING(value)
    if type(value) is int:
        return str(value)
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_STRING(str(k))}: {spell(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple | set | frozenset):
        return "[" + ", ".join(map(spell, value)) + "]"
    if isinstance(value, Fraction):
        return spell(json_number(value))
    if isinstance(value, Decimal):
        return str(value) if value.is_finite() else "null"
    if hasattr(value, "tolist"):
        return spell(value.tolist())
    if isinstance(value, numbers.Real):
        return repr(float(value)) if math.isfinite(value) else "null"
    return _STRING(str(value))


def document(entries: Mapping[str, Any]) -> str:
    """Serialises a whole file, with a line for each object in a list, to suit editors and diffs."""
    return _spread(entries, "") + "\n"


def _spread(entries: Mapping[str, Any], indent: str) -> str:
    lines = []
    for key, value in entries.items():
        if _lists_objects(value):
            items = ",\n".join(f"{indent}  {spell(item)}" for item in value)
            text = f"[\n{items}\n{indent} ]"
        elif _holds_such_a_list(value):
            text = _spread(value, f"{indent} ")
        else:
            text = spell(value)
        lines.append(f"{indent} {_STRING(str(key))}: {text}")
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _lists_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], Mapping)


def _holds_such_a_list(value: Any) -> bool:
    inside = value.values() if isinstance(value, Mapping) else ()
    return any(_lists_objects(item) or _holds_such_a_list(item) for item in inside)


def encode(text: str) -> bytes:
    """Encodes as UTF-8. A lone surrogate, which JSON allows, is written as its escape."""
    return text.encode("utf-8", "backslashreplace")
