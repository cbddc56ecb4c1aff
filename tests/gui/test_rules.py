"""Pins, whole units, limits on nodes, and keeping a plan, in the window."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from core import Arc, Network, Node, Pin, load
from core.running import configured
from gui.state.fields import NODE_FIELDS
from resources import EXAMPLES


def diamond(**rules):
    """The upper way is cheaper and wider, so a free solver takes it."""
    nodes = [Node("s", -6, 0, 150), Node("up", 0, 250, 0), Node("down", 0, 250, 300)]
    arcs = [Arc("s", "up", 12), Arc("up", "t", 12), Arc("s", "down", 8), Arc("down", "t", 8)]
    return Network([*nodes, Node("t", 6, 500, 150)], arcs, **rules)


def depots(**rules):
    nodes = [Node("a", -5, 0, 0), Node("b", -5, 0, 200), Node("t", 5, 400, 0)]
    arcs = [Arc(source, sink, 10) for source in "ab" for sink in "tu"]
    return Network([*nodes, Node("u", 5, 400, 200)], arcs, **rules)


def amounts(app):
    return {(path.source, path.sink): path.amount for path in app.result.paths}


def test_keep_my_plan_moves_no_path_when_a_capacity_goes_from_20_to_21(app):
    app.show(load(EXAMPLES / "freight.json"))
    app.choose(app.window.goal, "Keep my plan")
    app.settle()
    before = app.result.paths
    arc = next(
        a for a in app.document.arc_slots() if app.document.arc_name(a) == "Hamburg → Berlin"
    )
    app.click(app.canvas.arc_point(arc))
    app.type("21\n")
    app.settle()
    assert app.document.arc(arc).capacity == 21
    assert (app.result.paths, app.result.moved) == (before, 0)
    assert all(path.amount.denominator == 1 for path in before)
    assert "Nothing in the plan has to move" in app.verdict


def test_what_changed_is_listed_and_drawn(app):
    app.show(diamond())
    app.click(app.canvas.arc_point(0))
    app.type("2\n")
    app.settle()
    app.take_offer("1 change")
    app.wait(lambda: app.docks.changes.in_sight)
    row = ["rerouted", "s", "t", "6", "6", "s → down → t", "s → up → t"]
    assert app.cells(app.docks.changes.table) == [row]
    assert sorted(text for text in app.labels() if text[0] in "+−") == ["+6", "+6", "−6", "−6"]


def test_a_route_is_kept_from_the_drawing_and_outlasts_a_better_one(app):
    app.show(diamond())
    app.right_click(app.canvas, app.canvas.arc_point(0, 0.3))
    app.pick("Keep This Route")
    app.click(app.canvas.arc_point(2))
    app.type("99\n")
    app.click(app.canvas.arc_point(3))
    app.type("99\n")
    app.settle()
    assert app.network.pins == (Pin("s", "t", None, (0, 1)),)
    assert app.result.paths[0].arcs == (0, 1)
    assert "without the pins" in app.verdict
    assert app.cells(app.paths.table)[0][3] == "route"


def test_a_pair_is_barred_from_the_table_and_undo_frees_it(app):
    app.show(depots())
    table = app.paths.table
    barred = tuple(app.cells(table)[0][:2])
    app.click_cell(table, 0)
    app.right_click(table.viewport(), table.visualRect(table.model().index(0, 0)).center())
    app.pick("Bar This Pair")
    app.settle()
    assert barred not in amounts(app)
    assert f"pinned: none from {barred[0]}" in app.labels()
    app.press("Ctrl+Z")
    app.settle()
    assert barred in amounts(app) and not app.network.pins


@pytest.mark.parametrize("way", ["clicking", "dragging"])
def test_another_route_is_picked(app, way):
    app.show(diamond())
    if way == "dragging":
        app.drag(app.canvas.arc_point(0, 0.3), app.node("down"))
    else:
        app.right_click(app.canvas, app.canvas.arc_point(0, 0.3))
        app.pick("Pick Another Route")
        app.click(app.node("down"))
        app.click(app.node("t"))
    app.settle()
    assert app.network.pins == (Pin("s", "t", None, (2, 3)),)
    assert app.result.paths[0].arcs == (2, 3)


def test_pins_are_pasted_and_typed_and_a_wrong_one_changes_nothing(app):
    app.show(depots())
    app.menu("Pins")
    app.wait(app.docks.pins.table.hasFocus)
    QApplication.clipboard().setText("a\tt\t1\nb\tNowhere\t2")
    app.press("Ctrl+V")
    assert not app.network.pins
    assert 'Row 2, Sink: no node is named "Nowhere"' in app.docks.pins.status.text()
    QApplication.clipboard().setText("Sink\tSource\tAmount\nt\ta\t1")
    app.press("Ctrl+V")
    app.click_cell(app.docks.pins.table, 1)
    app.type("b\tu\t1\n")
    app.settle()
    assert app.network.pins == (Pin("a", "t", 1), Pin("b", "u", 1))
    assert amounts(app) == {("a", "t"): 1, ("a", "u"): 4, ("b", "t"): 4, ("b", "u"): 1}


def test_a_pin_follows_its_arcs_and_says_when_it_breaks(app):
    spare = Arc("t", "s", 1)
    app.show(replace(diamond(pins=[Pin("s", "t", 6, (3, 4))]), arcs=(spare, *diamond().arcs)))
    for arc in (0, 4):
        app.selection.set(arcs=[arc])
        app.press("Del")
        app.settle()
        if arc == 0:
            assert app.network.pins[0].arcs == app.result.paths[0].arcs == (2, 3)
    assert "has a route over an arc that is gone" in app.verdict
    assert "broken pin from s" in app.labels()
    assert app.cells(app.bring_up(app.docks.pins).table)[0][4].startswith("Broken")
    app.drag(app.node("down"), app.node("t"))
    app.settle()
    assert app.result.paths[0].arcs == (2, 3)


def test_typing_a_fraction_offers_to_untick_whole_units(app):
    app.show(diamond(whole_units=True))
    for node in "st":
        app.click(app.node(node))
        app.type("2.5\n")
        app.settle()
    assert "No routing exists in whole units" in app.verdict
    app.take_offer("Allow fractions")
    app.settle()
    assert not app.network.whole_units and app.verdict.startswith("Fits")


def test_a_new_network_has_whole_units(app):
    app.press("Ctrl+N")
    assert app.network.whole_units


def test_a_nodes_capacity_is_shown_and_raised_as_an_arcs_is(app):
    app.show(diamond(pins=[Pin("s", "t", None, (0, 1))]))
    app.click(app.node("up"))
    capacity = next(field for field in NODE_FIELDS if field.title == "Capacity")
    app.focus(app.docks.inspector.edits[capacity].line)
    app.type("4\n")
    app.settle()
    assert app.verdict.startswith("1 node overloaded, the worst up at 150%")
    assert "6 / 4" in app.labels()
    worst = app.cells(app.bring_up(app.docks.violation).table)[0]
    assert worst == ["up (node)", "4", "", "6", "150%", "2"]
    app.raise_capacities()
    assert app.network.node("up").capacity == 6


def test_a_load_below_its_minimum_shows_in_the_verdict_and_the_dock(app):
    network = diamond()
    app.show(replace(network, arcs=(*network.arcs[:3], replace(network.arcs[3], minimum=2))))
    assert "down → t is below its minimum, which is not solved for" in app.verdict
    first = app.cells(app.bring_up(app.docks.violation).table)[0]
    assert (first[0], first[-1]) == ("down → t", "2")


@pytest.mark.parametrize("command", ["Keep This Route", "Keep This Path"])
def test_a_kept_pair_keeps_shipping_or_the_window_says_that_it_does_not(app, command):
    network = depots(whole_units=True)
    dearer = [replace(arc, cost=cost) for arc, cost in zip(network.arcs, (1, 2, 2, 1))]
    app.show(configured(replace(network, arcs=dearer), objective="cost"))
    app.right_click(app.canvas, app.canvas.arc_point(0, 0.3))
    app.pick(command)
    app.click(app.canvas.arc_point(0, 0.3))
    app.type("10\t9\n")
    app.settle()
    if command == "Keep This Route":
        assert ("a", "t") not in amounts(app)
        assert "Nothing travels on the pinned route of a → t" in app.verdict
        assert app.notice.startswith("The route from a to t is kept, but it now carries nothing")
        app.take_offer("Keep its 5 too")
        app.settle()
    assert app.network.pins == (Pin("a", "t", 5, (0,)),)
    assert (amounts(app)["a", "t"], app.notice) == (5, "")
