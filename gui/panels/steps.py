"""The Steps dock: goes through the Modified DGG algorithm, forward and back."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QSlider, QSplitter, QVBoxLayout, QWidget

from core.model.steps import Standing
from gui.panels.panel import ResultPanel, row_of
from gui.state.answer import Answer
from gui.state.workspace import Workspace
from gui.widgets.plain import named, plain_label
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column

_MEANINGS = {
    "start": "An arc is singular once the flow has no choice of ways left beyond it.",
    "move": "A sink takes its amount off each arc it crosses. A singular arc must match exactly.",
    "cycle": "It follows the flow as far as it goes, then runs against it to a fork, and so on.",
    "augment": "Shifting flow round a cycle changes no node's balance.",
    "digraph": "These sources must all send their flow here, so it is handed out to the sinks.",
    "split": "Each part goes to a different source, so each pair still has one path.",
}


class StepsPanel(ResultPanel):
    title = "Steps"
    _answer: Answer

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.offer("Step through the rounding", workspace.solving.walk_through)
        self._standings: tuple[Standing, ...] = ()
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Step")
        self.slider.valueChanged.connect(lambda number: workspace.view.set(step_number=number))
        self.back, self.forward = QPushButton("Back"), QPushButton("Forward")
        self.back.clicked.connect(lambda: self.move_by(-1))
        self.forward.clicked.connect(lambda: self.move_by(1))
        self.place, self.sentence = plain_label(), plain_label()
        self.place.setWordWrap(False)
        self.meaning, words = plain_label(muted=True), QWidget()
        column = QVBoxLayout(words)
        column.addWidget(self.sentence)
        column.addWidget(self.meaning)
        column.addStretch()
        columns = [
            Column("Sink", lambda n: self._name(self._standings[n].sink), width=16),
            amount_column("Amount", lambda n: self._standings[n].amount),
            Column("Stands at", lambda n: self._name(self._standings[n].node)),
        ]
        self.table = KeyedTable("Where each sink stands", KeyedModel(columns))
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(words)
        splitter.addWidget(self.table)
        splitter.setSizes([1000, 1000])
        self.body.addLayout(row_of(self.back, self.forward, self.place, self.slider))
        self.body.addWidget(splitter, 1)

    def move_by(self, steps: int) -> None:
        view, answer = self.workspace.view, self.workspace.solving.current
        if answer and 0 <= view.step_number + steps < len(answer.steps):
            view.set(step_number=view.step_number + steps)

    def refresh(self) -> str | None:
        view, answer = self.workspace.view, self.workspace.solving.current
        self.table.rows.set_keys([])
        if not answer or not (step := view.step):
            return "Follow the Modified DGG algorithm as it turns the split flow into paths."
        self._answer, self._standings = answer, step.standings
        number, last = view.step_number, len(answer.steps) - 1
        self.slider.blockSignals(True)
        self.slider.setRange(0, last)
        self.slider.setValue(number)
        self.slider.blockSignals(False)
        self.back.setEnabled(number > 0)
        self.forward.setEnabled(number < last)
        self.place.setText(f"Step {number + 1} of {last + 1}")
        cut = not answer.all_steps and number >= last - 1
        note = "\n\nThis run is too long to keep whole: its middle is left out." if cut else ""
        self.sentence.setText(step.sentence + note)
        self.meaning.setText(_MEANINGS.get(step.kind, ""))
        self.table.rows.set_keys(range(len(step.standings)))
        return None

    def _name(self, id: str | int) -> str:
        snapshot = self._answer.snapshot
        return self.workspace.node_name(snapshot, snapshot.node_slots[id])
