"""The Inspector dock: the values of the selection, or of the network when nothing is selected."""

import textwrap
from functools import partial
from typing import get_args

from PySide6.QtWidgets import QCheckBox, QFormLayout

from core.layout.mapping import has_degrees
from core.model.fields import SWITCHES, Switch
from core.model.wording import arrowed, counted, listed
from gui.canvas.label_texts import one_line
from gui.panels.cargo_list import CargoList
from gui.panels.cost_breakdown import CostBreakdown
from gui.panels.panel import Panel
from gui.panels.product_values import ProductValues
from gui.state import commands, fields
from gui.state.balances import supply_and_demand
from gui.state.display import display_of
from gui.state.document import Kind
from gui.state.fields import DEGREES, Field
from gui.state.network_values import NETWORK_VALUES, NetworkValue
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label
from gui.widgets.value_edit import ValueEdit


class Inspector(Panel):
    """A form that edits the selected nodes, arcs or orders, or the network as a whole."""

    title = "Inspector"
    scrolls = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        document, view = workspace.document, workspace.view
        self._slots: dict[Kind, frozenset[int]] = {}  # of the items whose values are shown
        self.heading = plain_label()
        font = self.heading.font()
        font.setBold(True)
        self.heading.setFont(font)
        self.edits = {
            field: ValueEdit(view, field.title, field.hint, partial(self._set, field))
            for field in fields.NODE_FIELDS + DEGREES + fields.ARC_FIELDS + fields.ORDER_FIELDS
        }
        kinds: tuple[Kind, ...] = ("node", "arc")
        self.by_product = {kind: ProductValues(workspace, kind, self._set) for kind in kinds}
        self.cargo = CargoList(workspace)
        self.route = plain_label(muted=True)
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
        self.network_values = {
            value: ValueEdit(view, value.title, value.hint, partial(self._set_for_all, value))
            for value in NETWORK_VALUES
        }
        self.costs = CostBreakdown(workspace)
        self.switches = {switch: self._check_box(switch) for switch in SWITCHES}
        self.totals = plain_label(muted=True)
        self._form = QFormLayout()
        self._form.setVerticalSpacing(4)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow(self.heading)
        for field, edit in self.edits.items():
            self._form.addRow(field.title, edit)
        for widget in (*self.by_product.values(), self.route):
            self._form.addRow(widget)
        self._form.addRow("Name", self.network_name)
        self._form.addRow("Unit", self.unit)
        for value, edit in self.network_values.items():
            self._form.addRow(value.title, edit)
        for widget in (*self.switches.values(), self.costs):
            self._form.addRow(widget)
        self._form.addRow(self.totals)
        self.body.setContentsMargins(10, 6, 10, 6)
        self.body.addLayout(self._form)
        self.body.addWidget(self.cargo, 1)
        self.body.addStretch()
        for signal in (document.changed, document.replaced, workspace.selection.changed):
            signal.connect(self.invalidate)
        workspace.extras.changed.connect(self.invalidate)
        view.changed.connect(self._show_result)  # which leaves a value being typed alone

    def _check_box(self, switch: Switch) -> QCheckBox:
        box, document = QCheckBox(switch.title), self.workspace.document
        box.setToolTip(switch.hint)
        box.clicked.connect(lambda on: document.commit(commands.set_switch(document, switch, on)))
        return box

    def refresh(self) -> None:
        document, selection = self.workspace.document, self.workspace.selection
        self._slots = {kind: selection.slots(kind) for kind in get_args(Kind)}
        shows = self.workspace.extras.shows
        is_map = has_degrees(document.nodes) or bool(display_of(document).backdrops)
        for field, edit in self.edits.items():
            slots, is_wanted = self._slots[field.kind], is_map if field in DEGREES else shows(field)
            self._form.setRowVisible(edit, bool(slots) and is_wanted)
            if slots:
                text = commands.shared_text(document, field, slots)
                edit.show_value(text or "", "various" if text is None else field.when_unset)
        for kind, values in self.by_product.items():
            is_wanted = bool(self._slots[kind] and document.products)
            self._form.setRowVisible(values, is_wanted)
            if is_wanted:
                values.show_values(self._slots[kind])
        whole = not any(self._slots.values())
        for widget in (self.network_name, self.unit, self.totals):
            self._form.setRowVisible(widget, whole)
        self.network_name.show_value(document.header.name, "Untitled")
        self.unit.show_value(document.header.unit, "none")
        for value, edit in self.network_values.items():
            self._form.setRowVisible(edit, whole and shows(value))
            edit.show_value(value.text(document.header), value.when_unset)
        for switch, box in self.switches.items():
            self._form.setRowVisible(box, whole and shows(switch))
            box.setChecked(getattr(document.header, switch.name))
        sizes = f"{counted(len(document.slot_of), 'node')}, {counted(document.arc_count, 'arc')}"
        description = str(document.header.attributes.get("description", ""))
        self.totals.setText(
            f"{sizes}. {textwrap.shorten(description[:2000], 260, placeholder='…')}"
        )
        self.heading.setText("Network" if whole else self._selection_title())
        self._show_result()

    def _show_result(self) -> None:
        """Shows what the selected arc carries, the selected order's route, or else the costs."""
        if not self.in_sight:
            self.invalidate()
            return
        workspace, text = self.workspace, ""
        self.cargo.setVisible(self.cargo.refresh())
        self._form.setRowVisible(self.costs, not any(self._slots.values()) and self.costs.refresh())
        if len(orders := workspace.selection.orders) == 1 and (answer := workspace.solving.current):
            routes = answer.carried.by_pair.get(workspace.document.pair_of(min(orders)), ())
            text = "".join(f"Route: {workspace.route_name(answer.snapshot, one)}" for one in routes)
        self.route.setText(text)
        self._form.setRowVisible(self.route, bool(text))

    def _selection_title(self) -> str:
        document, (nodes, arcs, orders) = self.workspace.document, self._slots.values()
        if len(nodes) + len(arcs) + len(orders) > 1:
            return listed([counted(len(own), kind) for kind, own in self._slots.items() if own])
        if arcs or orders:
            ends = document.ends(min(arcs)) if arcs else document.pair_of(min(orders)).ends
            names = arrowed(one_line(document.name(end)) for end in ends)
            return f"{'Arc' if arcs else 'Order'} {names}"
        node = document.node(min(nodes))
        supply, demand = supply_and_demand(node)
        if supply or demand:
            return "Source and sink" if supply and demand else "Source" if supply else "Sink"
        count = len(document.orders.at([node.id]))
        return f"Node with {counted(count, 'order')}" if count else "Transit node"

    def _set_for_all(self, value: NetworkValue, text: str) -> None:
        document = self.workspace.document
        document.commit(value.edit(document.header, text))

    def _set(self, field: Field, text: str) -> None:
        document = self.workspace.document
        document.commit(commands.set_field(document, field, self._slots[field.kind], text))
