"""Start-up, and the time from an edit to a new routing: python -m tests.benchmarks.window"""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from statistics import median

from PySide6.QtCore import QEventLoop, QSettings
from PySide6.QtWidgets import QApplication

from gui.state import commands, fields
from gui.window.main_window import MainWindow
from tests.benchmarks.networks import mesh

# Each program ends as soon as its window has been painted.
UNTIL_PAINTED = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
def show(window):
    window.setVisible(True)
    QApplication.processEvents()
    window.repaint()
    os._exit(0)
QMainWindow.show = show
"""
EMPTY = UNTIL_PAINTED + "application = QApplication([]); QMainWindow().show()"
UNSPLIT = f"""
import main, gui.launch as launch
start_qt = launch._start_qt
launch._start_qt = lambda: exec({UNTIL_PAINTED!r}, {{}}) or start_qt()
main.main()
"""


@contextlib.contextmanager
def scratch_window():
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = MainWindow()
        window.showNormal()
        window.canvas.setFixedSize(1258, 651)  # whatever the docks and the screen are
        window.resize(1800, 1200)
        window.show()
        yield window
        window.workspace.document.mark_saved()
        window.close()


def start_up(program):
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", program], check=True)
    return time.perf_counter() - started


def wait_until(condition):
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def edit_to_routing(window, network):
    document, solving = window.workspace.document, window.workspace.solving
    window.files.start(network, None)
    wait_until(lambda: solving.answer)
    taken = []
    for edit in range(20):
        used = [arc for arc, load in enumerate(solving.answer.result.loads) if load]
        started = time.perf_counter()
        document.commit(commands.set_field(document, fields.CAPACITY, [used[edit]], str(60 + edit)))
        wait_until(lambda: solving.current)
        window.canvas.repaint()
        taken.append(1000 * (time.perf_counter() - started))
    document.mark_saved()
    print(
        f"{len(network.arcs)} arcs, {sum(node.demand < 0 for node in network.nodes)} sources: "
        f"edit to routing on screen, median {median(taken):.0f} ms, worst {max(taken):.0f} ms"
    )


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program is compiled once
    empty, own = map(median, zip(*((start_up(EMPTY), start_up(UNSPLIT)) for _ in range(9))))
    print(f"start-up: {own:.2f} s; an empty window {empty:.2f} s; {own / empty:.1f} times")
    application = QApplication(sys.argv)
    with scratch_window() as window:
        for sources in (3, 1):
            edit_to_routing(window, mesh(8, sources, 20))
