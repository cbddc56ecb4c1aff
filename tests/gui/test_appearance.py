import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontInfo, QImage, QTextDocument
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QLabel, QLineEdit, QSlider

from core.families import random_network
from gui import system_check
from gui.canvas.hits import Hit
from gui.canvas.tips import tip_lines
from gui.theme import THEMES
from gui.widgets.plain import plain_tip
from gui.window.shortcut_sheet import ShortcutSheet
from tests.gui import font
from tests.networks import JOINED


def contrast(first, second):
    def lightness(name):
        linear = [((part + 0.055) / 1.055) ** 2.4 for part in QColor(name).getRgbF()[:3]]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    return max(lightness(first) / lightness(second), lightness(second) / lightness(first))


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_text_is_readable_in_each_theme(app, theme):
    app.show(JOINED)
    app.menu(theme.name.capitalize())
    app.settle()
    assert app.colour_at((2, 2)) == app.paths.table.palette().base().color().name() == theme.paper
    for ink in (theme.text, theme.muted, theme.source, theme.sink, theme.alarm, theme.warning):
        assert min(contrast(ink, theme.paper), contrast(ink, theme.window)) >= 4.4


GRAB = """
import sys
from PySide6.QtWidgets import QApplication
from gui.canvas.canvas import Canvas
from gui.state.workspace import Workspace
from tests.gui.font import box_font
from tests.networks import JOINED

application, workspace = QApplication([]), Workspace()
application.setFont(box_font())
canvas = Canvas(workspace)
canvas.resize(600, 400)
workspace.document.replace(JOINED)
canvas.grab().save(sys.argv[1])
print([round(edge) for edge in canvas.renderer.labels[0].box])
"""


def test_a_dense_screen_gets_the_same_picture_with_more_pixels(tmp_path):
    def grab(scale):
        environment, file = {**os.environ, "QT_SCALE_FACTOR": scale}, str(tmp_path / f"{scale}.png")
        root = Path(__file__).parents[2]
        box = subprocess.check_output([sys.executable, "-c", GRAB, file], env=environment, cwd=root)
        return box, QImage(file).width()

    (usual, width), (dense, dense_width) = grab("1"), grab("2")
    assert (dense, dense_width) == (usual, 2 * width)


def test_the_window_is_tested_in_a_font_of_its_own(app):
    assert QFontInfo(app.canvas.renderer.lettering.fonts[0]).family() == font.FAMILY
    assert QFontInfo(app.window.menuBar().font()).family() == font.FAMILY


def test_a_missing_library_is_named_before_qt_can_abort(monkeypatch):
    def load(name):
        if "icccm" in name:
            raise OSError

    monkeypatch.setattr(system_check.ctypes, "CDLL", load)
    monkeypatch.setattr(system_check.sys, "platform", "linux")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", ":0")
    assert system_check.obstacle().endswith("sudo apt-get install libxcb-icccm4")


def test_markup_in_a_name_stays_text(app):
    name = "<img src=x><b>A&amp;B</b>"
    app.show(replace(JOINED, nodes=[replace(node, label=name) for node in JOINED.nodes]))
    app.press("F7")
    app.settle()
    assert name in app.verdict
    assert any(label.startswith(name[:19]) for label in app.labels())
    tip = QTextDocument()
    tip.setHtml(plain_tip(*tip_lines(app.workspace, Hit(node=0))))
    assert name in tip.toPlainText()
    showing = [label for label in app.window.findChildren(QLabel) if name in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}


def test_the_window_fits_a_small_screen_with_every_dock(app):
    app.show(JOINED)
    for panel in app.docks.all:
        app.bring_up(panel)
        assert app.window.minimumSizeHint().width() <= 1000
        assert app.window.minimumSizeHint().height() <= 600
        assert app.canvas.height() >= 350


def test_every_control_has_a_name_and_the_keyboard_reaches_the_docks(app):
    app.show(JOINED)
    for kind in (QLineEdit, QComboBox, QSlider, QAbstractItemView):
        for widget in app.window.findChildren(kind):
            inner = isinstance(widget, QHeaderView) or widget.window() is not app.window
            assert inner or widget.accessibleName() or widget.parent().accessibleName()
    app.press("Ctrl+4")
    assert app.docks.violation.table.hasFocus()
    app.press("Down", "Down")
    assert len(app.selection.arcs) == 1


def test_the_shortcut_sheet_lists_each_shortcut_and_none_clash(app):
    keys = [
        key.toString()
        for a in app.window.findChildren(type(app.window.commands["file.new"]))
        for key in a.shortcuts()
    ]
    assert len(keys) == len(set(keys))
    app.press("F1")
    text = app.window.findChild(ShortcutSheet).text.toPlainText()
    assert all(name in text for _, name in app.window.commands.shortcuts())


def test_docks_are_remembered_and_can_be_reset(open_window):
    first = open_window()
    first.docks.all[first.docks.inspector].close()
    first.window.close()
    second = open_window()
    assert not second.docks.inspector.isVisible()
    second.menu("Reset Panels")
    assert second.docks.inspector.isVisible()


def test_dragging_a_large_selection_edits_the_document_once(app):
    app.solving.set_live(False)
    app.document.replace(random_network(3000, 5, 20, 1))
    changes, before = [], app.network
    app.document.changed.connect(changes.append)
    app.press("Ctrl+A")
    x, y = app.canvas.screen_point(1500)
    app.drag((x, y), (x + 40, y))
    assert len(changes) == 1
    assert all(new.x > old.x for new, old in zip(app.network.nodes, before.nodes))
