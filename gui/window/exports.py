"""The Export menu's commands."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from core.formats import exact_json
from core.formats.files import write_atomically
from core.formats.registry import WRITTEN, write_network
from core.formats.results import result_json
from core.formats.results.result_tables import result_workbook, table_as_csv
from core.model.errors import InputError
from core.model.network import Network
from core.model.outages import Outages
from core.model.results import Result
from core.plans import as_plan
from gui.canvas.canvas import Canvas
from gui.export import PICTURE_ENDINGS, REPORT_ENDINGS
from gui.state.kept import network_to_save
from gui.theme import DARK, LIGHT
from gui.widgets.plain import inform, warn
from gui.window.background import Background
from gui.window.file_names import choose_target
from gui.window.files import Files

if TYPE_CHECKING:
    from gui.export.pages import Page, Pages


class Exports(QObject):
    def __init__(self, canvas: Canvas, files: Files, window: QWidget) -> None:
        super().__init__(window)
        self._canvas, self._workspace = canvas, canvas.workspace
        self._files, self._window = files, window
        self.is_dark = False  # of pictures
        self.writing = Background(self, must_finish=True)
        self.writing.busy_changed.connect(self._workspace.noted)

    def picture(self) -> None:
        self._draw("", PICTURE_ENDINGS, lambda pages: [pages.whole()])

    def picture_of_view(self) -> None:
        self._draw("", PICTURE_ENDINGS, lambda pages: [pages.of_view(self._canvas.viewport)])

    def steps(self) -> None:
        endings = {ending: PICTURE_ENDINGS[ending] for ending in (".pdf", ".tex")}
        self._draw("-steps", endings, lambda pages: pages.steps())

    def _draw(
        self, tail: str, endings: Mapping[str, str], choose: Callable[["Pages"], Iterable["Page"]]
    ) -> None:
        from gui.export.pages import Pages
        from gui.export.picture import write_picture

        def write(path: Path) -> list[str]:
            theme = DARK if self.is_dark else LIGHT
            pages = Pages(self._workspace, theme, self._canvas.renderer.lettering)
            return write_picture(choose(pages), path)

        self._export(tail, endings, write, at_once=True)

    def report(self) -> None:
        from gui.export.report import write_report

        workspace = self._workspace

        def write(path: Path) -> None:
            if answer := workspace.solving.current:
                network, font = workspace.named(answer), self._canvas.font()
                write_report(workspace, network, answer.result, font, path, self._outages())

        self._export("-report", {".pdf": REPORT_ENDINGS[".pdf"]}, write, at_once=True)

    def _outages(self) -> Outages | None:
        """The study, where the result on show is the plan that it is about."""
        solving = self._workspace.solving
        is_plan = not solving.what_if and solving.settings.task == "solve"
        return self._workspace.outages.current if is_plan else None

    def network(self, ending: str) -> None:
        document = self._workspace.document
        snapshot, kept = document.snapshot(), document.plan_to_save if ending == ".json" else None
        self._export(
            "",
            {ending: WRITTEN[ending]},
            lambda path: write_network(network_to_save(snapshot, kept), path),
        )

    def table(self, name: str) -> None:
        self._result(
            f"-{name.lower().replace(' ', '-')}",
            {".csv": "CSV table"},
            partial(table_as_csv, name=name),
        )

    def workbook(self) -> None:
        self._result(
            "-result",
            {".xlsx": "Excel workbook"},
            partial(result_workbook, study=self._outages()),
        )

    def result(self) -> None:
        self._result(
            "-result",
            {".json": "Result"},
            lambda _, result: exact_json.encode(result_json.write(as_plan(result))),
        )

    def _result(
        self, tail: str, endings: Mapping[str, str], make: Callable[[Network, Result], bytes]
    ) -> None:
        if answer := self._workspace.solving.current:
            network, result = self._workspace.named(answer), answer.result
            self._export(tail, endings, lambda path: write_atomically(path, make(network, result)))

    def _export(
        self,
        tail: str,
        endings: Mapping[str, str],
        write: Callable[[Path], list[str] | None],
        at_once: bool = False,
    ) -> None:
        """`write` may return notes. It runs on another thread, unless it paints."""
        path = choose_target(
            self._window, "Export", Path(f"{self._files.suggestion}{tail}"), endings
        )
        if not path:
            return

        def done(notes: list[str] | None) -> None:
            self._workspace.noted.emit(f"Exported {path.name}")
            inform(self._window, f"{path.name} was written.", notes or [])

        def failed(error: Exception) -> None:
            if not isinstance(error, OSError | InputError):
                raise error
            cause = error.strerror if isinstance(error, OSError) else str(error)
            warn(self._window, f"{path} could not be written.", f"{cause}.")

        if at_once:
            try:
                done(write(path))
            except OSError as error:
                failed(error)
        else:
            self.writing.run(f"Writing {path.name}…", lambda: write(path), done, failed)
