"""Chooses a file's reader by its content or else its extension, and its writer by its extension."""

import re
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from core.formats.files import FilePath, errors_at, read_bytes, write_atomically
from core.formats.graphs import json_reader, node_link
from core.formats.losses import losses
from core.formats.native.imported_entry import found_from
from core.formats.reading.choices import Choices
from core.formats.reading.columns import header_kind
from core.formats.reading.importing import Opened, interpret
from core.formats.reading.records import Records
from core.formats.reading.text import decode
from core.formats.strangers import refuse_if_known
from core.formats.tables.grid import Grid
from core.model.bulk import collector_paused
from core.model.errors import InputError
from core.model.network import Network

_HEAD = 200_000  # characters in which a format shows itself
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_GZIP_START = b"\x1f\x8b"
_UNSUPPORTED_HEAD = 5000  # characters in which an unsupported format shows itself


class TextFormat(NamedTuple):
    """A text format for graphs: how to recognise, read and write it."""

    name: str
    endings: tuple[str, ...]
    mark: re.Pattern[str]  # matches the start of such a file
    read: Callable[[str], Records]
    write: Callable[[Network, list[str]], bytes]


def _on_first_use(name: str) -> Callable[..., Any]:
    """Returns a stand-in for "module.function" that imports the module when it is called.

    The window should not wait at its start for formats that it may never meet.
    """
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
        (".min", ".dmx", ".dimacs", ".max"),
        re.compile(r"(?:\s++|c[^\n]*+)*+p[ \t]+[a-z]+[ \t]+-?\d", re.IGNORECASE),
        _on_first_use("dimacs.read"),
        _on_first_use("dimacs.write"),
    ),
)
TABLE_FORMATS = {".csv": "CSV tables", ".tsv": "TSV tables", ".xlsx": "Excel workbook"}
WRITTEN = {kind.endings[0]: kind.name for kind in TEXT_FORMATS} | TABLE_FORMATS
TABLE_ENDINGS = (*TABLE_FORMATS, ".xlsm", ".xls", ".ods", ".txt")
READ = (*(ending for kind in TEXT_FORMATS for ending in kind.endings), *TABLE_ENDINGS)


class Source(NamedTuple):
    """What the files hold: a graph format's records, or else sheets of cells."""

    records: Records | None
    grids: list[Grid]
    notes: list[str]


def table_beside(arc_table: Path, what: str) -> Path:
    """Where the nodes, the orders or the rules go when a network is written as CSV or TSV."""
    return arc_table.with_suffix(f".{what}{arc_table.suffix}")


@collector_paused()
def read_source(path: FilePath, choices: Choices) -> Source:
    """Reads a file, and the tables that go with it, without interpreting them yet.

    A folder stands for all the tables in it.
    """
    path, notes = Path(path), list[str]()
    with errors_at(path):
        if path.is_dir():
            inside = sorted(file for file in path.iterdir() if file.suffix.lower() in TABLE_ENDINGS)
            return Source(None, _other_grids(inside, choices, notes), notes)
        content = _content(read_bytes(path), choices, notes)
        kind = _text_format(content, path.suffix) if isinstance(content, str) else None
        if kind and isinstance(content, str):
            if choices.nodes or choices.tables or choices.ranges:
                raise InputError(f"a node table goes with a table of arcs, but this is {kind.name}")
            return Source(kind.read(content), [], notes)
        grids = _grids(content, path) + _other_grids(
            _companion_tables(path, choices, notes), choices, notes
        )
        return Source(None, grids, notes)


@collector_paused()
def records_in(source: Source, choices: Choices) -> Records:
    """Returns the source's records. For sheets, this finds and reads the tables on them."""
    from core.formats.tables import reader

    records = source.records or reader.read(source.grids, choices)
    return replace(records, notes=[*dict.fromkeys(source.notes), *records.notes])


def open_network(path: FilePath, choices: Choices) -> Opened:
    """Reads and interprets a file. An `InputError` starts with the file's path."""
    source = read_source(path, choices)
    with errors_at(path):
        return opened_from(path, records_in(source, choices), choices)


def opened_from(path: FilePath, records: Records, choices: Choices) -> Opened:
    """Interprets the records that were read from `path`.

    An imported network gets a record of its import. In a network that already names other files,
    their relative paths are resolved.
    """
    opened = interpret(records, choices)
    network = found_from(opened.network, Path(path).parent)
    if not opened.native and not network.imported:
        network = replace(network, imported=choices.record(path, opened.assumptions))
    return opened._replace(network=network)


def pasted_network(text: str) -> Opened:
    """Reads a network from cells that were copied from a spreadsheet."""
    grids = _grids(text.replace("\r\n", "\n"), Path())
    return interpret(records_in(Source(None, grids, []), Choices()), Choices())


