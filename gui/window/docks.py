"""Puts the panels in docks around the drawing, and opens only those that are asked for.

Under the drawing one table shows at a time. At its side stands the Inspector, with the Solver or
the Display dock beneath it; the Steps dock takes that whole side while it is open.
"""

from functools import partial

from PySide6.QtCore import QByteArray, QObject, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTableView, QWidget

from core.model.tasks import TaskName
from gui.panels.changes import ChangesPanel
from gui.panels.compare import ComparePanel
from gui.panels.display import DisplayPanel
from gui.panels.inspector import Inspector
from gui.panels.items import ArcsPanel, NodesPanel
from gui.panels.orders import OrdersPanel
from gui.panels.outages import OutagesPanel
from gui.panels.panel import Panel
from gui.panels.pins import PinsPanel
from gui.panels.products import ProductsPanel
from gui.panels.sites import SitesPanel
from gui.panels.solver import SolverPanel
from gui.panels.steps import StepsPanel
from gui.panels.unmet import UnmetPanel
from gui.panels.upgrades import UpgradesPanel
from gui.panels.violation import ViolationPanel
from gui.state.view import View
from gui.state.workspace import Workspace
from gui.window.dock_title import DockTitle
from gui.window.screens import bring_onto_screen
from gui.window.task_docks import TASK_DOCKS

_Area = Qt.DockWidgetArea
_LAYOUT_VERSION = 2  # a saved layout of another version is not restored
_DRAWING_HEIGHT = 480  # pixels that the drawing keeps beside a table, where the window allows
_SEPARATOR = 6  # pixels
_FEWEST_LINES, _MOST_LINES = 8, 15  # of text, in the height of a table's dock
_SIDE_LETTERS, _STEPS_LETTERS = 40, 58


class _Dock(QDockWidget):
    """A dock that draws a border while it floats, which Qt omits under a custom title bar."""

    def __init__(self, title: str, window: QMainWindow, view: View) -> None:
        super().__init__(title, window)
        self._view = view

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.isFloating():
            with QPainter(self) as painter:
                painter.setPen(QColor(self._view.theme.arc))
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))


