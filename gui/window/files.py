"""Creates, opens, saves and recovers networks, and asks before any work is lost."""

import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from core.formats import load
from core.formats.files import errors_at, write_atomically
from core.formats.graphs import node_link
from core.formats.reading.choices import Choices
from core.formats.reading.importing import Opened
from core.formats.reading.roles import column_mappings
from core.formats.registry import READ, Source, opened_from, read_source, records_in
from core.model.errors import InputError, QuestionError
from core.model.fingerprint import kept_result
from core.model.network import Network
from gui.state.document import BLANK
from gui.state.first_goal import with_a_goal
from gui.state.kept import network_to_save
from gui.state.placing import placed
from gui.state.whole_units import in_whole_units
from gui.state.workspace import Workspace
from gui.widgets.plain import ask, finish_typing, inform, warn
from gui.window import preferences
from gui.window.autosave import Autosave, abandoned_copies
from gui.window.background import Background
from gui.window.disk_file import DiskFile, stamp_of
from gui.window.family_dialog import FamilyDialog
from gui.window.file_names import FileType, choose_target
from gui.window.importing.origin import Origin


class _Placed(NamedTuple):
    """An opened network whose nodes all have positions, and whether the file had none."""

    opened: Opened
    was_unplaced: bool


def _read(path: Path, choices: Choices, review: bool) -> _Placed | Source:
    """Returns a file's network, or its raw content if the import dialog must ask about it."""
    source = read_source(path, choices)
    if review or not source.records:
        return source
    try:
        with errors_at(path):
            opened = opened_from(path, records_in(source, choices), choices)
    except QuestionError:
        return source
    if not opened.native and not source.records.own:
        links = column_mappings(source.records, choices)[-1]
        if "capacity" not in links.roles and links.unused_numbers():
            return source
    saved = source.records.graph.get("settings")
    return _placed(opened, names_a_goal=isinstance(saved, dict) and "objective" in saved)


def _placed(opened: Opened, names_a_goal: bool = False) -> _Placed:
    """Gives an opened network positions, and suitable settings where its file has none."""
    network = opened.network if opened.native else in_whole_units(opened.network)
    if not names_a_goal:
        network = with_a_goal(network, is_imported=not opened.native)
    is_unplaced = all(node.x is None for node in network.nodes)
    return _Placed(opened._replace(network=placed(network)), is_unplaced)


