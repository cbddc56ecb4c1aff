"""Shows how a file would be read, and lets the user say what its columns mean."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QPushButton,
    QWidget,
)

from core.formats.reading.columns import BALANCE_ROLES, roles_in
from core.formats.reading.importing import Opened, interpret
from core.formats.reading.records import Choices, Records, Rows
from core.formats.registry import read_records
from core.model.amounts import exact_text
from core.model.errors import AmbiguousSignError, InputError
from core.model.wording import counted, without_flags
from gui.theme import Theme
from gui.widgets.plain import drop_down, menu_text, named, plain_label, tint
from gui.widgets.preview import Preview
from gui.widgets.styling import strengthen_marks
from gui.window.background import Background

_LINK_ROLES = {"from": "From", "to": "To", "capacity": "Capacity", "cost": "Cost"}
_NODE_ROLES = {"id": "Id", "supply": "Supply", "demand": "Demand", "balance": "Both, by sign"}
_SETTINGS = {
    "positive": (
        "Positive means",
        {"": "As the name says", "supply": "Supply", "demand": "Demand"},
    ),
    "decimal": ("Decimal mark", {"": "As the numbers show", ".": "Point", ",": "Comma"}),
    "encoding": (
        "Encoding",
        {
            "": "Detect",
            "cp1252": "Western",
            "cp1250": "Central European",
            "cp1251": "Cyrillic",
            "cp850": "DOS Western",
            "mac_roman": "Mac Western",
            "cp932": "Japanese",
            "gb18030": "Chinese",
        },
    ),
}


def likely_node_table(arc_table: Path) -> Path | None:
    name = re.sub("edge|arc|link", "node", arc_table.name, flags=re.IGNORECASE)
    others = (path for path in arc_table.parent.iterdir() if path != arc_table)
    return next((path for path in others if path.name.lower() == name.lower()), None)


class ImportDialog(QDialog):
    imported = Signal(object)

    def __init__(self, path: Path, records: Records, theme: Theme, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self._path, self._records, self._theme = path, records, theme
        self._choices = Choices()
        self._opened: Opened | None = None
        self.work = Background(self)
        self.boxes: dict[str, QComboBox] = {}
        self.link_preview, self.node_preview = (
            Preview("Arcs in the file"),
            Preview("Nodes in the file"),
        )
        self.node_table = QPushButton("Choose a node table…", autoDefault=False)
        self.node_table.clicked.connect(self._choose_node_table)
        self.two_way, self.add_nodes = (
            QCheckBox("Each link runs both ways"),
            QCheckBox("Add nodes that only arcs name"),
        )
        self.two_way.clicked.connect(lambda on: self._change(two_way=on))
        self.add_nodes.clicked.connect(lambda on: self._change(add_nodes=on))
        self.totals, self.notes = plain_label(), plain_label(muted=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._import)
        buttons.rejected.connect(self.reject)
        links, nodes = self._form(_LINK_ROLES), self._form(_NODE_ROLES)
        for form, option in ((links, "decimal"), (links, "encoding"), (nodes, "positive")):
            self._add_setting(form, option)
        links.addRow(self.two_way)
        nodes.addRow(self.add_nodes)
        nodes.addRow(self.node_table)
        grid = QGridLayout(self)
        for column, (title, preview, form) in enumerate(
            (("Arcs", self.link_preview, links), ("Nodes", self.node_preview, nodes))
        ):
            grid.addWidget(plain_label(title), 0, column)
            grid.addWidget(preview, 1, column)
            grid.addLayout(form, 2, column)
            grid.setColumnStretch(column, 1)
        for row, widget in enumerate((self.totals, self.notes, buttons), 3):
            grid.addWidget(widget, row, 0, 1, 2)
        grid.setRowStretch(1, 1)
        self.resize(min(900, parent.width()), min(620, parent.height()))
        self.finished.connect(self.deleteLater)
        strengthen_marks(self, theme)
        self.node_table.setVisible(records.typed_by_people)
        self._show_records(records)
        if records.nodes is None and (guess := likely_node_table(path)):
            self._change(nodes=guess)

    def _form(self, roles: dict[str, str]) -> QFormLayout:
        form = QFormLayout()
        form.setVerticalSpacing(4)
        for role, label in roles.items():
            if self._records.typed_by_people or role not in ("from", "to", "id"):
                box = self.boxes[role] = drop_down(label, 18)
                box.activated.connect(partial(self._choose_column, role))
                form.addRow(label, box)
        return form

    def _add_setting(self, form: QFormLayout, option: str) -> None:
        label, values = _SETTINGS[option]
        box = self.boxes[option] = named(QComboBox(), label)
        for value, text in values.items():
            box.addItem(text, value)
        box.activated.connect(lambda: self._change(**{option: box.currentData() or None}))
        form.addRow(label, box)

    def _choose_column(self, role: str, row: int) -> None:
        name = self.boxes[role].itemData(row)
        columns = {**self._choices.columns, role: name}
        if role in BALANCE_ROLES:  # one column of both signs, or one or two of their own
            for other in BALANCE_ROLES:
                kept = self.boxes[other].currentData()
                clashes = name and (kept == name or "balance" in (role, other))
                columns[other] = name if other == role else "" if clashes else kept
        self._change(columns=columns)

    def _choose_node_table(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Node Table", str(self._path.parent))
        if name:
            self._change(nodes=Path(name), columns={})

    def _change(self, **changes: object) -> None:
        self._choices = choices = replace(self._choices, **changes)  # type: ignore[arg-type]
        self.import_button.setEnabled(False)
        if changes.keys() & {"nodes", "encoding"}:
            self.work.run(
                "", lambda: read_records(self._path, choices), self._show_records, self._refuse
            )
        else:
            self._show_records(self._records)

    def _show_records(self, records: Records) -> None:
        self._records, choices = records, self._choices
        try:
            roles = roles_in(records, choices.columns)
        except InputError:  # the columns have other names in another encoding
            self._change(columns={})
            return
        nodes = records.nodes or Rows()
        for rows, preview, own in (
            (records.links, self.link_preview, _LINK_ROLES),
            (nodes, self.node_preview, _NODE_ROLES),
        ):
            preview.show_rows(rows, [roles[role] for role in own if role in roles])
            for role in own.keys() & self.boxes.keys():
                box = self.boxes[role]
                box.clear()
                for name in ["", *rows.columns[:500]]:
                    box.addItem(name or "(none)", name)
                box.setCurrentIndex(box.findData(roles.get(role, "")))
        self.boxes["positive"].setEnabled(len(roles.keys() & set(BALANCE_ROLES)) == 1)
        if choices.nodes:
            self.node_table.setText(menu_text(f"Node table: {Path(choices.nodes).name}"))
        self.import_button.setEnabled(False)
        self.work.run("", lambda: interpret(records, choices), self._show_network, self._refuse)

    def _show_network(self, opened: Opened) -> None:
        self._opened, network = opened, opened.network
        sources = counted(sum(node.demand < 0 for node in network.nodes), "source")
        sinks = counted(sum(node.demand > 0 for node in network.nodes), "sink")
        self.totals.setText(
            f"{counted(len(network.nodes), 'node')} and {counted(len(network.arcs), 'arc')}. "
            f"Supply {exact_text(network.total_supply)} at {sources}; "
            f"demand {exact_text(network.total_demand)} at {sinks}."
        )
        tint(self.totals, self._theme.good)
        self.notes.setText(without_flags("\n".join(opened.notes)))
        self.import_button.setEnabled(True)

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        text = without_flags(str(error).removeprefix(f"{self._path}: "))
        if isinstance(error, AmbiguousSignError):
            text += ", under “Positive means”"
            self.boxes["positive"].setFocus()
        self.totals.setText(f"{text[0].upper()}{text[1:]}.")
        tint(self.totals, self._theme.alarm)
        self.notes.clear()

    def _import(self) -> None:
        self.accept()
        self.imported.emit(self._opened)
