"""Results as JSON."""

import dataclasses
from typing import Any

from core.formats import exact_json
from core.formats.files import FilePath, errors_at, read_bytes
from core.formats.reading.text import decode
from core.formats.typed_json import plain, typed
from core.model.amounts import Amount
from core.model.errors import InputError
from core.model.outages import Outages
from core.model.results import Result, Routing, Terms
from core.model.tasks import task_named


def write(result: Result | Outages) -> str:
    return exact_json.document(to_entries(result))


def to_entries(result: Result | Outages) -> dict[str, Any]:
    entries = {"task": result.task, **plain(result)}
    for field in dataclasses.fields(Terms):  # they go after the paths and the figures
        entries[field.name] = entries.pop(field.name)
    entries["seconds"] = round(result.seconds, 4)
    if isinstance(result, Routing):
        pairs = zip(entries.pop("loads"), entries.pop("fractional"))
        entries["arcs"] = [{"load": load, "fractional": x} for load, x in pairs]
    return entries


def load(path: FilePath) -> Result | Outages:
    with errors_at(path):
        return read(decode(read_bytes(path)))


def read(text: str) -> Result | Outages:
    data = exact_json.parse(text)
    if isinstance(data, dict) and data.get("task") == Outages.task:
        study: Outages = typed(data, Outages, "")
        return study
    return from_entries(data)


def from_entries(data: Any) -> Result:
    if not isinstance(data, dict) or "task" not in data:
        raise InputError('this is not a result: it names no "task"')
    kind = task_named(data["task"]).result
    if kind is Routing:
        rows = typed(data.get("arcs"), tuple[_ArcRow, ...], "arcs")
        data = {**data, "loads": [row.load for row in rows]}
        data["fractional"] = [row.fractional for row in rows]
    result: Result = typed(data, kind, "")
    return result


@dataclasses.dataclass
class _ArcRow:
    load: Amount
    fractional: Amount
