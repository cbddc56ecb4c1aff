import os
import signal
from fractions import Fraction

import pytest
from PySide6.QtTest import QTest

from core import Schedule
from core.families import random_network
from core.running import configured
from gui.window.family_dialog import FamilyDialog
from tests.gui.driver import LEFT, NO_KEYS
from tests.networks import JOINED, network, theory

SHARED = network({"s": -9, "a": 5, "b": 4}, ("s", "m", 6), ("m", "a", 6), ("m", "b", 6))
TWO_WAYS = network(
    {"s": -6, "t": 6},
    *(("s", "t", 10), ("s", "m", 8), ("m", "t", 8)),
    places={"s": (0, 0), "t": (400, 0), "m": (200, 150)},
)


def set_capacity(app, arc, text):
    app.click(app.canvas.arc_point(arc, 0.3))
    app.type(f"{text}\n")


def legend(app):
    return [entry.text for entry in app.canvas.current_renderer().overlay.legend]


def test_the_result_follows_an_edit_unless_that_is_switched_off(app):
    app.show(JOINED)
    set_capacity(app, 2, 20)
    app.settle()
    assert app.verdict == "Fits. The fullest arc is b → m at 80%, and no routing does better."
    app.push(app.solver.live)
    app.focus()
    set_capacity(app, 2, 5)
    assert (app.solving.busy, app.verdict) == (
        False,
        "Out of date: the network or the settings have changed.",
    )
    assert app.paths.stale.isVisible()
    app.take_offer("Solve")
    app.settle()
    assert app.result.congestion == 2


def test_moving_a_node_keeps_the_result(app):
    app.show(JOINED)
    answer = app.solving.answer
    app.drag(app.node("m"), (500, 40))
    assert (app.solving.busy, app.solving.current) == (False, answer)


def test_an_overload_is_explained_and_raising_capacities_mends_it(app):
    app.show(JOINED)
    assert "even spread over many paths, the peak is 125%" in app.verdict
    app.take_offer("Show bottleneck")
    assert "Bottleneck: 10 must cross a capacity of 8" in legend(app)
    app.raise_capacities()
    assert [arc.capacity for arc in app.network.arcs] == [8, 5, 10]
    assert app.verdict.startswith("Fits")
    app.press("Ctrl+Z")
    assert app.network == JOINED


def test_a_network_that_fits_only_split_says_so(app):
    app.show(theory("disjoint-paths"))
    assert "proved not to fit on one path for each pair" in app.verdict
    assert "No routing has a lower peak load" in app.solver.details.text()


def start_a_long_search(app):
    large = random_network(400, 1, 150, 1)
    app.window.files.start(configured(large, time_limit=600, objective="cost"), None)
    app.wait(lambda: app.solving.answer)
    assert app.solving.busy


def test_stop_keeps_the_best_so_far(app):
    start_a_long_search(app)
    first = app.result
    app.take_offer("Stop")
    app.settle()
    assert (app.result.violation, app.result.cost) <= (first.violation, first.cost)


def test_a_worker_that_dies_is_reported_and_replaced(app):
    start_a_long_search(app)
    os.kill(app.solving.worker.pid, signal.SIGTERM)
    app.settle()
    assert "ended unexpectedly" in app.verdict
    app.show(JOINED)
    assert app.result.violation == 2


@pytest.mark.skipif(os.name != "posix", reason="probes with signal 0")
def test_no_worker_outlives_the_window(app):
    start_a_long_search(app)
    pid = app.solving.worker.pid
    app.window.close()
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


def test_the_solver_dock_chooses_the_method_and_the_side(app):
    app.show(theory("cost-of-confluence"))
    app.push(app.solver.explain)
    app.choose(app.solver.boxes["method"], "Rounding (DGG)")
    app.choose(app.solver.boxes["side"], "Sinks")
    app.settle()
    assert (app.result.method, app.result.violation) == ("dgg", Fraction(3, 4))
    assert app.solver.explanation.isVisible()
    assert "below its split flow plus 1" in app.solver.explanation.text()


