"""Shows how a file would be read, and lets the user say what its ranges and columns are."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QGridLayout,
    QPlainTextEdit,
    QPushButton,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from core.formats.reading.choices import UNUSED, Choices
from core.formats.reading.roles import ColumnMapping
from core.formats.registry import Source, read_source
from core.formats.tables.grid import Grid
from core.formats.tables.table import KINDS, Table
from core.model.amounts import short_text
from core.model.errors import AmbiguousSignError, ColumnQuestionError, InputError, MixedUnitsError
from core.model.network import Network
from core.model.wording import counted, without_flags
from gui.canvas.drawing import Drawing
from gui.state.balances import supply_and_demand
from gui.state.workspace import Workspace
from gui.theme import Theme
from gui.widgets.plain import drop_down, menu_text, named, plain_label, scrolling, tint
from gui.window.background import Background
from gui.window.importing.grid_view import GridView
from gui.window.importing.role_form import RoleForm
from gui.window.importing.spelling_form import SpellingForm
from gui.window.importing.study import Study, study
from gui.window.screens import resize_within_screen

_USUAL_SIZE = QSize(1120, 780)
_SHARE_OF_THE_WINDOW = 0.92
_SIDE_LETTERS = 46
_MARKING_HINT = "Click a table, or drag over a range, and say what it is."


def likely_node_table(arc_table: Path) -> Path | None:
    """Returns the file named like an arc table but with "node" in its name, if any."""
    name = re.sub("edge|arc|link", "node", arc_table.name, flags=re.IGNORECASE)
    others = (path for path in arc_table.parent.iterdir() if path != arc_table)
    return next((path for path in others if path.name.lower() == name.lower()), None)


def totals_text(network: Network) -> str:
    sides = list(map(supply_and_demand, network.nodes))
    supplies, demands = [s for s, _ in sides if s], [d for _, d in sides if d]
    text = f"{counted(len(network.nodes), 'node')} and {counted(len(network.arcs), 'arc')}."
    if supplies or demands or not network.orders:
        text += (
            f" Supply {short_text(sum(supplies))} at {counted(len(supplies), 'source')}; "
            f"demand {short_text(sum(demands))} at {counted(len(demands), 'sink')}."
        )
    if network.products:
        text += f" {counted(len(network.products), 'product')}."
    if network.orders:
        total = short_text(sum(order.amount for order in network.orders))
        text += f" {counted(len(network.orders), 'order')}, {total} in all."
    return text


class ImportDialog(QDialog):
    """Previews an import while the user adjusts it, and emits `imported` with the result."""

    imported = Signal(object)

    def __init__(
        self, path: Path, source: Source, choices: Choices, theme: Theme, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self._path, self._theme, self._study = path, theme, Study(source, choices)
        self.work = Background(self)
        self.sheets = named(QTabBar(expanding=False, drawBase=False), "Sheets")
        self.sheets.currentChanged.connect(self._show_sheet)
        self.grid = GridView(theme)
        self.grid.marked.connect(self._show_range)
        self.place, self.kind = plain_label(), drop_down("What the range is", 18)
        for kind, title in KINDS.items():
            self.kind.addItem(title, kind)
        self.kind.activated.connect(self._mark)
        self.roles, self.spelling = RoleForm(not source.records), SpellingForm(choices)
        self.roles.chosen.connect(self._assign_role)
        self.spelling.chosen.connect(lambda option, value: self._change(**{option: value}))
        self.boxes = self.roles.boxes | self.spelling.boxes
        self.add_files = QPushButton("Add files of tables…", autoDefault=False)
        self.add_files.clicked.connect(self._add_files)
        self.leave_unused = QPushButton("Leave unused", autoDefault=False)
        self.leave_unused.clicked.connect(self._leave_unused)
        self.totals, self.notes = plain_label(), named(QPlainTextEdit(readOnly=True), "Notes")
        self.preview = Drawing(Workspace())
        self.preview.workspace.view.set_theme(theme)
        self._lay_out(is_table=not source.records)
        resize_within_screen(self, _USUAL_SIZE.boundedTo(parent.size() * _SHARE_OF_THE_WINDOW))
        self.finished.connect(self.deleteLater)
        is_lone_table = len(source.grids) == 1 and choices == Choices()
        guess = likely_node_table(path) if is_lone_table else None
        self._change(nodes=(guess,) if guess else choices.nodes)

    def _lay_out(self, is_table: bool) -> None:
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._import)
        buttons.rejected.connect(self.reject)
        forms = QWidget()
        side, below, scrolled_side = QVBoxLayout(forms), QVBoxLayout(), scrolling(forms)
        side.setContentsMargins(0, 0, 0, 0)
        scrolled_side.setFixedWidth(self.fontMetrics().averageCharWidth() * _SIDE_LETTERS)
        for widget in (self.place, self.kind, self.roles):
            side.addWidget(widget)
        side.addStretch()
        side.addWidget(self.spelling)
        side.addWidget(self.add_files)
        below.addWidget(self.totals)
        below.addWidget(self.leave_unused, 0, Qt.AlignmentFlag.AlignLeft)
        below.addWidget(self.notes, 1)
        layout = QGridLayout(self)
        layout.addWidget(self.sheets, 0, 0, 1, 2)
        layout.addWidget(self.grid, 1, 0, 1, 2)
        layout.addWidget(scrolled_side, 0, 2, 3, 1)
        layout.addWidget(self.preview, 2, 0)
        layout.addLayout(below, 2, 1)
        layout.addWidget(buttons, 3, 0, 1, 3)
        for stretch in (layout.setRowStretch, layout.setColumnStretch):
            stretch(1, 5)
        layout.setRowStretch(2, 4)
        layout.setColumnStretch(0, 6)
        self.leave_unused.hide()
        for only_for_tables in (self.place, self.kind, self.add_files):
            only_for_tables.setVisible(is_table)

    @property
    def _sheet(self) -> Grid | None:
        grids, number = self._study.grids, self.sheets.currentIndex()
        return grids[number] if 0 <= number < len(grids) else None

    @property
    def _table(self) -> Table | None:
        sheet, area = self._sheet, self.grid.area
        if self._study.source.records:
            return next((table for table in self._study.tables if table.grid is sheet), None)
        return self._study.table_at(sheet, area) if sheet and area else None

    @property
    def _mapping(self) -> ColumnMapping | None:
        return self._study.mapping_of(table) if (table := self._table) else None

    def _mark(self) -> None:
        """Marks the selected range as the kind of table chosen in the drop-down list."""
        if (sheet := self._sheet) and (area := self.grid.area):
            self._retry_import(self._study.marking(self.kind.currentData(), sheet, area))

    def _assign_role(self, role: str, column: str) -> None:
        """Assigns a role to a column of the selected table."""
        if mapping := self._mapping:
            self._retry_import(self._study.mapping(mapping, role, column))

    def _leave_unused(self) -> None:
        """Answers the open question by ignoring the columns that it asks about."""
        choices, error = self._study.choices, self._study.error
        if isinstance(error, ColumnQuestionError):
            self._change(
                columns={**choices.columns, UNUSED: (*choices.names(UNUSED), *error.columns)}
            )

    def _add_files(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self, "Add Tables", str(self._path.parent))
        if others := [Path(name) for name in names if Path(name) != self._path]:
            self._change(tables=(*self._study.choices.tables, *others))

    def _change(self, **changes: Any) -> None:
        self._retry_import(replace(self._study.choices, **changes))

    def _retry_import(self, choices: Choices) -> None:
        """Tries the import with new choices on a thread, reading the files again only if needed."""
        path, before = self._path, self._study
        files = [(one.nodes, one.tables, one.encoding) for one in (before.choices, choices)]

        def work() -> Study:
            try:
                source = before.source if files[0] == files[1] else read_source(path, choices)
            except InputError as error:
                return replace(before, error=error, opened=None, drawn=None)
            return study(path, source, choices)

        self.import_button.setEnabled(False)
        self.work.run("", work, self._show_study)

    def _show_study(self, made: Study) -> None:
        self._study = made
        names = [menu_text(grid.name or self._path.name) for grid in made.grids]
        if names != [self.sheets.tabText(number) for number in range(self.sheets.count())]:
            while self.sheets.count():
                self.sheets.removeTab(0)
            for name in names:
                self.sheets.addTab(name)
        self._show_sheet()
        self.preview.workspace.document.replace(made.drawn or Network())
        self.import_button.setEnabled(made.opened is not None)
        self.leave_unused.setVisible(
            isinstance(made.error, ColumnQuestionError) and bool(made.error.columns)
        )
        self.notes.setPlainText(without_flags("\n".join(made.opened.notes if made.opened else ())))
        if made.opened:
            self.totals.setText(totals_text(made.opened.network))
            tint(self.totals, self._theme.good)
        elif made.error:
            self._ask(made.error)

    def _show_sheet(self) -> None:
        if sheet := self._sheet:
            self.grid.show_grid(sheet, self._study.tables, self._study.doubtful)
            first = next((table for table in self._study.tables if table.grid is sheet), None)
            if first and not self.grid.area:
                self.grid.choose(first.area)
        self._show_range()

    def _show_range(self) -> None:
        table, area = self._table, self.grid.area
        shown = table.area if table else area
        self.place.setText(f"{_MARKING_HINT}\n\n{f'{shown} is:' if shown else ''}")
        self.kind.setEnabled(area is not None)
        self.kind.setCurrentIndex(self.kind.findData(table.kind if table else "unused"))
        self.roles.show_roles(self._mapping)

    def _ask(self, error: InputError) -> None:
        """Shows why the import cannot go ahead, and points to the control that settles it."""
        text = without_flags(str(error).removeprefix(f"{self._path}: "))
        if isinstance(error, AmbiguousSignError):
            text += ", under “Positive means”"
            self.boxes["positive"].setFocus()
        elif isinstance(error, MixedUnitsError):
            text += ", under “Convert units”"
            self.spelling.ask_for_units()
        elif isinstance(error, ColumnQuestionError):
            self._go_to_question(error)
        self.totals.setText(f"{text[0].upper()}{text[1:]}.")
        tint(self.totals, self._theme.alarm)

    def _go_to_question(self, error: ColumnQuestionError) -> None:
        """Selects the table whose columns the error asks about."""
        for table in self._study.tables:
            mapping = self._study.mapping_of(table)
            is_asked = mapping and any(
                q.columns == error.columns for q in mapping.doubts + mapping.guesses
            )
            if is_asked:
                self.sheets.setCurrentIndex(self._study.grids.index(table.grid))
                self.grid.choose(table.area)
                return

    def _import(self) -> None:
        if (opened := self._study.opened) and not self.work.busy:
            self.accept()
            self.imported.emit(opened)
