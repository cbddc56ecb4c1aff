"""Asks where to write a file."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui.widgets.plain import ask


def choose_target(
    parent: QWidget, title: str, suggestion: Path, endings: Mapping[str, str]
) -> Path | None:
    """The name always has one of the `endings`, so one format never overwrites another."""
    filters = {f"{name} (*{ending})": ending for ending, name in endings.items()}
    # With several formats on offer, the one chosen in the dialog supplies the ending.
    start = f"{suggestion}{'' if len(endings) > 1 else next(iter(endings))}"
    name, chosen = QFileDialog.getSaveFileName(parent, title, start, ";;".join(filters))
    if not name or Path(name).suffix.lower() in endings:
        return Path(name) if name else None
    path = Path(name + filters.get(chosen, next(iter(endings))))
    if (
        path.exists()
        and ask(parent, f"{path.name} exists already.", "Replace", "Cancel") != "Replace"
    ):
        return None
    return path
