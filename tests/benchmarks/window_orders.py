"""The window with 38,000 orders: python -m tests.benchmarks.window_orders"""

import os
import random
import sys
import time
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from core import solve, traffic_matrix
from gui.state import commands, fields
from gui.state.answer import Answer
from tests.benchmarks.canvas import interactions, milliseconds
from tests.benchmarks.networks import mesh
from tests.benchmarks.window import scratch_window, wait_until

ORDERS = 38_000


def with_orders():
    """A mesh of 14 by 14 nodes, with nearly a full matrix."""
    network = mesh(14, 1, 1)
    nodes = [replace(node, demand=0) for node in network.nodes]
    arcs = [replace(arc, capacity=20_000) for arc in network.arcs]
    network = replace(network, nodes=nodes, arcs=arcs, whole_units=True)
    orders = traffic_matrix(network, model="gravity", seed=1)
    kept = sorted(random.Random(1).sample(range(len(orders)), ORDERS))
    return replace(network, orders=[orders[number] for number in kept])


def report(name, step, frames=1):
    print(f"  {name}: {milliseconds(step, frames):.1f}")


def measure_docks(window):
    docks, selection = window.docks, window.workspace.selection
    panel = docks.orders
    report("opening Paths", lambda _: docks.bring_up(docks.of_task["solve"]))
    report("opening Orders", lambda _: docks.bring_up(panel))
    for shape, table in enumerate((panel.table, panel.matrix.table)):
        name, bar = panel.shape.tabText(shape), table.verticalScrollBar()
        report(f"{name}, showing", lambda _, n=shape: panel.shape.setCurrentIndex(n))
        report(f"{name}, scrolling", lambda n, bar=bar: bar.setValue(n * bar.maximum() // 40), 40)
        report(
            f"{name}, choosing an order",
            lambda n, t=table: t.setCurrentIndex(t.model().index(n + 2, 1)),
            20,
        )
    panel.shape.setCurrentIndex(0)
    report("sorting by sink", lambda _: panel.rows.sort(1))
    report("filtering", lambda _: panel.filter.setText("12"))
    panel.filter.clear()
    panel.rows.sort(-1)
    report("choosing an arc", lambda n: selection.set(arcs=[300 + n]), 20)
    selection.clear()


def measure_edits(window):
    document, table = window.workspace.document, window.docks.orders.table

    def set_amount(frame):
        document.commit(commands.set_field(document, fields.ORDER_AMOUNT, [7], str(50 + frame)))

    report("changing an amount", set_amount, 40)
    report("adding an order", lambda _: document.commit(commands.add_order(document, 0, 1)), 20)
    report("deleting a node", lambda n: document.commit(commands.delete(document, [n], [])), 5)
    report("undoing that", lambda _: document.undo_stack.undo(), 5)
    orders = filter(None, document.orders.slots)
    QApplication.clipboard().setText("".join(f"{o.source}\t{o.sink}\t{o.amount}\n" for o in orders))
    table.clearSelection()
    table.setCurrentIndex(table.model().index(table.model().rowCount() - 1, 0))
    report("pasting as many again", lambda _: table.paste())
    assert document.orders.count > 2 * ORDERS
    document.undo_stack.undo()


def longest_pause_while_solving(window):
    ticks, timer = [time.perf_counter()], QTimer(interval=5)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    window.workspace.solving.solve()
    wait_until(lambda: not window.workspace.solving.busy)
    QApplication.processEvents()
    ticks.append(time.perf_counter())
    return 1000 * max(later - earlier for earlier, later in pairwise(ticks))


def measure(window, network):
    workspace, result = window.workspace, solve(network, time_limit=1)
    workspace.solving.set_live(False)
    print(f"{len(network.orders):,} orders on {len(network.arcs)} arcs, in ms")
    report("showing the network", lambda _: workspace.document.replace(network))
    workspace.solving.answer = Answer(workspace.document.snapshot(), result)
    report("showing a result", lambda _: workspace.solving.answered.emit())
    print(f"  drawing: {interactions(window.canvas)}")
    measure_docks(window)
    measure_edits(window)
    print(f"  longest pause while solving: {longest_pause_while_solving(window):.0f}")


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication(sys.argv)
    with scratch_window() as window:
        measure(window, with_orders())
