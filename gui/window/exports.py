"""The Export menu's commands. Each asks for a file, whose type decides what is written."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from core.formats import exact_json
from core.formats.files import write_atomically
from core.formats.registry import WRITTEN, write_network
from core.formats.results import result_json
from core.formats.results.result_tables import result_workbook, table_as_csv
from core.model.errors import InputError
from core.model.outages import Outages
from core.model.results import Schedule
from core.plans import as_plan
from core.reports.tables import LOADS, ORDERS, PATHS, ROUNDS
from gui.canvas.canvas import Canvas
from gui.export import PICTURE_ENDINGS, REPORT_ENDINGS
from gui.state.kept import network_to_save
from gui.theme import DARK, LIGHT
from gui.widgets.plain import inform, warn
from gui.window.background import Background
from gui.window.file_names import FileType, choose_target, file_types
from gui.window.files import Files
from gui.window.picture_dialog import PictureDialog, Subject

Notes = list[str] | None
_WITH_PAGES = (".pdf", ".tex")
_WHOLE_RESULT = FileType("The whole result as JSON", ".json")


class Exports(QObject):
    """Exports pictures, reports, result data and the network, and reports the outcome."""

    def __init__(self, canvas: Canvas, files: Files, window: QWidget) -> None:
        super().__init__(window)
        self._canvas, self._workspace = canvas, canvas.workspace
        self._files, self._window = files, window
        self.writing = Background(self, must_finish=True)
        self.writing.busy_changed.connect(self._workspace.noted)

    def picture(self) -> None:
        view = self._workspace.view
        dialog = PictureDialog(self._window, has_steps=view.step is not None)
        dialog.chosen.connect(self._picture_of)
        dialog.open()

    def _picture_of(self, subject: Subject, is_dark: bool) -> None:
        from gui.export.pages import Pages
        from gui.export.picture import write_picture

        types = file_types(PICTURE_ENDINGS)
        if subject == "steps":
            types = [one for one in types if one.ending in _WITH_PAGES]
        if not (target := self._ask("a Picture", "-steps" if subject == "steps" else "", types)):
            return
        pages = Pages(self._workspace, DARK if is_dark else LIGHT, self._canvas.renderer.lettering)
        if subject == "steps":
            self._paint(target[0], partial(write_picture, pages.steps()))
        else:
            page = pages.of_view(self._canvas.viewport) if subject == "view" else pages.whole()
            self._paint(target[0], partial(write_picture, [page]))

    def report(self) -> None:
        from gui.export.report import write_report

        workspace = self._workspace
        target = self._ask("a Report", "-report", file_types(REPORT_ENDINGS))
        if not target or not (answer := workspace.solving.current):
            return
        path, file_type = target
        network, result, study = workspace.named(answer), answer.result, self._outages()
        if file_type.ending == ".pdf":
            font = self._canvas.font()
            self._paint(path, partial(write_report, workspace, network, result, font, study=study))
        else:
            self._write_bytes(path, partial(result_workbook, network, result, study))

    def _outages(self) -> Outages | None:
        """Returns the outage study if it is about the result on show, and otherwise None."""
        solving = self._workspace.solving
        is_plan = not solving.what_if and solving.settings.task == "solve"
        return self._workspace.outages.current if is_plan else None

    def result(self) -> None:
        if not (answer := self._workspace.solving.current):
            return
        network, result = self._workspace.named(answer), answer.result
        names = [PATHS, LOADS, ROUNDS] if isinstance(result, Schedule) else [PATHS, LOADS]
        names += [ORDERS] if any(order.amount for order in network.orders) else []
        tables = {FileType(f"{name} as CSV", ".csv"): name for name in names}
        if not (target := self._ask("the Result", "-result", [*tables, _WHOLE_RESULT])):
            return
        path, file_type = target
        if file_type in tables:
            self._write_bytes(path, partial(table_as_csv, network, result, tables[file_type]))
        else:
            self._write_bytes(path, lambda: exact_json.encode(result_json.write(as_plan(result))))

    def network(self) -> None:
        if not (target := self._ask("the Network", "", file_types(WRITTEN))):
            return
        (path, file_type), document = target, self._workspace.document
        snapshot = document.snapshot()
        kept = document.plan_to_save if file_type.ending == ".json" else None
        self._write(path, lambda: write_network(network_to_save(snapshot, kept), path))

    def _ask(self, what: str, tail: str, types: Sequence[FileType]) -> tuple[Path, FileType] | None:
        """Asks for a target file, and suggests the network's name followed by `tail`."""
        suggestion = Path(f"{self._files.suggestion}{tail}")
        return choose_target(self._window, f"Export {what}", suggestion, types)

    def _paint(self, path: Path, write: Callable[[Path], Notes]) -> None:
        """Writes a file on the window's own thread, since painting reads the document."""
        try:
            self._announce(path, write(path))
        except OSError as error:
            self._refuse(path, error)

    def _write_bytes(self, path: Path, make: Callable[[], bytes]) -> None:
        self._write(path, lambda: write_atomically(path, make()))

    def _write(self, path: Path, write: Callable[[], Notes]) -> None:
        """Writes a file on a background thread."""
        done, failed = partial(self._announce, path), partial(self._refuse, path)
        self.writing.run(f"Writing {path.name}…", write, done, failed)

    def _announce(self, path: Path, notes: Notes) -> None:
        self._workspace.noted.emit(f"Exported {path.name}")
        inform(self._window, f"{path.name} was written.", notes or [])

    def _refuse(self, path: Path, error: Exception) -> None:
        if not isinstance(error, OSError | InputError):
            raise error
        cause = error.strerror if isinstance(error, OSError) else str(error)
        warn(self._window, f"{path} could not be written.", f"{cause}.")