class Docks(QObject):
    """Owns the panels and their docks, and decides which are open and how large."""

    changed = Signal()  # a dock has opened or closed
    opened = Signal()  # the person has asked for a dock

    def __init__(self, workspace: Workspace, window: QMainWindow, canvas: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._window, self._canvas = workspace, window, canvas
        self.inspector, self.solver = Inspector(workspace), SolverPanel(workspace)
        self.display, self.steps = DisplayPanel(workspace), StepsPanel(workspace)
        self.of_task = {name: dock.panel(workspace) for name, dock in TASK_DOCKS.items()}
        self.violation, self.compare = ViolationPanel(workspace), ComparePanel(workspace)
        self.nodes, self.arcs = NodesPanel(workspace), ArcsPanel(workspace)
        self.pins, self.changes = PinsPanel(workspace), ChangesPanel(workspace)
        self.outages, self.upgrades = OutagesPanel(workspace), UpgradesPanel(workspace)
        self.orders, self.products = OrdersPanel(workspace), ProductsPanel(workspace)
        self.sites, self.unmet = SitesPanel(workspace), UnmetPanel(workspace)
        paths, *other_tasks = self.of_task.values()
        self.tables: list[Panel] = [paths, self.violation, *other_tasks, self.nodes, self.arcs]
        self.tables += [self.pins, self.orders, self.products, self.sites, self.unmet]
        self.tables += [self.changes, self.outages, self.upgrades, self.compare]
        panels = [self.inspector, self.solver, *self.tables, self.display, self.steps]
        self.all = {panel: self._dock(panel) for panel in panels}
        self._table_height = 0  # the height of the last table, which the next one takes
        self._was_in_steps = False
        self._waiting_to_float: list[QDockWidget] = []
        self._displaced: list[Panel] = []  # by the Steps dock, until that closes
        self._task = workspace.solving.settings.task
        window.setDockOptions(
            QMainWindow.DockOption(0)
        )  # no tabbed docks: the status line has tabs
        self.reset()
        workspace.panel_requested.connect(self._bring_up_titled)
        workspace.document.replaced.connect(self._close_empty_tables)
        workspace.solving.settings_changed.connect(self._follow_task)
        workspace.view.changed.connect(self._follow_steps)

    def _dock(self, panel: Panel) -> QDockWidget:
        dock = _Dock(panel.title, self._window, self._workspace.view)
        is_table = panel in self.tables
        dock.setObjectName(panel.title)
        dock.setTitleBarWidget(DockTitle(dock, is_upright=is_table))
        dock.setWidget(panel)
        sides = _Area.LeftDockWidgetArea | _Area.RightDockWidgetArea
        dock.setAllowedAreas(_Area.BottomDockWidgetArea if is_table else sides)
        dock.visibilityChanged.connect(partial(self._follow_visibility, panel))
        return dock

    def reset(self) -> None:
        """Restores the default layout, in which only the Inspector is open."""
        self._table_height, self._displaced = 0, []
        for panel, dock in self.all.items():
            dock.setFloating(False)
            area = _Area.BottomDockWidgetArea if panel in self.tables else _Area.RightDockWidgetArea
            self._window.addDockWidget(area, dock)
            dock.setVisible(panel is self.inspector)
        self._widen_side(self.inspector, _SIDE_LETTERS)

    def saved(self) -> QByteArray:
        return self._window.saveState(_LAYOUT_VERSION)

    def restore(self, saved: QByteArray) -> None:
        """Restores a saved layout, except for docked panels that have nothing to show yet."""
        self._window.restoreState(saved, _LAYOUT_VERSION)
        if self.is_open(self.steps):
            self.bring_up(self.inspector)
        self._close_empty_tables()
        for dock in self.all.values():
            if dock.isFloating():
                bring_onto_screen(dock)
                if not dock.isHidden() and not self._window.isVisible():
                    dock.hide()
                    self._waiting_to_float.append(dock)

    def show_floating(self) -> None:
        """Shows the restored floating docks. Shown before the window, they would lie behind it."""
        waiting, self._waiting_to_float = self._waiting_to_float, []
        for dock in waiting:
            dock.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
            dock.show()
            dock.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating, False)

    def is_open(self, panel: Panel) -> bool:
        return not self.all[panel].isHidden()

    def toggle(self, panel: Panel) -> None:
        if self.is_open(panel):
            self.all[panel].close()
        else:
            self.bring_up(panel)

    def bring_up(self, panel: Panel) -> None:
        """Opens a dock, and closes those that share its place."""
        dock = self.all[panel]
        self.opened.emit()
        if self.is_open(panel) or dock.isFloating():
            dock.show()
            dock.raise_()
            return
        sharing = self._docked(self._sharing_place(panel))
        had_focus = any(map(self._is_last_focused, sharing))
        if panel is self.steps:
            self._displaced = sharing
        for other in sharing:
            self.all[other].hide()
        dock.show()
        self._size_dock(panel)
        if had_focus and panel in self.tables:
            self._focus_panel(panel)

    def enter(self, panel: Panel) -> None:
        """Opens a dock, and gives it the keyboard focus."""
        self.bring_up(panel)
        self._focus_panel(panel)

    def _focus_panel(self, panel: Panel) -> None:
        for widget in [*panel.findChildren(QTableView), *panel.findChildren(QWidget)]:
            if widget.isVisibleTo(panel) and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                widget.setFocus(Qt.FocusReason.TabFocusReason)
                return

    def _sharing_place(self, panel: Panel) -> list[Panel]:
        """Returns the panels that must close when this one opens."""
        if panel in self.tables:
            return self.tables
        if panel is self.steps:
            return [self.inspector, self.solver, self.display]
        return [self.steps] if panel is self.inspector else [self.solver, self.display]

    def _docked(self, panels: list[Panel]) -> list[Panel]:
        """Returns those of `panels` that are open and not floating."""
        return [one for one in panels if self.is_open(one) and not self.all[one].isFloating()]

    def _size_dock(self, panel: Panel) -> None:
        """Gives a dock that has just opened its usual size."""
        window, line = self._window, self._window.fontMetrics().height()
        if panel in self.tables:
            spare = self._canvas.height() - _DRAWING_HEIGHT - _SEPARATOR
            usual = min(max(spare, _FEWEST_LINES * line), _MOST_LINES * line)
            self._table_height = self._table_height or usual
            window.resizeDocks([self.all[panel]], [self._table_height], Qt.Orientation.Vertical)
        elif panel is self.steps:
            self._widen_side(panel, _STEPS_LETTERS)
        elif panel is self.inspector:
            self._widen_side(panel, _SIDE_LETTERS)
        elif self.is_open(self.inspector):
            halves = [self.all[self.inspector], self.all[panel]]
            heights = [window.height() * 2 // 5, window.height() * 3 // 5]
            window.resizeDocks(halves, heights, Qt.Orientation.Vertical)

    def _widen_side(self, panel: Panel, letters: int) -> None:
        width = self._window.fontMetrics().averageCharWidth() * letters
        self._window.resizeDocks([self.all[panel]], [width], Qt.Orientation.Horizontal)

    def _follow_visibility(self, panel: Panel, in_sight: bool) -> None:
        """Tells a panel whether it is visible, and tidies up after its dock has closed."""
        panel.set_in_sight(in_sight)
        dock = self.all[panel]
        if dock.isHidden() and self._window.isVisible():
            if panel in self.tables and not dock.isFloating():
                self._table_height = dock.height()
            if self._is_last_focused(panel):
                self._canvas.setFocus()
            if panel is self.steps:
                self._leave_steps()
        self.changed.emit()

    def _is_last_focused(self, panel: Panel) -> bool:
        focused = self._window.focusWidget()
        return focused is not None and panel.isAncestorOf(focused)

    def _leave_steps(self) -> None:
        """Returns to the plan, and reopens the docks that the Steps dock displaced."""
        if self._workspace.view.step:
            self._workspace.solving.show_plan()
        displaced, self._displaced = self._displaced, []
        for panel in displaced:
            if not self._docked(self._sharing_place(panel)):
                self.all[panel].show()
                self._widen_side(panel, _SIDE_LETTERS)
                self._size_dock(panel)

    def _follow_steps(self) -> None:
        was_in_steps, self._was_in_steps = self._was_in_steps, self._workspace.view.step is not None
        if was_in_steps and not self._was_in_steps:
            self.all[self.steps].hide()

    def _bring_up_titled(self, title: str) -> None:
        self.bring_up(next(panel for panel in self.all if panel.title == title))

    def show_task(self, task: TaskName) -> None:
        """Opens the task's dock, unless the drawing alone shows its whole result."""
        if task != "solve":
            self.bring_up(self.of_task[task])

    def _follow_task(self) -> None:
        """Replaces the dock of the previous task, which would now be empty."""
        before, self._task = self._task, self._workspace.solving.settings.task
        if before != self._task and self.is_open(self.of_task[before]):
            self.bring_up(self.of_task[self._task])

    def _close_empty_tables(self) -> None:
        for panel in self.tables:
            if not panel.has_tab and not self.all[panel].isFloating():
                self.all[panel].hide()
