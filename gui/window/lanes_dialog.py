"""Asks which nodes to join by lanes and at what rate, and says how many arcs that adds."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from core.formats.files import errors_at
from core.layout.mapping import has_degrees
from core.model.amounts import Amount, quoted
from core.model.errors import InputError
from core.model.items import Arc
from core.model.wording import counted
from core.reports.lines import cost_text
from gui.state import fields, lane_making
from gui.state.lane_making import LaneRequest
from gui.state.workspace import Workspace
from gui.widgets.plain import drop_down, named, plain_label, tint
from gui.window.background import Background

_ON_A_MAP = "A lane costs the rate times its length along the great circle, times the road factor."
_IN_THE_PLANE = (
    "These nodes have no longitude and latitude, so a lane's length is the straight line between "
    "their X and Y."
)
_UNITS = {"km": "per kilometre", "mile": "per mile"}
_FIRST_NEAREST, _MOST_NEAREST = 3, 9999
_ROAD_FACTOR = "1.2"  # at first, on a map
_PAUSE_MS = 150  # after a key, so that a large count is not begun for every digit
_LETTERS = 58


class LanesDialog(QDialog):
    """Works out the lanes on a thread after each change, and adds them as one undo step."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Make Lanes from Positions")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace, document = workspace, workspace.document
        self._snapshot, self._is_map = document.snapshot(), has_degrees(document.nodes)
        self._sets = lane_making.node_sets(document, workspace.selection.nodes)
        self._arcs: tuple[Arc, ...] | None = None  # None while they are not known
        self._is_confirmed = False
        self._work = Background(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._work_out)
        self.sources = self._set_box(
            "From", lane_making.SELECTED, lane_making.SOURCES, lane_making.SITES
        )
        self.targets = self._set_box("To", lane_making.SINKS, lane_making.OTHERS)
        self.only_nearest = QCheckBox("Only from the nearest")
        self.only_nearest.setToolTip("Each node under To is joined to so many of those under From")
        self.nearest = named(QSpinBox(minimum=1, maximum=_MOST_NEAREST), "How many of the nearest")
        self.nearest.setValue(_FIRST_NEAREST)
        self.rate = named(QLineEdit(cost_text(1, document.header.currency)), "Rate")
        self.rate.setToolTip("The cost of carrying one unit over that distance")
        self.per = drop_down("Unit of distance", 13)
        for unit, title in _UNITS.items():
            self.per.addItem(title, unit)
        self.road_factor = QLineEdit(_ROAD_FACTOR if self._is_map else "1")
        self.road_factor.setToolTip("How many times longer the road is than the straight line")
        self.capacity = QLineEdit(placeholderText="unlimited")
        self.both_ways = QCheckBox("Both ways")
        self.status = plain_label()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.make = buttons.addButton("Make", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        self.make.setDefault(True)
        self._connect(buttons)
        self._follow_choices()

    def _set_box(self, name: str, *likely: str) -> QComboBox:
        """Returns a list of the sets of nodes, at the first of the likely ones that there is."""
        box = drop_down(name, 26)
        for title, ids in self._sets.items():
            box.addItem(f"{title} ({len(ids):,})", title)
        first = next((title for title in likely if title in self._sets), lane_making.EVERYONE)
        box.setCurrentIndex(box.findData(first))
        return box

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        form, metrics = QFormLayout(self), self.fontMetrics()
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        heading = plain_label(_ON_A_MAP if self._is_map else _IN_THE_PLANE)
        heading.setMinimumWidth(metrics.averageCharWidth() * _LETTERS)
        form.addRow(heading)
        form.addRow("From", self.sources)
        form.addRow("To", self.targets)
        form.addRow("", _side_by_side(self.only_nearest, self.nearest))
        form.addRow("", self.both_ways)
        form.addRow("Rate", _side_by_side(self.rate, self.per))
        self.per.setVisible(self._is_map)
        form.addRow("Road factor", self.road_factor)
        form.addRow("Capacity", self.capacity)
        self.status.setMinimumHeight(2 * metrics.lineSpacing())
        form.addRow(self.status)
        form.addRow(buttons)

    def _connect(self, buttons: QDialogButtonBox) -> None:
        for signal in (
            *(box.currentIndexChanged for box in (self.sources, self.targets, self.per)),
            *(line.textChanged for line in (self.rate, self.road_factor, self.capacity)),
            *(box.toggled for box in (self.only_nearest, self.both_ways)),
            self.nearest.valueChanged,
        ):
            signal.connect(self._follow_choices)
        buttons.accepted.connect(self._confirm)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._stop)
        self._workspace.document.replaced.connect(self.reject)

    def _stop(self) -> None:
        self._pause.stop()
        self._work.cancel()

    def _follow_choices(self) -> None:
        self._arcs, self._is_confirmed = None, False
        self.nearest.setEnabled(self.only_nearest.isChecked())
        self.make.setEnabled(True)
        self._say("Counting…", self._workspace.view.theme.muted)
        self._work.cancel()
        self._pause.start()

    def _request(self) -> LaneRequest:
        rate = fields.without_currency(self.rate.text(), self._snapshot.header.currency)
        with errors_at("Capacity"):
            capacity = fields.CAPACITY.edited(Arc("", ""), self.capacity.text()).capacity
        return LaneRequest(
            sources=self._sets[self.sources.currentData()],
            targets=self._sets[self.targets.currentData()],
            rate=_number("Rate", rate, may_be_zero=True),
            per=self.per.currentData(),
            nearest=self.nearest.value() if self.only_nearest.isChecked() else None,
            road_factor=_number("Road factor", self.road_factor.text(), may_be_zero=False),
            capacity=capacity,
            both_ways=self.both_ways.isChecked(),
        )

    def _work_out(self) -> None:
        try:
            work = partial(self._request().arcs, self._snapshot)
        except InputError as error:
            self._refuse(error)
        else:
            self._work.run("", work, self._take, self._refuse)

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        text = str(error).rstrip(".")
        if not error.nodes:  # or else it begins with a node's name
            text = f"{text[0].upper()}{text[1:]}"
        self.make.setEnabled(False)
        self._say(f"{text}.", self._workspace.view.theme.alarm)

    def _take(self, arcs: tuple[Arc, ...]) -> None:
        self._arcs, theme = arcs, self._workspace.view.theme
        self.make.setEnabled(bool(arcs))
        if not arcs:
            self._say("This adds no lane: these nodes are joined already.", theme.muted)
            return
        costs, currency = [arc.cost for arc in arcs], self._snapshot.header.currency
        span = " to ".join(dict.fromkeys(cost_text(x, currency) for x in (min(costs), max(costs))))
        self._say(f"This adds {counted(len(arcs), 'lane')}, at {span} a unit.", theme.text)
        if self._is_confirmed:
            self._confirm()

    def _say(self, text: str, colour: str) -> None:
        tint(self.status, colour)
        self.status.setText(text)

    def _confirm(self) -> None:
        """Adds the lanes, or does so as soon as they are known."""
        self._is_confirmed, workspace = True, self._workspace
        if self._arcs:
            workspace.document.commit(lane_making.add_lanes(workspace.document, self._arcs))
            workspace.noted.emit(f"Made {counted(len(self._arcs), 'lane')}.")
            self.accept()


def _side_by_side(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    return row


def _number(title: str, text: str, may_be_zero: bool) -> Amount:
    with errors_at(title):
        amount = fields.typed_number(text)
        if amount < 0 or not (amount or may_be_zero):
            raise InputError(f"{quoted(text.strip())} is {'negative' if amount else 'not above 0'}")
    return amount
