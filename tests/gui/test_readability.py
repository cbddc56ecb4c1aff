"""What can be measured about a readable picture, and the controls for it."""

import json
import math
import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage, QTextLayout

from core import Arc, Network, Node, load, save
from core.families import random_network
from core.model.geography import projected
from core.running import configured
from gui.canvas import frame
from gui.canvas.geometry import along
from gui.canvas.viewport import overlap
from gui.state import pins
from gui.state.fields import DEGREES
from resources import EXAMPLES
from tests.benchmarks.networks import priced


def clustered(seed):
    """Most nodes lie in a few towns, as on a map."""
    chance, network = random.Random(seed), random_network(120, 5, 45, seed)
    towns = [(chance.uniform(0, 3000), chance.uniform(0, 1500)) for _ in range(6)]

    def placed(node):
        x, y = min(towns, key=lambda town: math.dist(town, (node.x * 1.4, node.y)))
        return replace(node, x=(node.x * 1.4 + 2 * x) / 3, y=(node.y + 2 * y) / 3)

    return replace(network, nodes=tuple(map(placed, network.nodes)))


NETWORKS = {
    "freight": lambda: load(EXAMPLES / "freight-peak.json"),
    "backbone": lambda: load(EXAMPLES / "backbone.json"),
    "mesh": lambda: random_network(300, 8, 120, 3),
    "towns": lambda: clustered(1),
    "large": lambda: random_network(3000, 9, 700, 2),
}


def distances(box, points):
    return np.linalg.norm(points - np.clip(points, box[:2], box[2:]), axis=-1)


@pytest.mark.parametrize("zoom", [1, 2.5])
@pytest.mark.parametrize("name", NETWORKS)
def test_labels_are_apart_and_nearest_their_own_and_the_important_have_one(app, name, zoom):
    app.show(configured(NETWORKS[name](), method="dgg"))
    canvas, renderer, geometry = app.canvas, app.canvas.renderer, app.canvas.geometry_
    canvas.zoom(zoom)
    canvas.redraw()
    app.labels()
    labels, traffic = renderer.labels, app.view.traffic
    assert not any(overlap(first.box, second.box) for first, second in combinations(labels, 2))
    nodes, used = np.array(app.document.node_slots()), np.array(list(traffic.utilisation))
    centres, radii = (
        canvas.viewport.to_screen(geometry.points[nodes]),
        geometry.radii(nodes, canvas.viewport),
    )
    lines = along(geometry.curves(used, canvas.viewport), np.linspace(0, 1, 150))[0]
    halves = (
        renderer.overlay.widths(len(geometry.lines))[used]
        * max(geometry.glyph(canvas.viewport), 0.55)
        / 2
    )
    halves += 2.5 * np.isin(used, [*renderer.overlay.alarms, *renderer.overlay.peaks])  # outlines
    for label in (label for label in labels if not label.leader):
        if label.on_node:
            assert nodes[(distances(label.box, centres) - radii).argmin()] == label.slot
        elif label.slot in traffic.utilisation:
            gaps = distances(label.box, lines).min(axis=1) - halves
            own = np.isin(used, [label.slot, geometry.twins[label.slot]])
            assert gaps[own].min() <= gaps[~own].min() + 1
            assert gaps[own].min() > -1 or label.plate
    if zoom == 1:
        sources = sorted(nodes[geometry.kinds[nodes] < 0], key=lambda slot: -geometry.sizes[slot])
        wanted = {(True, slot) for slot in sources[:3]} | {
            (False, arc) for arc in traffic.worst_first[:3]
        }
        assert wanted <= {(label.on_node, label.slot) for label in labels}


def test_numbers_are_short_with_the_unit_and_repeated_names_are_told_apart(app):
    nodes = [Node(1, -4 * 10**8, 0, 0, "UiO"), Node(2, 4 * 10**8, 400, 0, "UiO")]
    app.show(Network(nodes, [Arc(1, 2, 10**10)], unit="bit/s"))
    assert {"UiO (1)", "supply 400M bit/s", "400M / 10G"} <= set(app.labels())
    table = app.paths.table
    assert app.cells(table) == [["UiO (1)", "UiO (2)", "400M", "UiO (1) → UiO (2)"]]
    assert table.rows.title(table.rows.columns[2]) == "Amount (bit/s)"


