"""Reload from Source, where the window and the file have both changed."""

import pytest
from PySide6.QtTest import QTest

from core import Arc
from gui.window.importing.reload_dialog import ReloadDialog
from tests.gui.test_importing import open_dialog

TABLEAU = ",Hull,York,Supply\nLeeds,4,9,30\nDerby,8,5,20\nDemand,30,20,\n"


@pytest.fixture
def source(app, tmp_path):
    """The tableau is imported. Here a capacity and a cost are set, and a node and an arc drawn."""
    (file := tmp_path / "plan.csv").write_text(TABLEAU)
    app.push(open_dialog(app, file).import_button)
    app.settle()
    app.focus()
    app.click(app.canvas.arc_point(0, 0.3))
    app.type("40\t7\n")
    app.double_click((30, 30))
    app.drag(app.node("Leeds"), app.node("n1"))
    app.settle()
    return file


def reload(app):
    app.focus()
    app.press("Ctrl+Shift+R")
    app.settle()
    return next((one for one in app.window.findChildren(ReloadDialog) if one.isVisible()), None)


def costs(app):
    return [arc.cost for arc in app.network.arcs]


@pytest.mark.parametrize("reopens", [False, True])
def test_what_was_edited_here_is_listed_and_stays(app, source, choose_file, reopens):
    if reopens:
        choose_file(source.with_suffix(".json"))
        app.press("Ctrl+S")
        app.window.files.open(source.with_suffix(".json"))
        app.settle()
    before = app.network
    source.write_text(TABLEAU.replace("8,5", "8,6"))
    dialog = reload(app)
    assert app.cells(dialog.table) == [
        ["n1", "Node", "present", "absent", "edited here"],
        ["Leeds → Hull", "Cost", "7", "4", "edited here"],
        ["Leeds → n1", "Arc", "present", "absent", "edited here"],
        ["Derby → York", "Cost", "5", "6", ""],
    ]
    assert app.network == before
    app.push(dialog.reload)
    assert costs(app) == [7, 9, 8, 6, 1]
    assert (app.network.nodes, app.network.arcs[0].capacity) == (before.nodes, 40)
    app.focus()
    app.press("Ctrl+Z")
    assert app.network == before


def test_the_file_wins_where_a_row_is_ticked(app, source):
    dialog = reload(app)
    app.click_cell(dialog.table, 0)
    QTest.keyClick(dialog.table, " ")
    app.push(dialog.reload)
    assert costs(app) == [7, 9, 8, 5] and "n1" not in app.document.slot_of
    dialog = reload(app)
    app.push(dialog.tick_all)
    app.push(dialog.reload)
    assert app.network.arcs[0] == Arc("Leeds", "Hull", 40, 4)
    assert reload(app) is None
    assert app.window.statusBar().currentMessage() == "Reloaded plan.csv: nothing has changed."


def test_cancelling_changes_nothing_and_an_undone_edit_is_not_listed(app, source):
    before = app.network
    source.write_text(TABLEAU.replace("4,9", "3,9"))
    reload(app).reject()
    assert app.network == before
    app.focus()
    app.press(*["Ctrl+Z"] * 4)
    assert app.cells(reload(app).table) == [["Leeds → Hull", "Cost", "4", "3", ""]]


def test_a_deleted_node_stays_deleted(app, source):
    app.click(app.node("York"))
    app.press("Del")
    before = app.network
    app.push(reload(app).reload)
    assert app.network == before


def notes(app, dialog):
    return {row[0]: row[-1] for row in app.cells(dialog.table)}


def test_a_value_changed_here_and_in_the_file_is_said_to_be_changed_in_both(app, source):
    source.write_text(TABLEAU.replace("4,9", "3,9"))
    dialog = reload(app)
    assert app.cells(dialog.table)[0] == ["Leeds → Hull", "Cost", "7", "3", "changed in both"]
    assert notes(app, dialog)["n1"] == "edited here"
    app.push(dialog.reload)
    assert costs(app)[0] == 7
    assert notes(app, reload(app))["Leeds → Hull"] == "edited here"


def test_deleting_on_one_side_what_the_other_changed_is_a_change_in_both(app, source):
    app.click(app.node("York"))
    app.press("Del")
    source.write_text(",Hull,York,Supply\nLeeds,,9,30\nDerby,8,6,20\nDemand,30,20,\n")
    found = notes(app, reload(app))
    assert found["Leeds → Hull"] == found["Derby → York"] == "changed in both"
    assert found["Leeds → York"] == "edited here"
