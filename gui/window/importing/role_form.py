"""The import dialog's form for assigning roles, such as capacity, to columns."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from core.formats.reading.roles import ColumnMapping, TableKind
from gui.widgets.plain import drop_down

_ROLES: dict[TableKind, dict[str, str]] = {
    "links": {
        "from": "From",
        "to": "To",
        "capacity": "Capacity",
        "cost": "Cost",
        "minimum": "Minimum",
    },
    "nodes": {
        "id": "Id",
        "supply": "Supply",
        "demand": "Demand",
        "balance": "Both, by sign",
        "node_capacity": "Capacity",
    },
    "orders": {"from": "From", "to": "To", "amount": "Amount"},
}
_GIVEN_BY_GRAPH_FORMATS = ("from", "to", "id")
_MOST_COLUMNS = 500


class RoleForm(QWidget):
    """A drop-down list of columns for each role that the selected table can have."""

    chosen = Signal(str, str)  # a role, and its column or ""

    def __init__(self, is_table: bool) -> None:
        super().__init__()
        self._is_table = is_table
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setVerticalSpacing(4)
        labels = {role: label for roles in _ROLES.values() for role, label in roles.items()}
        self.boxes = {role: drop_down(label, 16) for role, label in labels.items()}
        for role, box in self.boxes.items():
            box.activated.connect(partial(self._choose, role))
            self._form.addRow(labels[role], box)

    def show_roles(self, mapping: ColumnMapping | None) -> None:
        for role, box in self.boxes.items():
            is_given = role in _GIVEN_BY_GRAPH_FORMATS and not self._is_table
            self._form.setRowVisible(
                box, mapping is not None and role in _ROLES[mapping.kind] and not is_given
            )
            box.clear()
            for name in ["", *mapping.rows.columns[:_MOST_COLUMNS]] if mapping else ():
                box.addItem(name or "(none)", name)
            box.setCurrentIndex(box.findData(mapping.roles.get(role, "")) if mapping else -1)

    def _choose(self, role: str, row: int) -> None:
        self.chosen.emit(role, self.boxes[role].itemData(row))
