"""The Inspector dock: the values of the selection, or of the network when nothing is selected."""

import textwrap
from functools import partial

from PySide6.QtWidgets import QCheckBox, QFormLayout

from core.layout.mapping import has_degrees
from core.model.fields import SWITCHES, Switch
from core.model.wording import arrowed, counted
from gui.canvas.label_texts import one_line
from gui.panels.panel import Panel
from gui.state import commands
from gui.state.display import display_of
from gui.state.fields import ARC_FIELDS, DEGREES, NODE_FIELDS, Field
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label
from gui.widgets.value_edit import ValueEdit


class Inspector(Panel):
    """A form that edits the selected nodes and arcs, or the network as a whole."""

    title = "Inspector"
    scrolls = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        document, view = workspace.document, workspace.view
        self._nodes: frozenset[int] = frozenset()
        self._arcs: frozenset[int] = frozenset()
        self.heading = plain_label()
        font = self.heading.font()
        font.setBold(True)
        self.heading.setFont(font)
        self.edits = {
            field: ValueEdit(view, field.title, field.hint, partial(self._set, field))
            for field in NODE_FIELDS + DEGREES + ARC_FIELDS
        }
        self.network_name = ValueEdit(
            view,
            "Network name",
            "The title of this network",
            lambda name: document.commit(commands.rename_network(document, name.strip())),
        )
        self.unit = ValueEdit(
            view,
            "Unit",
            "What the amounts count, such as t or Gbit/s",
            lambda unit: document.commit(commands.set_unit(document, unit.strip())),
        )
        self.switches = {switch: self._check_box(switch) for switch in SWITCHES}
        self.totals = plain_label(muted=True)
        self._form = QFormLayout()
        self._form.setVerticalSpacing(4)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow(self.heading)
        for field, edit in self.edits.items():
            self._form.addRow(field.title, edit)
        self._form.addRow("Name", self.network_name)
        self._form.addRow("Unit", self.unit)
        for box in self.switches.values():
            self._form.addRow(box)
        self._form.addRow(self.totals)
        self.body.setContentsMargins(10, 6, 10, 6)
        self.body.addLayout(self._form)
        self.body.addStretch()
        for signal in (document.changed, document.replaced, workspace.selection.changed):
            signal.connect(self.invalidate)

    def _check_box(self, switch: Switch) -> QCheckBox:
        box, document = QCheckBox(switch.title), self.workspace.document
        box.setToolTip(switch.hint)
        box.clicked.connect(lambda on: document.commit(commands.set_switch(document, switch, on)))
        return box

    def refresh(self) -> None:
        document, selection = self.workspace.document, self.workspace.selection
        self._nodes, self._arcs = selection.nodes, selection.arcs
        is_map = has_degrees(document.nodes) or bool(display_of(document).backdrops)
        for field, edit in self.edits.items():
            slots = self._nodes if field.on_nodes else self._arcs
            self._form.setRowVisible(edit, bool(slots) and (is_map or field not in DEGREES))
            if slots:
                text = commands.shared_text(document, field, slots)
                edit.show_value(text or "", "various" if text is None else field.when_unset)
        whole = not self._nodes and not self._arcs
        for widget in (self.network_name, self.unit, *self.switches.values(), self.totals):
            self._form.setRowVisible(widget, whole)
        self.network_name.show_value(document.header.name, "Untitled")
        self.unit.show_value(document.header.unit, "none")
        for switch, box in self.switches.items():
            box.setChecked(getattr(document.header, switch.name))
        sizes = f"{counted(len(document.slot_of), 'node')}, {counted(document.arc_count, 'arc')}"
        description = str(document.header.attributes.get("description", ""))
        self.totals.setText(
            f"{sizes}. {textwrap.shorten(description[:2000], 260, placeholder='…')}"
        )
        self.heading.setText("Network" if whole else self._selection_title())

    def _selection_title(self) -> str:
        document, nodes, arcs = self.workspace.document, self._nodes, self._arcs
        if len(nodes) + len(arcs) > 1:
            parts = [counted(len(s), noun) for s, noun in ((nodes, "node"), (arcs, "arc")) if s]
            return " and ".join(parts)
        if arcs:
            return "Arc " + arrowed(one_line(document.name(n)) for n in document.ends(min(arcs)))
        demand = document.node(min(nodes)).demand
        return "Source" if demand < 0 else "Sink" if demand else "Transit node"

    def _set(self, field: Field, text: str) -> None:
        document, slots = self.workspace.document, self._nodes if field.on_nodes else self._arcs
        document.commit(commands.set_field(document, field, slots, text))
