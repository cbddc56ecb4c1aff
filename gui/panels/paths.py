"""The Paths dock: one row for each path."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from core.model.items import Pin
from core.model.wording import counted
from gui.canvas.label_texts import one_line
from gui.panels.panel import ResultPanel, beside, widen_column
from gui.state import pins
from gui.state.answer import Traffic
from gui.state.focus import Focus
from gui.state.snapshot import Pair
from gui.state.workspace import Workspace
from gui.widgets.path_menu import add_path_actions
from gui.widgets.plain import drop_down, plain_label
from gui.widgets.table import Column, KeyedModel, KeyedTable, amount_column, natural

_PINNED_COLUMN, _CARGO_COLUMN = 3, 4
_WAYS = {(True, False): "From", (False, True): "To", (True, True): "From or to"}


class PathsPanel(ResultPanel):
    """A table of the result's paths, which can be limited to one product, source or sink."""

    title = "Paths"
    tasks = ("solve", "rounds", "routable")
    _traffic: Traffic

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.offer("Solve", workspace.solving.solve)
        self._colours: list[str] = []
        self._pins: dict[Pair, Pin] = {}
        self.only = drop_down("Show the paths of", 12)
        self.only.activated.connect(self._focus)
        self._listed: list[tuple[str, Focus | None]] = []
        self.count = plain_label(muted=True)
        columns = [
            Column(
                "Source", lambda n: self._name(n, 0), swatch=lambda n: self._colours[n], width=20
            ),
            Column("Sink", lambda n: self._name(n, 1), width=18),
            amount_column("Amount", lambda n: self._traffic.paths[n].amount),
            Column("Pinned", self._pinned, colour=lambda n: workspace.view.theme.accent, width=16),
            Column("Carries", self._cargo, width=16),
            Column("Route", self._route),
        ]
        self.table = KeyedTable("Paths", KeyedModel(columns))
        self.table.chosen.connect(self._choose)
        self.table.pointed.connect(self._point)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        self.body.addLayout(beside(self.table, self.only, self.count))

    @property
    def has_tab(self) -> bool:
        return True

    def refresh(self) -> str | None:
        traffic = self.workspace.view.traffic
        if not traffic or not traffic.paths:
            self.table.rows.set_keys([])
            return "The path of each source-sink pair will be listed here."
        self._traffic, self._colours = traffic, self.workspace.view.path_colours(traffic)
        self._pins = pins.pins_by_pair(self.workspace.document)
        document = self.workspace.document
        self.table.setColumnHidden(_CARGO_COLUMN, not document.has_commodities)
        self.table.setColumnHidden(_PINNED_COLUMN, not (self._pins or document.orders.pinned_over))
        widen_column(self.table, _PINNED_COLUMN, set(map(pins.summary, self._pins.values())))
        shown = self.workspace.view.shown_paths(traffic)
        self.table.rows.set_keys(shown)
        total = counted(len(traffic.paths), "path")
        self.count.setText(
            total if len(shown) == len(traffic.paths) else f"{len(shown):,} of {total}"
        )
        self._list_terminals()
        return None

    def _list_terminals(self) -> None:
        """Fills the drop-down list of products, sources and sinks, and selects the one in focus."""
        if not (answer := self.workspace.solving.answer):
            return
        name = partial(self.workspace.node_name, answer.snapshot)
        terminals = [
            (
                f"{_WAYS[slot in answer.sources, slot in answer.sinks]} {one_line(name(slot))}",
                Focus("node", slot),
            )
            for slot in answer.terminals
        ]
        products = self.workspace.document.products
        entries: list[tuple[str, Focus | None]] = [
            ("All paths" if products else "All sources and sinks", None),
            *((f"Only {one_line(one)}", Focus("product", product=one)) for one in products),
            *sorted(terminals, key=lambda entry: natural(entry[0])),
        ]
        if entries != self._listed:
            self._listed = entries
            self.only.clear()
            self.only.addItems([text for text, _ in entries])
        focus = self.workspace.view.focus
        self.only.setCurrentIndex(next((n for n, (_, f) in enumerate(entries) if f == focus), 0))

    def _focus(self, row: int) -> None:
        """Shows only the paths that are chosen in the drop-down list."""
        self.workspace.view.set(focus=self._listed[row][1])

    def show_selection(self) -> None:
        if traffic := self.workspace.view.traffic:
            self.table.show_selection(traffic.numbers(self.workspace.related_pairs()))

    def _name(self, number: int, end: int) -> str:
        return self.workspace.node_name(
            self._traffic.snapshot, self._traffic.pairs[number].ends[end]
        )

    def _cargo(self, number: int) -> str:
        return self.workspace.cargo_name(self._traffic.snapshot, self._traffic.pairs[number])

    def _route(self, number: int) -> str:
        return self.workspace.route_name(self._traffic.snapshot, self._traffic.route(number))

    def _pinned(self, number: int) -> str:
        pair = self._traffic.pairs[number]
        is_routed = pins.is_pinned_order(self.workspace.document, pair)
        return "route" if is_routed else pins.summary(self._pins.get(pair))

    def _show_menu(self, point: QPoint) -> None:
        menu, numbers = QMenu(self), self.table.selected_keys()
        add_path_actions(menu, self.workspace, {self._traffic.pairs[n] for n in numbers})
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self.table.viewport().mapToGlobal(point))

    def _choose(self, numbers: set[int]) -> None:
        self.workspace.show(pairs=[self._traffic.pairs[number] for number in numbers])

    def _point(self, number: int | None) -> None:
        self.workspace.selection.point_at(None if number is None else self._traffic.pairs[number])
