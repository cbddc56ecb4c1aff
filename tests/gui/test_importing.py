import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import load, save
from gui.window.importing.dialog import ImportDialog
from gui.window.importing.reload_dialog import ReloadDialog
from tests import workbooks
from tests.core.test_spreadsheets import SHAPES, SOLVER, assert_is_the_sample
from tests.gui.driver import LEFT, NO_KEYS
from tests.networks import JOINED

ZOO = """graph [ node [ id 0 label "NL" ] node [ id 1 label "BE" ]
edge [ source 0 target 1 LinkSpeed "10" LinkSpeedRaw 10000000000.0 ] ]"""


def open_dialog(app, path):
    app.window.files.open(path)
    app.wait(lambda: app.window.findChild(ImportDialog))
    dialog = app.window.findChild(ImportDialog)
    app.wait(lambda: not dialog.work.busy)
    return dialog


def choose(app, dialog, box, text):
    app.choose(dialog.boxes[box], text)
    app.wait(lambda: not dialog.work.busy)


def test_the_dialog_previews_tables_and_asks_for_the_sign(app, tmp_path):
    (tmp_path / "arcs.csv").write_text("Start;End;UpperBound\nA;B;2,5\nB;A;1\n")
    (tmp_path / "nodes.csv").write_text("Node;Imbalance\nA;-2\nB;1\n")
    dialog = open_dialog(app, tmp_path / "arcs.csv")
    assert app.cells(dialog.grid)[1][:3] == ["A", "B", "2,5"]
    assert "whether a positive number is a supply or a demand" in dialog.totals.text()
    assert not dialog.import_button.isEnabled()
    choose(app, dialog, "positive", "Demand")
    assert dialog.totals.text().endswith("Supply 2 at 1 source; demand 1 at 1 sink.")
    app.push(dialog.import_button)
    app.settle()
    assert ([n.demand for n in app.network.nodes], app.network.arcs[0].capacity) == ([-2, 1], 2.5)


def test_any_attribute_can_be_the_capacity(app, tmp_path):
    (tmp_path / "zoo.gml").write_text(ZOO)
    dialog = open_dialog(app, tmp_path / "zoo.gml")
    assert "1 undirected link became two opposite arcs" in dialog.notes.toPlainText()
    choose(app, dialog, "capacity", "LinkSpeedRaw")
    app.push(dialog.import_button)
    app.settle()
    assert [arc.capacity for arc in app.network.arcs] == [10**10] * 2


def test_cancelling_leaves_the_open_document(app, tmp_path):
    app.show(JOINED)
    (tmp_path / "zoo.gml").write_text(ZOO)
    dialog = open_dialog(app, tmp_path / "zoo.gml")
    app.focus(dialog.boxes["capacity"])
    app.press("Esc")
    app.settle()
    assert app.network == JOINED


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("flow.min", "p min 2 1\nn 1 3\nn 2 -3\na 1 2 1 5 1"),
        (
            "old.json",
            '{"directed": false, "nodes": [{"id": 1}, {"id": 2}], '
            '"links": [{"source": 1, "target": 2}]}',
        ),
    ],
)
def test_the_user_is_told_and_save_leaves_the_original_alone(
    app, tmp_path, choose_file, name, text
):
    (tmp_path / name).write_text(text)
    app.window.files.open(tmp_path / name)
    assert "1 link had a minimum" in (message := app.message()) or "1 undirected link" in message
    assert app.window.files.suggestion.with_suffix(".json") != tmp_path / name
    choose_file(tmp_path / "new")
    app.press("Ctrl+S")
    assert ((tmp_path / name).read_text(), load(tmp_path / "new.json")) == (text, app.network)


def test_exporting_says_what_the_format_cannot_hold(app, tmp_path, choose_file):
    save(JOINED, tmp_path / "own.json")
    app.window.files.open(tmp_path / "own.json")
    app.settle()
    choose_file(tmp_path / "out", "DIMACS")
    app.menu("Network")
    assert "does not keep, or not exactly: the node ids; the positions" in app.message()
    assert (tmp_path / "out.min").read_text().startswith("p min 4 3")
    assert app.document.path == tmp_path / "own.json"


def mark(app, dialog, first, last, kind):
    grid = dialog.grid
    start, end = (grid.visualRect(grid.model().index(*cell)).center() for cell in (first, last))
    QTest.mousePress(grid.viewport(), LEFT, NO_KEYS, start)
    move = QMouseEvent(QEvent.Type.MouseMove, end, end, Qt.MouseButton.NoButton, LEFT, NO_KEYS)
    QApplication.sendEvent(grid.viewport(), move)
    QTest.mouseRelease(grid.viewport(), LEFT, NO_KEYS, end)
    app.push(dialog.kind)
    view = dialog.kind.view()
    app.wait(view.isVisible)
    view.setCurrentIndex(view.model().index(dialog.kind.findText(kind), 0))
    QTest.keyClick(view, Qt.Key.Key_Return)
    app.wait(lambda: not dialog.work.busy)