def test_a_round_shows_only_its_paths_and_loads(app):
    app.show(SHARED)
    app.press("F7")
    app.settle()
    panel = app.docks.of_task["rounds"]
    assert panel.promise.text() == "The method guarantees at most 10 rounds."
    assert app.cells(panel.table) == [
        ["1", "5", "83.3%  s → m", "s 5"],
        ["2", "4", "66.7%  s → m", "s 4"],
    ]
    app.wait(lambda: panel.chart and panel.chart.blocks)
    QTest.mouseClick(
        panel.chart.plot.viewport(), LEFT, NO_KEYS, panel.chart.point_at(2, 1).toPoint()
    )
    assert (panel.table.selected_keys(), app.selection.nodes) == ({1}, {2})
    assert {"4 / 6", "ships 4 of 9"} <= set(app.labels())
    assert "5 / 6" not in app.labels()
    panel.player.setInterval(10)
    app.push(panel.play)
    app.wait(lambda: app.view.round_number == 0)
    app.push(panel.play)
    app.click_cell(panel.table, 0)
    assert [row[2] for row in app.cells(app.bring_up(app.docks.violation).table)] == ["5", "5", "0"]


def test_a_method_that_does_not_apply_offers_one_that_does(app):
    app.show(JOINED)
    app.solving.set_settings(task="rounds", method="paper")
    app.settle()
    assert "10, exceeds the smallest capacity, 5" in app.verdict
    set_capacity(app, 2, 10)
    app.settle()
    app.take_offer("Use the best method")
    app.settle()
    assert isinstance(app.result, Schedule)


def test_routable_demand_shows_who_is_served_and_what_is_left(app):
    app.show(SHARED)
    app.press("F8")
    app.settle()
    assert app.cells(app.docks.of_task["routable"].sinks) == [
        ["b", "4", "not served"],
        ["a", "5", "served"],
    ]
    assert app.cells(app.docks.of_task["routable"].sources) == [["s", "9", "5", "4"]]
    assert "4 not served" in app.labels()


def test_a_typed_flow_is_checked_in_place_and_then_rounded(app):
    app.show(given := configured(TWO_WAYS, method="dgg"))
    app.press("L")
    set_capacity(app, 1, 6)
    app.settle()
    assert {"6 left over", "6 missing"} <= set(app.labels())
    assert "breaks the balance" in app.verdict
    set_capacity(app, 2, 6)
    app.settle()
    assert app.result.fractional == app.result.loads == (0, 6, 6)
    app.take_offer("Clear given flow")
    assert app.network == given


def test_the_rounding_can_be_stepped_through_in_both_directions(app):
    app.show(theory("non-integral"))
    app.press("F9")
    app.settle()
    panel, seen = app.docks.steps, []
    while panel.forward.isEnabled():
        seen.append((panel.sentence.text(), legend(app), app.cells(panel.table)))
        app.push(panel.forward)
    assert {"Forward", "Backward", "Singular digraph", "Finished path"} <= {
        text for step in seen for text in step[1]
    }
    assert panel.sentence.text().endswith("which is 12. That is the theorem.")
    assert (
        sum(text.endswith(" + 12") for text in app.labels()) == 10
        and len(app.cells(panel.theorem)) == 10
    )
    ribbons = app.canvas.renderer.overlay.ribbons
    assert set(ribbons.traffic.paths) == set(app.result.paths)
    assert sorted(ribbons.colours) == sorted(app.view.path_colours(app.view.traffic))
    app.focus()
    for step in reversed(seen):
        app.press("[")
        assert (panel.sentence.text(), legend(app), app.cells(panel.table)) == step


