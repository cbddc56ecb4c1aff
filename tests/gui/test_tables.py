from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import Arc
from tests.networks import JOINED


@pytest.fixture
def app(app):
    app.show(JOINED, live=False)
    return app


def enter(app, panel, row, column):
    table = app.bring_up(panel).table
    app.click_cell(table, row, column)
    app.focus(table)
    return table


def type_in_cell(app, text):
    app.type(text)
    QTest.qWait(1)
    QApplication.processEvents()


def paste(app, text):
    QApplication.clipboard().setText(text)
    app.press("Ctrl+V")


def test_a_typed_cell_is_exact_and_can_be_undone(app):
    table = enter(app, app.docks.arcs, 1, 2)
    type_in_cell(app, "0,125\n")
    app.wait(lambda: app.network.arcs[1].capacity == Fraction(1, 8))
    assert app.selection.arcs == {2}
    app.focus(table)
    app.press("Up", "F2")
    assert QApplication.focusWidget().text() == "0.125"
    type_in_cell(app, "\n")
    app.focus(table)
    app.press("Ctrl+Z")
    assert app.network == JOINED


def test_letters_typed_into_a_cell_are_not_shortcuts(app):
    enter(app, app.docks.nodes, 3, 0)
    type_in_cell(app, "south\n")
    app.wait(lambda: app.network.node("m").name == "south")
    assert app.canvas.input.tool == "select"


def test_rows_pasted_from_a_spreadsheet_add_nodes_and_arcs_and_the_balance_follows(app):
    enter(app, app.docks.nodes, 4, 0)
    paste(app, "Name\tDemand\r\nLyon\t2,5\r\nNice\t1\r\n")
    assert [(n.id, n.demand) for n in app.network.nodes[4:]] == [("Lyon", 2.5), ("Nice", 1)]
    assert app.window.status.balance.text() == "Supply 10, demand 13.5: 3.5 short"
    table = enter(app, app.docks.arcs, 3, 0)
    paste(app, "m\tLyon\t7\nLyon\tNice\tinf\t2\n")
    assert [row[:5] for row in app.cells(table)[3:5]] == [
        ["m", "Lyon", "7", "1", ""],
        ["Lyon", "Nice", "unlimited", "2", ""],
    ]
    app.press("Ctrl+Z", "Ctrl+Z")
    assert app.network == JOINED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\tt\t5\nb\tnowhere\t5", 'Row 2, To: no node is named "nowhere"'),
        ("a\tt\t1,5,0", 'Capacity: "1,5,0" is not a number'),
        ("a\tt" + "\t1" * 6, "more columns"),
    ],
)
def test_a_bad_paste_changes_nothing_and_says_where(app, text, message):
    enter(app, app.docks.arcs, 3, 0)
    paste(app, text)
    assert app.network == JOINED
    assert message in app.docks.arcs.status.text()


def test_tables_sort_filter_and_follow_deletions(app):
    panel = app.bring_up(app.docks.arcs)
    app.click_header(panel.table, 2)
    assert [row[2] for row in app.cells(panel.table)] == ["5", "8", "8", ""]
    app.focus(panel.filter)
    app.type("b")
    assert [row[:2] for row in app.cells(panel.table)[:-1]] == [["b", "m"]]
    app.focus()
    app.click(app.node("b"))
    app.press("Del")
    assert app.cells(panel.table)[:-1] == []


def test_copied_cells_cannot_become_formulas(app):
    app.double_click(app.node("m"))
    app.type("=1+1\n")
    enter(app, app.docks.nodes, 3, 0)
    app.press("Ctrl+C")
    assert QApplication.clipboard().text() == "'=1+1\r\n"


def test_enter_moves_down_a_column(app):
    enter(app, app.docks.arcs, 0, 2)
    for text in ("25\n", "15\n", "10\n"):
        type_in_cell(app, text)
    assert [arc.capacity for arc in app.network.arcs] == [25, 15, 10]


def test_delete_empties_a_cell_and_removes_only_a_whole_row(app):
    table = enter(app, app.docks.arcs, 1, 2)
    app.press("Del")
    assert [arc.capacity for arc in app.network.arcs] == [8, None, 8]
    app.push(table.verticalHeader().viewport(), QPoint(5, 5))
    app.press("Del")
    assert [arc.capacity for arc in app.network.arcs] == [None, 8]


def test_typing_into_the_last_row_adds_an_item(app):
    enter(app, app.docks.nodes, 4, 0)
    for name in ("Lyon\n", "Nice\n"):
        type_in_cell(app, name)
    assert [node.id for node in app.network.nodes[4:]] == ["Lyon", "Nice"]


def test_a_whole_network_is_entered_by_keyboard_alone(app):
    app.press("Ctrl+N", "Ctrl+8")
    app.type("Depot\tShop\t50\nDepot\tKiosk\t7\t3\n")
    assert app.network.arcs == (Arc("Depot", "Shop", 50), Arc("Depot", "Kiosk", 7, 3))
    app.press("Ctrl+7")
    app.type("\t45\n\t\t40\n\t\t5\n")
    assert [node.demand for node in app.network.nodes] == [-45, 40, 5]
    assert len({(node.x, node.y) for node in app.network.nodes}) == 3
    app.press("F5")
    app.settle()
    assert app.verdict.startswith("Fits. The fullest arc is Depot → Shop at 80%")


@pytest.mark.parametrize("sorted_and_filtered", [False, True])
def test_tab_goes_on_in_the_row_that_it_has_just_added(app, sorted_and_filtered):
    panel = app.bring_up(app.docks.nodes)
    if sorted_and_filtered:
        app.click_header(panel.table, 0)
        app.focus(panel.filter)
        app.type("m")
    enter(app, panel, panel.rows.rowCount() - 1, 0)
    app.type("Depot\t40\nCafe\t\t9\t\n")
    assert [(n.id, n.demand) for n in app.network.nodes[4:]] == [("Depot", -40), ("Cafe", 9)]
    assert app.network.nodes[:4] == JOINED.nodes


def test_enter_after_half_an_arc_goes_on_to_its_other_end(app):
    enter(app, app.docks.arcs, 3, 0)
    app.type("a\nt\nb\tt\n")
    assert app.network.arcs[3:] == (Arc("a", "t"), Arc("b", "t"))


def test_a_refused_value_stays_in_its_cell_to_be_corrected(app):
    enter(app, app.docks.arcs, 0, 2)
    app.type("12x\t")
    assert '"12x" is not a number' in app.docks.arcs.status.text()
    app.type("12\n")
    assert app.network.arcs[0].capacity == 12


def test_a_click_elsewhere_keeps_what_was_typed(app):
    table = enter(app, app.docks.nodes, 4, 0)
    app.type("Lyon")
    app.click_cell(table, 0, 1)
    app.type("7\n")
    assert [(n.id, n.demand) for n in app.network.nodes[::4]] == [("a", -7), ("Lyon", 0)]


def test_keys_never_go_to_a_dock_out_of_sight(app):
    enter(app, app.docks.arcs, 0, 2)
    app.type("3")
    app.bring_up(app.docks.nodes)
    app.wait(app.docks.nodes.table.hasFocus)
    assert app.network.arcs[0].capacity == 3
    hidden = [panel for panel in app.docks.all if not panel.in_sight]
    for _ in range(80):
        app.press("Tab")
        assert not any(panel.isAncestorOf(QApplication.focusWidget()) for panel in hidden)
