"""Builds the View and Help menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from core.version import VERSION
from gui.canvas.drawing import Drawing
from gui.state.focus import Focus
from gui.state.verdict import show_changes
from gui.state.view import ViewMode
from gui.state.workspace import Workspace
from gui.widgets.plain import message_box
from gui.window import preferences
from gui.window.actions import Actions, Key
from gui.window.docks import Docks
from gui.window.focusing import go_to_overload, has_overloads, selected_focus, toggle_focus
from gui.window.shortcut_sheet import ShortcutSheet

MODES: dict[ViewMode, tuple[str, str, str]] = {
    "paths": ("Paths", "P", "one coloured ribbon for each source-sink pair"),
    "congestion": ("Congestion", "C", "the fuller an arc is, the wider and bolder"),
    "flow": ("Split Flow", "L", "the fractional flow that is rounded; you can type your own"),
    "changes": ("What Changed", "D", "how the plan differs from the one before it"),
    "harm": ("Harm of Outages", "M", "links or nodes coloured by what their failure does"),
}
_MODES_IN_THE_TOOLBAR = ("paths", "congestion")
_THEMES = {"system": "Follow the System", "light": "Light", "dark": "Dark"}
_ABOUT = (
    "It routes supplies to demands on one path for each source-sink pair, in exact arithmetic. "
    "The mathematics is “Unsplittable Transshipments” by Debgupta, Morell and Skutella (2026)."
)


def view_menu(actions: Actions, menu: QMenu, canvas: Drawing, docks: Docks) -> None:
    add, view, modes = partial(actions.add, menu), canvas.workspace.view, QActionGroup(menu)
    for mode, (text, key, tip) in MODES.items():
        run, chosen = partial(view.set, mode=mode), partial(lambda own: view.mode == own, mode)
        if mode == "changes":
            run = partial(show_changes, canvas.workspace)
        elif mode == "harm":
            run = partial(_show_harm, canvas.workspace)
        place = None if mode in _MODES_IN_THE_TOOLBAR else menu
        modes.addAction(actions.add(place, f"mode.{mode}", text, run, key, tip=tip, ticked=chosen))
    menu.addSeparator()
    add(
        "view.bottleneck",
        "&Bottleneck",
        lambda: view.set(show_bottleneck=not view.show_bottleneck),
        "B",
        tip="mark the arcs that limit every routing",
        ticked=lambda: view.show_bottleneck,
    )
    add(
        "view.display",
        "&Display…",
        partial(docks.enter, docks.display),
        "Ctrl+Shift+D",
        tip="colours, labels and a map",
    )
    menu.addSeparator()
    _add_focusing(actions, menu, canvas.workspace)
    menu.addSeparator()
    add("view.zoom_in", "Zoom &In", lambda: canvas.zoom(1.25), Key.ZoomIn, "Ctrl+=")
    add("view.zoom_out", "Zoom &Out", lambda: canvas.zoom(0.8), Key.ZoomOut)
    add("view.fit", "&Fit", canvas.fit, "F", "Ctrl+0", picture="fit", tip="show the whole network")
    menu.addSeparator()


def _show_harm(workspace: Workspace) -> None:
    """Switches to the Harm of Outages view, and starts the study if there is none."""
    workspace.solving.end_what_if()
    if not workspace.outages.current and not workspace.outages.busy:
        workspace.outages.start()
    workspace.view.set(mode="harm")
    workspace.panel_requested.emit("Outages")


def _add_focusing(actions: Actions, menu: QMenu, workspace: Workspace) -> None:
    """Adds the commands that show only some paths or step through the overloads."""
    add, view = partial(actions.add, menu), workspace.view
    add(
        "view.focus",
        "Only Its Paths",
        lambda: toggle_focus(workspace, selected_focus(workspace)),
        "F3",
        tip="show just what the selected node or arc involves",
        when=lambda: selected_focus(workspace) is not None,
    )
    on_overloads = partial(add, when=partial(has_overloads, workspace))
    only = partial(toggle_focus, workspace, Focus("overloads"))
    on_overloads("view.overloads", "Only the Overloads' Paths", only, "Shift+F3")
    add("view.all_paths", "All Paths", partial(view.set, focus=None), when=lambda: bool(view.focus))
    on_overloads(
        "view.next", "Ne&xt Overload", partial(go_to_overload, workspace, 1), "Ctrl+J", "O"
    )
    on_overloads(
        "view.previous",
        "Pre&vious Overload",
        partial(go_to_overload, workspace, -1),
        "Ctrl+Shift+J",
    )


def panels_menu(actions: Actions, menu: QMenu, canvas: QWidget, docks: Docks) -> None:
    add = partial(actions.add, menu)
    add("panel.drawing", "Drawing", canvas.setFocus, "Ctrl+`")
    for number, panel in enumerate(docks.all, 1):
        keys = [f"Ctrl+{number}"] if number < 10 else []
        add(f"panel.{number}", f"{panel.title} Panel", partial(docks.enter, panel), *keys)
    menu.addSeparator()
    add("panel.reset", "&Reset Panels", docks.reset)


def theme_menu(actions: Actions, menu: QMenu, choose: Callable[[str], None]) -> None:
    group = QActionGroup(menu)
    for name, text in _THEMES.items():
        action = group.addAction(actions.add(menu, f"theme.{name}", text, partial(choose, name)))
        action.setCheckable(True)
    menu.aboutToShow.connect(lambda: actions[f"theme.{preferences.theme()}"].setChecked(True))


def help_menu(actions: Actions, menu: QMenu, window: QWidget) -> None:
    def show_shortcuts() -> None:
        ShortcutSheet(actions.shortcuts(), window).show()

    def show_about() -> None:
        message_box(window, QMessageBox.Icon.Information, f"Unsplit {VERSION}", _ABOUT).open()

    actions.add(menu, "help.shortcuts", "&Shortcuts", show_shortcuts, "F1", "?")
    actions.add(menu, "help.about", "&About Unsplit", show_about)
