"""Builds the Solve menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from core.model.tasks import TASKS, TaskName
from gui.panels.steps import NO_STEPS
from gui.state.design_offers import show_curve
from gui.state.fields import SITE_COST
from gui.state.forcing import force, selected_sites
from gui.state.notices import Notice
from gui.state.verdict import find_upgrade
from gui.state.workspace import Workspace
from gui.widgets.path_menu import add_path_actions
from gui.window.actions import Actions
from gui.window.docks import Docks
from gui.window.editing import Editing
from gui.window.growth_dialog import GrowthDialog
from gui.window.task_docks import TASK_DOCKS


def solve_menu(
    actions: Actions, menu: QMenu, workspace: Workspace, docks: Docks, editing: Editing
) -> None:
    add, solving = partial(actions.add, menu), workspace.solving
    has_sites = partial(workspace.extras.shows, SITE_COST)

    def walk() -> None:
        if workspace.document.has_commodities:
            workspace.notified.emit(Notice(NO_STEPS, expires=True))
            return
        solving.walk_through()
        docks.bring_up(docks.steps)

    def study_outages() -> None:
        if solving.what_if and workspace.outages.shown is None:
            workspace.noted.emit("The what-if has ended. To try outages with it, keep it first.")
        workspace.outages.start()
        docks.bring_up(docks.outages)

    def compare() -> None:
        docks.compare.comparing.start()
        docks.bring_up(docks.compare)

    add("solve.start", "&Solve", solving.solve, "F5", "Ctrl+Return", picture="solve")
    add(
        "solve.afresh",
        "Solve A&fresh",
        solving.solve_afresh,
        "Ctrl+F5",
        tip="set the plan aside, and start from nothing",
    )
    add(
        "solve.stop",
        "S&top",
        workspace.stop,
        "Shift+F5",
        picture="stop",
        tip="keep the best result so far",
        when=lambda: workspace.busy,
    )
    add("solve.settings", "Settings and Detai&ls…", partial(docks.enter, docks.solver))
    menu.addSeparator()
    pinning = actions.submenu(menu, "solve.pin", "Pin the Selected &Paths")
    pinning.aboutToShow.connect(partial(_list_pin_commands, pinning, workspace))
    tip = "fix what a source sends to a sink, or by which route"
    add("solve.pins", "P&ins…", partial(docks.enter, docks.pins), tip=tip)
    menu.addSeparator()
    add(
        "solve.what_if",
        "&What If Closed",
        editing.try_closing,
        "F4",
        "W",
        tip="close the selection for a moment, and compare",
        when=workspace.selection.holds_items,
    )
    for state, is_open in (("Open", True), ("Closed", False)):
        add(
            f"solve.force_{state.lower()}",
            f"Force {state}",
            partial(force, workspace, is_open),
            tip=f"see what it costs with the selected sites {state.lower()}",
            when=lambda: bool(selected_sites(workspace)),
            shown=has_sites,
        )
    add(
        "solve.growth",
        "What If Supply and &Demand Grow…",
        lambda: GrowthDialog(solving, docks.solver.window()).open(),
        "Ctrl+G",
        tip="try a percentage more of every demand and supply",
        when=lambda: workspace.document.has_demand,
    )
    add(
        "solve.reopen",
        "E&nd the What-If",
        solving.end_what_if,
        "Shift+F4",
        when=lambda: solving.what_if is not None,
    )
    has_demand = partial(add, when=lambda: workspace.document.has_demand)
    tip = "close each link or node in turn, and repair the plan"
    has_demand("solve.outages", "Try Every &Outage", study_outages, "Ctrl+Shift+O", tip=tip)
    tip = "find the cheapest capacity to add so that it fits"
    has_demand(
        "solve.upgrade", "Raise Capacities…", partial(find_upgrade, workspace), "Ctrl+U", tip=tip
    )
    tip = "find the least cost for each number of open sites"
    run = partial(show_curve, workspace)
    has_demand("solve.curve", "&How Many Sites?", run, tip=tip, shown=has_sites)
    add("solve.compare", "&Compare Methods", compare)
    menu.addSeparator()
    add("steps.start", "Step Through the Al&gorithm", walk, "F9")
    in_steps = partial(actions.add, None, when=lambda: workspace.view.step is not None)
    in_steps("steps.back", "Step &Back", partial(docks.steps.move_by, -1), "[")
    in_steps("steps.forward", "Step For&ward", partial(docks.steps.move_by, 1), "]")


def _list_pin_commands(menu: QMenu, workspace: Workspace) -> None:
    menu.clear()
    add_path_actions(menu, workspace, workspace.related_pairs())


def add_task_keys(actions: Actions, start: Callable[[TaskName], None]) -> None:
    """Gives each task a shortcut. Tasks have no menu entry, since the goal list has them."""
    for task in TASKS:
        key = TASK_DOCKS[task.name].key
        actions.add(None, f"task.{task.name}", task.title, partial(start, task.name), key)
