"""Builds the Edit and Arrange menus, and the actions of the drawing tools."""

from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from core.layout.mapping import has_degrees
from gui.canvas.canvas import Canvas
from gui.canvas.input import Input
from gui.canvas.tools import TOOLS
from gui.state.arranging import ALIGNMENTS
from gui.state.extras import ORDERS, extra_values
from gui.state.fields import DEMAND, SITE_COST, SUPPLY, Field
from gui.state.workspace import Workspace
from gui.widgets.plain import menu_text
from gui.window.actions import Actions, Key
from gui.window.arranging import Arranging
from gui.window.docks import Docks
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
    stack.undoTextChanged.connect(lambda text: undo.setText(f"&Undo {menu_text(text)}".strip()))
    stack.redoTextChanged.connect(lambda text: redo.setText(f"&Redo {menu_text(text)}".strip()))
    menu.addSeparator()
    on_items = partial(add, when=selection.holds_items)
    on_items("edit.cut", "Cu&t", editing.cut, Key.Cut)
    on_items("edit.copy", "&Copy", editing.copy, Key.Copy)
    add("edit.paste", "&Paste", editing.paste, Key.Paste)
    on_items("edit.duplicate", "Dup&licate", editing.duplicate, "Ctrl+D")
    on_any = partial(add, when=lambda: selection.holds_items() or bool(selection.orders))
    on_any("edit.delete", "&Delete", editing.delete, "Del", "Backspace")
    menu.addSeparator()
    on_any("edit.in_place", "&Edit in Place", editor.open, "F2")
    for id, field in (("edit.supply", SUPPLY), ("edit.demand", DEMAND)):
        edit = partial(editor.open, wanted=field)
        add(id, f"Set {field.title}…", edit, when=lambda: bool(selection.nodes))
    add("edit.reverse", "Re&verse Arcs", editing.reverse, "R", when=lambda: bool(selection.arcs))
    menu.addSeparator()
    add("edit.select_all", "Select &All", editing.select_all, Key.SelectAll)
    add("edit.find", "&Find a Node", finder.start, Key.Find)


def add_extras(actions: Actions, menu: QMenu, workspace: Workspace, docks: Docks) -> None:
    """Adds the commands that ask for what is hidden until a network uses it."""
    add, extras = partial(actions.add, menu), workspace.extras
    menu.addSeparator()
    tip = "list amounts that each go from one node to another on one path"
    add("edit.orders", "&Orders…", partial(docks.enter, docks.orders), tip=tip)
    add(
        "edit.matrix",
        "Make a Traffic &Matrix…",
        workspace.matrix_requested.emit,
        tip="make up an order between every two nodes",
        when=lambda: bool(workspace.document.arc_count),
    )
    tip = "name several products that share the arcs"
    add("edit.products", "P&roducts…", partial(docks.enter, docks.products), tip=tip)

    def show_sites() -> None:
        extras.ask_for(SITE_COST)
        docks.enter(docks.sites)

    add("edit.sites", "S&ites…", show_sites, tip="give nodes a fixed cost, and see which to open")
    add(
        "edit.lanes",
        "Ma&ke Lanes from Positions…",
        workspace.lanes_requested.emit,
        tip="join two sets of nodes, at a cost for each kilometre or mile",
        when=lambda: len(workspace.document.slot_of) > 1,
    )
    if values := extra_values():
        more = actions.submenu(menu, "edit.more", "Show More Val&ues")
        for number, one in enumerate(values):
            title = (
                f"{one.title} of {one.kind.capitalize()}s" if isinstance(one, Field) else one.title
            )
            is_hidden = partial(lambda own: not extras.shows(own), one)
            ask = partial(extras.ask_for, one)
            actions.add(more, f"extra.{number}", title, ask, tip=one.hint, when=is_hidden)


def add_tools(actions: Actions, input: Input, workspace: Workspace) -> None:
    group = QActionGroup(input)
    for name, (title, key, tip) in TOOLS.items():
        run, chosen = partial(input.set_tool, name), partial(lambda own: input.tool == own, name)
        shown = partial(workspace.extras.shows, ORDERS) if name == "order" else None
        add = partial(actions.add, None, picture=name, tip=tip, ticked=chosen, shown=shown)
        group.addAction(add(f"tool.{name}", title, run, key))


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
