"""The Solve menu."""

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from gui.panels.panel import Panel

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow


def solve_menu(window: "MainWindow", menu: QMenu) -> None:
    add, workspace, docks = partial(window.commands.add, menu), window.workspace, window.docks
    solving, tasks = workspace.solving, QActionGroup(window)

    def start(task: Any, panel: Panel) -> None:
        solving.start_task(task)
        docks.bring_up(panel)

    def walk() -> None:
        solving.walk_through()
        docks.bring_up(docks.steps)

    def compare() -> None:
        docks.compare.start()
        docks.bring_up(docks.compare)

    def stepping() -> bool:
        return workspace.view.step is not None

    add("&Solve", solving.solve, "F5", "Ctrl+Return", picture="solve")
    tip = "keep the best result so far"
    add("S&top", solving.stop, "Shift+F5", picture="stop", tip=tip, when=lambda: solving.busy)
    add(
        "Solve After Each &Edit",
        lambda: solving.set_live(not solving.live),
        ticked=lambda: solving.live,
    )
    menu.addSeparator()
    for task, text, key, panel, tip in (
        ("solve", "Route &All", "F6", docks.paths, "all demand at once"),
        ("rounds", "&Rounds", "F7", docks.rounds, "the fewest rounds, each within capacity"),
        ("routable", "What &Fits", "F8", docks.served, "the most demand within capacity"),
    ):
        chosen = partial(lambda task: solving.settings.task == task, task)
        tasks.addAction(add(text, partial(start, task, panel), key, tip=tip, ticked=chosen))
    menu.addSeparator()
    tip = "close the selection for a moment, and compare"
    add(
        "&What If Closed",
        window.editing.try_closing,
        "W",
        tip=tip,
        when=workspace.selection.holds_items,
    )
    add("Re&open", solving.end_what_if, "Shift+W", when=lambda: solving.what_if is not None)
    add("&Compare Methods", compare)
    menu.addSeparator()
    add("Step Through the Roun&ding", walk, "F9")
    add("Step &Back", partial(docks.steps.move_by, -1), "[", when=stepping)
    add("Step For&ward", partial(docks.steps.move_by, 1), "]", when=stepping)
