"""The docks: typing in them, what they say, and how they come and go."""

from dataclasses import replace

import pytest

from core.model.items import Pin
from gui.window.main_window import MainWindow
from tests.networks import JOINED, network

LINE = network({"s": -5, "t": 5}, ("s", "t", 10))


def test_after_enter_in_the_inspector_typing_replaces_the_value(app):
    app.show(LINE)
    app.click(app.node("s"))
    edits = app.docks.inspector.edits
    app.focus(next(edit.line for field, edit in edits.items() if field.title == "Supply"))
    app.press("Ctrl+A")
    for typed, supply in (("9\n", 9), ("7\n", 7), ("x\n", 7), ("4\n", 4)):
        app.type(typed)
        assert app.network.node("s").demand == -supply


@pytest.mark.parametrize("inspector", ["docked", "floating", "closed"])
def test_leaving_the_steps_brings_back_the_docks_that_were_open(app, inspector):
    app.show(JOINED)
    title = app.docks.all[app.docks.inspector].titleBarWidget()
    if inspector != "docked":
        app.push(title.float_button if inspector == "floating" else title.close_button)
    app.push(app.window.verdict.details)
    before = [panel for panel in app.docks.all if app.docks.is_open(panel)]
    app.focus()
    app.press("F9")
    app.settle()
    assert app.docks.solver in before and not app.docks.is_open(app.docks.solver)
    app.take_offer("Leave the steps")
    app.settle()
    assert [panel for panel in app.docks.all if app.docks.is_open(panel)] == before


def test_a_task_that_failed_gives_its_reason_in_place_of_its_button(app):
    app.show(network({"s": -7, "t": 7}, ("s", "t", 5)), live=False)
    rounds = app.bring_up(app.docks.of_task["rounds"])
    app.push(rounds.empty_button)
    app.settle()
    assert rounds.empty.text() == app.verdict and app.verdict.startswith("No schedule exists")
    assert not rounds.empty_button.isVisible()
    app.focus()
    app.click(app.canvas.arc_point(0, 0.3))
    app.type("9\n")
    assert rounds.empty.text().startswith("Each round") and rounds.empty_button.isVisible()


@pytest.mark.parametrize("name", ["inspector", "nodes", "pins", "steps"])
def test_a_floating_dock_comes_back_after_its_window(open_window, name):
    first = open_window()
    panel = first.bring_up(getattr(first.docks, name))
    first.push(first.docks.all[panel].titleBarWidget().float_button)
    first.focus()
    first.press("Ctrl+W")
    window = MainWindow()
    dock = window.docks.all[getattr(window.docks, name)]
    assert not dock.isVisible()  # a window manager would stack it behind the window
    window.show()
    first.wait(dock.isVisible)
    window.files.new()
    assert dock.isFloating() and dock.isVisible()


@pytest.mark.parametrize("is_zoomed_in", [False, True])
def test_opening_a_tab_after_an_edit_refits_a_drawing_that_was_whole(app, is_zoomed_in):
    app.show(LINE, live=False)
    app.double_click((200, app.canvas.height() - 70))
    app.press(*["Ctrl+="] * (8 if is_zoomed_in else 0))
    before = app.canvas.viewport
    app.push(app.window.status.tabs[app.docks.nodes])
    app.wait(lambda: app.canvas.height() < before.height)
    if is_zoomed_in:
        assert (app.canvas.viewport.scale, app.canvas.viewport.y) == (before.scale, before.y)
    else:
        assert app.node("n1")[1] < app.canvas.height() - 40


def test_the_pinned_column_shows_its_longest_text(app):
    app.show(replace(LINE, pins=(Pin("s", "t", 5, (0,)),)))
    app.push(app.window.status.tabs[app.docks.of_task["solve"]])
    table = app.paths.table
    assert app.cells(table)[0][3] == "amount and route"
    assert table.columnWidth(3) >= table.sizeHintForColumn(3)
