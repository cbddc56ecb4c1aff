"""The Compare dock: each method's result on this network."""

from PySide6.QtWidgets import QPushButton

from core.comparison import Outcome
from core.model.amounts import percent_text
from core.model.settings import METHOD
from gui.panels.panel import Panel, beside, widen_column
from gui.state.comparing import Comparing
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column, cost_column

_NAMES = {method: choice.title for method, choice in METHOD.choices.items()}


class ComparePanel(Panel):
    """Runs every method on the network, and lists their results side by side."""

    title = "Compare"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.comparing = comparing = Comparing(workspace.document)
        self.offer("Compare methods", comparing.start)
        self._outcomes: list[Outcome] = []
        self.button = QPushButton()
        self.button.clicked.connect(
            lambda: comparing.stop() if comparing.busy else comparing.start()
        )
        self.status = plain_label()
        columns = [
            Column("Method", lambda n: _NAMES[self._outcomes[n].method], width=28),
            Column("Congestion", self._congestion, lambda n: self._outcomes[n].congestion or 0),
            amount_column("Violation", lambda n: self._outcomes[n].violation),
            cost_column("Cost", lambda n: self._outcomes[n].cost, self.currency),
            amount_column("Paths", lambda n: self._outcomes[n].paths, width=6, has_unit=False),
            Column("Seconds", self._seconds, lambda n: self._outcomes[n].seconds or 0),
            Column("Note", lambda n: self._outcomes[n].note),
        ]
        self.table = KeyedTable("Methods compared", KeyedModel(columns))
        widen_column(self.table, 0, _NAMES.values())
        self.table.activated.connect(lambda index: self._use(self.table.rows.keys[index.row()]))
        self.body.addLayout(beside(self.table, self.button, self.status))
        comparing.changed.connect(self.invalidate)
        workspace.document.renamed.connect(self.invalidate)

    @property
    def has_tab(self) -> bool:
        return bool(self.comparing.progress)

    def refresh(self) -> str | None:
        comparing = self.comparing
        self.table.rows.set_keys([])
        self._outcomes = comparing.outcomes
        if not comparing.progress:
            return "Run every method on this network, and see their results side by side."
        self.table.rows.set_keys(range(len(self._outcomes)))
        self.button.setText("Stop" if comparing.busy else "Compare again")
        status = comparing.failure or "Double-click a method to use it."
        if comparing.busy:
            method = _NAMES.get(comparing.progress)
            status = f"Running {method}…" if method else "Starting…"
        self.status.setText(status)
        return None

    def _use(self, number: int) -> None:
        """Solves with the method in this row."""
        self.workspace.solving.set_settings(task="solve", method=self._outcomes[number].method)
        self.workspace.solving.solve()

    def _congestion(self, number: int) -> str:
        share = self._outcomes[number].congestion
        return "" if share is None else percent_text(share)

    def _seconds(self, number: int) -> str:
        seconds = self._outcomes[number].seconds
        return "" if seconds is None else f"{seconds:.2f}"
