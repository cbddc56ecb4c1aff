"""The Orders dock: the orders as an editable list with their routes, or as a matrix."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QStackedWidget, QTabBar, QWidget

from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.wording import listed
from gui.panels.items import ItemsPanel
from gui.panels.order_matrix import MOST_NODES, OrderMatrix
from gui.panels.panel import beside
from gui.state import commands, fields
from gui.state.cells import NEW, Row
from gui.state.document import Edit
from gui.state.extras import ORDERS
from gui.state.matrix_cells import Lines, is_a_list, is_a_matrix
from gui.state.order_cells import (
    NEEDED,
    OTHER_TITLES,
    PINNED,
    SINK,
    SOURCE,
    check_draft,
    order_edit,
)
from gui.state.routes import route_text
from gui.state.workspace import Workspace
from gui.widgets.path_menu import add_path_actions
from gui.widgets.plain import named
from gui.widgets.sheet import Cell
from gui.widgets.table import Column

_LIST_HINT = "Type or paste orders, or draw one with the Order tool."
_MATRIX_HINT = "Each row sends to each column."
_LETTERS_BESIDE = 36


class OrdersPanel(ItemsPanel):
    """The orders as a list or a matrix. Either takes what is pasted in the other's shape too."""

    title, kind, needed = "Orders", "order", NEEDED

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, self.remove_selected)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.matrix = OrderMatrix(self, self._paste_list)
        self._shapes = QStackedWidget()
        self.shape = named(QTabBar(drawBase=False), "Show the orders as")
        for text, table in (("List", self.table), ("Matrix", self.matrix.table)):
            self.shape.addTab(text)
            self._shapes.addWidget(table)
            table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            table.customContextMenuRequested.connect(partial(self._show_menu, table.viewport()))
        self.shape.currentChanged.connect(self._change_shape)
        self.make = QPushButton("Make up…")
        self.make.setToolTip("Make a traffic matrix")
        self.make.clicked.connect(workspace.matrix_requested)
        first_row = QWidget()
        row = QHBoxLayout(first_row)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.shape, 1)
        row.addWidget(self.make)
        controls = first_row, self.filter, self.status
        self.body.addLayout(beside(self._shapes, *controls, letters=_LETTERS_BESIDE))
        workspace.document.changed.connect(self._follow_in_matrix)
        workspace.view.changed.connect(self.table.viewport().update)

    @property
    def has_tab(self) -> bool:
        return self.workspace.extras.shows(ORDERS)

    @property
    def _is_matrix(self) -> bool:
        return self._shapes.currentWidget() is self.matrix.table

    def set_in_sight(self, in_sight: bool) -> None:
        super().set_in_sight(in_sight)
        if in_sight:
            self.workspace.extras.ask_for(ORDERS)
            self._follow_in_matrix()

    def columns(self) -> list[Column]:
        document = self.workspace.document

        def end_name(end: int, slot: int) -> str:
            return document.name(document.pair_of(slot).ends[end])

        def pinned(slot: int) -> str:
            order = document.order(slot)
            return route_text(document, order.source, order.arcs)

        amount, name = self.field_columns(fields.ORDER_FIELDS)
        columns = [
            Column(SOURCE, partial(end_name, 0), width=20),
            Column(SINK, partial(end_name, 1), width=18),
            replace(amount, has_unit=True),
            replace(name, width=14),
            Column(
                PINNED,
                pinned,
                hint="Optional: the nodes that it must pass, with > between them",
                width=22,
                sorting=lambda slot: len(document.order(slot).arcs or ()),
            ),
            Column(
                "Route",
                self._route_text,
                hint="The route in the result. Sorting goes by its number of arcs",
                colour=self._route_colour,
                is_editable=False,
                sorting=lambda slot: len(self._route(slot)),
            ),
        ]
        return [replace(one, other_titles=OTHER_TITLES.get(one.title, ())) for one in columns]

    def refresh(self) -> None:
        self.hint = _LIST_HINT
        if self._is_matrix:
            is_cut = len(self.workspace.document.slot_of) > MOST_NODES
            self.hint = _MATRIX_HINT + (f" It shows {MOST_NODES:,} of the nodes." if is_cut else "")
            self.matrix.refresh()
        super().refresh()

    def show_selection(self) -> None:
        if self._is_matrix:
            self.matrix.show_selection()
        else:
            super().show_selection()

    def choose(self, keys: set[int]) -> None:
        """Lights the routes of these orders, and in a schedule goes to the round of the first."""
        workspace = self.workspace
        if keys and (answer := workspace.solving.answer) and min(keys) in answer.round_of:
            workspace.view.set(round_number=answer.round_of[min(keys)])
        workspace.show(pairs=map(workspace.document.pair_of, keys))

    def remove_selected(self) -> None:
        self.commit(commands.delete_orders(self.workspace.selection.orders))

    def edit_for(self, rows: list[Row], typed: bool) -> Edit:
        return order_edit(self.workspace.document, rows)

    def accepts(self, cell: Cell) -> bool:
        """Also checks the cells of a new row one by one, so that a mistake is met at once."""
        try:
            if cell.key == NEW:
                check_draft(self.workspace.document, {**self.rows.draft, cell.title: cell.text})
        except InputError as error:
            self.refuse(str(error))
            return False
        self.show_status()
        return super().accepts(cell)

    def takes_whole(self, lines: list[list[str]]) -> bool:
        """Pastes a matrix by its headers, and refuses a header that names unknown columns."""
        # Nodes may be named like columns, as "src" and "dst" are.
        if self.table.titles_in(lines[0]) or is_a_list(self.workspace.document, lines[:1]):
            return False
        unknown = [quoted(cell) for cell in lines[0] if not self.table.titles_in([cell])]
        if is_a_matrix(self.workspace.document, lines):
            self.matrix.paste(lines)
        elif unknown and len(lines[0]) - len(unknown) > 1:
            titles = listed([column.title for column in self.rows.columns])
            self.refuse(f"the header has {listed(unknown, most=3)}, but the columns are {titles}")
        else:
            return False
        return True

    def _paste_list(self, lines: Lines) -> None:
        """Adds the orders of a list that was pasted into the matrix."""
        header = self.table.titles_in(lines[0])
        titles = header or [column.title for column in self.rows.columns]
        body = lines[1:] if header else lines
        self.write([(NEW, dict(zip(titles + [""] * len(line), line))) for line in body])

    def _change_shape(self, number: int) -> None:
        self._shapes.setCurrentIndex(number)
        self.filter.setVisible(not self._is_matrix)
        self.invalidate()
        (self.matrix.table if self._is_matrix else self.table).setFocus()

    def _follow_in_matrix(self) -> None:
        if self.in_sight and self._is_matrix:
            self.matrix.refresh()

    def _route(self, slot: int) -> tuple[int, ...]:
        """Returns the arcs that an order takes in the result on show, if it has a path there."""
        answer, pair = self.workspace.solving.answer, self.workspace.document.pair_of(slot)
        return next(iter(answer.carried.by_pair.get(pair, ())), ()) if answer else ()

    def _route_text(self, slot: int) -> str:
        solving = self.workspace.solving
        if not (answer := solving.answer):
            return ""
        if not (route := self._route(slot)):
            is_left_out = solving.current and (then := answer.snapshot.orders[slot]) and then.amount
            return "not served" if is_left_out else ""
        text = self.workspace.route_name(answer.snapshot, route)
        return f"Round {answer.round_of[slot] + 1}: {text}" if len(answer.parts) > 1 else text

    def _route_colour(self, slot: int) -> str | None:
        theme = self.workspace.view.theme
        if self.workspace.solving.out_of_date:
            return theme.muted
        return None if self._route(slot) else theme.alarm

    def _show_menu(self, viewport: QWidget, point: QPoint) -> None:
        menu, selection = QMenu(self), self.workspace.selection
        add_path_actions(menu, self.workspace, selection.pairs)
        menu.addSeparator()
        menu.addAction("Delete", self.remove_selected).setEnabled(bool(selection.orders))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(viewport.mapToGlobal(point))
