"""Builds the toolbars and the canvas's context menu, which reuse the menus' actions."""

from functools import partial
from typing import get_args

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import (
    QLabel,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QToolBar,
    QToolButton,
    QWidget,
)

from core.model.wording import shortened
from gui.canvas.drawing import Drawing
from gui.canvas.tools import TOOLS
from gui.state.commands import NodeKind
from gui.state.snapshot import Pair
from gui.widgets.path_menu import add_path_actions
from gui.widgets.plain import menu_text
from gui.window.actions import Actions

_FILES_AND_EDITS = (("file.new", "file.open", "file.save"), ("edit.undo", "edit.redo"))
_LONGEST_HEADING = 70
_VIEWS = ("mode.paths", "mode.congestion", "view.fit")
_ON_ITEMS = (
    ("edit.in_place", "edit.supply", "edit.demand", "edit.reverse", "arrange.align"),
    ("solve.force_open", "solve.force_closed", "solve.what_if", "view.focus"),
    ("edit.cut", "edit.copy", "edit.duplicate", "edit.delete"),
)
_ON_EMPTY_SPACE = (
    ("edit.paste", "edit.select_all"),
    ("solve.reopen", "view.all_paths", "view.fit", "arrange.layered"),
)


def add_toolbars(actions: Actions, window: QMainWindow, goal: QWidget, finder: QWidget) -> None:
    main, tools = QToolBar("Main"), QToolBar("Drawing tools")
    for group in _FILES_AND_EDITS:
        main.addActions([actions[id] for id in group])
        main.addSeparator()
    main.addWidget(QLabel(" Goal "))
    main.addWidget(goal)
    main.addAction(actions["solve.start"])
    main.addSeparator()
    main.addActions([actions[id] for id in _VIEWS])
    solve = main.widgetForAction(actions["solve.start"])
    if isinstance(solve, QToolButton):
        solve.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    gap = QWidget()
    gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    main.addWidget(gap)
    main.addWidget(finder)
    tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
    tools.addActions([actions[f"tool.{name}"] for name in TOOLS])
    for bar, area in (
        (main, Qt.ToolBarArea.TopToolBarArea),
        (tools, Qt.ToolBarArea.LeftToolBarArea),
    ):
        bar.setObjectName(bar.windowTitle())
        bar.setMovable(False)
        bar.setIconSize(QSize(20, 20))
        bar.toggleViewAction().setVisible(False)
        window.addToolBar(area, bar)


def show_context_menu(actions: Actions, canvas: Drawing, point: QPoint, pair: Pair | None) -> None:
    """Opens the canvas's menu. `pair` is the pair whose path was clicked, if any."""
    menu, selection = QMenu(canvas), canvas.workspace.selection
    if pair and (traffic := canvas.workspace.view.traffic):
        name = canvas.workspace.pair_name(traffic.snapshot, pair)
        menu.addSection(menu_text(shortened(" ".join(name.split()), _LONGEST_HEADING)))
        add_path_actions(menu, canvas.workspace, [pair])
    if not selection.holds_items():
        for kind in get_args(NodeKind):
            add = partial(canvas.add_node, (point.x(), point.y()), kind)
            menu.addAction(f"Add {kind.capitalize()} Here", add)
    for group in _ON_ITEMS if selection.holds_items() else _ON_EMPTY_SPACE:
        menu.addSeparator()
        for id in group:
            if actions[id].isEnabled() and (id != "arrange.align" or len(selection.nodes) > 1):
                menu.addAction(actions[id])
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(canvas.mapToGlobal(point))
