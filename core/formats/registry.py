"""Which reader or writer a file gets: by its content, and failing that by its ending."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from core.formats.files import FilePath, errors_at, read_bytes, write_atomically
from core.formats.graphs import json_reader, node_link
from core.formats.losses import losses
from core.formats.reading.columns import header_kind
from core.formats.reading.importing import Opened, interpret
from core.formats.reading.records import Choices, Records
from core.formats.reading.text import decode
from core.formats.tables import writer as network_tables
from core.formats.tables.delimited import Sheet, delimited_sheet, workbook_sheets
from core.formats.tables.tabular import to_delimited, to_workbook
from core.model.bulk import collector_paused
from core.model.errors import InputError
from core.model.network import Network

_HEAD = 200_000  # characters in which a format shows itself
_ZIP = b"PK\x03\x04"
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "this is an old or a password-protected Excel file; save it as .xlsx",
    b"\x1f\x8b": "this file is compressed; unpack it first",
}


class TextFormat(NamedTuple):
    name: str
    endings: tuple[str, ...]
    mark: re.Pattern[str]  # matches the start of such a file
    read: Callable[[str], Records]
    write: Callable[[Network, list[str]], bytes]


def _on_first_use(name: str) -> Callable[..., Any]:
    """The window should not wait at its start for formats that it may never meet."""
    module, function = name.split(".")
    return lambda *given: getattr(import_module(f"core.formats.graphs.{module}"), function)(*given)


TEXT_FORMATS = (
    TextFormat(
        "JSON",
        (".json", ".cyjs"),
        re.compile(r'\s*(\{\s*["}]|\[\s*[{\[])'),
        json_reader.read,
        lambda network, notes: node_link.write(network),
    ),
    TextFormat(
        "GraphML",
        (".graphml", ".xml"),
        re.compile(r"\s*<(\?xml|!|(\w+:)?graphml)"),
        _on_first_use("graphml_reader.read"),
        _on_first_use("graphml_writer.write"),
    ),
    TextFormat(
        "GML",
        (".gml",),
        re.compile(r'(?:\s++|#[^\n]*+|\w++[ \t]++(?:"[^"]*+"|[\d.]++))*+graph\s*\['),
        _on_first_use("gml.read"),
        _on_first_use("gml.write"),
    ),
    TextFormat(
        "DIMACS",
        (".min", ".dmx", ".dimacs"),
        re.compile(r"(?:\s++|c[^\n]*+)*+p[ \t]+[a-z]+[ \t]+-?\d", re.IGNORECASE),
        _on_first_use("dimacs.read"),
        _on_first_use("dimacs.write"),
    ),
)
TABLE_FORMATS = {".csv": "CSV tables", ".tsv": "TSV tables", ".xlsx": "Excel workbook"}
WRITTEN = {kind.endings[0]: kind.name for kind in TEXT_FORMATS} | TABLE_FORMATS
READ = (*(ending for kind in TEXT_FORMATS for ending in kind.endings), *TABLE_FORMATS, ".txt")


def node_table_of(arc_table: Path) -> Path:
    """Where the nodes go when a network is written as CSV or TSV."""
    return arc_table.with_suffix(f".nodes{arc_table.suffix}")


def read_records(path: FilePath, choices: Choices) -> Records:
    with errors_at(path), collector_paused():
        data, notes = read_bytes(path), list[str]()
        content = _content(data, choices, notes)
        kind = _text_format(content, Path(path).suffix) if isinstance(content, str) else None
        if kind and isinstance(content, str):
            if choices.nodes:
                raise InputError(f"a node table goes with a table of arcs, but this is {kind.name}")
            records = kind.read(content)
        else:
            records = network_tables.read(
                _sheets(content), _node_sheets(Path(path), choices, notes)
            )
        records.notes[:0] = dict.fromkeys(notes)
        return records


def open_network(path: FilePath, choices: Choices) -> Opened:
    records = read_records(path, choices)
    with errors_at(path):
        return interpret(records, choices)


def _content(data: bytes, choices: Choices, notes: list[str]) -> str | list[Sheet]:
    if data.startswith(_ZIP):
        return workbook_sheets(data)
    for start, cause in _UNREADABLE.items():
        if data.startswith(start):
            raise InputError(cause)
    text = decode(data, choices.encoding, notes)
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def _text_format(text: str, ending: str) -> TextFormat | None:
    head = text[:_HEAD]
    if kind := next((kind for kind in TEXT_FORMATS if kind.mark.match(head)), None):
        return kind
    # A damaged file gets its own format's error, unless it is plainly a table.
    first_rows = (re.split("[,;\t]", line) for line in head.split("\n", 20)[:20])
    if any(map(header_kind, first_rows)):
        return None
    return next((kind for kind in TEXT_FORMATS if ending.lower() in kind.endings), None)


def _sheets(content: str | list[Sheet]) -> list[Sheet]:
    return [delimited_sheet(content)] if isinstance(content, str) else content


def _node_sheets(arc_table: Path, choices: Choices, notes: list[str]) -> list[Sheet]:
    path = choices.nodes
    if not path and arc_table.suffix and node_table_of(arc_table).is_file():
        path = node_table_of(arc_table)
        notes.append(f"The nodes were read from {path.name}.")
    if not path:
        return []
    with errors_at(f"node table {path}"):
        sheets = _sheets(_content(read_bytes(path), choices, notes))
    name = Path(path).name
    return [sheet._replace(place_name=f"node table {name}, {sheet.place_name}") for sheet in sheets]


@collector_paused()
def write_network(network: Network, path: FilePath) -> list[str]:
    """Returns notes on what the format could not hold."""
    path, notes = Path(path), list[str]()
    ending = path.suffix.lower()
    kind = next(
        (kind for kind in TEXT_FORMATS if ending in kind.endings and ending != ".cyjs"), None
    )
    if not kind and ending not in TABLE_FORMATS:
        raise InputError(f"{path}: the name must end in one of {', '.join(WRITTEN)}")
    files = {path: kind.write(network, notes)} if kind else _as_tables(network, path, notes)
    if ending != ".json":
        name = kind.name if kind else ending[1:].upper()
        with errors_at(f"{path}: this format cannot hold the network"):
            notes += losses(network, _read_back(list(files.values()), kind), name)
    for target, data in reversed(files.items()):
        write_atomically(target, data)
    return notes


def _as_tables(network: Network, path: Path, notes: list[str]) -> dict[Path, bytes]:
    nodes, arcs = network_tables.node_table(network), network_tables.arc_table(network)
    if path.suffix.lower() == ".xlsx":
        return {path: to_workbook({"Nodes": nodes, "Arcs": arcs})}
    delimiter, beside = "\t" if path.suffix.lower() == ".tsv" else ",", node_table_of(path)
    notes.append(f"The arcs are in {path.name} and the nodes in {beside.name}; keep them together.")
    return {path: to_delimited(arcs, delimiter), beside: to_delimited(nodes, delimiter)}


def _read_back(parts: list[bytes], kind: TextFormat | None) -> Network:
    choices = Choices()
    if kind:
        return interpret(kind.read(decode(parts[0])), choices).network
    sheets = [sheet for data in parts for sheet in _sheets(_content(data, choices, []))]
    return interpret(network_tables.read(sheets), choices).network
