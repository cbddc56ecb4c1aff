import re
import string
from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import Arc
from gui.state.fields import CAPACITY, DEMAND
from gui.state.snapshot import Pair
from tests.gui.driver import ALT, NO_KEYS, SHIFT, at
from tests.networks import JOINED


@pytest.fixture
def app(app):
    app.show(JOINED)
    return app


def near_end(app, node, other):
    """Where an arc meets a node."""
    (x, y), (towards_x, towards_y) = app.node(node), app.node(other)
    share = 23 / abs(complex(towards_x - x, towards_y - y))
    return x + (towards_x - x) * share, y + (towards_y - y) * share


@pytest.mark.parametrize("name", ["Warsaw", "Cologne", "South gate", "S1", "T", "Oslo", "Évry"])
def test_a_capital_typed_on_a_node_starts_its_name_and_does_nothing_else(app, name):
    app.click(app.node("m"))
    for letter in name:
        held = SHIFT if letter.isupper() else NO_KEYS
        QTest.sendKeyEvent(
            QTest.KeyAction.Click,
            QApplication.focusWidget(),
            Qt.Key(ord(letter.upper())),
            letter,
            held,
        )
    app.press("Return")
    assert (app.network.node("m").name, app.document.undo_stack.count()) == (name, 1)
    assert (app.solving.what_if, app.canvas.input.tool, app.view.mode) == (None, "select", "paths")


def test_no_small_letter_starts_a_name_so_every_shortcut_works_on_a_selected_node(app):
    app.click(app.node("m"))
    app.type("c")
    assert app.view.mode == "congestion"
    for letter in string.ascii_lowercase:
        app.selection.set([app.document.slot_of["m"]])
        app.type(letter)
        assert not app.canvas.editor.isVisible()
    assert "begin with a capital" in app.window.statusBar().currentMessage()
    keys = [key for action in app.window.findChildren(QAction) for key in action.shortcuts()]
    assert not [key for key in keys if re.fullmatch(r"Shift\+[A-Z]", key.toString())]


def test_a_name_with_a_small_letter_is_typed_after_enter(app):
    app.click(app.node("m"))
    app.type("\ncross\n")
    assert app.network.node("m").name == "cross"


def test_a_tools_letter_alone_still_picks_the_tool(app):
    app.click(app.node("m"))
    app.type("t")
    app.click((60, 200))
    app.type("7\n")
    assert (app.network.nodes[-1].demand, app.network.node("m").name) == (7, "m")


def test_tab_keeps_each_value_typed_in_place(app):
    app.click(app.node("t"))
    app.type("Shop\t12\n")
    app.click(app.canvas.arc_point(2))
    app.type("inf\t3\n")
    assert (app.network.node("t").name, app.network.node("t").demand) == ("Shop", 12)
    assert app.network.arcs[2] == Arc("m", "t", None, 3)


def test_clicking_an_arc_dims_nothing_and_alt_picks_its_path(app):
    elsewhere, arc = app.canvas.arc_point(2, 0.3), app.canvas.arc_point(1, 0.3)
    colour = app.colour_at(elsewhere)
    app.click(arc)
    QTest.mouseMove(app.canvas, at((arc[0] + 1, arc[1])))
    QTest.qWait(200)
    assert (app.selection.arcs, app.selection.pairs) == ({1}, set())
    assert app.colour_at(elsewhere) == colour
    app.click(arc, ALT)
    assert app.selection.pairs == {Pair(1, 2)}


@pytest.mark.parametrize(
    ("end", "other", "arc"), [("m", "a", Arc("a", "t", 8)), ("a", "m", Arc("t", "m", 8))]
)
def test_dragging_an_arcs_end_reconnects_it(app, end, other, arc):
    app.drag(near_end(app, end, other), app.node("t"))
    assert app.network.arcs == (arc, *JOINED.arcs[1:])
    app.press("Ctrl+Z")
    assert app.network == JOINED


