import pytest

from core import load, save
from gui.window.import_dialog import ImportDialog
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
    (tmp_path / "arcs.csv").write_text("Start;End;UpperBound\nA;B;2,5\n")
    (tmp_path / "nodes.csv").write_text("Node;Imbalance\nA;-2\nB;1\n")
    dialog = open_dialog(app, tmp_path / "arcs.csv")
    assert app.cells(dialog.link_preview) == [["A", "B", "2,5"]]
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
    assert "1 undirected link became two opposite arcs" in dialog.notes.text()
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
    choose_file(tmp_path / "out")
    app.menu("Network as DIMACS")
    assert "does not keep, or not exactly: the node ids; the positions" in app.message()
    assert (tmp_path / "out.min").read_text().startswith("p min 4 3")
    assert app.document.path == tmp_path / "own.json"