def test_a_route_with_right_to_left_names_reads_in_travel_order(app):
    app.show(Network([Node("חיפה", -1, 0, 0), Node("עכו", 1, 400, 0)], [Arc("חיפה", "עכו")]))
    route = app.cells(app.paths.table)[0][-1]
    layout = QTextLayout(route)
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    first, second = (line.cursorToX(route.index(name) + 1)[0] for name in ("חיפה", "עכו"))
    assert first < second


def test_a_pair_keeps_its_colour_when_another_goes(app):
    app.show(load(EXAMPLES / "freight.json"))

    def colours():
        return dict(zip(app.view.traffic.pairs, app.view.path_colours(app.view.traffic)))

    before = colours()
    app.document.commit(pins.bar(app.document, [min(before)]))
    app.settle()
    assert min(before) not in colours()
    assert all(before.get(pair, colour) == colour for pair, colour in colours().items())


def test_the_display_is_chosen_saved_and_undone(app, tmp_path, choose_file):
    app.show(load(EXAMPLES / "freight.json"))
    result, idle = app.result, next(a for a, load in enumerate(app.result.loads) if not load)
    app.press("Ctrl+Shift+D")
    app.choose(app.docks.display.boxes["unused"], "Hidden")
    app.choose(app.docks.display.boxes["colour"], "By source")

    def can_be_pointed_at():
        app.labels()  # a name may lie over a part of it
        return any(
            app.canvas.hit(app.canvas.arc_point(idle, n / 20)).arc == idle for n in range(20)
        )

    assert "0 / 10" not in app.labels() and not can_be_pointed_at()
    assert len(set(app.view.path_colours(app.view.traffic))) == 3
    assert app.result is result and not app.solving.busy
    choose_file(tmp_path / "saved.json")
    app.press("Ctrl+S")
    assert load(tmp_path / "saved.json").display == {"unused": "hidden", "colour": "source"}
    app.press(*["Ctrl+Z"] * 5)
    assert can_be_pointed_at()


def test_focus_on_an_arc_or_the_overloads_and_step_through_them(app):
    app.show(load(EXAMPLES / "freight-peak.json"))
    traffic, table = app.view.traffic, app.paths.table
    for arc in [*traffic.worst_first, traffic.worst_first[0]]:
        app.press("O")
        assert app.selection.arcs == {arc}
    assert app.window.statusBar().currentMessage().startswith("Overload 1 of")
    app.press("F3")
    assert len(app.cells(table)) == len(traffic.pairs_over([arc]))
    app.press("Shift+F3")
    assert len(app.cells(table)) == len(traffic.pairs_over(traffic.overloaded)) < len(traffic.paths)


def test_the_minimap_comes_when_the_drawing_outgrows_the_view_and_moves_it(app):
    app.show(random_network(100, 2, 5, 1), live=False)
    minimap = app.canvas.minimap
    assert not minimap.isVisible()
    app.canvas.zoom(6)
    assert minimap.isVisible()
    app.push(minimap, QPoint(7, 7))
    assert math.dist(app.canvas.screen_point(0), app.canvas.rect().center().toTuple()) < 150


