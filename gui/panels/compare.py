"""The Compare dock: each method's result on this network."""

from typing import Any

from PySide6.QtWidgets import QPushButton

from core.comparison import Outcome, compare
from core.model.amounts import percent_text
from core.model.settings import METHOD
from gui.panels.panel import Panel, row_of
from gui.state.worker import Job, News, Worker
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column

_NAMES = {method: choice.title for method, choice in METHOD.choices.items()}


class ComparePanel(Panel):
    title = "Compare"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.offer("Compare methods", self.start)
        self.worker = Worker()  # its own process, so that solving goes on meanwhile
        self.worker.replied.connect(self._receive)
        self._outcomes: list[Outcome] = []
        self._revision, self._status = -1, ""
        self.button = QPushButton()
        self.button.clicked.connect(
            lambda: self.worker.stop() if self.worker.busy else self.start()
        )
        self.status = plain_label()
        columns = [
            Column("Method", lambda n: _NAMES[self._outcomes[n].method], width=28),
            Column("Congestion", self._congestion, lambda n: self._outcomes[n].congestion or 0),
            amount_column("Violation", lambda n: self._outcomes[n].violation),
            amount_column("Cost", lambda n: self._outcomes[n].cost, has_unit=False),
            amount_column("Paths", lambda n: self._outcomes[n].paths, width=6, has_unit=False),
            Column("Seconds", self._seconds, lambda n: self._outcomes[n].seconds or 0),
            Column("Note", lambda n: self._outcomes[n].note),
        ]
        self.table = KeyedTable("Methods compared", KeyedModel(columns))
        self.table.activated.connect(lambda index: self._use(self.table.rows.keys[index.row()]))
        self.body.addLayout(row_of(self.button, self.status))
        self.body.addWidget(self.table)
        workspace.document.changed.connect(self._drop_if_outdated)
        workspace.document.replaced.connect(self._drop_if_outdated)

    def start(self) -> None:
        document = self.workspace.document
        self._revision = document.revision
        self.worker.run(Job(compare, document.snapshot(), lambda _, found: found))
        self._show([], "Starting…")

    def refresh(self) -> str | None:
        if not self._status:
            return "Run every method on this network, and see their results side by side."
        self.button.setText("Stop" if self.worker.busy else "Compare again")
        self.status.setText(self._status)
        return None

    def _show(self, outcomes: list[Outcome], status: str) -> None:
        self.table.rows.set_keys([])
        self._outcomes, self._status = outcomes, status
        self.table.rows.set_keys(range(len(outcomes)))
        self.invalidate()

    def _receive(self, kind: News, value: Any) -> None:
        outcomes = value if kind in ("better", "done") else self._outcomes
        if kind == "progress":
            self._show(outcomes, f"Running {_NAMES[value]}…")
        elif kind == "better":
            self._show(outcomes, self._status)
        else:
            self.worker.close()
            self._show(
                outcomes, str(value) if kind == "failed" else "Double-click a method to use it."
            )

    def _drop_if_outdated(self) -> None:
        if self._status and self._revision != self.workspace.document.revision:
            self.worker.close()
            self._show([], "")

    def _use(self, number: int) -> None:
        self.workspace.solving.set_settings(task="solve", method=self._outcomes[number].method)
        self.workspace.solving.solve()

    def _congestion(self, number: int) -> str:
        share = self._outcomes[number].congestion
        return "" if share is None else percent_text(share)

    def _seconds(self, number: int) -> str:
        seconds = self._outcomes[number].seconds
        return "" if seconds is None else f"{seconds:.2f}"