def import_solvers_workbook(app, path):
    dialog = open_dialog(app, workbooks.write(path, SOLVER))
    assert "seems to hold a solver's decisions" in dialog.totals.text()
    mark(app, dialog, (2, 2), (3, 4), "Matrix of costs")
    assert dialog.totals.text().startswith("5 nodes and 5 arcs. Supply 0")
    mark(app, dialog, (6, 7), (7, 7), "Supplies")
    mark(app, dialog, (10, 2), (10, 4), "Demands")
    assert dialog.totals.text().endswith("Supply 10 at 2 sources; demand 10 at 3 sinks.")
    assert dialog.preview.workspace.document.arc_count == 5
    app.push(dialog.import_button)
    app.settle()
    app.focus()


def test_ranges_are_marked_in_a_solvers_workbook(app, tmp_path):
    import_solvers_workbook(app, tmp_path / "book.xlsx")
    assert_is_the_sample(app.network)
    assert app.network.whole_units and app.verdict.startswith("Fits")
    assert "Model!C3:E4 was read as a matrix of costs" in app.notice


@pytest.mark.parametrize("way", ["button", "edit", "time"])
def test_the_note_on_an_import_shrinks_to_a_chip_once_it_has_been_seen(app, tmp_path, way):
    import_solvers_workbook(app, tmp_path / "book.xlsx")
    chip = app.window.assumptions
    assert app.notice and not chip.isVisible()
    if way == "button":
        app.take_offer("OK")
    elif way == "edit":
        app.drag(app.node("Ely"), (40, 40))
    else:
        QTest.mouseMove(app.canvas)
        app.window.notices.reading_time.start(1)
    app.wait(chip.isVisible)
    assert not app.notice
    app.will_answer("Remove This Note")
    app.push(chip)
    assert "was read as a matrix of costs" in app.asked
    assert not chip.isVisible() and not app.network.assumptions


def test_reloading_the_source_keeps_positions_pins_and_plan_in_one_step(app, tmp_path, choose_file):
    import_solvers_workbook(app, tmp_path / "book.xlsx")
    app.drag(app.node("Ely"), (40, 40))
    app.menu("Pins")
    QApplication.clipboard().setText("Hull\tYork\t1")
    app.press("Ctrl+V")
    app.settle()
    choose_file(tmp_path / "plan.json")
    app.press("Ctrl+S")
    app.window.files.open(tmp_path / "plan.json")
    app.settle()
    before, paths = app.network, app.result.paths
    workbooks.write(
        tmp_path / "book.xlsx", {"Model": SOLVER["Model"].replace("Hull|4|2|5", "Hull|4|2|6")}
    )
    app.wait(app.window.file_notice.isVisible)
    app.push(app.window.file_notice.reload)
    app.settle()
    app.push(app.window.findChild(ReloadDialog).reload)
    app.settle()
    assert [arc.cost for arc in app.network.arcs][-1] == 6
    assert (app.network.nodes, app.network.pins, app.result.paths) == (
        before.nodes,
        before.pins,
        paths,
    )
    assert len(before.pins) == 1 and not app.window.file_notice.isVisible()
    app.focus()
    app.press("Ctrl+Z")
    assert app.network == before


def test_a_column_that_might_be_the_cost_is_asked_about(app, tmp_path):
    dialog = open_dialog(
        app, workbooks.write(tmp_path / "a.csv", {"A": "From|To|Cap|Kosten\na|b|2|3"})
    )
    assert '"Kosten" might be the cost' in dialog.totals.text()
    assert not dialog.import_button.isEnabled()
    app.push(dialog.leave_unused)
    app.wait(dialog.import_button.isEnabled)
    assert 'Not used in A2:D3: "Kosten"' in dialog.notes.toPlainText()


def test_a_copied_tableau_is_pasted_onto_the_drawing(app):
    QApplication.clipboard().setText(SHAPES["tableau"]["Plan"].replace("|", "\t"))
    app.press("Ctrl+V")
    app.settle()
    assert_is_the_sample(app.network)
    assert app.verdict.startswith("Fits")


def test_lanes_with_costs_and_no_capacities_are_solved_for_their_cost(app, tmp_path):
    (tmp_path / "plan.csv").write_text(
        ",Hull,York,Supply\nLeeds,4,9,30\nDerby,8,5,20\nDemand,30,20,\n"
    )
    app.push(open_dialog(app, tmp_path / "plan.csv").import_button)
    app.settle()
    assert app.verdict == "Fits: no capacity limits it. Cost 220, the least possible."
    assert {"30 at cost 4", "cost 9"} <= set(app.labels())