def towns_in_degrees(path):
    places = [(10 + n % 4, 58 + 2 * (n // 4)) for n in range(12)] + [(10, 58)]
    nodes = [
        {"id": n, "Longitude": east, "Latitude": north} for n, (east, north) in enumerate(places)
    ]
    links = [{"source": n, "target": n + 1, "capacity": 1} for n in range(12)]
    path.write_text(json.dumps({"nodes": nodes, "edges": links}))
    return path


def test_a_map_is_true_with_coincident_nodes_apart_and_degrees_can_be_edited(app, tmp_path):
    app.window.files.open(towns_in_degrees(tmp_path / "towns.json"))
    app.settle()
    first, east, north = (np.array(app.node(n)) for n in (1, 2, 5))
    assert (first - north)[1] / (east - first)[0] == pytest.approx(
        2 / math.cos(math.radians(59)), 0.02
    )
    assert math.dist(app.node(0), app.node(12)) > 12
    app.click(app.node(5))
    app.focus(app.docks.inspector.edits[DEGREES[1]].line)
    app.press("Ctrl+A")
    app.type("61,5\n")
    node = app.network.node(5)
    assert ((node.x, node.y), node.attributes["Latitude"]) == (projected(11, 61.5), 61.5)


@pytest.mark.parametrize("kind", ["map", "image"])
def test_a_backdrop_lies_behind_the_network_and_moves_with_the_file(
    app, tmp_path, choose_file, kind
):
    app.window.files.open(towns_in_degrees(tmp_path / "towns.json"))
    app.settle()
    if kind == "map":
        area = {"type": "Polygon", "coordinates": [[[9, 57], [15, 57], [15, 63], [9, 63], [9, 57]]]}
        (backdrop := tmp_path / "land.geojson").write_text(json.dumps(area))
    else:
        image = QImage(8, 8, QImage.Format.Format_RGB32)
        image.fill("green")
        image.save(str(backdrop := tmp_path / "site.png"))
    between = tuple((np.array(app.node(1)) + app.node(5)) / 2 + (0, 15))
    paper = app.colour_at(between)
    choose_file(backdrop)
    app.push(app.bring_up(app.docks.display).add)
    assert app.colour_at(between) != paper
    app.focus()
    app.press("Ctrl+S")
    assert json.loads((tmp_path / "towns.json").read_text())["graph"]["display"]["backdrops"] == [
        backdrop.name
    ]


def test_a_dense_network_without_positions_is_laid_out_by_its_paths(app, tmp_path):
    save(configured(priced(8, 4, 8), method="dgg"), tmp_path / "dense.json")
    app.window.files.open(tmp_path / "dense.json")
    app.wait(app.document.undo_stack.count)
    sides = {
        sign: {node.x for node in app.network.nodes if sign * node.demand > 0} for sign in (-1, 1)
    }
    assert max(sides[-1]) == 0 and len(sides[1]) == 1
    assert not app.document.modified


@pytest.mark.parametrize("layout", ["Layered Layout", "Force-Directed Layout"])
def test_a_layout_fills_the_view(app, layout):
    app.show(load(EXAMPLES / "freight.json"))
    app.menu(layout)
    app.settle()
    left, _, right, _ = app.canvas.viewport.screen_box(app.canvas.geometry_.bounds())
    assert right - left > 0.6 * app.canvas.width()


def close_nodes_with_long_names(seed):
    chance, points = random.Random(seed), []
    while len(points) < 16:
        point = chance.uniform(0, 480), chance.uniform(0, 280)
        if all(math.dist(point, other) > 55 for other in points):
            points.append(point)
    demands = [-20, -20, *[0] * 6, *[5] * 8]
    nodes = [Node(n, demands[n], *points[n], f"Distribution centre {n}") for n in range(16)]
    arcs = [Arc(n % 2, n, 30) for n in range(2, 16)]
    return Network([*nodes, Node("far", 0, 1000, 300)], arcs)


def misplaced_names(app):
    """The names that are nearer to another node, by their edge or by their middle."""
    app.labels()
    canvas, lettering = app.canvas, app.canvas.renderer.lettering
    nodes = np.array(app.document.node_slots())
    centres = canvas.viewport.to_screen(canvas.geometry_.points[nodes])
    radii = canvas.geometry_.radii(nodes, canvas.viewport)
    misplaced = []
    for label in (one for one in canvas.renderer.labels if one.on_node and not one.leader):
        name, (left, top, right, _) = label.lines[0], label.box
        width = lettering.width(name.text, name.bold)
        left += (right - left - width) * label.align
        box = np.array([left, top, left + width, top + lettering.height])
        to_edge = distances(box, centres) - radii
        to_middle = np.linalg.norm(centres - (box[:2] + box[2:]) / 2, axis=1) - radii
        to_middle[(to_edge > lettering.height - 2) & (nodes != label.slot)] = np.inf
        if {nodes[to_edge.argmin()], nodes[to_middle.argmin()]} != {label.slot}:
            misplaced.append(name.text)
    return misplaced


@pytest.mark.parametrize("seed", range(4))
def test_a_long_name_among_close_nodes_is_nearest_its_own(app, seed):
    app.show(close_nodes_with_long_names(seed))
    for key in ("F", "Ctrl+=", "Ctrl+="):
        app.press(key)
        app.canvas.redraw()
        assert misplaced_names(app) == []
        assert sum(label.on_node for label in app.canvas.renderer.labels) >= 5


def test_a_name_keeps_off_other_nodes_while_its_node_is_dragged(app, monkeypatch):
    monkeypatch.setattr(frame, "_QUICK_SECONDS", -1)  # every frame is patched
    nodes = [Node("Dragged", 0, 0, 0), Node("b", 0, 300, 100), Node("c", 0, 600, 0)]
    app.show(Network(nodes, []), live=False)
    app.labels()
    x, y = app.node("b")
    app.drag(app.node("Dragged"), (x, y - 36), release=False)
    assert "Dragged" in app.labels() and "Dragged" not in misplaced_names(app)
    app.press("Esc")