def test_an_end_dropped_on_paper_or_on_the_other_end_stays(app):
    app.drag(near_end(app, "m", "a"), (700, 30))
    app.drag(near_end(app, "m", "a"), app.node("a"))
    assert app.network == JOINED


@pytest.mark.parametrize(
    ("text", "capacity", "shown"),
    [
        ("10G", 10**10, "10G"),
        ("2,070", 2070, "2,070"),
        ("1,5", 1.5, "1.5"),
        ("400M bit/s", 4 * 10**8, "400M"),
    ],
)
def test_a_number_is_typed_as_it_is_shown_and_copied_in_plain_digits(app, text, capacity, shown):
    app.show(replace(JOINED, unit="bit/s"))
    app.click(app.canvas.arc_point(0, 0.3))
    app.type(f"{text}\n")
    app.settle()
    assert app.network.arcs[0].capacity == capacity
    assert app.docks.inspector.edits[CAPACITY].line.text() == shown
    assert f"6 / {shown}" in app.labels()
    table = app.bring_up(app.docks.arcs).table
    assert app.cells(table)[0][2] == shown
    app.click_cell(table, 0, 2)
    app.press("Ctrl+C")
    assert str(capacity) in QApplication.clipboard().text().split()


def test_where_decimals_follow_a_comma_an_ambiguous_number_is_refused(app, request):
    request.addfinalizer(partial(QLocale.setDefault, QLocale()))
    QLocale.setDefault(QLocale("de_DE"))
    app.click(app.canvas.arc_point(0, 0.3))
    app.type("1,500\n")
    assert "ambiguous" in app.canvas.editor.error.text()
    assert app.network == JOINED


@pytest.mark.parametrize("field", ["capacity", "name", "time limit"])
def test_undo_and_redo_work_right_after_entering_a_value(app, field):
    if field == "capacity":
        app.click(app.canvas.arc_point(0, 0.3))
    fields = {
        "capacity": app.docks.inspector.edits[CAPACITY].line,
        "name": app.docks.inspector.network_name.line,
        "time limit": app.solver.boxes["time_limit"],
    }
    app.focus(fields[field])
    app.press("Ctrl+A")
    app.type("3\n")
    edited = app.network
    assert edited != JOINED
    app.press("Ctrl+Z")
    assert app.network == JOINED
    app.press("Ctrl+Shift+Z")
    assert app.network == edited


def test_undo_takes_back_typing_that_was_not_entered_and_leaves_the_network(app):
    app.click(app.canvas.arc_point(0, 0.3))
    app.type("9\n")
    app.focus(line := app.docks.inspector.edits[CAPACITY].line)
    app.press("End")
    app.type("x\n")
    app.press("Ctrl+Z")
    assert (line.text(), app.network.arcs[0].capacity) == ("9", 9)


@pytest.mark.parametrize("place", ["inspector", "drawing", "table"])
def test_a_demand_typed_on_a_source_says_that_the_supply_is_gone(app, place):
    app.click(app.node("a"))
    if place == "inspector":
        app.focus(app.docks.inspector.edits[DEMAND].line)
    elif place == "drawing":
        app.menu("Set Demand")
    else:
        app.click_cell(app.bring_up(app.docks.nodes).table, 0, 2)
    app.type("3\n")
    assert app.network.node("a").demand == 3
    assert app.notice.startswith("a is now a sink, and its supply of 6 is gone.")
    app.take_offer("Undo")
    assert (app.network, app.notice) == (JOINED, "")


def test_a_pasted_row_with_a_supply_and_a_demand_is_refused(app):
    panel = app.bring_up(app.docks.nodes)
    app.click_cell(panel.table, 0)
    QApplication.clipboard().setText("a\t6\t2")
    app.press("Ctrl+V")
    assert "a supply or a demand, not both" in panel.status.text()
    assert app.network == JOINED
