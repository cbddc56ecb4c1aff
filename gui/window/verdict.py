"""The line above the drawing: what the result means, and the next step on offer."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QSizePolicy, QWidget

from core.model.errors import GivenFlowError, UnbalancedError, UnsplitError
from gui.state import commands
from gui.state.document import Edit
from gui.state.workspace import Workspace
from gui.theme import blend
from gui.widgets.plain import plain_label, plain_tip

_MOST_OFFERS = 3


class Offer(NamedTuple):
    text: str
    take: Callable[[], None]


class Verdict(NamedTuple):
    text: str
    colour: str
    offers: Sequence[Offer] = ()
    details: str = ""


def judge(workspace: Workspace) -> Verdict:
    solving, view, document = workspace.solving, workspace.view, workspace.document
    theme, answer = view.theme, solving.answer
    if solving.error:
        text = str(solving.error).replace(" (--surplus)", "")
        return Verdict(text, theme.alarm, _remedies(workspace, solving.error))
    if solving.busy:
        return Verdict(f"{solving.progress}…", theme.accent, [Offer("Stop", solving.stop)])
    solve = [Offer("Solve", solving.solve)]
    if not answer:
        if not document.demand or not document.arc_count:
            return Verdict("Draw a source, a sink and the arcs between them.", theme.muted)
        return Verdict("Not solved yet.", theme.muted, solve)
    if solving.out_of_date:
        return Verdict("Out of date: the network has changed.", theme.warning, solve)
    offers = []
    if answer.result.bottleneck:
        text = "Hide bottleneck" if view.show_bottleneck else "Show bottleneck"
        offers.append(Offer(text, lambda: view.set_show_bottleneck(not view.show_bottleneck)))
    colour = theme.alarm if answer.traffic.overloaded else theme.good
    return Verdict(answer.headline, colour, offers, answer.result.explanation)


def _remedies(workspace: Workspace, error: UnsplitError) -> list[Offer]:
    document, offers = workspace.document, []

    def show() -> None:
        slots = document.arc_slots()
        nodes = [document.slot_of[node] for node in error.nodes]
        workspace.selection.set(nodes, [slots[arc] for arc in error.arcs])
        workspace.reveal_requested.emit()

    def fix(edit: Edit) -> None:
        document.commit(edit)
        workspace.solving.solve()

    if error.nodes or error.arcs:
        offers.append(Offer("Show me", show))
    if isinstance(error, UnbalancedError) and document.supply > document.demand:
        offers.append(
            Offer("Use supplies as limits", lambda: fix(commands.set_surplus(document, True)))
        )
    if isinstance(error, GivenFlowError):
        offers.append(Offer("Clear given flow", lambda: fix(commands.clear_flow(document))))
    return offers


class VerdictBar(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.label = plain_label()
        self.label.setAccessibleName("Result")
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.progress.setFixedSize(70, 8)
        self.progress.setAccessibleName("Solving")
        self.buttons = [QPushButton() for _ in range(_MOST_OFFERS)]
        layout = QHBoxLayout(self)
        layout.setContentsMargins(14, 2, 8, 2)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.progress)
        for number, button in enumerate(self.buttons):
            button.clicked.connect(lambda _, n=number: self.verdict.offers[n].take())
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            layout.addWidget(button)
        # A steady height, so that the drawing does not jump as the verdict changes.
        self.setFixedHeight(self.fontMetrics().lineSpacing() * 2 + 12)
        for signal in (workspace.solving.status_changed, workspace.view.changed):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.verdict = verdict = judge(self._workspace)
        self.label.setText(verdict.text)
        self.label.setToolTip(plain_tip(verdict.text, verdict.details))
        self.progress.setVisible(self._workspace.solving.busy)
        for number, button in enumerate(self.buttons):
            button.setVisible(number < len(verdict.offers))
            button.setText(verdict.offers[number].text if number < len(verdict.offers) else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.verdict.colour
        with QPainter(self) as painter:
            painter.fillRect(
                self.rect(), QColor(blend(colour, self._workspace.view.theme.paper, 0.13))
            )
            painter.fillRect(0, 0, 5, self.height(), QColor(colour))