def test_what_if_shows_the_new_congestion_beside_the_old_and_edits_nothing(app):
    app.show(TWO_WAYS)
    app.click(app.canvas.arc_point(0, 0.3))
    app.press("W")
    app.settle()
    assert app.verdict == "With s → t closed: peak load 60% before, 75% now; it still fits."
    assert (app.network, app.document.modified) == (TWO_WAYS, False)
    app.take_offer("Reopen")
    assert app.result.loads == (6, 0, 0)
    app.click(app.node("m"))
    app.press("F4")
    app.settle()
    app.take_offer("Keep closed")
    assert [arc.capacity for arc in app.network.arcs] == [10, 0, 0]


def test_the_methods_are_compared_in_a_table(app):
    app.show(theory("tightness"))
    panel = app.bring_up(app.docks.compare)
    app.push(panel.empty_button)
    app.wait(lambda: not panel.comparing.busy)
    rows = app.cells(panel.table)
    assert [row[0] for row in rows][2:] == ["Best", "Exact"]
    assert [row[1] for row in rows][2:] == ["400%", "400%"]


def test_the_picture_can_be_filtered_on_a_source(app):
    app.show(JOINED)
    app.choose(app.paths.only, "From b")
    assert [row[0] for row in app.cells(app.paths.table)] == ["b"]
    assert set(app.canvas.current_renderer().overlay.ribbons.arcs) == {1, 2}


def test_a_family_is_made_with_the_chosen_parameters(app):
    app.menu("Tightness")
    dialog = app.window.findChild(FamilyDialog)
    app.wait(dialog.isActiveWindow)
    app.press("Ctrl+A")
    app.type("3\n")
    assert "at least k + 2" in dialog.error.text()
    app.press("Ctrl+A")
    app.type("5\n")
    app.settle()
    assert (app.network.name, app.result.congestion) == ("The bound is tight (q = 5, k = 2)", 3)


def test_a_new_network_leaves_the_view_in_which_typing_sets_the_flow(app):
    app.press("L")
    app.show(JOINED)
    set_capacity(app, 0, 9)
    assert (app.network.arcs[0].capacity, app.network.has_flow) == (9, False)


def test_a_search_that_ran_out_of_time_can_go_on(app):
    app.show(configured(theory("cost-of-confluence"), time_limit=0, side="sinks"))
    assert "No routing that fits was found yet" in app.verdict
    app.take_offer("Search longer")
    app.settle()
    assert app.verdict.startswith("Fits")


def test_keeping_a_sink_closed_makes_the_network_that_was_previewed(app):
    app.show(network({"s": -7, "t": 3, "u": 4}, ("s", "t", 5), ("s", "u", 5)))
    app.click(app.node("u"))
    app.press("F4")
    app.settle()
    previewed = app.result.paths
    app.take_offer("Keep closed")
    app.settle()
    assert (app.result.paths, app.network.node("u").demand) == (previewed, 0)
    app.press("Ctrl+Z")
    assert (app.result.loads, app.network.surplus) == ((3, 4), False)


def test_a_result_that_is_the_best_possible_shows_no_gap(app):
    app.show(network({"s": -7, "a": 3, "b": 4}, ("s", "a", 5), ("a", "b", 5)))
    app.press("F8")
    app.settle()
    assert "no choice serves more" in app.verdict
    assert app.solver.details.text().startswith("No choice serves more")


def test_an_error_follows_a_rename(app):
    app.show(network({"s": -3, "t": 3}, ("t", "s", 5)))
    app.click(app.node("t"))
    app.type("Shop\n")
    app.settle()
    assert "at Shop cannot be met" in app.verdict


@pytest.mark.parametrize("way", ["offer", "close button"])
def test_the_steps_take_the_side_and_give_it_back(app, way):
    app.show(theory("non-integral"))
    app.press("F9")
    app.settle()
    assert app.docks.steps.lesson.text().startswith("The idea")
    assert not app.docks.inspector.in_sight and app.canvas.height() >= 480
    if way == "offer":
        app.take_offer("Leave the steps")
    else:
        app.push(app.docks.all[app.docks.steps].titleBarWidget().close_button)
    app.settle()
    assert app.docks.inspector.in_sight and not app.docks.steps.in_sight and not app.view.step
