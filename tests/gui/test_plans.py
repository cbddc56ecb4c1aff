import json
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from core import Path, Plan, load, restore, save
from gui.state.worker import Worker
from resources import EXAMPLES
from tests.networks import network

# Either way round is as good, so only a plan can say which one it is.
TWO_WAYS = network(
    {"s": -4, "t": 4},
    *(("x", "y", 9), ("s", "a", 5), ("a", "t", 5), ("s", "b", 5), ("b", "t", 5)),
    places={"s": (0, 150), "a": (250, 0), "b": (250, 300), "t": (500, 150)}
    | {"x": (0, 450), "y": (500, 450)},
)
BY_A, BY_B = (1, 2), (3, 4)


def planned(arcs):
    return replace(TWO_WAYS, plan=Plan("solve", ((Path("s", "t", 4, arcs),),)))


def route(app):
    (path,) = app.result.paths
    return "".join(app.solving.answer.network.arcs[arc].target for arc in path.arcs)


def type_on_arc(app, arc, text):
    app.click(app.canvas.arc_point(arc))
    app.type(f"{text}\n")
    app.settle()


def picture(app):
    traffic = app.view.traffic
    return app.cells(app.paths.table), app.view.path_colours(traffic)


@pytest.fixture
def jobs(monkeypatch):
    """What the solver process has been asked to do."""
    asked, run = [], Worker.run
    monkeypatch.setattr(Worker, "run", lambda worker, job: (asked.append(job), run(worker, job)))
    return asked


def test_the_freight_example_edited_saved_and_reopened_looks_the_same(
    open_window, choose_file, tmp_path, jobs
):
    first = open_window()
    first.show(load(EXAMPLES / "freight.json"))
    names = [first.network.arc_name(arc) for arc in range(len(first.network.arcs))]
    type_on_arc(first, names.index("Hamburg → Berlin"), 21)
    choose_file(tmp_path / "freight.json")
    first.press("Ctrl+S")
    shown, verdict = picture(first), first.verdict
    first.window.close()

    jobs.clear()
    second = open_window()
    second.press("Ctrl+O")
    second.settle()
    assert (picture(second), second.verdict) == (shown, verdict)
    assert (jobs, second.document.modified) == ([], False)


@pytest.mark.parametrize(("key", "task"), [("F7", "rounds"), ("F8", "routable")])
def test_any_task_reopens_with_its_settings(app, choose_file, tmp_path, jobs, key, task):
    app.show(TWO_WAYS)
    app.press(key)
    app.push(app.solver.explain)
    app.choose(app.solver.boxes["method"], "The paper's")
    app.settle()
    result = app.result
    choose_file(tmp_path / "plan.json")
    app.press("Ctrl+S", "Ctrl+N")
    jobs.clear()
    app.press("Ctrl+O")
    app.settle()
    assert (app.solving.settings.task, app.solving.settings.method) == (task, "paper")
    assert (replace(app.result, seconds=result.seconds), jobs) == (result, [])
    assert app.docks.of_task[task].in_sight


@pytest.mark.parametrize(("arcs", "stops"), [(BY_A, "at"), (BY_B, "bt")])
def test_a_plan_stays_through_solving_and_follows_its_arcs(app, arcs, stops):
    app.show(planned(arcs))
    assert (route(app), app.result.method) == (stops, "plan")
    app.press("F5")
    app.settle()
    assert route(app) == stops
    app.click(app.canvas.arc_point(0))
    app.press("Del")
    app.settle()
    assert (route(app), app.result.moved) == (stops, 0)
    app.press("Ctrl+Z")
    app.settle()
    assert app.result.paths[0].arcs == arcs


@pytest.mark.parametrize(("arcs", "stops"), [(BY_A, "at"), (BY_B, "bt")])
def test_a_plan_follows_arcs_that_are_cut_and_pasted(app, arcs, stops):
    app.show(planned(arcs), live=False)
    app.press("Ctrl+A", "Ctrl+X", "Ctrl+V", "F5")
    app.settle()
    assert (route(app), app.result.moved) == (stops, 0)


def test_undo_and_redo_bring_back_each_networks_plan_without_solving(app, jobs):
    app.show(planned(BY_B))
    type_on_arc(app, 3, 1)
    assert route(app) == "at"
    jobs.clear()
    app.press("Ctrl+Z")
    assert (route(app), app.solving.out_of_date, app.document.modified) == ("bt", False, False)
    app.press("Ctrl+Y")
    app.settle()
    assert (route(app), jobs) == ("at", [])


def test_each_task_keeps_its_plan(app, jobs):
    app.show(planned(BY_B))
    app.press("F7")
    app.settle()
    jobs.clear()
    app.press("F6")
    app.settle()
    assert (route(app), jobs) == ("bt", [])


def test_solving_afresh_forgets_the_plan_and_can_be_undone(app):
    app.show(TWO_WAYS)
    fresh = route(app)
    app.show(planned(BY_B if fresh == "at" else BY_A))
    kept = route(app)
    app.press("Ctrl+F5")
    app.settle()
    assert route(app) == fresh != kept
    app.press("Ctrl+Z")
    assert route(app) == kept


def test_a_what_if_and_the_steps_leave_the_plan_alone(app):
    app.show(planned(BY_B))
    app.click(app.node("b"))
    app.press("F4")
    app.settle()
    assert route(app) == "at"
    app.take_offer("Reopen")
    app.press("F9")
    app.settle()
    app.take_offer("Leave the steps")
    assert (route(app), app.document.modified) == ("bt", False)


def test_an_unsolved_edit_is_saved_with_the_paths_to_start_from(app, choose_file, tmp_path):
    app.show(planned(BY_B), live=False)
    app.click(app.canvas.arc_point(0))
    choose_file(file := tmp_path / "plan.json")
    app.press("Del", "Ctrl+S")
    assert restore(load(file)).paths == (Path("s", "t", 4, (2, 3)),)


@pytest.mark.parametrize(("paths", "note"), [("lost", "damaged"), ([], "out of date")])
def test_a_bad_plan_gets_a_note_and_the_network_is_solved(app, tmp_path, paths, note):
    save(planned(BY_B), file := tmp_path / "plan.json")
    content = json.loads(file.read_text())
    content["graph"]["plan"]["paths"] = paths
    file.write_text(json.dumps(content))
    app.window.files.open(file)
    assert note in app.message()
    app.settle()
    assert (app.network.arcs, app.verdict[:4]) == (TWO_WAYS.arcs, "Fits")


def test_recovery_brings_back_the_plan_and_a_new_document_is_then_unmodified(open_window, jobs):
    crashed = open_window()
    crashed.show(planned(BY_B))
    type_on_arc(crashed, 0, 7)
    copy = crashed.window.files.autosave.copy
    crashed.wait(lambda: copy.file.exists() and "checksum" in copy.file.read_text())
    copy.release()  # as the end of its process would

    app = open_window()
    jobs.clear()
    app.will_answer("Recover")
    app.window.begin(None)
    assert (route(app), jobs, app.document.modified) == ("bt", [], True)
    app.focus()
    app.will_answer("Discard")
    app.press("Ctrl+N")
    QApplication.processEvents()
    assert (app.network.nodes, app.window.isWindowModified()) == ((), False)
