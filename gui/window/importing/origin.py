"""Watches the file that a network was imported from, and reads it again."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from core.formats.reading.choices import Choices
from core.formats.reading.importing import Opened
from core.formats.registry import Source, open_network, read_source
from core.model.errors import InputError
from core.model.network import Network
from gui.state import reloading
from gui.state.differences import Difference, differences, summary, without
from gui.state.workspace import Workspace
from gui.widgets.plain import finish_typing, warn
from gui.window.background import Background
from gui.window.disk_file import DiskFile, stamp_of
from gui.window.importing.conflicts import conflicts, recorded_edits
from gui.window.importing.reload_dialog import ReloadDialog


class Origin(QObject):
    """Carries out Reload from Source, and watches the source file for changes."""

    def __init__(self, workspace: Workspace, reading: Background, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._reading, self._window = workspace, reading, window
        self.disk = DiskFile(self)
        self._base = Network()  # what changes on either side are measured against
        workspace.document.replaced.connect(self._follow)

    def _follow(self) -> None:
        """Watches the new document's source. One newer than the saved file counts as changed."""
        document = self._workspace.document
        imported, saved = document.header.imported, document.path and stamp_of(document.path)
        self._base = document.snapshot().network if imported else Network()
        path = Path(imported.file) if imported and imported.file else None
        stamp = stamp_of(path) if path else None
        self.disk.follow(path, None if stamp and saved and stamp[0] > saved[0] else stamp)

    def reload(self) -> None:
        """Reads the source again. The import dialog opens if the earlier choices no longer fit."""
        finish_typing()
        if not (imported := self._workspace.document.header.imported):
            return
        path, choices = Path(imported.file), Choices.of(imported)

        def read() -> Opened | Source:
            try:
                return open_network(path, choices)
            except InputError:
                return read_source(path, choices)

        def take(found: Opened | Source) -> None:
            if isinstance(found, Opened):
                self._update(path, found)
                return
            from gui.window.importing.dialog import ImportDialog

            dialog = ImportDialog(path, found, choices, self._workspace.view.theme, self._window)
            dialog.imported.connect(lambda opened: self._update(path, opened))
            dialog.open()

        self._reading.run(f"Reading {path.name}…", read, take, self._refuse)

    def _update(self, path: Path, opened: Opened) -> None:
        """Lists the differences, and then commits those that are not declined as one edit."""
        document, stamp = self._workspace.document, stamp_of(path)
        now = document.snapshot()
        edit = reloading.reloaded(now, opened.network)
        found = differences(now, edit)

        def take(declined: list[Difference]) -> None:
            document.commit(without(now, edit, declined))
            self._base = opened.network
            self.disk.follow(path, stamp)
            outcome = summary(len(found) - len(declined), len(declined))
            self._workspace.noted.emit(f"Reloaded {path.name}: {outcome}.")

        if not found:
            take([])
            return
        in_both = conflicts(found, self._base, now.network, opened.network)
        has_old_edits = bool(recorded_edits(self._base))
        dialog = ReloadDialog(path.name, found, self._window, in_both, has_old_edits)
        dialog.accepted.connect(lambda: take(dialog.declined))
        dialog.open()

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        warn(self._window, "The source could not be read. The network is as it was.", str(error))
