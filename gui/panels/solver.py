"""The Solver dock: how to solve, and the result's bound and guarantee."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
)

from core.model.network import Network
from core.model.results import Routing, Tolls
from core.model.settings import DEFAULTS, OPTIONS
from core.model.tasks import task_named
from core.model.wording import listed
from core.reports.facts import bottleneck_text
from core.reports.solve import headroom_text
from gui.panels.panel import Panel
from gui.state.answer import Answer
from gui.state.workspace import Workspace
from gui.widgets.disclosure import Disclosure
from gui.widgets.option_boxes import option_box, show_value
from gui.widgets.plain import plain_label


class SolverPanel(Panel):
    """A form for the solver's settings, with details about the current result."""

    title = "Solver"
    scrolls = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        solving = workspace.solving
        self._form = form = QFormLayout()
        form.setContentsMargins(10, 6, 10, 6)
        form.setVerticalSpacing(4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.boxes = {
            name: option_box(option, partial(self._choose, name))
            for name, option in OPTIONS.items()
            if option.in_solver_dock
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
        self.body.addLayout(form)
        self.body.addStretch()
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
            self.details.setText(self._figures(answer) if answer else "")
            shown = self.explain.isChecked()
            self.explanation.setText(self._explanation(answer) if answer and shown else "")
            self._form.setRowVisible(self.explanation, self.explain.isChecked())

    def _figures(self, answer: Answer) -> str:
        """Returns the figures that the verdict omits: the bound, the headroom and the time."""
        self.workspace.sentences(answer)  # which words the bound with the present currency
        result, paragraphs = answer.result, [answer.bound]
        if answer.snapshot.prepaid:
            paragraphs.append("The bound leaves out the fixed costs of the sites forced open.")
        if isinstance(result, Routing) and result.headroom is not None:
            paragraphs.append(f"{headroom_text(result).capitalize()}.")
        paragraphs.append(f"Found in {result.seconds:.2f}\u00a0s, and verified.")
        return "\n\n".join(paragraphs)

    def _explanation(self, answer: Answer) -> str:
        result = answer.result
        if cut := result.bottleneck:
            where = bottleneck_text(self.workspace.named(answer), cut)
        else:
            where = _tolled_text(self.workspace.named(answer), result.tolls or Tolls())
        return f"{result.explanation}\n\nBottleneck: {where}" if where else result.explanation


def _tolled_text(network: Network, tolls: Tolls) -> str:
    """Names the arcs and nodes that limit a routing of several commodities, if any do."""
    names = [network.arc_name(int(toll.item)) for toll in tolls.arc_tolls if toll.price]
    names += [network.name_of(toll.item) for toll in tolls.node_tolls if toll.price]
    return f"Every routing is limited by {listed(names, most=4)}." if names else ""
