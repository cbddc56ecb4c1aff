"""The Steps dock: the Modified DGG algorithm, one step at a time."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QSlider

from core.model.amounts import Amount
from core.model.results import Routing
from core.model.steps import Standing, Step, slack_name
from gui.canvas.step_overlays import parallel_marks_by_slot
from gui.panels.panel import ResultPanel, row_of
from gui.state.answer import Answer
from gui.state.workspace import Workspace
from gui.widgets.plain import named, plain_label
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column

_CUT = "This run is too long to keep whole: its middle is left out."
NO_STEPS = (
    "The steps follow one commodity through the paper's algorithm, so they do not apply to a "
    "network with orders or products. The paper's methods still solve it, each commodity alone."
)
_FEWEST_LINES_OF_A_TABLE = 8


class StepsPanel(ResultPanel):
    """Moves through the recorded steps, and shows each one's caption and table."""

    title = "Steps"
    scrolls = True
    _answer: Answer

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.offer("Step through the algorithm", workspace.solving.walk_through)
        self._standings: tuple[Standing, ...] = ()
        self._parallel_marks: dict[int, str] = {}
        self._allowance: Amount = 0  # what the theorem adds to an arc's split flow
        self.slider = named(QSlider(Qt.Orientation.Horizontal), "Step")
        self.slider.valueChanged.connect(lambda number: workspace.view.set(step_number=number))
        self.back, self.forward = QPushButton("Back"), QPushButton("Forward")
        self.back.clicked.connect(lambda: self.move_by(-1))
        self.forward.clicked.connect(lambda: self.move_by(1))
        self.place, self.sentence, self.lesson = plain_label(), plain_label(), plain_label()
        self.place.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        font = self.sentence.font()
        font.setBold(True)
        self.sentence.setFont(font)
        self.table = KeyedTable("Where each sink stands", KeyedModel(self._standing_columns()))
        self.theorem = KeyedTable("Loads and their bounds", KeyedModel(self._theorem_columns()))
        self.theorem.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # keeps a parallel arc's mark
        self.theorem.chosen.connect(lambda arcs: workspace.show(arcs=arcs))
        self.body.setContentsMargins(8, 2, 8, 4)
        self.body.setSpacing(8)
        self.body.addLayout(row_of(self.back, self.forward, self.place))
        for widget in (self.slider, self.sentence, self.lesson):
            self.body.addWidget(widget)
        for table in (self.table, self.theorem):
            table.setMinimumHeight(self.fontMetrics().height() * _FEWEST_LINES_OF_A_TABLE)
            self.body.addWidget(table, 1)

    def _standing_columns(self) -> list[Column]:
        return [
            Column("Sink", lambda n: self._name(self._standings[n].sink), width=16),
            amount_column("Needs", lambda n: self._standings[n].amount, has_unit=False),
            Column("Stands at", lambda n: self._name(self._standings[n].node)),
        ]

    def _theorem_columns(self) -> list[Column]:
        def flow(arc: int) -> Amount:
            return self._answer.fractional[arc]

        narrow_column = partial(amount_column, has_unit=False, width=6)
        return [
            Column("Arc", self._arc_name, width=20),
            narrow_column("Load", lambda arc: self._answer.traffic().load(arc)),
            narrow_column("Split flow", flow),
            narrow_column("Bound", lambda arc: flow(arc) + self._allowance),
        ]

    def failure(self) -> str:
        return NO_STEPS if self.workspace.document.has_commodities else ""

    def move_by(self, steps: int) -> None:
        view, answer = self.workspace.view, self.workspace.solving.current
        if answer and 0 <= view.step_number + steps < len(answer.steps):
            view.set(step_number=view.step_number + steps)

    def refresh(self) -> str | None:
        view, answer = self.workspace.view, self.workspace.solving.current
        for table in (self.table, self.theorem):
            table.rows.set_keys([])
        if not answer or not (step := view.step):
            return "Follow the Modified DGG algorithm as it turns a split flow into single paths."
        self._answer, self._standings = answer, step.standings
        number, last = view.step_number, len(answer.steps) - 1
        self.slider.blockSignals(True)
        self.slider.setRange(0, last)
        self.slider.setValue(number)
        self.slider.blockSignals(False)
        self.back.setEnabled(number > 0)
        self.forward.setEnabled(number < last)
        self.place.setText(f"Step {number + 1:,} of {last + 1:,}")
        self.sentence.setText(step.sentence)
        notes = [self._lesson_for(step), self._show_tables(step)]
        if not answer.all_steps and number >= last - 1:
            notes.append(_CUT)
        self.lesson.setText("\n\n".join(filter(None, notes)))
        self.lesson.setVisible(any(notes))
        return None

    def _lesson_for(self, step: Step) -> str:
        """Returns the explanation from the first step of this kind, for users who skip ahead."""
        alike = (other for other in self._answer.steps if other.kind == step.kind)
        return next(alike).lesson

    def _show_tables(self, step: Step) -> str:
        """Shows the table of travelling sinks or, at the end, of bounds, and returns its note."""
        routing, is_end = self._answer.result, step.kind == "end"
        self.table.setVisible(not is_end)
        self.theorem.setVisible(is_end)
        self.table.rows.set_keys(range(len(step.standings)))
        if not is_end or not isinstance(routing, Routing):
            return ""
        sign, word = (-1, "minus") if routing.method == "dgg-lower" else (1, "plus")
        self._allowance = sign * (routing.slack or 0)
        self._parallel_marks = parallel_marks_by_slot(self._answer.snapshot)
        self.theorem.rows.set_keys(list(self._answer.fractional))
        slack = slack_name(routing.side, routing.paths_per_pair)
        return f"The bound is the split flow {word} the {slack}."

    def _arc_name(self, arc: int) -> str:
        name = self.workspace.arc_name(self._answer.snapshot, arc)
        return f"{name} {self._parallel_marks.get(arc, '')}".rstrip()

    def _name(self, id: str | int) -> str:
        snapshot = self._answer.snapshot
        return self.workspace.node_name(snapshot, snapshot.node_slots[id])
