"""Reads and writes the preferences that are kept between runs."""

from pathlib import Path

from PySide6.QtCore import QSettings

from gui.theme import THEMES

_MOST_RECENT = 8


def settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Unsplit", "Unsplit")


def folder() -> Path:
    """Returns the folder of the preferences, which also holds locks and recovery files."""
    return Path(settings().fileName()).parent


def is_on(name: str, default: bool) -> bool:
    return bool(settings().value(name, default, bool))


def theme() -> str:
    """Returns the name of the chosen theme, or "system"."""
    name = str(settings().value("theme"))
    return name if name in THEMES else "system"


def recent_files() -> list[Path]:
    names = settings().value("recent", [], list)
    return [Path(str(name)) for name in names] if isinstance(names, list) else []


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    settings().setValue("recent", [str(path) for path in paths][:_MOST_RECENT])


def last_folder() -> Path:
    return next((path.parent for path in recent_files() if path.parent.is_dir()), Path.cwd())


def last_own_file() -> Path | None:
    """Returns the most recent file if it is JSON, since others may need the import dialog."""
    return next((p for p in recent_files()[:1] if p.suffix == ".json" and p.is_file()), None)
