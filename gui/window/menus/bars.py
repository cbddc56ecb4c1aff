"""The toolbars and the context menu, which reuse the menus' actions."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from gui.window.menus.edit import TOOLS
from gui.window.menus.view import MODES

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow

_MAIN = (
    ("New", "Open", "Save"),
    ("Undo", "Redo"),
    ("Solve", "Stop"),
    ("Route All", "Rounds", "What Fits"),
    (*(text for text, _, _ in MODES.values()), "Fit"),
)
_ON_ITEMS = (
    ("Edit in Place", "Set Supply", "Set Demand", "Reverse Arcs", "Align"),
    ("What If Closed", "Only This Node's Paths"),
    ("Cut", "Copy", "Duplicate", "Delete"),
)
_ON_PAPER = (("Paste", "Select All"), ("Reopen", "All Paths", "Fit", "Layered Layout"))


def add_toolbars(window: "MainWindow") -> None:
    actions = window.commands
    main, tools = QToolBar("Main"), QToolBar("Drawing tools")
    for group in _MAIN:
        main.addActions([actions[name] for name in group])
        main.addSeparator()
    solve = main.widgetForAction(actions["Solve"])
    if isinstance(solve, QToolButton):
        solve.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    gap = QWidget()
    gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    main.addWidget(gap)
    main.addWidget(window.finder)
    tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
    tools.addActions([actions[text] for text, _, _ in TOOLS.values()])
    for bar, area in (
        (main, Qt.ToolBarArea.TopToolBarArea),
        (tools, Qt.ToolBarArea.LeftToolBarArea),
    ):
        bar.setObjectName(bar.windowTitle())
        bar.setMovable(False)
        bar.setIconSize(QSize(20, 20))
        bar.toggleViewAction().setVisible(False)
        window.addToolBar(area, bar)


def show_context_menu(window: "MainWindow", point: QPoint) -> None:
    canvas, menu = window.canvas, QMenu(window.canvas)
    selection = window.workspace.selection
    if not selection.holds_items():
        for kind in ("source", "sink", "node"):
            add = partial(canvas.add_node, (point.x(), point.y()), kind)
            menu.addAction(f"Add {kind.capitalize()} Here", add)
    for group in _ON_ITEMS if selection.holds_items() else _ON_PAPER:
        menu.addSeparator()
        for name in group:
            if window.commands[name].isEnabled() and (name != "Align" or len(selection.nodes) > 1):
                menu.addAction(window.commands[name])
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(canvas.mapToGlobal(point))
