"""The Upgrades dock: the cheapest capacity to add, and its price."""

from PySide6.QtWidgets import QPushButton

from gui.panels.panel import Panel, row_of
from gui.state.limits import nodes_and_arcs
from gui.state.upgrades import Addition
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column, cost_column

_ABOUT = "Where is capacity cheapest to add? Each unit costs its arc's or node's upgrade cost."


class UpgradesPanel(Panel):
    """Lists the cheapest capacity increases that make the demand fit, and applies them."""

    title = "Upgrades"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._upgrading = upgrading = workspace.upgrading
        self._additions: dict[int, Addition] = {}
        self.offer("Find the cheapest upgrade", upgrading.start)
        self.apply, self.stop = QPushButton("Apply"), QPushButton("Stop")
        self.apply.setToolTip("Raise these capacities, as one step that can be undone")
        self.apply.clicked.connect(self._apply)
        self.stop.clicked.connect(lambda: upgrading.stop())
        self.summary = plain_label()
        price_hint = "The capacity added, times its upgrade cost"
        columns = [
            Column("Where", lambda key: self._additions[key].name, width=34),
            amount_column("Capacity", lambda key: self._additions[key].capacity),
            amount_column("Add", lambda k: self._additions[k].raised - self._additions[k].capacity),
            amount_column("New capacity", lambda key: self._additions[key].raised),
            cost_column("Price", lambda k: self._additions[k].price, self.currency, price_hint),
        ]
        self.table = KeyedTable("Capacity to add", KeyedModel(columns))
        self.table.chosen.connect(self._choose)
        self.body.addLayout(row_of(self.apply, self.stop, self.summary))
        self.body.addWidget(self.table, 1)
        upgrading.changed.connect(self.invalidate)
        workspace.document.renamed.connect(self.invalidate)

    @property
    def has_tab(self) -> bool:
        return self._upgrading.busy or self._upgrading.answer is not None

    def refresh(self) -> str | None:
        upgrading = self._upgrading
        self.table.rows.set_keys([])
        if not upgrading.answer and not upgrading.busy:
            return upgrading.failure or _ABOUT
        self._additions = additions = upgrading.additions() if upgrading.answer else {}
        self.table.rows.set_keys(sorted(additions, key=lambda key: -additions[key].price))
        self.apply.setEnabled(upgrading.answer is not None)
        self.stop.setVisible(upgrading.busy)
        searching = f"{upgrading.progress}…" if upgrading.busy else ""
        self.summary.setText(
            f"{upgrading.summary()} {searching}".strip() if upgrading.answer else searching
        )
        return None

    def _apply(self) -> None:
        """Raises the capacities, and ends any highlight of paths, which dims the new routing."""
        workspace = self.workspace
        was_highlighted = bool(workspace.selection.pairs)
        workspace.noted.emit(self._upgrading.apply())
        if was_highlighted:
            workspace.selection.clear()
            workspace.fit_requested.emit()

    def _choose(self, keys: set[int]) -> None:
        self.workspace.show(*nodes_and_arcs(keys))
