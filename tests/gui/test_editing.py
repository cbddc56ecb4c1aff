from fractions import Fraction
from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.model.fields import SURPLUS
from gui.state import fields
from tests.gui.driver import LEFT, NO_KEYS, SHIFT, at
from tests.networks import JOINED, network


@pytest.fixture
def app(app):
    app.show(JOINED, live=False)
    return app


def place(app, id):
    node = app.network.node(id)
    return node.x, node.y


def ends(app):
    return [(arc.source, arc.target) for arc in app.network.arcs]


def pick(app, *ids):
    for id in ids:
        app.click(app.node(id), NO_KEYS if id == ids[0] else SHIFT)


def pick_arc(app, arc):
    app.click(app.canvas.arc_point(arc, 0.3))


def lay_out(app, keys):
    app.press(keys)
    app.settle()


EDITS = {
    "add": lambda app: app.double_click((60, 60)),
    "move": lambda app: app.drag(app.node("m"), (500, 40)),
    "link": lambda app: app.drag(app.node("a"), app.node("b")),
    "delete": lambda app: (pick(app, "m"), app.press("Del")),
    "nudge": lambda app: (pick(app, "m"), app.press("Left", "Left", "Up")),
    "type": lambda app: (pick(app, "a", "b"), app.type("3/2\n")),
    "rename": lambda app: (app.double_click(app.node("m")), app.type("Hub\n")),
    "reverse": lambda app: (pick_arc(app, 0), app.press("R")),
    "duplicate": lambda app: (pick(app, "a", "m"), app.press("Ctrl+D")),
    "cut": lambda app: (pick(app, "a", "m"), app.press("Ctrl+X")),
    "paste": lambda app: app.press("Ctrl+A", "Ctrl+C", "Ctrl+V"),
    "align": lambda app: (pick(app, "a", "m", "t"), app.menu("Align in a Row")),
    "onto grid": lambda app: app.menu("Move onto Grid"),
    "layered": lambda app: lay_out(app, "Ctrl+L"),
    "force": lambda app: lay_out(app, "Ctrl+Shift+L"),
    "surplus": lambda app: app.push(app.docks.inspector.switches[SURPLUS]),
}


@pytest.mark.parametrize("name", EDITS)
def test_every_edit_is_one_undo_step(app, name):
    EDITS[name](app)
    edited = app.network
    assert edited != JOINED
    assert app.window.isWindowModified()
    app.focus()
    app.press("Ctrl+Z")
    assert (app.network, app.window.isWindowModified()) == (JOINED, False)
    app.press("Ctrl+Shift+Z")
    assert app.network == edited


def test_a_dragged_selection_moves_with_the_pointer(app):
    x, y = app.node("a")
    app.drag((x - 60, y - 20), (x + 30, app.node("b")[1] + 25))
    assert app.selection.nodes == {0, 1}
    app.drag((x, y), (x + 70, y))
    shift = 70 / app.canvas.viewport.scale
    assert [*place(app, "a"), *place(app, "b")] == pytest.approx([shift, 0, shift, 200], abs=1.5)
    assert app.node("a") == pytest.approx((x + 70, y), abs=1.5)


def test_a_node_does_not_jump_at_the_edge(app):
    app.drag(app.node("t"), (app.canvas.width() + 30, 100), release=False)
    before = app.canvas.viewport.x
    app.wait(lambda: app.canvas.viewport.x < before - 20)
    assert app.node("t") == pytest.approx((app.canvas.width() + 30, 100), abs=2)


def test_escape_cancels_a_drag(app):
    home = app.node("m")
    app.drag(home, (500, 40), release=False)
    app.press("Esc")
    QTest.mouseRelease(app.canvas, LEFT, NO_KEYS, at((500, 40)))
    assert (app.network, app.node("m")) == (JOINED, home)


def test_shift_draws_a_two_way_link_and_the_rim_draws_to_a_new_node(app):
    app.drag(app.node("a"), app.node("b"), SHIFT)
    x, y = app.node("t")
    app.drag((x, y + 22), (x, y + 120))
    assert ends(app)[3:] == [("a", "b"), ("b", "a"), ("t", "n1")]


