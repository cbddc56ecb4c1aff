"""Results as JSON. The dataclasses' own fields and types drive both directions."""

import dataclasses
import typing
from decimal import Decimal
from functools import cache
from typing import Any

from core.formats import exact_json
from core.formats.files import FilePath, errors_at, read_bytes
from core.formats.reading.text import decode
from core.model.amounts import Amount, quoted, to_amount
from core.model.errors import InputError
from core.model.results import Result, Routing
from core.model.tasks import task_named

# A result's amounts are sums and ratios of the network's, so they can be much longer.
_MAX_DIGITS = 4000


def write(result: Result) -> str:
    entries = {"task": result.task, **_plain(result)}
    entries["seconds"] = round(result.seconds, 4)
    if isinstance(result, Routing):
        pairs = zip(entries.pop("loads"), entries.pop("fractional"))
        entries["arcs"] = [{"load": load, "fractional": x} for load, x in pairs]
    return exact_json.document(entries)


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        return {f.name: _plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if isinstance(value, tuple) and value and dataclasses.is_dataclass(value[0]):
        return [_plain(item) for item in value]
    return value


def load(path: FilePath) -> Result:
    with errors_at(path):
        return read(decode(read_bytes(path)))


def read(text: str) -> Result:
    data = exact_json.parse(text)
    if not isinstance(data, dict) or "task" not in data:
        raise InputError('this is not a result: it names no "task"')
    kind = task_named(data["task"]).result
    if kind is Routing:
        rows = _typed(data.get("arcs"), tuple[_ArcRow, ...], "arcs")
        data["loads"] = [row.load for row in rows]
        data["fractional"] = [row.fractional for row in rows]
    result: Result = _typed(data, kind, "")
    return result


@dataclasses.dataclass
class _ArcRow:
    load: Amount
    fractional: Amount


_hints = cache(typing.get_type_hints)


def _typed(value: Any, kind: Any, place: str) -> Any:
    """`value` as the annotated type `kind`, or an error that names its place."""
    options = () if typing.get_origin(kind) is typing.Literal else typing.get_args(kind)
    if typing.get_origin(kind) is tuple:
        if not isinstance(value, list):
            raise InputError(f"{place}: a list is expected")
        return tuple(_typed(item, options[0], f"{place}[{n}]") for n, item in enumerate(value))
    if value is None and type(None) in options:
        return None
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


def _record(data: dict[str, Any], kind: Any, place: str) -> Any:
    values = {}
    for field in dataclasses.fields(kind):
        inner = f"{place}.{field.name}".lstrip(".")
        if field.name in data:
            values[field.name] = _typed(data[field.name], _hints(kind)[field.name], inner)
        elif field.default is dataclasses.MISSING:
            raise InputError(f"{inner} is missing")
    return kind(**values)
