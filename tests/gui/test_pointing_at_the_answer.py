"""The fullest arc in the verdict and on the drawing, and which labels give way."""

import math
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtTest import QTest

from core import Arc, Network, Node, load
from core.families import random_network
from core.model.geography import projected
from core.running import configured
from gui.canvas.hits import Hit
from gui.canvas.tips import tip_lines
from gui.theme import THEMES
from resources import EXAMPLES
from tests.gui.driver import at
from tests.gui.test_appearance import contrast
from tests.networks import JOINED

TOWNS = {
    "Newcastle": (-1.6, 55.0),
    "Manchester": (-2.2, 53.5),
    "Liverpool": (-3.0, 53.4),
    "Sheffield": (-1.5, 53.4),
    "Nottingham": (-1.1, 52.9),
    "Norwich": (1.3, 52.6),
    "Cambridge": (0.1, 52.2),
    "Oxford": (-1.3, 51.8),
    "Cardiff": (-3.2, 51.5),
    "Southampton": (-1.4, 50.9),
    "Brighton": (-0.1, 50.8),
    "Plymouth": (-4.1, 50.4),
}
DEPOTS = {"Leeds": (-1.5, 53.8), "Birmingham": (-1.9, 52.5), "London": (-0.1, 51.5)}


def depots():
    """Every depot can serve every town, so most arcs stay empty."""

    def node(name, place, demand):
        degrees = {"longitude": place[0], "latitude": place[1]}
        return Node(name, demand, *projected(*place), attributes=degrees)

    nodes = [node(name, place, -600) for name, place in DEPOTS.items()]
    nodes += [node(name, place, 100) for name, place in TOWNS.items()]
    arcs = [
        Arc(depot, town, 200, round(10 * math.dist(DEPOTS[depot], TOWNS[town])))
        for depot in DEPOTS
        for town in TOWNS
    ]
    return configured(Network(nodes, arcs, unit="pallets"), surplus=True, objective="cost")


def node_labels(app):
    app.labels()
    return {label.slot: label for label in app.canvas.renderer.labels if label.on_node}


def test_every_name_stands_beside_its_node_and_no_empty_arc_is_labelled(app):
    app.show(depots())
    labels = node_labels(app)
    assert len(labels) == 15 and not any(label.leader for label in labels.values())
    assert "0 / 200" not in app.labels() and "100 / 200" in app.labels()


def test_amounts_are_dropped_before_names_and_lesser_names_before_the_sources(app):
    app.show(depots())
    counts = []
    for zoom in (1, 0.75, 0.4):
        app.canvas.zoom(zoom)
        app.canvas.redraw()
        labels = node_labels(app)
        counts.append((len(labels), sum(len(label.lines) > 1 for label in labels.values())))
        assert {0, 1, 2} <= labels.keys()
    (names, amounts), (fewer_names, fewer_amounts), (fewest_names, _) = counts
    assert names - fewer_names < amounts - fewer_amounts and fewest_names < names


@pytest.mark.parametrize("nodes", [30, 3000])
def test_the_verdict_names_the_fullest_arc_and_one_click_shows_it(app, nodes):
    app.show(configured(random_network(nodes, 3, nodes // 4, 2), method="dgg"))
    traffic, whole = app.view.traffic, app.canvas.viewport
    arc = traffic.peak.arc
    assert traffic.share(arc) == app.result.congestion
    assert app.document.arc_name(arc) in app.verdict
    assert any(text.startswith(("Fullest: ", "Worst: ")) for text in app.labels())
    app.take_offer(("Show fullest arc", "Show worst arc"))
    assert (app.selection.arcs, app.selection.pairs) == ({arc}, traffic.pairs_over([arc]))
    assert math.dist(app.canvas.arc_point(arc), app.canvas.rect().center().toTuple()) < 40
    assert math.dist(*map(app.canvas.screen_point, app.document.ends(arc))) > 100
    app.take_offer("Show everything")
    assert (app.canvas.viewport, app.selection.pairs) == (whole, set())


def test_the_fullest_item_may_be_a_node(app):
    nodes = [replace(node, capacity=5) if node.id == "m" else node for node in JOINED.nodes]
    app.show(replace(JOINED, nodes=nodes))
    assert "the worst m at 200%" in app.verdict and "Worst: 200%" in app.labels()
    app.take_offer("Show worst node")
    assert (app.selection.nodes, len(app.selection.pairs)) == ({app.document.slot_of["m"]}, 2)


def test_the_verdict_follows_a_rename(app):
    app.show(JOINED)
    app.click(app.node("m"))
    app.type("Hub\n")
    assert "the worst Hub → t at 125%" in app.verdict


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_in_the_congestion_view_the_fullest_arc_is_widest_whatever_its_load(app, theme):
    nodes = [Node("s", -109, 0, 0), Node("big", 100, 500, 0), Node("tight", 9, 500, 300)]
    app.show(Network(nodes, [Arc("s", "big", 1000), Arc("s", "tight", 10)]))
    app.menu(theme.name.capitalize())
    app.press("C")
    widths = app.canvas.current_renderer().overlay.widths(len(app.canvas.geometry_.lines))
    assert widths[1] > 4 * widths[0]
    idle, full = (app.colour_at(app.canvas.arc_point(arc, 0.2)) for arc in (0, 1))
    assert contrast(full, theme.paper) > 2 * contrast(idle, theme.paper)


def test_a_node_without_degrees_is_marked_while_the_drawing_is_a_map(app):
    network = depots()
    app.show(replace(network, nodes=[*network.nodes, Node("Lost", 0, 200, -6600)]), live=False)
    assert np.flatnonzero(app.canvas.geometry_.off_the_map()).tolist() == [15]
    assert "Position made up" in [entry.text for entry in app.canvas.renderer.legend()]
    assert "made up" in tip_lines(app.workspace, Hit(node=15), is_off_the_map=True)[-1]
    app.menu("Layered Layout")
    app.settle()
    assert not app.canvas.geometry_.off_the_map().any()


def test_neither_the_selection_ring_nor_the_pointers_cuts_through_a_label(app):
    app.show(load(EXAMPLES / "freight.json"))
    for slot, label in node_labels(app).items():
        left, top, right, bottom = map(round, label.box)
        app.click(app.canvas.screen_point(slot))
        QTest.mouseMove(app.canvas, at(app.canvas.screen_point(slot)))
        image = app.canvas.grab().toImage()
        inside = {
            image.pixelColor(x, y).name()
            for x in range(left + 1, right - 1)
            for y in range(top + 1, bottom - 1)
        }
        assert app.view.theme.accent not in inside


def test_the_first_line_needs_no_theory(app):
    for path in EXAMPLES.rglob("*.json"):
        app.show(load(path))
        text = app.verdict + app.solver.details.text()
        assert not any(word in text for word in ("split flow", "gap", "solver's word", "the goal"))


@pytest.mark.parametrize("remedy", ["upgrade", "upgrade with a path selected", "typed capacity"])
def test_the_drawing_is_not_left_dimmed_once_the_overload_is_dealt_with(app, remedy):
    app.show(load(EXAMPLES / "freight-peak.json"))
    if remedy == "upgrade with a path selected":
        app.click_cell(app.paths.table, 0)
    else:
        app.take_offer("Show worst arc")
    assert app.selection.pairs
    if remedy == "typed capacity":
        app.focus()
        app.type("99\n")
        app.settle()
    else:
        app.raise_capacities()
        assert app.canvas.is_fitted
    assert not app.selection.pairs and not app.canvas.current_renderer().overlay.faded
