from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import Arc
from gui.state.fields import CAPACITY
from tests.gui.driver import ALT, at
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


@pytest.mark.parametrize("name", ["Warsaw", "warsaw", "south gate", "s1", "t", "Port", "Bonn"])
def test_a_word_typed_on_a_node_names_it_and_does_nothing_else(app, name):
    app.click(app.node("m"))
    app.type(f"{name}\n")
    assert (app.network.node("m").name, app.document.undo_stack.count()) == (name, 1)
    assert (app.solving.what_if, app.canvas.input.tool, app.view.mode) == (None, "select", "paths")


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
    assert app.selection.pairs == {(1, 2)}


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
