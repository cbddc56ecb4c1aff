"""Puts the panels in docks around the drawing."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTableView, QTabWidget, QWidget

from core.model.tasks import TaskName
from gui.panels.changes import ChangesPanel
from gui.panels.compare import ComparePanel
from gui.panels.display import DisplayPanel
from gui.panels.inspector import Inspector
from gui.panels.items import ArcsPanel, NodesPanel
from gui.panels.outages import OutagesPanel
from gui.panels.panel import Panel
from gui.panels.pins import PinsPanel
from gui.panels.solver import SolverPanel
from gui.panels.steps import StepsPanel
from gui.panels.upgrades import UpgradesPanel
from gui.panels.violation import ViolationPanel
from gui.state.workspace import Workspace
from gui.window.task_docks import TASK_DOCKS

_Area = Qt.DockWidgetArea


class Docks:
    def __init__(self, workspace: Workspace, window: QMainWindow, canvas: QWidget) -> None:
        self._window, self._canvas = window, canvas
        self._lost_keyboard: Panel | None = None
        self.inspector = Inspector(workspace)
        self.of_task = {name: dock.panel(workspace) for name, dock in TASK_DOCKS.items()}
        self.violation = ViolationPanel(workspace)
        self.solver, self.compare = SolverPanel(workspace), ComparePanel(workspace)
        self.nodes, self.arcs = NodesPanel(workspace), ArcsPanel(workspace)
        self.steps = StepsPanel(workspace)
        self.pins, self.changes = PinsPanel(workspace), ChangesPanel(workspace)
        self.outages, self.upgrades = OutagesPanel(workspace), UpgradesPanel(workspace)
        self.display = DisplayPanel(workspace)
        self._on_demand: list[Panel] = [self.pins, self.changes, self.outages, self.upgrades]
        self._side: list[Panel] = [self.inspector, self.solver]
        first, *others = self.of_task.values()
        self._bottom: list[Panel] = [first, self.violation, *others]
        self._bottom += [self.nodes, self.arcs, self.steps, self.compare, *self._on_demand]
        self.all = {
            panel: self._dock(panel) for panel in [*self._side, *self._bottom, self.display]
        }
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        self.reset()
        workspace.document.replaced.connect(
            lambda: self._follow_task(workspace.solving.settings.task)
        )

        workspace.panel_requested.connect(self._bring_up_titled)
        self._document, self._had_pins = workspace.document, False
        for signal in (workspace.document.changed, workspace.document.replaced):
            signal.connect(self._follow_pins)

    def _bring_up_titled(self, title: str) -> None:
        self.bring_up(next(panel for panel in self.all if panel.title == title))

    def _follow_pins(self) -> None:
        """The first pin brings the dock's tab, behind whatever is in front."""
        has_pins, dock = bool(self._document.header.pins), self.all[self.pins]
        if has_pins and not self._had_pins and dock.isHidden():
            in_front = [panel for panel in self._bottom if panel.in_sight]
            dock.show()
            for panel in in_front:
                self.all[panel].raise_()
        self._had_pins = has_pins

    def _dock(self, panel: Panel) -> QDockWidget:
        dock = QDockWidget(panel.title, self._window)
        dock.setObjectName(panel.title)
        dock.setWidget(panel)
        dock.visibilityChanged.connect(partial(self._follow_sight, panel))
        return dock

    def _follow_sight(self, panel: Panel, in_sight: bool) -> None:
        """Qt only moves a dock behind a tab off the screen, where it would still take keys."""
        panel.set_in_sight(in_sight)
        window = self._window
        if not in_sight and (window.isMinimized() or not window.isVisible()):
            return
        focused = window.focusWidget()
        if not in_sight and focused and panel.isAncestorOf(focused):
            self._canvas.setFocus()
            self._lost_keyboard = panel
            QTimer.singleShot(0, window, self._pass_keyboard_on)
        panel.setEnabled(in_sight)

    def _pass_keyboard_on(self) -> None:
        lost, self._lost_keyboard = self._lost_keyboard, None
        if lost and self._canvas.hasFocus():
            tabs = self._window.tabifiedDockWidgets(self.all[lost])
            for panel, dock in self.all.items():
                if panel.in_sight and dock in tabs:
                    self.enter(panel)

    def reset(self) -> None:
        window = self._window
        side, bottom = (
            [self.all[panel] for panel in group] for group in (self._side, self._bottom)
        )
        for docks, area in (
            (side, _Area.RightDockWidgetArea),
            (bottom, _Area.BottomDockWidgetArea),
        ):
            for dock in docks:
                dock.setFloating(False)
                window.addDockWidget(area, dock)
                dock.show()
        for first, second in pairwise(bottom):
            window.tabifyDockWidget(first, second)
        self.all[self.display].setFloating(False)
        window.tabifyDockWidget(side[1], self.all[self.display])
        side[1].raise_()
        for panel in [*self._on_demand, self.display]:
            self.all[panel].hide()
        bottom[0].raise_()
        letter = window.fontMetrics().averageCharWidth()
        window.resizeDocks(side[:1], [max(270, letter * 42)], Qt.Orientation.Horizontal)
        line = window.fontMetrics().height()
        window.resizeDocks(side, [line * 15, window.height() - line * 21], Qt.Orientation.Vertical)
        window.resizeDocks(bottom[:1], [window.height() * 28 // 100], Qt.Orientation.Vertical)

    def _follow_task(self, task: TaskName) -> None:
        """Another task's dock would be empty."""
        if any(panel.in_sight for panel in self.of_task.values()):
            self.all[self.of_task[task]].raise_()

    def bring_up(self, panel: Panel) -> None:
        self.all[panel].show()
        self.all[panel].raise_()

    def enter(self, panel: Panel) -> None:
        """Brings a panel up and gives it the keyboard."""
        self.bring_up(panel)
        widgets = [*panel.findChildren(QTableView), *panel.findChildren(QWidget)]
        for widget in widgets:
            if widget.isVisibleTo(panel) and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                widget.setFocus(Qt.FocusReason.TabFocusReason)
                return
