"""The window on a small screen: what it shows, where, and how little."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtWidgets import QMenu, QToolButton

from core import load, save
from gui.theme import THEMES
from gui.window.actions import plain_title
from resources import EXAMPLES
from tests.gui.test_appearance import contrast
from tests.networks import JOINED

ROOT = Path(__file__).parents[2]


def on_screens(folder, *screens):
    """Runs `small_screen.py` on screens of these sizes and scales, which stand side by side."""
    described = [
        {"name": str(n), "x": 4000 * n, "y": 0, "width": width, "height": height, "dpr": scale}
        for n, (width, height, scale) in enumerate(screens)
    ]
    (folder / "screens.json").write_text(json.dumps({"screens": described}))
    environment = {"QT_QPA_PLATFORM": "offscreen:configfile=screens.json", "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "tests.gui.small_screen"]
    return json.loads(subprocess.check_output(command, cwd=folder, env=os.environ | environment))


@pytest.mark.parametrize("screen", [(1280, 720, 1), (960, 540, 2)])
def test_every_window_and_dialog_fits_the_screen(tmp_path, screen):
    places = on_screens(tmp_path, screen)
    assert len(places) > 20
    assert [name for name, fits in places.items() if not fits] == []


def test_a_window_from_a_larger_screen_that_is_gone_comes_back_in(tmp_path):
    on_screens(tmp_path, (1280, 720, 1), (3000, 2000, 1))
    places = on_screens(tmp_path, (1280, 720, 1))
    assert places["first window"] and places["restored floating dock"]


def shown_tabs(app):
    return [tab.text() for tab in app.window.status.tabs.values() if tab.isVisible()]


def test_the_drawing_keeps_480_pixels_and_each_table_is_one_click_away(app):
    app.show(load(EXAMPLES / "freight.json"))
    assert shown_tabs(app) == ["Paths", "Violation", "Rounds", "Nodes", "Arcs"]
    assert [panel for panel in app.docks.all if panel.in_sight] == [app.docks.inspector]
    for panel, tab in list(app.window.status.tabs.items())[:3]:
        app.push(tab)
        app.settle()
        assert [table for table in app.docks.tables if table.in_sight] == [panel]
        assert app.canvas.height() >= 480
    app.push(tab)
    assert not panel.in_sight and not tab.isChecked()


def test_a_tab_comes_with_something_to_show_and_goes_with_it(app):
    app.show(JOINED)
    app.choose(app.window.goal, "Serve what fits")
    app.settle()
    assert app.result.task == "routable" and app.docks.of_task["routable"].in_sight
    assert "Served" in shown_tabs(app)
    app.press("Ctrl+Z")
    assert "Served" not in shown_tabs(app)


def test_the_goal_is_chosen_in_one_place_and_the_cost_is_said_once(app):
    app.show(load(EXAMPLES / "freight.json"))
    app.choose(app.window.goal, "Cheapest that fits")
    app.settle()
    app.push(app.window.verdict.details)
    assert app.docks.solver.in_sight and not {"task", "objective"} & app.docks.solver.boxes.keys()
    assert (app.verdict + app.docks.solver.details.text()).count("721") == 1
    menus = {menu.title(): menu.actions() for menu in app.window.findChildren(QMenu)}
    assert app.window.commands["task.rounds"] not in menus["&Solve"]
    assert [*map(plain_title, menus["&Export"])] == ["Report", "Picture", "Result Data", "Network"]


@pytest.mark.parametrize("way", range(3))
def test_the_first_launch_offers_three_ways_in(app, tmp_path, choose_file, way):
    save(JOINED, tmp_path / "own.json")
    choose_file(tmp_path / "own.json")
    app.window.begin(None)
    buttons = app.window.start_page.buttons
    assert [b.text() for b in buttons] == ["Draw a network", "Open a spreadsheet", "See an example"]
    app.push(buttons[way])
    app.settle()
    assert app.window.start_page is None and app.canvas.hasFocus()
    if way == 0:
        app.click((200, 200))
    assert len(app.network.nodes) == (1, 4, 13)[way]


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_dock_buttons_and_idle_arcs_can_be_seen(app, theme):
    app.menu(theme.name.capitalize())
    for button in app.docks.all[app.docks.inspector].titleBarWidget().findChildren(QToolButton):
        image = button.grab().toImage()
        pixels = (
            image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height())
        )
        assert max(contrast(pixel.name(), theme.window) for pixel in pixels) >= 4.5
    assert contrast(theme.faint_arc, theme.paper) >= (3 if theme.name == "dark" else 2)


def test_a_long_name_ends_in_an_ellipsis_within_the_inspector(app):
    name = "Longwinded" * 20
    app.show(replace(JOINED, name=name, attributes={"description": "Unbroken" * 20}))
    inspector, line = app.docks.inspector, app.docks.inspector.network_name.line
    assert line.shown_text().endswith("…") and line.text() == name
    assert line.mapTo(inspector, line.rect().topRight()).x() < inspector.width() < 350
    app.focus(line)
    assert line.shown_text() == name