def test_snapping_puts_a_moved_node_on_the_grid(app):
    app.press("G")
    app.drag(app.node("m"), (503, 47))
    assert [value % 20 for value in place(app, "m")] == [0, 0]


def test_parallel_and_opposite_arcs_each_have_their_own_line_and_label(app):
    app.show(
        network(
            {}, ("a", "b", 11), ("a", "b", 22), ("b", "a", 33), places={"a": (0, 0), "b": (300, 0)}
        )
    )
    assert {"11", "22", "33"} <= set(app.labels())
    for first, second in combinations([label.box for label in app.canvas.renderer.labels], 2):
        apart = first[2] <= second[0] or second[2] <= first[0]
        assert apart or first[3] <= second[1] or second[3] <= first[1]
    for arc in range(3):
        pick_arc(app, arc)
        assert app.selection.arcs == {arc}


def test_the_inspector_keeps_every_digit_and_refuses_the_ambiguous(app):
    pick_arc(app, 0)
    edit = app.docks.inspector.edits[fields.CAPACITY]
    for text, value, shown in (("1,5", 1.5, "1.5"), ("0.125", 0.125, "0.125"), ("inf", None, "")):
        app.focus(edit.line)
        app.press("Ctrl+A")
        app.type(f"{text}\n")
        assert (app.network.arcs[0].capacity, edit.line.text()) == (value, shown)
    app.type("1,5,0\n")
    assert app.network.arcs[0].capacity is None
    assert "not a number" in edit.error.text()


def test_many_items_are_set_at_once(app):
    app.press("Ctrl+A")
    line = app.docks.inspector.edits[fields.CAPACITY].line
    assert line.placeholderText() == "various"
    app.focus(line)
    app.type("1/3\n")
    assert {arc.capacity for arc in app.network.arcs} == {Fraction(1, 3)}


def test_copy_and_paste_work_between_windows(app, open_window):
    pick(app, "a", "m")
    app.press("Ctrl+C")
    other = open_window()
    other.press("Ctrl+V", "Ctrl+V")
    assert ends(other) == [("a", "m"), ("a (2)", "m (2)")]
    assert [node.demand for node in other.network.nodes] == [-6, 0, -6, 0]


def scroll(app, pixels, angle, phase):
    point = QPointF(200, 100)
    event = QWheelEvent(point, point, pixels, angle, Qt.MouseButton.NoButton, NO_KEYS, phase, False)
    QApplication.sendEvent(app.canvas, event)


def test_the_wheel_zooms_about_the_pointer_and_two_fingers_pan(app):
    start = app.canvas.viewport
    scroll(app, QPoint(), QPoint(0, 120), Qt.ScrollPhase.NoScrollPhase)
    zoomed = app.canvas.viewport
    assert zoomed.scale == pytest.approx(start.scale * 1.2)
    assert zoomed.to_world(200, 100) == pytest.approx(start.to_world(200, 100))
    scroll(app, QPoint(7, -9), QPoint(14, -18), Qt.ScrollPhase.ScrollUpdate)
    assert app.canvas.viewport == zoomed.panned(7, -9)
    app.press("F")
    assert app.canvas.viewport == start


def test_the_context_menu_acts_on_what_is_under_the_pointer(app):
    app.right_click(app.canvas, app.canvas.arc_point(2, 0.3))
    app.pick("Reverse Arcs")
    assert ends(app)[2] == ("t", "m")


def test_find_selects_a_node_and_brings_it_into_view(app):
    app.canvas.pan(5000, 0)
    app.press("Ctrl+F")
    QTest.keyClicks(app.window.finder, "M")
    app.window.finder.completer().popup().hide()
    QTest.keyClick(app.window.finder, Qt.Key.Key_Return)
    assert app.selection.nodes == {3}
    assert app.canvas.rect().contains(at(app.node("m")))


def test_the_layered_layout_runs_from_sources_to_sinks(app):
    app.drag(app.node("t"), (30, 170))
    lay_out(app, "Ctrl+L")
    assert place(app, "a")[0] == place(app, "b")[0] < place(app, "m")[0] < place(app, "t")[0]
