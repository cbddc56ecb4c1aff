"""The Outages dock: what each failure does, worst first."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QProgressBar, QPushButton

from core.model.amounts import Amount, percent_text
from core.model.closures import closure_name
from core.model.network import Network
from core.model.outages import Case, harm
from core.reports import outages as wording
from gui.panels.panel import Panel, row_of, widen_column
from gui.state.workspace import Workspace
from gui.widgets.elided_label import ElidedLabel
from gui.widgets.plain import drop_down, named
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column


class OutagesPanel(Panel):
    """Runs the outage study and lists its cases. Choosing a case shows it on the canvas."""

    title = "Outages"
    _network: Network

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._study = study = workspace.outages
        self._cases: tuple[Case, ...] = ()
        self.button = QPushButton()
        self.button.clicked.connect(lambda: study.stop() if study.busy else study.start())
        self.failing = drop_down("What fails", 9)
        self.failing.addItem("Each link", "links")
        self.failing.addItem("Each node", "nodes")
        self.failing.activated.connect(self._choose_failing)
        self.seconds = named(QDoubleSpinBox(minimum=0.1, maximum=3600, decimals=1), "Time per case")
        self.seconds.setSuffix(" s")
        self.seconds.setToolTip("The time limit for each case")
        self.seconds.setValue(study.seconds_for_a_case)
        self.seconds.valueChanged.connect(lambda value: setattr(study, "seconds_for_a_case", value))
        self.harm = QCheckBox("Colour by harm")
        self.harm.clicked.connect(self._show_harm)
        self.bar = named(QProgressBar(), "Cases tried")
        self.bar.setFormat("%v of %m")
        self.bar.setFixedWidth(130)
        self.summary = ElidedLabel()
        self.table = KeyedTable("Outages", KeyedModel(self._columns()))
        self.table.chosen.connect(self._choose)
        controls = self.button, self.failing, self.seconds, self.harm, self.bar, self.summary
        self.body.addLayout(row_of(*controls))
        self.body.addWidget(self.table, 1)
        study.changed.connect(self.invalidate)
        workspace.document.renamed.connect(self.invalidate)
        workspace.view.theme_changed.connect(self.invalidate)
        workspace.view.changed.connect(lambda: self.harm.setChecked(workspace.view.mode == "harm"))

    def _columns(self) -> list[Column]:
        def case(number: int) -> Case:
            return self._cases[number]

        def unserved(number: int) -> Amount | None:
            return case(number).unserved + sum(one.amount for one in case(number).unmet) or None

        def peak(number: int) -> str:
            congestion = case(number).congestion
            return "" if congestion is None else percent_text(congestion)

        return [
            Column("Closed", lambda n: closure_name(self._network, case(n)), width=38),
            Column("Verdict", lambda n: wording.verdict(case(n)), colour=self._colour, width=17),
            Column("Peak load", peak, lambda n: case(n).congestion or 0, "After the repair"),
            amount_column(
                "Moved", lambda n: case(n).moved, "What leaves its planned path", width=8
            ),
            amount_column("Unserved", unserved, width=9),
            Column("Why", lambda n: wording.cause(self._network, case(n))),
        ]

    @property
    def has_tab(self) -> bool:
        return self._study.busy or self._study.current is not None

    def refresh(self) -> None:
        study, result = self._study, self._study.current
        self.button.setText("Stop" if study.busy else "Run again" if result else "Run")
        self.failing.setCurrentIndex(self.failing.findData(study.of))
        self.bar.setVisible(study.busy)
        self.bar.setRange(0, (result.case_count or 0) if result else 0)
        self.harm.setEnabled(result is not None)
        if not result or (study.busy and not result.cases):
            self.table.rows.set_keys([])
            self._cases = ()
            self.summary.setText(self._without_result())
            return
        self._network = self.workspace.named(study)
        self.bar.setValue(len(result.cases))
        so_far = replace(result, case_count=None) if study.busy else result
        self.summary.setText(study.failure or wording.headline(self._network, so_far))
        if result.cases is not self._cases:
            self._list(result.cases)
        self.table.viewport().update()

    def _list(self, cases: tuple[Case, ...]) -> None:
        """Lists the cases worst first, and keeps the scroll position."""
        self._cases, place = cases, self.table.verticalScrollBar().value()
        numbers = sorted(range(len(cases)), key=lambda number: harm(cases[number]), reverse=True)
        self.table.rows.set_keys(numbers)
        widen_column(self.table, 1, set(map(wording.verdict, cases)))
        self.table.verticalScrollBar().setValue(place)

    def show_selection(self) -> None:
        self.table.show_selection(() if self._study.shown is None else {self._study.shown})

    def _without_result(self) -> str:
        """Returns the summary to show while there are no cases to list."""
        study = self._study
        if study.busy:
            return f"{study.progress}…"
        if study.result:
            return "Out of date: the network or its plan has changed."
        return study.failure or "See which failures the plan survives, with how few changes."

    def _colour(self, number: int) -> str:
        case, theme = self._cases[number], self.workspace.view.theme
        if case.fit == "fits":
            return theme.warning if case.unmet else theme.good
        return theme.alarm if case.decided else theme.warning

    def _choose(self, numbers: set[int]) -> None:
        if len(numbers) == 1:
            self._study.show(*numbers)

    def _choose_failing(self) -> None:
        if self._study.of != self.failing.currentData():
            self._study.of = self.failing.currentData()
            self._study.start()

    def _show_harm(self, on: bool) -> None:
        self.workspace.solving.end_what_if()
        self.workspace.view.set(mode="harm" if on else "paths")