def _content(data: bytes, choices: Choices, notes: list[str]) -> str | list[Grid]:
    """Returns the sheets of a workbook, or the decoded text of any other file."""
    if data.startswith(_WORKBOOK_STARTS):
        from core.formats.tables.workbooks import workbook_grids

        return workbook_grids(data)
    if data.startswith(_GZIP_START):
        raise InputError("this file is compressed; unpack it first")
    refuse_if_known(data[:4].decode("latin-1"))
    text = decode(data, choices.encoding, notes)
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def _text_format(text: str, ending: str) -> TextFormat | None:
    """Detects the graph format of a text, or returns None if it should be read as a table."""
    head = text[:_HEAD]
    if kind := next((kind for kind in TEXT_FORMATS if kind.mark.match(head)), None):
        return kind
    refuse_if_known(head[:_UNSUPPORTED_HEAD])
    # A damaged file gets its own format's error, unless it is plainly a table.
    first_rows = (re.split("[,;\t]", line) for line in head.split("\n", 20)[:20])
    if any(header_kind(cells) for cells in first_rows if not set("{<[") & set("".join(cells))):
        return None
    return next((kind for kind in TEXT_FORMATS if ending.lower() in kind.endings), None)


def _grids(content: str | list[Grid], path: Path) -> list[Grid]:
    from core.formats.tables.delimited import delimited_grid

    if not isinstance(content, str):
        return content
    return [replace(delimited_grid(content), title=path.stem)]


def _companion_tables(arc_table: Path, choices: Choices, notes: list[str]) -> list[Path]:
    """Finds the tables that were written together with this arc table.

    A table of orders counts only if the rules name it, and then it must be there.
    """
    from core.formats.tables.rules import names_an_order_table

    wanted = ("rules",) if choices.nodes else ("nodes", "rules")
    paths = {what: table_beside(arc_table, what) for what in wanted if arc_table.suffix}
    found = {what: path for what, path in paths.items() if path.is_file()}
    if rules := found.get("rules"):
        with errors_at(f"table {rules}"):
            grids = _grids(_content(read_bytes(rules), choices, []), rules)
        if any(map(names_an_order_table, grids)):
            found["orders"] = table_beside(arc_table, "orders")
    notes += [f"The {what} were read from {path.name}." for what, path in found.items()]
    return list(found.values())


def _other_grids(paths: list[Path], choices: Choices, notes: list[str]) -> list[Grid]:
    """Reads the sheets of these files, and of the further files that the user has named."""
    grids, nodes = [], list(map(Path, choices.nodes))
    for path in dict.fromkeys([*paths, *nodes, *map(Path, choices.tables)]):
        what = "node table" if path in nodes else "table"
        with errors_at(f"{what} {path}"):
            own = _grids(_content(read_bytes(path), choices, notes), path)
        for grid in own:
            grid.name = f"[{path.name}]{grid.name}" if grid.name else path.name
            grid.place_name = f"{what} {path.name}, {grid.place_name}"
            grid.holds_nodes = path in nodes
        grids += own
    return grids


@collector_paused()
def write_network(network: Network, path: FilePath) -> list[str]:
    """Writes the format that the extension names, and returns notes on what it could not hold."""
    path, notes = Path(path), list[str]()
    ending = path.suffix.lower()
    if ending == ".json":
        write_atomically(path, node_link.write(network, path.parent))
        return notes
    kind = next((kind for kind in TEXT_FORMATS if ending in kind.endings), None)
    if (not kind and ending not in TABLE_FORMATS) or ending in (".cyjs", ".max"):
        raise InputError(f"{path}: the name must end in one of {', '.join(WRITTEN)}")
    files = {path: kind.write(network, notes)} if kind else _as_tables(network, path, notes)
    with errors_at(f"{path}: this format cannot hold the network"):
        back = _read_back(list(files.values()), kind)
    notes += losses(network, back, kind.name if kind else ending[1:].upper())
    for target, data in reversed(files.items()):
        write_atomically(target, data)
    return notes


def _as_tables(network: Network, path: Path, notes: list[str]) -> dict[Path, bytes]:
    """Returns the content of each file to write: one workbook, or several CSV or TSV files."""
    from core.formats.tables.tabular import to_delimited, to_workbook
    from core.formats.tables.writer import ORDERS, tables_of

    tables = tables_of(network)
    if path.suffix.lower() == ".xlsx":
        return {path: to_workbook(tables)}
    nodes, rules = table_beside(path, "nodes"), table_beside(path, "rules")
    files = {path: tables.pop("Arcs"), nodes: tables.pop("Nodes")}
    others = f"the nodes in {nodes.name}"
    if network.orders:
        files[orders := table_beside(path, "orders")] = tables.pop(ORDERS)
        others += f", the orders in {orders.name}"
    if tables or rules.exists():  # an earlier file's rules must not pass for this network's
        files[rules] = [row for table in tables.values() for row in (*table, [])] or [["No rules"]]
    others += f", with the rules in {rules.name}" if tables else ""
    notes.append(f"The arcs are in {path.name} and {others}; keep them together.")
    delimiter = "\t" if path.suffix.lower() == ".tsv" else ","
    return {file: to_delimited(table, delimiter) for file, table in files.items()}


def _read_back(parts: list[bytes], kind: TextFormat | None) -> Network:
    """Reads a network from the bytes that are about to be written, to see what they lose."""
    choices = Choices(asks=False)
    if kind:
        return interpret(kind.read(decode(parts[0])), choices).network
    grids = [grid for data in parts for grid in _grids(_content(data, choices, []), Path())]
    return interpret(records_in(Source(None, grids, []), choices), choices).network