class Files(QObject):
    """Carries out the File menu's commands for one window."""

    renamed = Signal()
    imported = Signal()  # the file that was just opened is in another program's format
    laid_out = Signal()  # the file that was just opened had no positions

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._document, self._window = workspace, workspace.document, window
        self.disk = DiskFile(self)
        self._imported: Path | None = None  # a file in another format, which Save leaves alone
        self.reading = Background(self)
        self.origin = Origin(workspace, self.reading, window)
        self.autosave = Autosave(workspace.document)
        self.autosave.failed.connect(workspace.noted)

    @property
    def title(self) -> str:
        if path := self._document.path:
            return path.name
        if self._imported:
            return f"{self._imported.name} (imported)"
        return self._document.header.name or "Untitled"

    @property
    def suggestion(self) -> Path:
        """The path, without an ending, to suggest for a file made from this network."""
        if path := self._document.path:
            return path.with_suffix("")
        if path := self._imported:
            return path.with_name(path.stem + ("-unsplit" if path.suffix == ".json" else ""))
        name = "".join(c if c.isalnum() else " " for c in self._document.header.name[:60])
        return preferences.last_folder() / ("-".join(name.lower().split()) or "network")

    def new(self) -> None:
        self.start(BLANK, None)

    def new_from_family(self, name: str) -> None:
        dialog = FamilyDialog(name, self._window)
        dialog.made.connect(lambda network: self.start(network, None))
        dialog.open()

    def choose_and_open(self, review: bool = False) -> None:
        kinds = f"Networks ({' '.join(f'*{ending}' for ending in READ)});;All files (*)"
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Open", str(preferences.last_folder()), kinds
        )
        if name:
            self.open(Path(name), review)

    def reload(self) -> None:
        """Opens the current file again, after asking if that would drop changes."""
        finish_typing()
        if not (path := self.disk.path):
            return
        question = f"Reload {path.name}, and drop the changes made here?"
        if not self._document.modified:
            self.open(path)
        elif ask(self._window, question, "Reload", "Cancel") == "Reload":
            self.open(path, asks=False)

    def open(
        self, path: Path, review: bool = False, asks: bool = True, tables: Sequence[Path] = ()
    ) -> None:
        """Reads a file on a thread and shows it. `tables` are more files to import with it.

        The import dialog comes first with `review`, or if the file is ambiguous. Unless `asks` is
        false, the user may save or keep the current work.
        """
        stamp, choices = stamp_of(path), Choices(tables=tuple(tables))

        def take(placed: _Placed) -> bool:
            opened = placed.opened
            if taken := self.start(opened.network, path if opened.native else None, asks):
                self._imported = None if opened.native else path
                self.disk.follow(path if opened.native else None, stamp, writes=True)
                preferences.remember_file(path)
                self.renamed.emit()
                if not opened.native:
                    self.imported.emit()
                if placed.was_unplaced:
                    self.laid_out.emit()
            return taken

        def read(found: _Placed | Source) -> None:
            if isinstance(found, Source):
                from gui.window.importing.dialog import ImportDialog

                dialog = ImportDialog(
                    path, found, choices, self._workspace.view.theme, self._window
                )
                dialog.imported.connect(
                    lambda opened: self.reading.run("Laying out…", lambda: _placed(opened), take)
                )
                dialog.open()
            elif take(found):
                inform(self._window, f"About {path.name}:", found.opened.notes)

        self.reading.run(
            f"Opening {path.name}…", partial(_read, path, choices, review), read, self._refuse
        )

    def open_example(self, path: Path) -> None:
        self.start(load(path), None)

    def start(self, network: Network, path: Path | None, asks: bool = True) -> bool:
        """Replaces the document with a network, and tells whether the user let that happen."""
        if asks and not self.may_drop_work():
            return False
        self.reading.cancel()
        self._imported = None
        self.disk.follow(None)
        self._document.replace(network, path)
        self._workspace.solving.open(kept_result(network))
        return True

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        warn(self._window, "The file could not be opened.", str(error))

    def offer_recovery(self) -> bool:
        """Offers each abandoned recovery file, and tells whether one was recovered.

        Files that are neither recovered nor discarded are offered again next time.
        """
        copies, recovered = abandoned_copies(), False
        for copy in copies:
            try:
                network, origin = copy.read()
            except InputError:
                copy.file.replace(copy.file.with_suffix(".damaged"))
                continue
            name = origin.name if origin else network.name or "an untitled network"
            when = time.strftime("%d %B at %H:%M", time.localtime(copy.file.stat().st_mtime))
            question = f"Unsplit ended on {when} with unsaved changes to {name}."
            choice = ask(self._window, question, "Recover", "Discard", "Later")
            if choice == "Discard":
                copy.remove()
            elif choice == "Recover" and self.start(network, origin):
                self._document.undo_stack.resetClean()
                self.autosave.adopt(copy)
                stamp = stamp_of(origin) if origin else None
                is_older = stamp and stamp[0] <= copy.file.stat().st_mtime_ns
                self.disk.follow(origin, stamp if is_older else None, writes=True)
                recovered = True
                break
        for copy in copies:
            if copy is not self.autosave.copy:
                copy.release()
        return recovered

    def save(self) -> bool:
        """Saves the document, and tells whether it was saved."""
        finish_typing()
        if not (path := self._document.path):
            return self.save_as()
        if self.disk.altered:
            question = f"{path.name} has changed on disk since it was opened or saved here."
            choice = ask(self._window, question, "Save As…", "Overwrite", "Cancel")
            if choice != "Overwrite":
                return choice != "Cancel" and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        finish_typing()
        own_type = FileType("Unsplit network", ".json")
        target = choose_target(self._window, "Save As", self.suggestion, [own_type])
        return target is not None and self._write(target[0])

    def _write(self, path: Path) -> bool:
        snapshot = self._workspace.view.with_colours(self._document.snapshot())
        network = network_to_save(snapshot, self._document.plan_to_save)
        try:
            write_atomically(path, node_link.write(network, path.parent))
        except OSError as error:
            kept = "The file on disk is as it was, and your network is still open."
            warn(self._window, f"{path} could not be saved: {error.strerror}.", kept)
            return False
        self._document.path = path
        self.disk.follow(path, stamp_of(path), writes=True)
        self._document.mark_saved()
        self.autosave.write_now()
        preferences.remember_file(path)
        self.renamed.emit()
        return True

    def may_drop_work(self) -> bool:
        """Offers to save any changes, and tells whether the document may now be replaced."""
        finish_typing()
        if not self._document.modified:
            return True
        choice = ask(
            self._window, f"Save the changes to {self.title}?", "Save", "Discard", "Cancel"
        )
        return choice == "Discard" or (choice == "Save" and self.save())
