"""The small editor that opens on the canvas, next to the selected item."""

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
from gui.canvas.label_texts import one_line
from gui.canvas.viewport import Point
from gui.state import commands, fields
from gui.state.balances import Product, balances_of
from gui.widgets.plain import menu_text, named, plain_label, tint


class InlineEditor(QFrame):
    """Edits the selection's values in place, with a tab for each field.

    Enter or a click elsewhere keeps the value, Escape drops it, and Tab keeps it and moves to the
    next field. Between Supply and Demand, Tab carries the typed number over, since a node has only
    one of the two.
    """

    def __init__(self, canvas: Drawing) -> None:
        super().__init__(canvas, frameShape=QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._workspace = workspace = canvas.workspace
        self._canvas = canvas
        self._fields: tuple[fields.Field, ...] = ()
        self._field = fields.NAME
        self._own = fields.of_product(None)
        self._committing = False
        self._slots: list[int] = []
        self.tabs = QTabBar(drawBase=False, usesScrollButtons=False)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.currentChanged.connect(self._change_field)
        self.line = named(QLineEdit(), "Value")
        self.line.installEventFilter(self)
        self.error = plain_label()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(2)
        for widget in (self.tabs, self.line, self.error):
            layout.addWidget(widget)
        workspace.document.changed.connect(self._follow_edit)
        workspace.document.replaced.connect(self._close)
        self.hide()

    def open(self, typed: str = "", wanted: fields.Field | None = None) -> None:
        """Opens the editor on the field `wanted` or the likeliest one, starting with `typed`."""
        selection = self._workspace.selection
        if selection.nodes:
            slots = sorted(selection.nodes)
            self._own = fields.of_product(self._product_of(slots[0]))
            point = self._canvas.screen_point(slots[0])
            field = self._amount_of(slots[0]) if typed else fields.NAME
        elif selection.arcs:
            slots = sorted(selection.arcs)
            point = self._canvas.arc_point(slots[0])
            field = fields.FLOW if self._workspace.view.mode == "flow" else fields.CAPACITY
        elif selection.orders:
            slots = sorted(selection.orders)
            point = self._canvas.screen_point(self._workspace.document.pair_of(slots[0]).sink)
            field = fields.ORDER_AMOUNT
        else:
            return
        self._open_at(point, self._of_the_product(wanted or field), slots, typed)

    def _product_of(self, slot: int) -> Product:
        """Returns the product whose supply and demand the editor shows for a node."""
        document, focus = self._workspace.document, self._workspace.view.focus
        if focus and focus.product:
            return focus.product
        own = balances_of(document.node(slot))
        return own[0][0] if own else commands.usual_product(document)

    def _of_the_product(self, field: fields.Field) -> fields.Field:
        return {fields.SUPPLY: self._own.supply, fields.DEMAND: self._own.demand}.get(field, field)

    def _open_at(
        self, point: Point, field: fields.Field, slots: list[int], typed: str = ""
    ) -> None:
        self._fields = ()
        while self.tabs.count():
            self.tabs.removeTab(0)
        own = {"node": fields.NODE_FIELDS, "arc": fields.ARC_FIELDS, "order": fields.ORDER_FIELDS}
        shown = filter(self._workspace.extras.shows, own[field.kind])
        choices = tuple(self._of_the_product(c) for c in shown if c.title != fields.SELDOM_SET)
        for choice in choices:
            self.tabs.addTab(menu_text(one_line(choice.title)))
        self.tabs.setCurrentIndex(choices.index(field))
        self._fields, self._field, self._slots = choices, field, slots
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

    def _change_field(self, number: int) -> None:
        if not self._fields or self._fields[number] is self._field:
            return
        field = self._fields[number]
        carries_over = {field, self._field} == {self._own.supply, self._own.demand}
        if carries_over or self._commit():
            self._field = field
            self._show_value()
        else:
            self.tabs.setCurrentIndex(self._fields.index(self._field))

    def _show_value(self) -> None:
        field, document = self._field, self._workspace.document
        self.line.setAccessibleName(field.title)
        self.line.setPlaceholderText(field.when_unset)
        if not self.line.isModified():
            self.line.setText(commands.shared_text(document, field, self._slots) or "")
            self.line.selectAll()

    def _step(self, step: int) -> None:
        """Moves to the next or previous field. From the name, it goes to the node's amount."""
        number = (self.tabs.currentIndex() + step) % self.tabs.count()
        if self._field is fields.NAME and step > 0:
            number = self._fields.index(self._amount_of(self._slots[0]))
        self.tabs.setCurrentIndex(number)

    def _amount_of(self, slot: int) -> fields.Field:
        """Guesses whether a number typed on this node is a supply or a demand."""
        document, product, own = self._workspace.document, self._product_of(slot), self._own
        if demand := document.node(slot).demand_for(product):
            return own.supply if demand < 0 else own.demand
        entered = any(document.ends(arc)[1] == slot for arc in document.incident[slot])
        return own.demand if entered or document.totals.spare(product) > 0 else own.supply

    def accept(self) -> bool:
        """Commits what was typed and closes, or shows why it is invalid and returns False."""
        if self.isVisible() and self._fields and not self._commit():
            return False
        self._close()
        return True

    def _commit(self) -> bool:
        """Commits what was typed, and tells whether it was valid."""
        if not self.line.isModified():
            return True
        document = self._workspace.document
        try:
            edit = commands.set_field(document, self._field, self._slots, self.line.text())
        except InputError as error:
            self.error.setText(str(error))
            tint(self.error, self._workspace.view.theme.alarm)
            self.error.show()
            self.adjustSize()
            return False
        self.line.setModified(False)
        self.error.hide()
        self._committing = True
        document.commit(edit)
        self._committing = False
        return True

    def _follow_edit(self) -> None:
        if not self._committing:
            self._close()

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
                self._step(1 if key == Qt.Key.Key_Tab else -1)
            else:
                return False
            return True
        return False
