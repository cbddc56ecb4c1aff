"""Puts the panels in docks around the drawing."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget

from gui.panels.inspector import Inspector
from gui.panels.panel import Panel
from gui.panels.paths import PathsPanel
from gui.panels.violation import ViolationPanel
from gui.state.workspace import Workspace

_Area = Qt.DockWidgetArea


class Docks:
    def __init__(self, workspace: Workspace, window: QMainWindow) -> None:
        self._window = window
        self.inspector = Inspector(workspace)
        self.paths = PathsPanel(workspace)
        self.violation = ViolationPanel(workspace)
        self._side: list[Panel] = [self.inspector]
        self._bottom: list[Panel] = [self.paths, self.violation]
        self.all = {panel: self._dock(panel) for panel in self._side + self._bottom}
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        self.reset()

    def _dock(self, panel: Panel) -> QDockWidget:
        dock = QDockWidget(panel.title, self._window)
        dock.setObjectName(panel.title)
        dock.setWidget(panel)
        dock.visibilityChanged.connect(panel.set_in_sight)
        return dock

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
        bottom[0].raise_()
        letter = window.fontMetrics().averageCharWidth()
        window.resizeDocks(side[:1], [max(260, letter * 40)], Qt.Orientation.Horizontal)
        window.resizeDocks(bottom[:1], [window.height() * 3 // 10], Qt.Orientation.Vertical)

    def bring_up(self, panel: Panel) -> None:
        self.all[panel].show()
        self.all[panel].raise_()
