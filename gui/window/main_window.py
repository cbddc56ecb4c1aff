"""The main window, which puts the canvas, the docks and the menus together."""

from functools import partial
from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QByteArray, QPoint, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QShowEvent
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from core.formats.registry import TABLE_ENDINGS
from core.model.tasks import TaskName
from gui.canvas.canvas import Canvas
from gui.canvas.tools import TOOLS, ToolName
from gui.state.workspace import Workspace
from gui.theme import THEMES, icon, system_theme
from gui.widgets.styling import apply_to_widgets, strengthen_marks
from gui.window import preferences
from gui.window.actions import Actions
from gui.window.arranging import Arranging
from gui.window.assumptions import AssumptionsChip
from gui.window.dock_title import DockTitle
from gui.window.docks import Docks
from gui.window.editing import Editing
from gui.window.exports import Exports
from gui.window.file_notice import FileNotice
from gui.window.files import Files
from gui.window.finder import Finder
from gui.window.goal_box import GoalBox
from gui.window.lanes_dialog import LanesDialog
from gui.window.matrix_dialog import MatrixDialog
from gui.window.menus import bars, edit, file, solve, view
from gui.window.notice_bar import NoticeBar
from gui.window.screens import bring_onto_screen, usable_area
from gui.window.start_page import StartPage, WayIn
from gui.window.status_line import StatusLine
from gui.window.undo_keys import UndoKeys
from gui.window.verdict_bar import VerdictBar
from resources import EXAMPLES

_USUAL_SIZE = QSize(1500, 960)
_NOTE_MS = 8000


