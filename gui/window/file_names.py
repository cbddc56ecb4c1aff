"""Asks where to write a file, and of which type."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QFileDialog, QWidget

from gui.widgets.plain import ask


class FileType(NamedTuple):
    """A file type that a save dialog offers."""

    name: str
    ending: str

    @property
    def filter(self) -> str:
        return f"{self.name} (*{self.ending})"


def file_types(names_by_ending: Mapping[str, str]) -> list[FileType]:
    return [FileType(name, ending) for ending, name in names_by_ending.items()]


def choose_target(
    parent: QWidget, title: str, suggestion: Path, types: Sequence[FileType]
) -> tuple[Path, FileType] | None:
    """Asks for a file to write, and returns it with its type, or None if cancelled.

    The name always gets its type's ending, so one format never overwrites another. A typed ending
    takes precedence over the type chosen in the dialog.
    """
    # With several types on offer, the one chosen in the dialog supplies the ending.
    start = f"{suggestion}{'' if len(types) > 1 else types[0].ending}"
    filters = ";;".join(one.filter for one in types)
    name, chosen_filter = QFileDialog.getSaveFileName(parent, title, start, filters)
    if not name:
        return None
    chosen = next((one for one in types if one.filter == chosen_filter), types[0])
    for one in (chosen, *types):
        if Path(name).suffix.lower() == one.ending:
            return Path(name), one
    path = Path(name + chosen.ending)
    question = f"{path.name} exists already."
    if path.exists() and ask(parent, question, "Replace", "Cancel") != "Replace":
        return None
    return path, chosen
