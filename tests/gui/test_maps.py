"""Nodes and their names on a map."""

from dataclasses import replace

import pytest

from core import Node, save
from core.model.geography import projected
from tests.gui.test_pointing_at_the_answer import depots


def places(app):
    return {node.id: (node.x, node.y) for node in app.network.nodes}


def test_a_node_drawn_on_a_map_is_still_there_after_reopening(app, tmp_path, choose_file):
    app.show(depots())
    x, y = app.node("Norwich")
    app.double_click((x + 150, y - 60))
    app.settle()
    before = places(app)
    choose_file(tmp_path / "map.json")
    app.press("Ctrl+S")
    app.settle()
    app.window.files.open(tmp_path / "map.json")
    app.settle()
    assert "n1" in before and places(app) == before


def test_a_drawn_node_follows_a_map_that_was_saved_at_another_scale(app, tmp_path):
    network, place = depots(), projected(3, 53)
    nodes = [*network.nodes, Node("Hub", 0, *place)]
    nodes = [replace(node, x=node.x / 2 + 70, y=node.y / 2 + 3000) for node in nodes]
    save(replace(network, nodes=[*nodes, Node("Unplaced")]), tmp_path / "map.json")
    app.window.files.open(tmp_path / "map.json")
    app.settle()
    assert places(app)["Hub"] == pytest.approx(place, abs=0.1)
    assert None not in places(app)["Unplaced"]