class MainWindow(QMainWindow):
    """A window on one document. Several can be open at once."""

    _open: ClassVar[list["MainWindow"]] = []

    def __init__(self) -> None:
        super().__init__()
        self._open.append(self)
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("unsplit", "", (32, 128)))
        self.workspace = workspace = Workspace()
        self.canvas = Canvas(workspace)
        self.verdict, self.notices = VerdictBar(workspace), NoticeBar(workspace)
        self.files = Files(workspace, self)
        self.file_notice = FileNotice(self.files, workspace.view)
        centre = QWidget()
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.file_notice)
        layout.addWidget(self.verdict)
        layout.addWidget(self.canvas, 1)
        layout.addWidget(self.notices)
        self.setCentralWidget(centre)
        self.docks = Docks(workspace, self, self.canvas)
        self.assumptions = AssumptionsChip(workspace)
        self.status = StatusLine(workspace, self.docks, self.assumptions)
        self.setStatusBar(self.status)
        self.exports = Exports(self.canvas, self.files, self)
        self.editing = Editing(self.canvas)
        self.arranging = Arranging(self.canvas)
        self.goal, self.finder = GoalBox(workspace.solving), Finder(workspace)
        self.start_page: StartPage | None = None
        self.commands = Actions(self)
        self._undo_keys = UndoKeys(self)
        self._build_menus()
        self._connect()
        self._restore()
        self.commands.refresh()
        self._show_document()
        self._explain_tool("select")
        self.canvas.setFocus()

    def _build_menus(self) -> None:
        actions, menu, workspace = self.commands, self.menuBar().addMenu, self.workspace
        canvas, editing, files = self.canvas, self.editing, self.files
        windows = file.Windows(self.open_another, self.close, self.close_all)
        file.file_menu(actions, menu("&File"), files, self.exports, workspace.solving, windows)
        edit_menu = menu("&Edit")
        edit.edit_menu(actions, edit_menu, canvas, editing, self.finder)
        edit.add_extras(actions, edit_menu, workspace, self.docks)
        edit.add_tools(actions, canvas.input, workspace)
        edit.arrange_menu(actions, menu("&Arrange"), canvas, editing, self.arranging)
        view_menu = menu("&View")
        view.view_menu(actions, view_menu, canvas, self.docks)
        view.panels_menu(actions, view_menu.addMenu("Pa&nels"), canvas, self.docks)
        view.theme_menu(actions, view_menu.addMenu("&Theme"), self.choose_theme)
        solve.solve_menu(actions, menu("&Solve"), workspace, self.docks, editing)
        solve.add_task_keys(actions, self._start_task)
        file.examples_menu(actions, menu("E&xamples"), files)
        view.help_menu(actions, menu("&Help"), self)
        bars.add_toolbars(actions, self, self.goal, self.finder)
        canvas.input.menu_requested.connect(partial(bars.show_context_menu, actions, canvas))

    def _connect(self) -> None:
        workspace, status = self.workspace, self.status
        document, solving = workspace.document, workspace.solving
        stack = document.undo_stack
        for signal in (
            document.changed,
            document.replaced,
            document.plan_changed,
            stack.cleanChanged,
            self.files.renamed,
        ):
            signal.connect(self._show_document)
        for signal in (
            stack.indexChanged,
            document.replaced,
            workspace.selection.changed,
            workspace.view.changed,
            workspace.extras.changed,
            solving.status_changed,
            workspace.outages.changed,
            workspace.upgrading.changed,
            workspace.curve.changed,
            solving.settings_changed,
            self.canvas.input.tool_changed,
            self.files.disk.changed,
            self.files.origin.disk.changed,
        ):
            signal.connect(self.commands.refresh)
        tool_changed = self.canvas.input.tool_changed
        for signal in (document.changed, document.replaced, tool_changed, self.docks.opened):
            signal.connect(self._close_start_page)
        details, solver = self.verdict.details, self.docks.solver
        details.clicked.connect(lambda: self.docks.toggle(solver))
        self.docks.changed.connect(lambda: details.setChecked(self.docks.is_open(solver)))
        workspace.matrix_requested.connect(lambda: MatrixDialog(workspace, self).open())
        workspace.lanes_requested.connect(lambda: LanesDialog(workspace, self).open())
        self.goal.chosen.connect(self._start_task)
        self.files.laid_out.connect(self.arranging.after_first_result)
        self.files.imported.connect(self.assumptions.announce)
        self.notices.closed.connect(self.assumptions.refresh)
        workspace.noted.connect(lambda text: status.showMessage(text, _NOTE_MS))
        for id in ("edit.undo", "edit.redo"):  # a note may be about the edit that is undone
            self.commands[id].triggered.connect(status.clearMessage)
        self.files.reading.busy_changed.connect(status.showMessage)
        self.arranging.work.busy_changed.connect(status.showMessage)
        self.canvas.input.tool_changed.connect(self._explain_tool)
        self.finder.left.connect(self.canvas.setFocus)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _restore(self) -> None:
        """Applies the geometry, layout and preferences that were saved by the last run."""
        geometry, layout = map(preferences.settings().value, ("geometry", "docks"))
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self._set_initial_geometry()
        bring_onto_screen(self)
        if isinstance(layout, QByteArray):
            self.docks.restore(layout)
        self.canvas.set_snaps(preferences.is_on("snap", False))
        self.workspace.solving.set_live(preferences.is_on("live", True))
        self._apply_theme()

    def _set_initial_geometry(self) -> None:
        """Centres the window on a large screen, or maximises it on a small one."""
        area = usable_area(self)
        place = QRect(QPoint(), _USUAL_SIZE.boundedTo(area.size()))
        place.moveCenter(area.center())
        self.setGeometry(place)
        if place.size() == area.size():
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def begin(self, path: Path | None) -> None:
        """Shows recovered work, or else the given file, the last file or the start page."""
        QTimer.singleShot(0, self, self.workspace.solving.worker.warm_up)
        if self.files.offer_recovery():
            if path and path.absolute() != self.workspace.document.path:
                self.open_another().files.open(path)
        elif path := path or preferences.last_own_file():
            self.files.open(path)
        else:
            self._show_start_page()

    def _show_start_page(self) -> None:
        example = partial(self.files.open_example, EXAMPLES / "freight.json")
        ways = [
            WayIn("Draw a network", "Place sources and sinks, and join them.", "draw", self._draw),
            WayIn(
                "Open a spreadsheet",
                "Lanes and sites in Excel or CSV, or a graph file.",
                "sheet",
                self.files.choose_and_open,
            ),
            WayIn("See an example", "Freight trains from three ports, solved.", "example", example),
        ]
        self.start_page = StartPage(self, self.workspace.view, ways)

    def _draw(self) -> None:
        self.canvas.input.set_tool("source")

    def _close_start_page(self) -> None:
        if page := self.start_page:
            self.start_page = None
            page.hide()
            page.deleteLater()
            self.canvas.setFocus()

    def _start_task(self, task: TaskName, objective: str | None = None) -> None:
        self.workspace.solving.start_task(task, objective)
        self.docks.show_task(task)

    def open_another(self) -> "MainWindow":
        window = MainWindow()
        window.move(self.x() + 30, self.y() + 30)
        bring_onto_screen(window)
        window.show()
        return window

    def close_all(self) -> None:
        """Closes the windows one by one, and stops if the user keeps one open."""
        all(window.close() for window in list(self._open))

    def choose_theme(self, name: str) -> None:
        preferences.settings().setValue("theme", name)
        for window in self._open:
            window._apply_theme()

    def _apply_theme(self) -> None:
        theme = THEMES.get(preferences.theme()) or system_theme()
        apply_to_widgets(theme)
        strengthen_marks(self, theme)
        self.commands.paint_icons(theme)
        for title in self.findChildren(DockTitle):
            title.paint_icons(theme)
        self.workspace.view.set_theme(theme)

    def _explain_tool(self, tool: ToolName) -> None:
        name, _, tip = TOOLS[tool]
        self.statusBar().showMessage(f"{name}: {tip}")

    def _show_document(self) -> None:
        document = self.workspace.document
        self.setWindowTitle(f"{self.files.title.replace('[*]', '[*][*]')}[*] – Unsplit")
        self.setWindowModified(document.modified)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(0, self, self.docks.show_floating)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # Of an arc table and its node table, the arc table is the one to open.
        first, *others = sorted(paths, key=lambda path: "node" in path.name.lower())
        are_tables = all(path.suffix.lower() in TABLE_ENDINGS for path in paths)
        self.files.open(first, tables=others if are_tables else ())

    def closeEvent(self, event: QCloseEvent) -> None:
        if self not in self._open:
            return
        if not self.files.may_drop_work():
            event.ignore()
            return
        remembered = {
            "geometry": self.saveGeometry(),
            "docks": self.docks.saved(),
            "snap": self.canvas.snaps,
            "live": self.workspace.solving.live,
        }
        for name, value in remembered.items():
            preferences.settings().setValue(name, value)
        self._open.remove(self)
        self.workspace.document.undo_stack.blockSignals(True)  # it signals as it is destroyed
        for part in (self.workspace, self.docks.compare.comparing, self.files.autosave):
            part.close()
        self.files.reading.cancel()
        self.files.disk.follow(None)
        self.files.origin.disk.follow(None)
        self.arranging.work.cancel()
        self.deleteLater()
