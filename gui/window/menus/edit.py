"""Builds the Edit and Arrange menus, and the actions of the drawing tools."""

from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from core.layout.mapping import has_degrees
from gui.canvas.canvas import Canvas
from gui.canvas.input import Input
from gui.canvas.tools import TOOLS
from gui.state.arranging import ALIGNMENTS
from gui.state.fields import DEMAND, SUPPLY
from gui.window.actions import Actions, Key
from gui.window.arranging import Arranging
from gui.window.editing import Editing
from gui.window.finder import Finder


def edit_menu(
    actions: Actions, menu: QMenu, canvas: Canvas, editing: Editing, finder: Finder
) -> None:
    add, editor = partial(actions.add, menu), canvas.editor
    stack, selection = canvas.workspace.document.undo_stack, canvas.workspace.selection
    undo = add("edit.undo", "&Undo", stack.undo, Key.Undo, picture="undo", when=stack.canUndo)
    keys = "Ctrl+Shift+Z", "Ctrl+Y"
    redo = add("edit.redo", "&Redo", stack.redo, *keys, picture="redo", when=stack.canRedo)
    stack.undoTextChanged.connect(lambda text: undo.setText(f"&Undo {text}".strip()))
    stack.redoTextChanged.connect(lambda text: redo.setText(f"&Redo {text}".strip()))
    menu.addSeparator()
    on_items = partial(add, when=selection.holds_items)
    on_items("edit.cut", "Cu&t", editing.cut, Key.Cut)
    on_items("edit.copy", "&Copy", editing.copy, Key.Copy)
    add("edit.paste", "&Paste", editing.paste, Key.Paste)
    on_items("edit.duplicate", "Dup&licate", editing.duplicate, "Ctrl+D")
    on_items("edit.delete", "&Delete", editing.delete, "Del", "Backspace")
    menu.addSeparator()
    on_items("edit.in_place", "&Edit in Place", editor.open, "F2")
    for id, field in (("edit.supply", SUPPLY), ("edit.demand", DEMAND)):
        edit = partial(editor.open, wanted=field)
        add(id, f"Set {field.title}…", edit, when=lambda: bool(selection.nodes))
    add("edit.reverse", "Re&verse Arcs", editing.reverse, "R", when=lambda: bool(selection.arcs))
    menu.addSeparator()
    add("edit.select_all", "Select &All", editing.select_all, Key.SelectAll)
    add("edit.find", "&Find a Node", finder.start, Key.Find)


def add_tools(actions: Actions, input: Input) -> None:
    add, group = partial(actions.add, None), QActionGroup(input)
    for name, (title, key, tip) in TOOLS.items():
        run, chosen = partial(input.set_tool, name), partial(lambda own: input.tool == own, name)
        group.addAction(add(f"tool.{name}", title, run, key, picture=name, tip=tip, ticked=chosen))


def arrange_menu(
    actions: Actions, menu: QMenu, canvas: Canvas, editing: Editing, arranging: Arranging
) -> None:
    add, workspace = partial(actions.add, menu), canvas.workspace
    selection = workspace.selection
    layered, force = partial(arranging.lay_out, "layered"), partial(arranging.lay_out, "force")
    add("arrange.layered", "&Layered Layout", layered, "Ctrl+L", tip="sources to sinks")
    add("arrange.force", "&Force-Directed Layout", force, "Ctrl+Shift+L")
    add(
        "arrange.used",
        "By the Arcs in &Use",
        arranging.by_used_arcs,
        when=lambda: workspace.solving.current is not None,
    )
    add(
        "arrange.map",
        "By Lon&gitude and Latitude",
        arranging.by_degrees,
        when=lambda: has_degrees(workspace.document.nodes),
    )
    add("arrange.spread", "Spread &Crowded Nodes", arranging.spread)
    menu.addSeparator()
    align = actions.submenu(menu, "arrange.align", "&Align")
    for number, name in enumerate(ALIGNMENTS):
        run = partial(editing.align, name)
        actions.add(align, f"align.{number}", name, run, when=lambda: len(selection.nodes) > 1)
    menu.addSeparator()
    add(
        "arrange.snap",
        "&Snap to Grid",
        lambda: canvas.set_snaps(not canvas.snaps),
        "G",
        ticked=lambda: canvas.snaps,
    )
    add("arrange.onto_grid", "&Move onto Grid", editing.move_onto_grid)
