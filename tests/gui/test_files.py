import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import load, save
from gui.state.fields import SUPPLY
from gui.window import mishaps
from tests.gui.driver import LEFT, NO_KEYS
from tests.networks import JOINED


@pytest.fixture
def file(tmp_path):
    save(JOINED, tmp_path / "joined.json")
    return tmp_path / "joined.json"


def open_and_edit(app, file):
    app.window.files.open(file)
    app.settle()
    app.double_click((60, 60))
    assert app.document.modified


def test_a_saved_drawing_reopens_as_it_was(app, choose_file, tmp_path):
    app.show(JOINED)
    app.double_click((60, 60))
    drawn = app.network
    choose_file(tmp_path / "plan")
    app.press("Ctrl+S", "Ctrl+N")
    assert app.network.nodes == ()
    choose_file(tmp_path / "plan.json")
    app.press("Ctrl+O")
    app.settle()
    assert (app.network, app.window.windowTitle()) == (drawn, "plan.json[*] – Unsplit")


@pytest.mark.parametrize(
    ("answer", "left", "saved"), [("Cancel", 5, 4), ("Discard", 0, 4), ("Save", 0, 5)]
)
def test_unsaved_work_is_not_dropped_without_asking(app, file, answer, left, saved):
    open_and_edit(app, file)
    app.will_answer(answer)
    app.press("Ctrl+N")
    assert (len(app.network.nodes), len(load(file).nodes)) == (left, saved)


def test_a_damaged_file_gives_a_message_and_leaves_the_document(app, file):
    app.show(JOINED)
    file.write_text(file.read_text()[:200])
    app.window.files.open(file)
    assert "joined.json: line" in app.message()
    assert app.network == JOINED


def test_a_failed_save_says_so_and_loses_nothing(app, file, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    open_and_edit(app, file)
    monkeypatch.setattr(os, "fsync", full_disk)
    app.press("Ctrl+S")
    assert "No space left on device" in app.message()
    assert (load(file), app.document.modified) == (JOINED, True)


def test_a_file_changed_on_disk_is_not_overwritten_unasked(app, file):
    open_and_edit(app, file)
    save(theirs := replace(JOINED, name="Changed elsewhere"), file)
    app.will_answer("Cancel")
    app.press("Ctrl+S")
    assert ("changed on disk" in app.asked, load(file)) == (True, theirs)
    app.focus()
    app.will_answer("Overwrite")
    app.press("Ctrl+S")
    assert replace(load(file), plan=None) == app.network


CRASH = """
import os, signal, sys
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
from gui.window.main_window import MainWindow

application = QApplication([])
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
window = MainWindow()
window.canvas.add_node((50, 50), "sink")
watch = QTimer(interval=20)
watch.timeout.connect(lambda: window.files.autosave.copy.file.exists() and os.kill(os.getpid(), 9))
watch.start()
application.exec()
"""


def test_work_is_recovered_after_a_kill(open_window, fresh_settings):
    root = Path(__file__).parents[2]
    subprocess.run([sys.executable, "-c", CRASH, fresh_settings], cwd=root, timeout=120)
    app = open_window()
    app.will_answer("Recover")
    app.window.begin(None)
    assert ([node.demand for node in app.network.nodes], app.document.modified) == ([10], True)
    assert not open_window().window.files.offer_recovery()  # a running window's copy is its own
    app.will_answer("Discard")
    app.window.close()
    assert list(fresh_settings.rglob("*.json")) == []


def test_an_unexpected_exception_shows_a_message_and_keeps_the_document(app):
    app.show(JOINED)
    mishaps.report(ZeroDivisionError, ZeroDivisionError("<b>oops</b>"), None)
    assert "<b>oops</b>" in app.message()
    assert app.network == JOINED


def test_the_first_launch_shows_the_start_page_and_later_ones_the_last_file(open_window, file):
    first = open_window()
    first.window.begin(None)
    first.settle()
    assert first.window.start_page.isVisible()
    first.window.files.open(file)
    first.settle()
    second = open_window()
    second.window.begin(None)
    second.settle()
    assert second.network == JOINED
    recent = second.window.commands["file.recent"].menu()
    recent.aboutToShow.emit()
    assert [action.text().split()[0] for action in recent.actions()] == ["joined.json"]


def test_a_dropped_file_opens_and_missing_positions_are_filled_in(app, file):
    nodes = [replace(node, x=None, y=None) if node.id in "bm" else node for node in JOINED.nodes]
    save(replace(JOINED, nodes=nodes), file)
    data, copy = QMimeData(), Qt.DropAction.CopyAction
    data.setUrls([QUrl.fromLocalFile(str(file))])
    QApplication.sendEvent(app.window, QDragEnterEvent(QPoint(400, 200), copy, data, LEFT, NO_KEYS))
    QApplication.sendEvent(app.window, QDropEvent(QPointF(400, 200), copy, data, LEFT, NO_KEYS))
    app.settle()
    assert [app.network.node(id) for id in "at"] == [JOINED.node(id) for id in "at"]
    assert len({(node.x + 0, node.y + 0) for node in app.network.nodes}) == 4


@pytest.mark.parametrize("where", ["inspector", "drawing", "table"])
@pytest.mark.filterwarnings("ignore:The plan is out of date")
def test_saving_takes_the_value_that_is_still_being_typed(app, file, where):
    app.window.files.open(file)
    app.settle()
    app.click(app.node("a"))
    if where == "inspector":
        app.focus(app.docks.inspector.edits[SUPPLY].line)
        app.press("Ctrl+A")
    elif where == "table":
        app.click_cell(app.bring_up(app.docks.nodes).table, 0, 1)
        app.focus(app.docks.nodes.table)
    app.type("777")
    app.press("Ctrl+S")
    assert load(file).node("a").demand == -777


@pytest.mark.parametrize("edited", [False, True])
def test_a_file_changed_on_disk_offers_to_reload(app, file, edited):
    open_and_edit(app, file)
    app.press("Ctrl+S")
    notice = app.window.file_notice
    QTest.qWait(400)
    assert not notice.isVisible()
    if edited:
        app.double_click((30, 25))
        assert app.window.isWindowModified()
        app.will_answer("Reload")
    save(theirs := replace(JOINED, name="Changed elsewhere"), file)
    app.wait(notice.isVisible)
    assert notice.label.text() == "joined.json has changed on disk."
    app.push(notice.reload)
    app.settle()
    assert (app.network, notice.isVisible()) == (theirs, False)


def test_a_second_window_says_that_the_file_is_open_until_the_first_lets_go(open_window, file):
    first, second = open_window(), open_window()
    for app in (first, second):
        app.window.files.open(file)
        app.settle()
    assert not first.window.file_notice.isVisible()
    assert second.window.file_notice.label.text() == "joined.json is also open in another window."
    first.window.close()
    second.wait(second.window.file_notice.isHidden)
