"""Edits a value of the selection right where it is drawn."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QLineEdit,
    QTabBar,
    QVBoxLayout,
)

from core.model.errors import InputError
from gui.canvas.drawing import Drawing
from gui.canvas.viewport import Point
from gui.state import commands, fields
from gui.widgets.plain import named, plain_label, tint


class InlineEditor(QFrame):
    """Enter or a click elsewhere keeps the value, Escape drops it, and Tab changes the field."""

    def __init__(self, canvas: Drawing) -> None:
        super().__init__(canvas, frameShape=QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._workspace = workspace = canvas.workspace
        self._canvas = canvas
        self._fields: tuple[fields.Field, ...] = ()
        self._slots: list[int] = []
        self.tabs = QTabBar(drawBase=False, usesScrollButtons=False)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.currentChanged.connect(self._show_value)
        self.line = named(QLineEdit(), "Value")
        self.line.installEventFilter(self)
        self.error = plain_label()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(2)
        for widget in (self.tabs, self.line, self.error):
            layout.addWidget(widget)
        workspace.document.changed.connect(self._close)
        workspace.document.replaced.connect(self._close)
        self.hide()

    def open(self, typed: str = "", wanted: fields.Field | None = None) -> None:
        """Opens on the selection: its amount if a number was typed, else its name."""
        selection, document = self._workspace.selection, self._workspace.document
        if selection.nodes:
            slots = sorted(selection.nodes)
            point, demand = self._canvas.screen_point(slots[0]), document.node(slots[0]).demand
            entered = any(document.ends(arc)[1] == slots[0] for arc in document.incident[slots[0]])
            supplies = demand < 0 or (
                not demand and not entered and document.supply <= document.demand
            )
            field = fields.NAME if not typed else fields.SUPPLY if supplies else fields.DEMAND
        elif selection.arcs:
            slots = sorted(selection.arcs)
            point = self._canvas.arc_point(slots[0])
            field = fields.FLOW if self._workspace.view.mode == "flow" else fields.CAPACITY
        else:
            return
        self._open_at(point, wanted or field, slots, typed)

    def _open_at(
        self, point: Point, field: fields.Field, slots: list[int], typed: str = ""
    ) -> None:
        self._fields = ()
        while self.tabs.count():
            self.tabs.removeTab(0)
        choices = fields.NODE_FIELDS if field.on_nodes else fields.ARC_FIELDS
        for choice in choices:
            self.tabs.addTab(choice.title)
        self.tabs.setCurrentIndex(choices.index(field))
        self._fields, self._slots = choices, slots
        self.line.setModified(False)
        self._show_value()
        if typed:
            self.line.insert(typed)
        self.error.hide()
        self.setFixedWidth(self.tabs.sizeHint().width() + 12)
        self.adjustSize()
        x = min(point[0] - self.width() / 2, self._canvas.width() - self.width())
        y = min(point[1] + 22, self._canvas.height() - self.height() - 40)
        self.move(max(round(x), 0), max(round(y), 0))
        self.show()
        self.line.setFocus()

    def _show_value(self) -> None:
        if not self._fields:
            return
        field, document = self._fields[self.tabs.currentIndex()], self._workspace.document
        self.line.setAccessibleName(field.title)
        self.line.setPlaceholderText(field.when_unset)
        if not self.line.isModified():  # what was typed carries over to the other field
            self.line.setText(commands.shared_text(document, field, self._slots) or "")
            self.line.selectAll()

    def accept(self) -> bool:
        """Keeps what was typed, if anything. A refused value stays open, with the reason."""
        if self.isVisible() and self._fields and self.line.isModified():
            field, document = self._fields[self.tabs.currentIndex()], self._workspace.document
            try:
                edit = commands.set_field(document, field, self._slots, self.line.text())
            except InputError as error:
                self.error.setText(str(error))
                tint(self.error, self._workspace.view.theme.alarm)
                self.error.show()
                self.adjustSize()
                return False
            document.commit(edit)
        self._close()
        return True

    def _close(self) -> None:
        self._fields = ()
        if QApplication.focusWidget() is self.line:
            self._canvas.setFocus()
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and self.isActiveWindow():
            if not QApplication.activePopupWidget():
                self.accept()
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            key = event.key()
            if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self.accept()
            elif key == Qt.Key.Key_Escape:
                self._close()
            elif key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
                step = 1 if key == Qt.Key.Key_Tab else -1
                self.tabs.setCurrentIndex((self.tabs.currentIndex() + step) % self.tabs.count())
            else:
                return False
            return True
        return False
