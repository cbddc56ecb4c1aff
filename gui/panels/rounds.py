"""The Rounds dock: the schedule as a table and a timeline."""

from functools import cache
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QPushButton, QSplitter

from core.model.amounts import percent_text, short_text
from core.model.items import Node
from core.model.results import Schedule
from core.model.wording import counted
from core.reports.facts import fullest, shipments
from gui.panels.panel import ResultPanel, beside
from gui.state.answer import Answer
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column

if TYPE_CHECKING:
    from gui.panels.timeline import Timeline

_PLAY_MS = 1200


class RoundsPanel(ResultPanel):
    """Lists the rounds of a schedule, and chooses which one the canvas shows."""

    title = "Rounds"
    tasks = ("rounds",)
    _answer: Answer

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.offer("Schedule rounds", lambda: workspace.solving.start_task("rounds"))
        self.play = QPushButton("Play")
        self.play.setCheckable(True)
        self.play.setToolTip("Show each round in turn")
        self.play.toggled.connect(self._set_playing)
        self.player = QTimer(self, interval=_PLAY_MS)
        self.player.timeout.connect(self._advance)
        self.promise = plain_label(muted=True)
        # A round may have thousands of paths, which is too many to add up at every repaint.
        self._usage = cache(lambda n: fullest(self._answer.network, self._answer.parts[n]))
        self._shipments = cache(lambda n: shipments(self._answer.parts[n]))
        columns = [
            Column("Round", lambda n: str(n + 1), lambda n: n, width=5),
            amount_column("Demand", lambda n: sum(self._shipments(n).values()), width=6),
            Column("Fullest arc", self._fullest, width=30),
            Column("Sources ship", self._shipped),
        ]
        self.table = KeyedTable("Rounds", KeyedModel(columns))
        self.table.setSelectionMode(KeyedTable.SelectionMode.SingleSelection)
        self.table.setWordWrap(True)  # beside the chart, one line holds only two sources
        self.table.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 7)
        self.table.chosen.connect(lambda rows: self._choose(min(rows)) if rows else None)
        self.chart: Timeline | None = None
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(self.table)
        self.body.addLayout(beside(self._splitter, self.play, self.promise))

    @property
    def has_tab(self) -> bool:
        return True

    def refresh(self) -> str | None:
        answer = self.workspace.solving.answer
        if not answer or not isinstance(schedule := answer.result, Schedule) or not schedule.rounds:
            self.play.setChecked(False)
            self.table.rows.set_keys([])
            return "Each round stays within capacity, and serves its sinks whole: none gets a part."
        if not self.table.rows.keys or answer is not self._answer:
            self._answer = answer
            self._usage.cache_clear()
            self._shipments.cache_clear()
            self.table.rows.set_keys(range(len(schedule.rounds)))
        most = counted(schedule.guarantee or 0, "round")
        self.promise.setText(f"The method guarantees at most {most}." if schedule.guarantee else "")
        if not self.chart:
            QTimer.singleShot(0, self, self._add_chart)
        return None

    def show_selection(self) -> None:
        workspace = self.workspace
        if self.table.rows.keys:
            self.table.show_selection([workspace.view.round_number])
            if self.chart:
                self.chart.show_rounds(self._answer, workspace)

    def _add_chart(self) -> None:
        """Adds the timeline on first use, since pyqtgraph is slow to import."""
        from gui.panels.timeline import Timeline

        if not self.chart:
            self.chart = Timeline()
            self.chart.clicked.connect(self._choose)
            self.chart.resized.connect(self.show_selection)
            self._splitter.addWidget(self.chart)
            self._splitter.setSizes([self.width() * 11 // 20, self.width() * 9 // 20])

    def _choose(self, number: int, sink: int | None = None) -> None:
        self.workspace.view.set(round_number=number)
        if sink is not None:
            self.workspace.selection.set([sink])

    def _set_playing(self, playing: bool) -> None:
        self.play.setText("Pause" if playing else "Play")
        self.player.start() if playing else self.player.stop()

    def _advance(self) -> None:
        answer = self.workspace.solving.answer
        self._choose((self.workspace.view.round_number + 1) % (len(answer.parts) if answer else 1))

    def _fullest(self, number: int) -> str:
        usage = self._usage(number)
        if usage is None:
            return "only unlimited arcs"
        snapshot = self._answer.snapshot
        if isinstance(usage.item, Node):
            name = self.workspace.node_name(snapshot, snapshot.node_slots[usage.item.id])
        else:
            name = self.workspace.arc_name(snapshot, snapshot.arc_slots[usage.arc or 0])
        return f"{percent_text(usage.share)}  {name}"

    def _shipped(self, number: int) -> str:
        snapshot = self._answer.snapshot
        return ", ".join(
            f"{self.workspace.node_name(snapshot, snapshot.node_slots[id])} {short_text(amount)}"
            for id, amount in self._shipments(number).items()
        )
