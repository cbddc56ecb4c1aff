"""The menu bar and the toolbars."""

import json
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton

from gui.state import commands
from gui.widgets.plain import menu_text
from resources import EXAMPLES

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow

Key = QKeySequence.StandardKey

TOOLS = {
    "select": ("Select", "V", "drag a node to move it, or onto another node to draw an arc"),
    "source": ("Source", "S", "click to place a source, then type its supply"),
    "sink": ("Sink", "T", "click to place a sink, then type its demand"),
    "node": ("Node", "N", "click to place a transit node"),
    "arc": ("Arc", "A", "drag from a node, then type the capacity; hold Shift for a two-way link"),
    "pan": ("Pan", "H", "drag to move the view; Space or the middle button pans with any tool"),
}
MODES = {
    "paths": ("Paths", "P", "one coloured ribbon for each source-sink pair"),
    "congestion": ("Congestion", "C", "arcs coloured by load over capacity"),
}


def build_menus(window: "MainWindow") -> None:
    bar = window.menuBar()
    _file_menu(window, bar.addMenu("&File"))
    _edit_menu(window, bar.addMenu("&Edit"))
    _draw_menu(window, bar.addMenu("&Draw"))
    _view_menu(window, bar.addMenu("&View"))
    _solve_menu(window, bar.addMenu("&Solve"))
    _examples_menu(window, bar.addMenu("E&xamples"))
    _toolbars(window)


def _file_menu(window: "MainWindow", menu: QMenu) -> None:
    add, files = partial(window.commands.add, menu), window.files
    add("&New", files.new, Key.New, picture="new")
    add("&Open…", files.choose_and_open, Key.Open, picture="open")
    add("&Save", files.save, Key.Save, picture="save")
    add("Save &As…", files.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    add("&Quit", window.close, "Ctrl+Q")


def _edit_menu(window: "MainWindow", menu: QMenu) -> None:
    add, document = partial(window.commands.add, menu), window.workspace.document
    stack, selection = document.undo_stack, window.workspace.selection
    undo = add("&Undo", stack.undo, Key.Undo, picture="undo")
    redo = add("&Redo", stack.redo, "Ctrl+Shift+Z", "Ctrl+Y", picture="redo")

    def name_steps() -> None:
        undo.setText(f"&Undo {stack.undoText()}".strip())
        redo.setText(f"&Redo {stack.redoText()}".strip())
        undo.setEnabled(stack.canUndo())
        redo.setEnabled(stack.canRedo())

    stack.indexChanged.connect(name_steps)
    name_steps()
    menu.addSeparator()
    add(
        "&Delete",
        lambda: document.commit(commands.delete(document, selection.nodes, selection.arcs)),
        "Del",
        "Backspace",
    )
    add(
        "Select &All",
        lambda: selection.set(document.node_slots(), document.arc_slots()),
        Key.SelectAll,
    )
    add("&Edit in Place", window.canvas.edit_in_place, "F2")


def _draw_menu(window: "MainWindow", menu: QMenu) -> None:
    group, canvas = QActionGroup(window), window.canvas
    for tool, (text, key, tip) in TOOLS.items():
        run = partial(canvas.set_tool, tool)
        group.addAction(
            window.commands.add(
                menu, text, run, key, picture=tool, tip=tip, checked=tool == "select"
            )
        )
    canvas.tool_changed.connect(lambda tool: window.commands[TOOLS[tool][0]].setChecked(True))


def _view_menu(window: "MainWindow", menu: QMenu) -> None:
    add, view, canvas = partial(window.commands.add, menu), window.workspace.view, window.canvas
    group = QActionGroup(window)
    for mode, (text, key, tip) in MODES.items():
        group.addAction(
            add(text, partial(view.set_mode, mode), key, tip=tip, checked=mode == view.mode)
        )
    view.changed.connect(lambda: window.commands[MODES[view.mode][0]].setChecked(True))
    menu.addSeparator()
    add("Zoom &In", lambda: canvas.zoom(1.25), Key.ZoomIn, "Ctrl+=")
    add("Zoom &Out", lambda: canvas.zoom(0.8), Key.ZoomOut)
    add("&Fit", canvas.fit, "F", "Ctrl+0", picture="fit", tip="show the whole network")
    menu.addSeparator()
    panels = menu.addMenu("&Panels")
    for dock in window.docks.all.values():
        panels.addAction(dock.toggleViewAction())


def _solve_menu(window: "MainWindow", menu: QMenu) -> None:
    add, solving = partial(window.commands.add, menu), window.workspace.solving
    add("&Solve", solving.solve, "F5", "Ctrl+Return", picture="solve")
    stop = add("S&top", solving.stop, "Shift+F5", picture="stop", tip="keep the best result so far")
    stop.setEnabled(False)
    solving.status_changed.connect(lambda: stop.setEnabled(solving.busy))


def _examples_menu(window: "MainWindow", menu: QMenu) -> None:
    for folder, heading in ((EXAMPLES, "Planning"), (EXAMPLES / "theory", "Theory")):
        menu.addSection(heading)
        for path in sorted(folder.glob("*.json")):
            name = json.loads(path.read_text("utf-8"))["graph"]["name"]
            window.commands.add(menu, menu_text(name), partial(window.files.open_example, path))


def _toolbars(window: "MainWindow") -> None:
    actions = window.commands
    main, tools = QToolBar("Main"), QToolBar("Drawing tools")
    for group in (("New", "Open", "Save"), ("Undo", "Redo"), ("Solve", "Stop"), ("Fit",)):
        main.addActions([actions[name] for name in group])
        main.addSeparator()
    main.addActions([actions[text] for text, _, _ in MODES.values()])
    solve = main.widgetForAction(actions["Solve"])
    if isinstance(solve, QToolButton):
        solve.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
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
