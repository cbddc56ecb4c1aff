"""Outlines that must stay visible in the dark theme."""

import pytest
from PySide6.QtCore import QRect
from PySide6.QtWidgets import QApplication

from gui.theme import DARK
from gui.window.picture_dialog import PictureDialog
from tests.gui.test_appearance import contrast
from tests.gui.test_reloading import reload, source  # noqa: F401
from tests.networks import JOINED


@pytest.fixture(autouse=True)
def dark(app):
    app.menu("Dark")


def best_contrast(widget, area):
    image = widget.grab(area).toImage()
    pixels = (image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height()))
    return max(contrast(pixel.name(), DARK.window) for pixel in pixels)


def test_unticked_boxes_and_radio_buttons_have_an_outline(app):
    app.show(JOINED)
    app.press("Ctrl+E")
    dialog = app.window.findChild(PictureDialog)
    for button in (dialog.dark, dialog.subjects["view"], *app.docks.inspector.switches.values()):
        assert best_contrast(button, QRect(0, 0, 8, button.height())) >= 3
    dialog.reject()


def test_an_unticked_row_has_an_outline(app, source):  # noqa: F811
    dialog = reload(app)
    cell = dialog.table.visualRect(dialog.rows.index(0, 0))
    assert best_contrast(dialog.table.viewport(), QRect(0, cell.y(), 10, cell.height())) >= 3
    dialog.reject()


def test_menus_and_floating_docks_have_a_border(app):
    app.show(JOINED)
    dock = app.docks.all[app.docks.inspector]
    app.push(dock.titleBarWidget().float_button)
    app.right_click(app.canvas, (20, 20))
    app.wait(QApplication.activePopupWidget)
    menu = QApplication.activePopupWidget()
    for widget in (dock, menu):
        for x in (0, widget.width() - 1):
            assert best_contrast(widget, QRect(x, widget.height() // 2, 1, 1)) >= 2.9
    menu.close()
