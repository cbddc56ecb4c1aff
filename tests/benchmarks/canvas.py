"""Frame times with a solution shown, beside one QGraphicsItem for each node and arc.

python -m tests.benchmarks.canvas
"""

import os
import sys
import time
from statistics import mean

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QPainter, QPen, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QGraphicsScene, QGraphicsView

from core import solve
from gui.state import commands, fields
from gui.state.answer import Answer
from tests.benchmarks.networks import grid
from tests.benchmarks.window import scratch_window

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def milliseconds(step, frames=40):
    """The mean time for an input event and all the painting that it causes."""
    taken = []
    for frame in range(frames):
        started = time.perf_counter()
        step(frame)
        QApplication.processEvents()
        taken.append(time.perf_counter() - started)
    return 1000 * mean(taken)


def baseline(network, size):
    scene, pen = QGraphicsScene(), QPen(Qt.GlobalColor.gray, 0)
    for arc in network.arcs:
        tail, head = network.node(arc.source), network.node(arc.target)
        scene.addLine(tail.x, tail.y, head.x, head.y, pen)
    for node in network.nodes:
        scene.addEllipse(node.x - 14, node.y - 14, 28, 28, pen, Qt.GlobalColor.white)
    view = QGraphicsView(scene)
    view.setRenderHint(QPainter.RenderHint.Antialiasing)
    view.resize(size)
    view.show()
    view.fitInView(scene.itemsBoundingRect(), Qt.AspectRatioMode.KeepAspectRatio)
    QApplication.processEvents()
    taken = milliseconds(lambda frame: view.scale(*[1.02 if frame % 2 else 1 / 1.02] * 2), 12)
    view.close()
    return taken


def dragged(canvas, start, button):
    QTest.mousePress(canvas, button, NO_KEYS, start)
    taken = milliseconds(lambda n: QTest.mouseMove(canvas, start + QPoint(8 + 3 * n, 2 * n)))
    QTest.mouseRelease(canvas, button, NO_KEYS, start)
    return taken


def interactions(canvas):
    middle = canvas.rect().center()

    def wheel(frame):
        turn, place = QPoint(0, 120 if frame % 8 < 4 else -120), QPointF(middle)
        rest = Qt.MouseButton.NoButton, NO_KEYS, Qt.ScrollPhase.NoScrollPhase, False
        QApplication.sendEvent(canvas, QWheelEvent(place, place, QPoint(), turn, *rest))

    times = {
        "full redraw": milliseconds(lambda _: canvas.redraw(), 10),
        "zoom": milliseconds(wheel),
    }
    canvas.redraw()
    times["hover"] = milliseconds(lambda n: QTest.mouseMove(canvas, middle + QPoint(5 * n, n)))
    nearest = abs(canvas.geometry_.points - canvas.viewport.to_world(middle.x(), middle.y())).sum(1)
    node = int(nearest[: len(canvas.workspace.document.nodes)].argmin())
    times["drag"] = dragged(canvas, QPointF(*canvas.screen_point(node)).toPoint(), LEFT)
    times["pan"] = dragged(canvas, middle, Qt.MouseButton.MiddleButton)
    return ", ".join(f"{name} {taken:.1f}" for name, taken in times.items())


def measure(window, network):
    workspace, canvas = window.workspace, window.canvas
    document = workspace.document
    workspace.solving.set_live(False)
    document.replace(network)
    workspace.solving.answer = Answer(document.snapshot(), solve(network, method="dgg"))
    workspace.solving.answered.emit()
    QApplication.processEvents()
    print(f"{len(network.arcs):,} arcs on {canvas.width()}x{canvas.height()} pixels, in ms")
    print(f"  QGraphicsScene, whole network: {baseline(network, canvas.size()):.0f}")
    print(f"  whole network: {interactions(canvas)}")
    canvas.zoom(100 / 120 / canvas.viewport.scale)
    print(f"  close, with labels: {interactions(canvas)}")
    docks = window.docks
    for panel in (docks.arcs, docks.nodes, docks.violation, docks.of_task["solve"]):
        print(
            f"  opening {panel.title}: {milliseconds(lambda _, p=panel: docks.bring_up(p), 1):.0f}"
        )

    def edit(frame):
        document.commit(commands.set_field(document, fields.CAPACITY, [7], str(50 + frame)))

    print(f"  an edit: {milliseconds(edit):.1f}")
    document.undo_stack.setClean()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication(sys.argv)
    with scratch_window() as window:
        for shape in ((50, 50, 250), (160, 512, 2560)):
            measure(window, grid(*shape))
