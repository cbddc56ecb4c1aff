"""New, open and save, with a question before unsaved work is dropped."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from core.formats import load, save
from core.layout import with_positions
from core.model.errors import InputError
from core.model.network import Network
from gui.state.workspace import Workspace
from gui.widgets.plain import message_box, warn
from gui.window.background import Background

_Button = QMessageBox.StandardButton
_NETWORK_FILES = "Unsplit networks (*.json)"


class Files(QObject):
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._document, self._window = workspace, workspace.document, window
        self.reading = Background(self)

    @property
    def title(self) -> str:
        path = self._document.path
        return path.name if path else self._document.header.name or "Untitled"

    def new(self) -> None:
        if self.may_drop_work():
            self._document.replace(Network())

    def choose_and_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", "", _NETWORK_FILES)
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        self.reading.run(
            f"Opening {path.name}",
            lambda: with_positions(load(path)),
            lambda network: self.start(network, path),
            self._refuse,
        )

    def open_example(self, path: Path) -> None:
        self.start(load(path), None)

    def start(self, network: Network, path: Path | None) -> None:
        if self.may_drop_work():
            self._document.replace(network, path)
            self._workspace.solving.solve()

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        warn(self._window, "The file could not be opened.", str(error))

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        name, _ = QFileDialog.getSaveFileName(
            self._window, "Save As", "network.json", _NETWORK_FILES
        )
        return bool(name) and self._write(Path(name))

    def _write(self, path: Path) -> bool:
        try:
            save(self._document.snapshot().network, path)
        except OSError as error:
            warn(self._window, f"{path} could not be saved: {error.strerror}.")
            return False
        self._document.path = path
        self._document.undo_stack.setClean()
        return True

    def may_drop_work(self) -> bool:
        if not self._document.modified:
            return True
        box = message_box(
            self._window, QMessageBox.Icon.Question, f"Save the changes to {self.title}?"
        )
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        choice = box.exec()
        return choice == _Button.Discard or (choice == _Button.Save and self.save())
