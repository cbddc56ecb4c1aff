"""The View and Help menus."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QMessageBox

from gui.widgets.plain import message_box
from gui.window.actions import Key
from gui.window.shortcut_sheet import ShortcutSheet

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow

MODES = {
    "paths": ("Paths", "P", "one coloured ribbon for each source-sink pair"),
    "congestion": ("Congestion", "C", "arcs coloured by load over capacity"),
    "flow": ("Split Flow", "L", "the fractional flow that is rounded; you can type your own"),
}
_THEMES = {"system": "Follow the System", "light": "Light", "dark": "Dark"}
_ABOUT = (
    "It routes supplies to demands on one path for each source-sink pair, in exact arithmetic. "
    "The mathematics is “Unsplittable Transshipments” by Debgupta, Morell and Skutella (2026)."
)


def view_menu(window: "MainWindow", menu: QMenu) -> None:
    add, view, canvas = partial(window.commands.add, menu), window.workspace.view, window.canvas
    modes, themes = QActionGroup(window), QActionGroup(window)
    for mode, (text, key, tip) in MODES.items():
        chosen = partial(lambda mode: view.mode == mode, mode)
        modes.addAction(add(text, partial(view.set, mode=mode), key, tip=tip, ticked=chosen))
    menu.addSeparator()
    add(
        "&Bottleneck",
        lambda: view.set(show_bottleneck=not view.show_bottleneck),
        "B",
        tip="mark the arcs that limit every routing",
        ticked=lambda: view.show_bottleneck,
    )
    add(
        "Only This Node's Paths",
        window.editing.show_only_its_paths,
        "O",
        when=lambda: _one_terminal(window),
    )
    add("All Paths", partial(view.set, only_node=None), when=lambda: view.only_node is not None)
    menu.addSeparator()
    add("Zoom &In", lambda: canvas.zoom(1.25), Key.ZoomIn, "Ctrl+=")
    add("Zoom &Out", lambda: canvas.zoom(0.8), Key.ZoomOut)
    add("&Fit", canvas.fit, "F", "Ctrl+0", picture="fit", tip="show the whole network")
    menu.addSeparator()
    panels = menu.addMenu("Pa&nels")
    window.commands.add(panels, "Drawing", canvas.setFocus, "Ctrl+`")
    for number, panel in enumerate(window.docks.all, 1):
        keys = [f"Ctrl+{number}"] if number < 10 else []
        window.commands.add(
            panels, f"{panel.title} Panel", partial(window.docks.enter, panel), *keys
        )
    panels.addSeparator()
    window.commands.add(panels, "&Reset Panels", window.docks.reset)
    colours = menu.addMenu("&Theme")
    for name, text in _THEMES.items():
        chosen = partial(lambda name: window.theme_choice == name, name)
        run = partial(window.choose_theme, name)
        themes.addAction(window.commands.add(colours, text, run, ticked=chosen))


def _one_terminal(window: "MainWindow") -> bool:
    nodes, answer = window.workspace.selection.nodes, window.workspace.solving.answer
    return answer is not None and len(nodes) == 1 and nodes <= answer.terminals


def help_menu(window: "MainWindow", menu: QMenu) -> None:
    add = partial(window.commands.add, menu)
    add("&Shortcuts", lambda: ShortcutSheet(window.commands.shortcuts(), window).show(), "F1", "?")
    about = partial(message_box, window, QMessageBox.Icon.Information, "Unsplit", _ABOUT)
    add("&About Unsplit", lambda: about().open())
