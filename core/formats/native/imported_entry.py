"""Reads and writes the file's `graph.imported`, and the paths of the other files that it names.

The paths are relative to the network's folder, so that all the files can move together.
"""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.formats.reading.records import Row, merge
from core.formats.typed_json import plain, typed
from core.model.errors import InputError
from core.model.imported import Imported
from core.model.network import Network

BACKDROPS = "backdrops"  # in `graph.display`


def imported_entry(imported: Imported) -> Row:
    return {name: value for name, value in plain(imported).items() if value}


def with_imported(network: Network, entry: Any, notes: list[str]) -> Network:
    """Adds the record of its import to a network. A damaged one is kept as an attribute."""
    try:
        return replace(network, imported=typed(entry, Imported, "imported"))
    except InputError as error:
        notes.append(f"The record of the import is damaged, and is set aside. In graph.{error}.")
        return replace(network, attributes=merge(dict(network.attributes), {"imported": entry}))


def named_from(network: Network, folder: Path) -> Network:
    """Makes the paths that the network names relative to `folder`, for saving."""

    def relative(file: str) -> str:
        try:
            return Path(os.path.relpath(file, folder)).as_posix()
        except ValueError:  # on another drive
            return file

    return _renamed(network, relative)


def found_from(network: Network, folder: Path) -> Network:
    """Resolves the paths that the network names against `folder`, after opening."""
    return _renamed(network, lambda file: os.path.abspath(folder / file))


def _renamed(network: Network, rename: Callable[[str], str]) -> Network:
    """Applies `rename` to the path of each imported file and each backdrop."""
    changes: Row = {}
    if imported := network.imported:
        changes["imported"] = replace(
            imported,
            file=imported.file and rename(imported.file),
            nodes=tuple(map(rename, imported.nodes)),
            tables=tuple(map(rename, imported.tables)),
        )
    if isinstance(files := network.display.get(BACKDROPS), list):
        changes["display"] = {**network.display, BACKDROPS: [rename(str(file)) for file in files]}
    return replace(network, **changes) if changes else network
