"""Network and result files."""

import warnings
from collections.abc import Iterable, Mapping

from core.formats.files import FilePath
from core.formats.reading.records import Choices
from core.formats.registry import open_network, write_network
from core.model.errors import FormatWarning
from core.model.network import Network


def load(
    path: FilePath,
    *,
    nodes: FilePath | None = None,
    columns: Mapping[str, str] | None = None,
    positive: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    two_way: bool = False,
    add_nodes: bool = False,
) -> Network:
    """Opens JSON, GraphML, GML, DIMACS, or tables in CSV, TSV or a workbook.

    Raises `InputError`, naming the place and the cause, and issues a `FormatWarning` for all that
    is dropped or assumed. `nodes` is a node table for an arc table, `columns` names the column of
    a role, as in {"capacity": "LinkSpeedRaw"}, and `positive` is "supply" or "demand".
    """
    choices = Choices(nodes, columns or {}, positive, decimal, encoding, two_way, add_nodes)
    network, notes, _ = open_network(path, choices)
    _warn(notes)
    return network


def save(network: Network, path: FilePath) -> None:
    """Writes the format that the name ends in, with a `FormatWarning` for what that cannot hold.

    After an `OSError`, an existing file is as it was.
    """
    _warn(write_network(network, path))


def _warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, FormatWarning, stacklevel=3)
