import pytest
from PySide6.QtTest import QTest

from gui.state.snapshot import Pair
from resources import EXAMPLES
from tests.gui.driver import LEFT, NO_KEYS, at
from tests.networks import JOINED, network


def test_draw_two_sources_solve_and_read_the_paths_and_violations(app):
    for tool, point, amount in (("S", (120, 70), 6), ("S", (120, 280), 4), ("T", (760, 175), 10)):
        app.press(tool)
        app.click(point)
        app.type(f"{amount}\n")
    app.press("V")
    app.double_click((430, 175))
    for tail, head, capacity in (("s1", "n1", "8"), ("s2", "n1", "5"), ("n1", "t1", "7,5")):
        app.drag(app.node(tail), app.node(head))
        app.type(f"{capacity}\n")
    app.press("Esc", "F5")
    app.settle()

    assert [(node.id, node.demand) for node in app.network.nodes] == [
        *(("s1", -6), ("s2", -4), ("t1", 10), ("n1", 0))
    ]
    assert app.verdict.startswith("1 arc overloaded")
    assert app.cells(app.paths.table) == [
        ["s1", "t1", "6", "s1 → n1 → t1"],
        ["s2", "t1", "4", "s2 → n1 → t1"],
    ]
    colours = app.view.path_colours(app.view.traffic)
    assert [app.colour_at(app.canvas.arc_point(arc, 0.3)) for arc in (0, 1)] == colours
    x, y = app.canvas.arc_point(2, 0.3)
    assert [app.colour_at((x, y + aside)) for aside in (-4, 5)] == colours
    assert "10 / 7.5" in app.labels()
    assert app.cells(app.bring_up(app.docks.violation).table) == [
        ["n1 → t1", "7.5", "10", "10", "133.3%", "2.5"],
        ["s2 → n1", "5", "4", "4", "80%", "0"],
        ["s1 → n1", "8", "6", "6", "75%", "0"],
    ]


def test_choosing_a_path_lights_it_and_dims_the_rest(app):
    app.show(JOINED)
    app.click_cell(app.paths.table, 1)
    first, second = (app.canvas.arc_point(arc, 0.25) for arc in (0, 1))
    colours = app.view.path_colours(app.view.traffic)
    assert app.colour_at(second) == colours[1]
    assert app.selection.pairs == {Pair(1, 2)}
    assert app.colour_at(first) != colours[0]


def test_one_selection_serves_the_canvas_the_table_and_the_chart(app):
    app.show(JOINED)
    panel = app.bring_up(app.docks.violation)
    app.wait(lambda: panel.chart and panel.chart.bars)
    app.click_cell(panel.table, 1)
    assert app.selection.arcs == {1}
    assert [bar.arc for bar in panel.chart.bars if bar.selected] == [1]
    QTest.mouseClick(
        panel.chart.plot.viewport(), LEFT, NO_KEYS, panel.chart.point_at(1, 0).toPoint()
    )
    assert app.selection.arcs == panel.table.selected_keys() == {2}
    app.click(app.canvas.arc_point(0, 0.2))
    assert app.selection.arcs == panel.table.selected_keys() == {0}


def test_the_violation_table_sorts_by_number(app):
    app.show(JOINED)
    table = app.bring_up(app.docks.violation).table
    app.click_header(table, 3)
    assert [row[3] for row in app.cells(table)] == ["4", "6", "10"]


def test_the_congestion_view_marks_overload_and_has_a_legend(app):
    app.show(JOINED)
    app.press("C")
    x, y = app.canvas.arc_point(2, 0.3)
    assert app.colour_at((x, y + 4)) == app.view.theme.alarm
    assert "overloaded" in [entry.text for entry in app.canvas.renderer.overlay.legend]


def test_unbalanced_totals_offer_the_surplus_setting(app):
    app.show(network({"s": -7, "t": 5}, ("s", "t", 9)))
    assert "supply is 7 but total demand is 5" in app.verdict
    app.take_offer("Use supplies as limits")
    app.settle()
    assert app.network.surplus
    assert app.verdict.startswith("Fits")


def test_an_unreachable_sink_can_be_shown(app):
    app.show(network({"s": -5, "t": 5}, ("t", "s")))
    app.take_offer("Show me")
    assert app.selection.nodes == {1}


def test_pointing_at_a_ribbon_lights_its_pair(app):
    app.show(JOINED)
    QTest.mouseMove(app.canvas, at(app.canvas.arc_point(0, 0.2)))
    app.wait(lambda: app.selection.pointed_pair)
    assert app.selection.pointed_pair == Pair(0, 2)


@pytest.mark.parametrize("path", sorted(EXAMPLES.rglob("*.json")), ids=lambda path: path.stem)
def test_every_example_opens_solved(app, path):
    app.window.files.open_example(path)
    app.wait(lambda: app.solving.answer)
    assert len(app.cells(app.paths.table)) == len(app.result.paths) > 0
