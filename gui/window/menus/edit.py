"""The Edit, Draw and Arrange menus."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from gui.state.arranging import ALIGNMENTS
from gui.state.fields import DEMAND, SUPPLY
from gui.window.actions import Key

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow

TOOLS = {
    "select": ("Select", "V", "drag a node to move it, or onto another node to draw an arc"),
    "source": ("Source", "S", "click to place a source, then type its supply"),
    "sink": ("Sink", "T", "click to place a sink, then type its demand"),
    "node": ("Node", "N", "click to place a transit node"),
    "arc": ("Arc", "A", "drag from a node, then type the capacity; hold Shift for a two-way link"),
    "pan": ("Pan", "H", "drag to move the view; Space or the middle button pans with any tool"),
}


def edit_menu(window: "MainWindow", menu: QMenu) -> None:
    add, editing = partial(window.commands.add, menu), window.editing
    stack, selection = window.workspace.document.undo_stack, window.workspace.selection
    undo = add("&Undo", stack.undo, Key.Undo, picture="undo", when=stack.canUndo)
    redo = add("&Redo", stack.redo, "Ctrl+Shift+Z", "Ctrl+Y", picture="redo", when=stack.canRedo)
    stack.undoTextChanged.connect(lambda text: undo.setText(f"&Undo {text}".strip()))
    stack.redoTextChanged.connect(lambda text: redo.setText(f"&Redo {text}".strip()))
    menu.addSeparator()
    add("Cu&t", editing.cut, Key.Cut, when=selection.holds_items)
    add("&Copy", editing.copy, Key.Copy, when=selection.holds_items)
    add("&Paste", editing.paste, Key.Paste)
    add("Dup&licate", editing.duplicate, "Ctrl+D", when=selection.holds_items)
    add("&Delete", editing.delete, "Del", "Backspace", when=selection.holds_items)
    menu.addSeparator()
    add("&Edit in Place", window.canvas.edit_in_place, "F2", when=selection.holds_items)
    for field in (SUPPLY, DEMAND):
        edit = partial(window.canvas.edit_in_place, wanted=field)
        add(f"Set {field.title}…", edit, when=lambda: bool(selection.nodes))
    add("Re&verse Arcs", editing.reverse, "R", when=lambda: bool(selection.arcs))
    menu.addSeparator()
    add("Select &All", editing.select_all, Key.SelectAll)
    add("&Find a Node", window.finder.start, Key.Find)


def draw_menu(window: "MainWindow", menu: QMenu) -> None:
    add, group, canvas = partial(window.commands.add, menu), QActionGroup(window), window.canvas
    for tool, (text, key, tip) in TOOLS.items():
        run = partial(canvas.set_tool, tool)
        group.addAction(
            add(text, run, key, picture=tool, tip=tip, ticked=partial(_is, window, tool))
        )


def _is(window: "MainWindow", tool: str) -> bool:
    return window.canvas.tool == tool


def arrange_menu(window: "MainWindow", menu: QMenu) -> None:
    add, editing, canvas = partial(window.commands.add, menu), window.editing, window.canvas
    selection = window.workspace.selection
    add("&Layered Layout", partial(editing.lay_out, "layered"), "Ctrl+L", tip="sources to sinks")
    add("&Force-Directed Layout", partial(editing.lay_out, "force"), "Ctrl+Shift+L")
    menu.addSeparator()
    align = window.commands.submenu(menu, "&Align")
    for name in ALIGNMENTS:
        run = partial(editing.align, name)
        window.commands.add(align, name, run, when=lambda: len(selection.nodes) > 1)
    menu.addSeparator()
    add(
        "&Snap to Grid",
        lambda: canvas.set_snaps(not canvas.snaps),
        "G",
        ticked=lambda: canvas.snaps,
    )
    add("&Move onto Grid", editing.move_onto_grid)
