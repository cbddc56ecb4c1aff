"""The file's `graph.imported`. Its files are named from the network's folder, so both can move."""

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


def imported_entry(imported: Imported, folder: Path | None) -> Row:
    def from_folder(file: str) -> str:
        try:
            return Path(os.path.relpath(file, folder)).as_posix() if folder else file
        except ValueError:  # on another drive
            return file

    return {name: value for name, value in plain(_renamed(imported, from_folder)).items() if value}


def with_imported(network: Network, entry: Any, notes: list[str]) -> Network:
    try:
        return replace(network, imported=typed(entry, Imported, "imported"))
    except InputError as error:
        notes.append(f"The record of the import is damaged, and is set aside. In graph.{error}.")
        return replace(network, attributes=merge(dict(network.attributes), {"imported": entry}))


def found_from(imported: Imported, folder: Path) -> Imported:
    return _renamed(imported, lambda file: os.path.abspath(folder / file))


def _renamed(imported: Imported, rename: Callable[[str], str]) -> Imported:
    return replace(
        imported,
        file=imported.file and rename(imported.file),
        nodes=tuple(map(rename, imported.nodes)),
        tables=tuple(map(rename, imported.tables)),
    )
