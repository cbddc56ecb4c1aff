"""The Solver dock: what to solve and how, and the result's bound and guarantee."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QFrame,
    QScrollArea,
    QSpinBox,
    QWidget,
)

from core.api import MAX_PATHS_PER_PAIR
from core.model.amounts import short_text
from core.model.results import Routing
from core.reports.facts import bottleneck_text, bound_text
from gui.panels.panel import Panel
from gui.state.answer import Answer
from gui.state.workspace import Workspace
from gui.widgets.plain import drop_down, plain_label

# For each option: its label, and for each value a name and an explanation.
CHOICES = {
    "task": (
        "Task",
        {
            "solve": ("Route all demand", "All at once, overloading arcs if need be"),
            "rounds": ("Schedule rounds", "The fewest rounds, each within capacity"),
            "routable": ("Serve what fits", "The most demand in one round within capacity"),
        },
    ),
    "method": (
        "Method",
        {
            "best": ("Best", "Rounds a split flow, then improves it until the time limit"),
            "exact": ("Exact", "A mixed-integer model, for small networks"),
            "dgg": ("Rounding (DGG)", "Every load stays below its split flow plus a slack"),
            "dgg-lower": ("Rounding, lower bound", "Every load stays above it minus a slack"),
        },
    ),
    "round_method": (
        "Method",
        {
            "best": ("Best", "Works on any network, and is never worse than the paper's"),
            "paper": ("The paper's", "The construction with a proved guarantee, where it applies"),
        },
    ),
    "objective": (
        "Lowest",
        {
            "congestion": ("Congestion", "The largest load divided by capacity"),
            "violation": ("Violation", "The largest load minus capacity"),
            "cost": ("Cost", "The least violation first, then the cheapest"),
            "deviation": ("Deviation", "The largest difference between load and split flow"),
        },
    ),
    "side": (
        "Round from",
        {
            "auto": ("Either side", "The side with the smaller slack"),
            "sinks": ("Sinks", "The slack is the largest demand"),
            "sources": ("Sources", "The slack is the largest supply"),
        },
    ),
}


class SolverPanel(Panel):
    title = "Solver"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        solving, inner = workspace.solving, QWidget()
        self._form = form = QFormLayout(inner)
        form.setContentsMargins(10, 6, 10, 6)
        form.setVerticalSpacing(4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.choices = {option: self._add_choice(option) for option in CHOICES}
        self.paths_per_pair = QSpinBox(minimum=1, maximum=MAX_PATHS_PER_PAIR)
        self.paths_per_pair.valueChanged.connect(lambda k: solving.set_options(paths_per_pair=k))
        self.time_limit = QDoubleSpinBox(minimum=0, maximum=86_400, decimals=1, suffix=" s")
        self.time_limit.valueChanged.connect(lambda s: solving.set_options(time_limit=s))
        for label, box in (
            ("Paths per pair", self.paths_per_pair),
            ("Time limit", self.time_limit),
        ):
            box.setKeyboardTracking(False)
            box.setAccessibleName(label)
            form.addRow(label, box)
        self.live = QCheckBox("Solve after each edit")
        self.live.clicked.connect(solving.set_live)
        self.details = plain_label()
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        form.addRow(self.live)
        self.explain = QCheckBox("Explain the guarantee")
        self.explain.toggled.connect(self._show_details)
        self.explanation = plain_label(muted=True)
        for widget in (self.details, self.explain, self.explanation):
            form.addRow(widget)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(inner)
        self.body.addWidget(scroll)
        solving.options_changed.connect(self.invalidate)
        solving.status_changed.connect(self._show_details)

    def _add_choice(self, option: str) -> QComboBox:
        label, values = CHOICES[option]
        box = drop_down(label, 10)
        for row, (value, (name, tip)) in enumerate(values.items()):
            box.addItem(name, value)
            box.setItemData(row, tip, Qt.ItemDataRole.ToolTipRole)
        box.activated.connect(partial(self._choose, option))
        self._form.addRow(label, box)
        return box

    def _choose(self, option: str, row: int) -> None:
        self.workspace.solving.set_options(**{option: self.choices[option].itemData(row)})

    def refresh(self) -> None:
        solving = self.workspace.solving
        options, routing = solving.options, solving.options.task == "solve"
        for option, box in self.choices.items():
            box.setCurrentIndex(box.findData(getattr(options, option)))
            box.setToolTip(box.currentData(Qt.ItemDataRole.ToolTipRole))
            self._form.setRowVisible(box, option == "task" or routing != (option == "round_method"))
        self._form.setRowVisible(self.paths_per_pair, routing)
        self.paths_per_pair.setValue(options.paths_per_pair)
        self.time_limit.setValue(options.time_limit)
        self.live.setChecked(solving.live)
        self._show_details()

    def _show_details(self) -> None:
        solving = self.workspace.solving
        if (answer := solving.current) or not solving.busy:
            self.details.setText(_figures(answer) if answer else "")
            self.explanation.setText(_explanation(answer) if answer else "")
            self._form.setRowVisible(self.explain, answer is not None)
            self._form.setRowVisible(self.explanation, self.explain.isChecked())


def _figures(answer: Answer) -> str:
    result, text = answer.result, ""
    if isinstance(result, Routing):
        text = f"Violation {short_text(result.violation)}, cost {short_text(result.cost)}. "
    return f"{text}Bound: {bound_text(result)}. Verified; took {result.seconds:.2f}\u00a0s."


def _explanation(answer: Answer) -> str:
    cut = answer.result.bottleneck
    where = f"\n\nBottleneck: {bottleneck_text(answer.network, cut)}" if cut else ""
    return answer.result.explanation + where
