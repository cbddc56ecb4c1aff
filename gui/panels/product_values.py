"""The Inspector's rows for the selection's supplies, demands and costs by product."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from core.model.wording import counted, shortened
from gui.state import commands, fields
from gui.state.balances import products_of
from gui.state.document import Kind
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label, plain_tip
from gui.widgets.value_edit import ValueEdit

_MOST_ROWS = 12
_LONGEST_NAME = 14


class _Row(NamedTuple):
    """The widgets that show one product."""

    name: QLabel
    edits: list[ValueEdit]


class ProductValues(QWidget):
    """A grid with a row for each product, and a column for each of its values."""

    def __init__(
        self, workspace: Workspace, kind: Kind, commit: Callable[[fields.Field, str], None]
    ) -> None:
        super().__init__()
        self._workspace, self._kind, self._commit = workspace, kind, commit
        self._products: list[str] = []
        self._rows: list[_Row] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 4, 0, 0)
        self._grid.setSpacing(4)
        titles = ["Product", *(field.title for field in self._fields(None))]
        for column, title in enumerate(titles):
            self._grid.addWidget(plain_label(title, muted=True), 0, column)
            self._grid.setColumnStretch(column, min(column, 1))
        self.more = plain_label(muted=True)
        self._grid.addWidget(self.more, _MOST_ROWS + 1, 0, 1, len(titles))

    @property
    def edits(self) -> dict[fields.Field, ValueEdit]:
        rows = zip(self._products, self._rows)
        return {f: edit for name, row in rows for f, edit in zip(self._fields(name), row.edits)}

    def show_values(self, slots: frozenset[int]) -> None:
        """Shows the values of these items. Of many products, those that the first has go first."""
        document = self._workspace.document
        products = list(document.products)
        if len(products) > _MOST_ROWS:
            own = set(products_of(document.slots(self._kind)[min(slots)]))
            products.sort(key=lambda name: name not in own)
        self._products, hidden = products[:_MOST_ROWS], max(len(products) - _MOST_ROWS, 0)
        while len(self._rows) < len(self._products):
            self._add_row()
        for number, row in enumerate(self._rows):
            for widget in (row.name, *row.edits):
                widget.setVisible(number < len(self._products))
        for name, row in zip(self._products, self._rows):
            row.name.setText(shortened(" ".join(name.split()), _LONGEST_NAME))
            row.name.setToolTip(plain_tip(name))
        unset = "as above" if self._kind == "arc" else ""
        for field, edit in self.edits.items():
            text = commands.shared_text(document, field, slots)
            edit.describe(field.title, field.hint)
            edit.show_value(text or "", "various" if text is None else unset)
        self.more.setText(f"The table of {self._kind}s has {counted(hidden, 'more product')}.")
        self.more.setVisible(bool(hidden))

    def _fields(self, product: str | None) -> list[fields.Field]:
        return [field for field in fields.of_product(product) if field.kind == self._kind]

    def _add_row(self) -> None:
        number, view = len(self._rows), self._workspace.view
        name = plain_label()
        name.setWordWrap(False)
        columns = range(len(self._fields(None)))
        edits = [ValueEdit(view, "", "", partial(self._set, number, n)) for n in columns]
        self._grid.addWidget(name, number + 1, 0)
        for column, edit in enumerate(edits, 1):
            self._grid.addWidget(edit, number + 1, column, Qt.AlignmentFlag.AlignTop)
        self._rows.append(_Row(name, edits))

    def _set(self, row: int, column: int, text: str) -> None:
        self._commit(self._fields(self._products[row])[column], text)
