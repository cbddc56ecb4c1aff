"""The Changes dock: the paths that the latest solve added, dropped or altered."""

from collections import Counter

from core.model.wording import listed
from gui.panels.panel import ResultPanel, beside, widen_column
from gui.state.answer import Answer
from gui.state.changes import PathChange, Routes
from gui.state.snapshot import Snapshot
from gui.state.workspace import Workspace
from gui.widgets.plain import plain_label
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column

_CARGO_COLUMN = 3
_WORDS = {"more": "carries more", "less": "carries less"}


class ChangesPanel(ResultPanel):
    """A table of the pairs whose paths differ from those of the plan before."""

    title = "Changes"
    _answer: Answer

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        columns = [
            Column("Change", lambda n: self._word(self._change(n)), width=13),
            Column("Source", lambda n: self._name(n, 0), width=16),
            Column("Sink", lambda n: self._name(n, 1), width=16),
            Column("Carries", self._cargo, width=16),
            amount_column("Before", lambda n: sum(self._change(n).before.values()), width=8),
            amount_column("Now", lambda n: sum(self._change(n).after.values()), width=8),
            Column("Route now", self._route_now, width=48),
            Column("Route before", self._route_before),
        ]
        self.table = KeyedTable("Changed paths", KeyedModel(columns))
        self.table.chosen.connect(self._choose)
        self.summary = plain_label()
        self.body.addLayout(beside(self.table, self.summary))

    def refresh(self) -> str | None:
        answer = self.workspace.solving.answer
        self.table.rows.set_keys([])
        if not answer or not answer.changes:
            return "No path differs from the plan before."
        self._answer = answer
        self.table.rows.set_keys(range(len(answer.changes)))
        is_plain = all(change.pair.commodity is None for change in answer.changes)
        self.table.setColumnHidden(_CARGO_COLUMN, is_plain)
        kinds = Counter(change.kind for change in answer.changes)
        widen_column(self.table, 0, set(map(self._word, answer.changes)))
        counts = {
            "added": kinds["added"],
            "dropped": kinds["dropped"],
            "rerouted": kinds["rerouted"],
            "with another amount": kinds["more"] + kinds["less"],
        }
        parts = [f"{count:,} {what}" for what, count in counts.items() if count]
        self.summary.setText(f"Paths since the plan before: {listed(parts)}.")
        return None

    def _change(self, number: int) -> PathChange:
        return self._answer.changes[number]

    def _word(self, change: PathChange) -> str:
        return _WORDS.get(change.kind, change.kind)

    def _snapshot(self, number: int) -> Snapshot:
        """Returns a snapshot that has the pair, since a dropped one may have been deleted."""
        change = self._change(number)
        return self._answer.snapshot if change.after else change.then

    def _name(self, number: int, end: int) -> str:
        return self.workspace.node_name(self._snapshot(number), self._change(number).pair.ends[end])

    def _cargo(self, number: int) -> str:
        return self.workspace.cargo_name(self._snapshot(number), self._change(number).pair)

    def _route_now(self, number: int) -> str:
        return self._routes(self._answer.snapshot, self._change(number).after)

    def _route_before(self, number: int) -> str:
        """Returns the earlier route as text, or nothing if only the amount has changed."""
        change = self._change(number)
        is_other = change.before.keys() != change.after.keys()
        return self._routes(change.then, change.before) if is_other else ""

    def _routes(self, snapshot: Snapshot, routes: Routes) -> str:
        return "; ".join(self.workspace.route_name(snapshot, route) for route in routes)

    def _choose(self, numbers: set[int]) -> None:
        changes = [self._change(number) for number in numbers]
        routes = (route for change in changes for route in (*change.before, *change.after))
        self.workspace.show(arcs={arc for route in routes for arc in route})
