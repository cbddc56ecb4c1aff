"""Works the window as a user does: with mouse and key events."""

import os

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from gui.window.actions import plain_title
from gui.window.picture_dialog import PictureDialog

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
SHIFT, ALT = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.AltModifier
PATIENCE_MS = int(os.environ.get("UNSPLIT_TEST_PATIENCE_MS", 30_000))


def at(point):
    return QPoint(round(point[0]), round(point[1]))


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.canvas = qtbot, window, window.canvas
        self.workspace, self.docks = window.workspace, window.docks
        self.document, self.selection = self.workspace.document, self.workspace.selection
        self.solving, self.view = self.workspace.solving, self.workspace.view

    @property
    def network(self):
        return self.document.snapshot().network

    @property
    def result(self):
        return self.solving.answer.result

    @property
    def verdict(self):
        return self.window.verdict.label.text()

    @property
    def paths(self):
        return self.bring_up(self.docks.of_task["solve"])

    @property
    def solver(self):
        return self.bring_up(self.docks.solver)

    @property
    def notice(self):
        bar = self.window.notices
        return bar.label.text() if bar.isVisible() else ""

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        work = self.window.files.reading, self.window.arranging.work, self.solving
        work += (self.window.exports.writing, self.workspace.outages, self.workspace.upgrading)
        work += (self.workspace.curve,)
        self.wait(lambda: not any(part.busy for part in work))
        QApplication.processEvents()

    def show(self, network, live=True):
        self.solving.set_live(live)
        self.window.files.start(network, None)
        self.settle()

    def focus(self, widget=None):
        (widget or self.canvas).activateWindow()
        (widget or self.canvas).setFocus()
        self.wait((widget or self.canvas).hasFocus)

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            QTest.keySequence(QApplication.focusWidget(), QKeySequence(shortcut))

    def type(self, text):
        for letter in text:
            key = {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}.get(letter, letter)
            QTest.keyClick(QApplication.focusWidget(), key)

    def node(self, id):
        return self.canvas.screen_point(self.document.slot_of[id])

    def click(self, point, modifiers=NO_KEYS):
        QTest.mouseClick(self.canvas, LEFT, modifiers, at(point))

    def double_click(self, point):
        QTest.mouseDClick(self.canvas, LEFT, NO_KEYS, at(point))

    def drag(self, start, end, modifiers=NO_KEYS, release=True):
        QTest.mousePress(self.canvas, LEFT, modifiers, at(start))
        for step in range(1, 5):
            QTest.mouseMove(self.canvas, at([a + (b - a) * step / 4 for a, b in zip(start, end)]))
        if release:
            QTest.mouseRelease(self.canvas, LEFT, modifiers, at(end))

    def colour_at(self, point):
        return self.canvas.grab().toImage().pixelColor(at(point)).name()

    def labels(self):
        self.canvas.grab()
        return [line.text for label in self.canvas.renderer.labels for line in label.lines]

    def bring_up(self, panel):
        self.docks.bring_up(panel)
        self.wait(lambda: panel.in_sight)
        QApplication.processEvents()
        return panel

    def cells(self, table):
        model = table.model()
        shown = [n for n in range(model.columnCount()) if not table.isColumnHidden(n)]
        return [[model.index(row, n).data() for n in shown] for row in range(model.rowCount())]

    def click_cell(self, table, row, column=0):
        index = table.model().index(row, column)
        table.scrollTo(index)
        QTest.mouseClick(table.viewport(), LEFT, NO_KEYS, table.visualRect(index).center())

    def click_header(self, table, column):
        header = table.horizontalHeader()
        point = QPoint(header.sectionViewportPosition(column) + 15, 8)
        QTest.mouseClick(header.viewport(), LEFT, NO_KEYS, point)

    def push(self, button, point=None):
        QTest.mouseClick(button, LEFT, NO_KEYS, point or QPoint(10, button.height() // 2))

    def take_offer(self, text):
        buttons = [*self.window.verdict.buttons, *self.window.notices.buttons]
        self.push(next(b for b in buttons if b.isVisible() and b.text().startswith(text)))

    def export_picture(self, subject="whole", dark=False):
        self.focus()
        self.press("Ctrl+E")
        dialog = next(one for one in self.window.findChildren(PictureDialog) if one.isVisible())
        self.push(dialog.subjects[subject])
        if dark:
            self.push(dialog.dark)
        self.push(dialog.export)

    def raise_capacities(self):
        self.take_offer("Raise capacities")
        self.settle()
        self.push(self.docks.upgrades.apply)
        self.settle()
        self.focus()

    def menu(self, name):
        actions = (a for a in self.window.findChildren(QAction) if a.parent() is self.window)
        next(action for action in actions if plain_title(action) == name).trigger()

    def message(self):
        """Waits for a message box, dismisses it, and returns its text."""
        self.wait(self._box)
        text = self._box().text()
        self._box().close()
        self.focus()
        return text

    def will_answer(self, button):
        """Clicks a button of the next question, which blocks whatever raised it."""

        def answer():
            if not (box := self._box()):
                QTimer.singleShot(5, answer)
            else:
                self.asked = box.text()
                self.push(next(b for b in box.buttons() if b.text() == button))

        QTimer.singleShot(0, answer)

    def _box(self):
        return next((box for box in self.window.findChildren(QMessageBox) if box.isVisible()), None)

    def choose(self, box, text):
        """Picks an entry of a drop-down list with the keyboard."""
        self.focus(box)
        while (away := box.findText(text) - box.currentIndex()) != 0:
            assert box.findText(text) >= 0
            self.press("Down" if away > 0 else "Up")
        if box.window() is self.window:
            self.focus()

    def right_click(self, widget, point):
        """Opens the context menu there."""
        place = at(point) if isinstance(point, tuple) else point
        QTest.mouseClick(widget, Qt.MouseButton.RightButton, NO_KEYS, place)
        if not QApplication.activePopupWidget():
            reason = QContextMenuEvent.Reason.Mouse
            QApplication.sendEvent(
                widget, QContextMenuEvent(reason, place, widget.mapToGlobal(place))
            )

    def pick(self, text):
        """Clicks an entry of the open menu."""
        self.wait(QApplication.activePopupWidget)
        menu = QApplication.activePopupWidget()
        action = next(action for action in menu.actions() if plain_title(action) == text)
        QTest.mouseClick(menu, LEFT, NO_KEYS, menu.actionGeometry(action).center())
        self.focus()
