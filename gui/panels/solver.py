"""The Solver dock: what to solve and how, and the result's bound and guarantee."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QFrame,
    QScrollArea,
    QWidget,
)

from core.model.amounts import short_text
from core.model.results import Routing
from core.model.settings import DEFAULTS, OPTIONS
from core.model.tasks import task_named
from core.reports import bound_text
from core.reports.facts import bottleneck_text
from core.reports.solve import headroom_text
from gui.panels.panel import Panel
from gui.state.answer import Answer
from gui.state.workspace import Workspace
from gui.widgets.disclosure import Disclosure
from gui.widgets.option_boxes import option_box, show_value
from gui.widgets.plain import plain_label


class SolverPanel(Panel):
    title = "Solver"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        solving, inner = workspace.solving, QWidget()
        self._form = form = QFormLayout(inner)
        form.setContentsMargins(10, 6, 10, 6)
        form.setVerticalSpacing(4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.boxes = {
            name: option_box(option, partial(self._choose, name))
            for name, option in OPTIONS.items()
            if option.in_window
        }
        self._add_rows(is_technical=False)
        self.live = QCheckBox("Solve after each edit")
        self.live.clicked.connect(solving.set_live)
        self.details = plain_label()
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        form.addRow(self.live)
        self.explain = Disclosure("Method and guarantee")
        self.explain.toggled.connect(self.refresh)
        self.explanation = plain_label(muted=True)
        form.addRow(self.details)
        form.addRow(self.explain)
        self._add_rows(is_technical=True)
        form.addRow(self.explanation)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(inner)
        self.body.addWidget(scroll)
        solving.settings_changed.connect(self.invalidate)
        solving.status_changed.connect(self._show_details)
        workspace.document.renamed.connect(self._show_details)

    def _add_rows(self, is_technical: bool) -> None:
        for name, box in self.boxes.items():
            if OPTIONS[name].is_technical == is_technical:
                self._form.addRow(OPTIONS[name].label, box)

    def _choose(self, name: str, value: object) -> None:
        self.workspace.solving.set_settings(**{name: value})

    def refresh(self) -> None:
        solving = self.workspace.solving
        task = task_named(solving.settings.task)
        for name, box in self.boxes.items():
            show_value(box, OPTIONS[name], getattr(solving.settings, name), task)
            is_wanted = self.explain.isChecked() or not OPTIONS[name].is_technical
            is_unusual = getattr(solving.settings, name) != getattr(DEFAULTS, name)
            self._form.setRowVisible(
                box, OPTIONS[name].applies_to(task) and (is_wanted or is_unusual)
            )
        self.live.setChecked(solving.live)
        self._show_details()

    def _show_details(self) -> None:
        solving = self.workspace.solving
        if (answer := solving.current) or not solving.busy:
            self.details.setText(_figures(answer) if answer else "")
            shown = self.explain.isChecked()
            self.explanation.setText(self._explanation(answer) if answer and shown else "")
            self._form.setRowVisible(self.explanation, self.explain.isChecked())

    def _explanation(self, answer: Answer) -> str:
        if not (cut := answer.result.bottleneck):
            return answer.result.explanation
        where = bottleneck_text(self.workspace.named(answer), cut)
        return f"{answer.result.explanation}\n\nBottleneck: {where}"


def _figures(answer: Answer) -> str:
    result, text = answer.result, ""
    if isinstance(result, Routing):
        text = f"Cost {short_text(result.cost)}. "
        text += f"Largest overload {short_text(result.violation)}. " if result.violation else ""
        text += f"{headroom_text(result).capitalize()}. " if result.headroom is not None else ""
    text += f"Bound: {bound_text(result)}. Verified; took {result.seconds:.2f}\u00a0s."
    return "\n\n".join([text, *answer.remarks])
