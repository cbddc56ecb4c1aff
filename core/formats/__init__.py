"""Network and result files."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence

from core.formats.files import FilePath
from core.formats.reading.choices import Choices
from core.formats.registry import open_network, write_network
from core.model.amounts import AmountLike
from core.model.errors import FormatWarning
from core.model.network import Network


def load(
    path: FilePath,
    *,
    nodes: FilePath | Sequence[FilePath] | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    positive: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    two_way: bool = False,
    add_nodes: bool = False,
    tables: Sequence[FilePath] = (),
    ranges: Sequence[str] = (),
    units: Mapping[str, AmountLike] | None = None,
) -> Network:
    """Reads a network from JSON, GraphML, GML, DIMACS, or tables in CSV, TSV or a workbook.

    `nodes` is a node table to go with an arc table, and `tables` are further files. `columns` names
    the column of a role, as in {"capacity": "LinkSpeedRaw"}. `ranges` say what parts of a sheet
    hold, as in "costs=Model!B3:E6", and `units` gives conversion factors, as in {"kg": 0.001}.

    `positive` says whether a positive balance is a "supply" or a "demand". `decimal` is the decimal
    mark, and `encoding` that of the text. `two_way` makes every link two opposite arcs, and
    `add_nodes` adds the nodes that only the arcs name.

    Raises `InputError`, naming the place and the cause, and issues a `FormatWarning` for all that
    is dropped or assumed.
    """
    choices = Choices(
        nodes=_files(nodes),
        columns=columns or {},
        positive=positive,
        decimal=decimal,
        encoding=encoding,
        two_way=two_way,
        add_nodes=add_nodes,
        tables=_files(tables),
        ranges=(ranges,) if isinstance(ranges, str) else tuple(ranges),
        units=units or {},
        asks=False,
    )
    opened = open_network(path, choices)
    _warn(opened.notes)
    return opened.network


def _files(given: FilePath | Sequence[FilePath] | None) -> tuple[FilePath, ...]:
    if not given:
        return ()
    return (given,) if isinstance(given, str | os.PathLike) else tuple(given)


def save(network: Network, path: FilePath) -> None:
    """Writes the network in the format that the file's extension names.

    Issues a `FormatWarning` for what that format cannot hold. Raises `InputError` for an unknown
    extension. After an `OSError`, an existing file is as it was.
    """
    _warn(write_network(network, path))


def _warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, FormatWarning, stacklevel=3)
