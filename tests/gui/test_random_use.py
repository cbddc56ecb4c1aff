"""Random edits, undos, redos, saves and solves, through the real window."""

import random
from dataclasses import replace

import numpy as np
import pytest

from core import Order, load, save, verify
from core.families import random_network
from core.running import configured
from gui.canvas.geometry import Geometry
from tests.gui.driver import NO_KEYS, SHIFT

KEYS = [
    "Del",
    "R",
    "Ctrl+D",
    "Ctrl+C",
    "Ctrl+X",
    "Ctrl+V",
    "Left",
    "Esc",
    "F4",
    "Shift+F4",
    "G",
    "F3",
]
VIEWS = ["P", "C", "L", "B", "F", "F5", "F6", "F7", "F8", "F9", "]", "Ctrl+L"]


def with_commodities(network):
    """Adds a product that goes where the plain demand does, and orders along the arcs."""
    nodes = [replace(node, demands={"Sand": node.demand}) for node in network.nodes]
    links = [(n, arc) for n, arc in enumerate(network.arcs) if arc.source != arc.target]
    orders = [Order(arc.source, arc.target, 2, arcs=[n] if n % 2 else None) for n, arc in links]
    return replace(network, nodes=nodes, orders=orders)


@pytest.mark.parametrize("seed", range(6))
def test_undoing_everything_restores_the_network_and_a_save_reopens(app, tmp_path, seed):
    pick, file = random.Random(seed), tmp_path / "network.json"
    first = configured(random_network(10, 2, 3, seed), time_limit=0.02)
    save(first := with_commodities(first) if seed > 3 else first, file)
    app.window.files.open(file)
    app.settle()

    def anywhere():
        if app.document.arc_count and pick.random() < 0.3:
            return app.canvas.arc_point(pick.choice(app.document.arc_slots()))
        if app.document.slot_of and pick.random() < 0.7:
            return app.canvas.screen_point(pick.choice(app.document.node_slots()))
        return pick.uniform(20, 800), pick.uniform(20, 300)

    def inside():
        x, y = anywhere()
        return min(max(x, 1), app.canvas.width() - 1), min(max(y, 1), app.canvas.height() - 1)

    def save_and_reopen():
        app.press("Ctrl+S")
        reopened = load(file)
        display = {name: value for name, value in reopened.display.items() if name != "colours"}
        assert replace(reopened, plan=None, display=display) == app.network

    def wait_for_the_result():
        app.settle()
        if app.solving.current and not app.solving.what_if:
            verify(app.network, app.result)

    steps = {
        lambda: app.click(inside(), pick.choice([NO_KEYS, SHIFT])): 8,
        lambda: app.drag(inside(), inside(), pick.choice([NO_KEYS, SHIFT])): 4,
        lambda: (app.double_click(inside()), app.press("Esc")): 1,
        lambda: app.type(f"{pick.choice(['7', '1/3', '0', '2,5', '40'])}\n"): 3,
        lambda: app.press(pick.choice(KEYS)): 6,
        lambda: app.press(pick.choice(VIEWS)): 4,
        lambda: app.press(*["Ctrl+Z"] * pick.randint(1, 5)): 3,
        lambda: app.press("Ctrl+Shift+Z"): 1,
        lambda: app.bring_up(pick.choice(list(app.docks.all))): 3,
        save_and_reopen: 1,
        wait_for_the_result: 3,
    }
    for step in pick.choices(list(steps), list(steps.values()), k=200):
        app.focus()
        step()
        app.window.repaint()
    app.focus()  # which keeps a name that is still being typed
    app.settle()
    kept, fresh = app.canvas.geometry_, Geometry(app.document)
    arcs = app.document.arc_slots()
    assert np.array_equal(kept.lines[arcs], fresh.lines[arcs])
    assert np.array_equal(kept.lanes[arcs], fresh.lanes[arcs])
    last, stack = app.network, app.document.undo_stack
    steps_done = stack.index()
    app.press(*["Ctrl+Z"] * steps_done)
    assert app.network == first
    app.press(*["Ctrl+Shift+Z"] * steps_done)
    assert app.network == last
