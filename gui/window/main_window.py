"""The main window: puts the canvas, the docks and the menus together."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QLabel, QMainWindow, QVBoxLayout, QWidget

from gui.canvas.canvas import Canvas
from gui.state.workspace import Workspace
from gui.theme import Theme, apply_to_widgets, icon, system_theme
from gui.widgets.balance import balance_text
from gui.window.actions import Actions
from gui.window.docks import Docks
from gui.window.files import Files
from gui.window.menus import TOOLS, build_menus
from gui.window.verdict import VerdictBar


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.resize(self.screen().availableSize().boundedTo(QSize(1400, 900)) * 0.96)
        self.workspace = workspace = Workspace()
        self.canvas = Canvas(workspace)
        self.verdict = VerdictBar(workspace)
        centre = QWidget()
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.verdict)
        layout.addWidget(self.canvas, 1)
        self.setCentralWidget(centre)
        self.docks = Docks(workspace, self)
        self.files = Files(workspace, self)
        self.commands = Actions(self)
        build_menus(self)
        self._balance = QLabel()
        self.statusBar().addPermanentWidget(self._balance)
        self.setWindowIcon(icon("unsplit", ""))
        document = workspace.document
        for signal in (document.changed, document.replaced, document.undo_stack.cleanChanged):
            signal.connect(self._show_document)
        workspace.noted.connect(lambda text: self.statusBar().showMessage(text, 8000))
        self.files.reading.busy_changed.connect(self.statusBar().showMessage)
        self.canvas.tool_changed.connect(self._explain_tool)
        self.set_theme(system_theme())
        self._show_document()
        self._explain_tool("select")
        self.canvas.setFocus()

    def set_theme(self, theme: Theme) -> None:
        apply_to_widgets(theme)
        self.commands.paint_icons(theme)
        self.workspace.view.set_theme(theme)

    def _explain_tool(self, tool: str) -> None:
        name, _, tip = TOOLS[tool]
        self.statusBar().showMessage(f"{name}: {tip}")

    def _show_document(self) -> None:
        document = self.workspace.document
        self.setWindowTitle(f"{self.files.title.replace('[*]', '[*][*]')}[*] – Unsplit")
        self.setWindowModified(document.modified)
        self._balance.setText(balance_text(document))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_drop_work():
            event.ignore()
            return
        self.workspace.solving.worker.close()
        self.workspace.document.undo_stack.blockSignals(True)  # it signals as it is destroyed
