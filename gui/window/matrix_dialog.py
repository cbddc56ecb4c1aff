"""Asks what kind of traffic matrix to make up, and stays open while it is made."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from core.formats.files import errors_at
from core.model.amounts import Amount, quoted, ratio
from core.model.errors import InputError
from core.model.wording import counted
from gui.state.fields import typed_number
from gui.state.made_up_traffic import MatrixRequest
from gui.state.matrix_making import MatrixMaking
from gui.state.workspace import Workspace
from gui.widgets.plain import drop_down, named, plain_label, tint

_MODELS = {"gravity": "Gravity: large nodes exchange more", "uniform": "Uniform: all alike"}
_PEAK_LOAD, _TOTAL = "Peak load (%)", "Total traffic"
_FIRST_VALUES = {_PEAK_LOAD: "80", _TOTAL: "1000"}
_FIRST_CAPACITY = "100"
_LARGEST_SEED = 10**6
_LETTERS = 62


class MatrixDialog(QDialog):
    """Asks for the model and the scale, and then makes the orders as one undo step."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Make a Traffic Matrix")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace, document = workspace, workspace.document
        self._had_whole_units = document.header.whole_units
        self.making = MatrixMaking(document)
        self.model = drop_down("Model", 30)
        for model, title in _MODELS.items():
            self.model.addItem(title, model)
        self.seed = QSpinBox(maximum=_LARGEST_SEED)
        self.seed.setToolTip("Another seed gives the nodes other sizes")
        self.model.currentIndexChanged.connect(self._follow_model)
        self.scale, self.value = drop_down("Scale to", 13), named(QLineEdit(), "Scale")
        self.scale.setToolTip("The peak load is the least that a split flow of these orders has")
        self.scale.currentTextChanged.connect(lambda text: self.value.setText(_FIRST_VALUES[text]))
        self.scale.addItems(list(_FIRST_VALUES))
        self.capacity = QLineEdit(placeholderText="leave them unlimited")
        self.only_selected = QCheckBox(
            f"Only the {len(workspace.selection.nodes):,} selected nodes"
        )
        self.status = plain_label()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.make = buttons.addButton("Make", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._start)
        buttons.rejected.connect(self.reject)
        self._lay_out(buttons)
        self.make.setDefault(True)
        self.making.changed.connect(self._show_progress)
        self.making.made.connect(self._finish)
        self.finished.connect(self.making.close)
        document.replaced.connect(self.reject)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        """Adds the rows that apply to this network."""
        document, form = self._workspace.document, QFormLayout(self)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        about = "Each node gets an order to every other that it can reach."
        if count := document.orders.count:
            about += f" These replace the present {counted(count, 'order')}."
        heading = plain_label(about)
        heading.setMinimumWidth(self.fontMetrics().averageCharWidth() * _LETTERS)
        form.addRow(heading)
        form.addRow("Model", self.model)
        form.addRow("Seed", self.seed)
        form.addRow(self.scale, self.value)
        if unlimited := sum(arc.capacity is None for arc in document.arcs if arc):
            form.addRow("Capacity", self.capacity)
            note = f"The capacity is for the {counted(unlimited, 'arc')} without one."
            if unlimited == document.arc_count:
                self.capacity.setText(_FIRST_CAPACITY)
                note = "No arc has a capacity yet, so each gets this one."
            form.addRow(plain_label(note, muted=True))
        if len(self._workspace.selection.nodes) > 1:
            form.addRow(self.only_selected)
        form.addRow(self.status)
        form.addRow(buttons)

    def _follow_model(self) -> None:
        self.seed.setEnabled(self.model.currentData() == "gravity")

    def _request(self) -> MatrixRequest:
        document, scale = self._workspace.document, self.scale.currentText()
        value = _positive(scale, self.value.text().strip().removesuffix("%"))
        capacity = self.capacity.text().strip()
        nodes = tuple(document.node(slot).id for slot in sorted(self._workspace.selection.nodes))
        return MatrixRequest(
            model=self.model.currentData(),
            seed=self.seed.value(),
            total=value if scale == _TOTAL else None,
            peak_load=ratio(value, 100) if scale == _PEAK_LOAD else None,
            nodes=nodes if self.only_selected.isChecked() else None,
            capacity=_positive("Capacity", capacity) if capacity else None,
        )

    def _start(self) -> None:
        try:
            self.making.start(self._request())
        except InputError as error:
            self._say(str(error), is_error=True)

    def _show_progress(self) -> None:
        making = self.making
        self.make.setEnabled(not making.busy)
        self._say(making.failure or ("Making the orders…" if making.busy else ""), not making.busy)

    def _say(self, text: str, is_error: bool) -> None:
        theme = self._workspace.view.theme
        tint(self.status, theme.alarm if is_error else theme.muted)
        self.status.setText(
            f"{text[0].upper()}{text[1:].rstrip('.')}." if text and is_error else text
        )

    def _finish(self) -> None:
        workspace, orders = self._workspace, self._workspace.document.orders
        workspace.selection.clear()
        workspace.view.set(mode="congestion", focus=None)
        if not workspace.solving.live:
            workspace.solving.solve()
        note = f"Made {counted(orders.count, 'order')}."
        if self._had_whole_units and not workspace.document.header.whole_units:
            note += " They have decimals, so “Whole units” is now off."
        workspace.noted.emit(note)
        self.accept()


def _positive(title: str, text: str) -> Amount:
    with errors_at(title):
        if (amount := typed_number(text)) <= 0:
            raise InputError(f"{quoted(text)} is not above 0")
    return amount
