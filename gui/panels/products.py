"""The Products dock: each product's name, colour and balance."""

from PySide6.QtWidgets import QPushButton

from gui.canvas.label_texts import one_line
from gui.panels.panel import beside
from gui.panels.sheet_panel import SheetPanel
from gui.state import products
from gui.state.cells import Row
from gui.state.document import Edit
from gui.state.focus import Focus
from gui.state.workspace import Workspace
from gui.widgets.balance import spare_text
from gui.widgets.plain import drop_down
from gui.widgets.table import Column, amount_column


class ProductsPanel(SheetPanel):
    """An editable list of the products, which also limits the drawing to one of them."""

    title = "Products"
    hint = "Give each its amounts in the Inspector or the Nodes table."

    def __init__(self, workspace: Workspace) -> None:
        self._names: tuple[str, ...] = ()
        self._colours: dict[str, str] = {}
        document = workspace.document
        columns = [
            Column(
                products.PRODUCT,
                lambda n: self._names[n],
                swatch=lambda n: self._colours[self._names[n]],
                width=30,
                other_titles=("name",),
            ),
            amount_column(
                "Supply", lambda n: document.totals.supply[self._names[n]], is_editable=False
            ),
            amount_column(
                "Demand", lambda n: document.totals.demand[self._names[n]], is_editable=False
            ),
            Column(
                "Balance",
                lambda n: spare_text(document.totals.spare(self._names[n])),
                hint="Each product must balance alone",
                colour=self._warning,
                width=20,
                is_editable=False,
            ),
        ]
        super().__init__(workspace, columns, self.remove_selected)
        self.table.chosen.connect(self._choose)
        self.only = drop_down("Show the product", 12)
        self.only.activated.connect(self._focus)
        self.remove = QPushButton("Remove")
        self.remove.setToolTip("Remove the selected products, with their amounts and costs")
        self.remove.clicked.connect(self.remove_selected)
        self.body.addLayout(beside(self.table, self.only, self.remove, self.status))
        document.changed.connect(self.invalidate)
        workspace.view.changed.connect(self.invalidate)

    @property
    def has_tab(self) -> bool:
        return bool(self.workspace.document.products)

    def refresh(self) -> None:
        view, names = self.workspace.view, self.workspace.document.products
        if len(names) != len(self._names):
            self.rows.set_keys([])
        if names != self._names or not self.only.count():
            self.only.clear()
            self.only.addItem("Show all products", None)
            for name in names:
                self.only.addItem(f"Only {one_line(name)}", name)
        self._names, self._colours = names, view.product_colours()
        if len(self.rows.keys) != len(names) + 1:
            self.rows.set_keys(range(len(names)))
        self.table.viewport().update()
        self.only.setCurrentIndex(max(self.only.findData(view.focus and view.focus.product), 0))
        self.only.setEnabled(view.traffic is not None and bool(names))
        self.remove.setEnabled(bool(self.table.selected_keys()))
        self.show_status()

    def edit_for(self, rows: list[Row], typed: bool) -> Edit:
        return products.product_edit(self.workspace.document, rows)

    def added_key(self, edit: Edit) -> int:
        return len(self._names) - 1

    def remove_selected(self) -> None:
        if names := [self._names[number] for number in sorted(self.table.selected_keys())]:
            self.commit(products.remove(self.workspace.document, names))

    def _choose(self, numbers: set[int]) -> None:
        """Lights the paths of the chosen products."""
        traffic, names = self.workspace.view.traffic, {self._names[n] for n in numbers}
        pairs = traffic.pairs if traffic else ()
        self.workspace.selection.set(pairs=(pair for pair in pairs if pair.product in names))
        self.remove.setEnabled(bool(numbers))

    def _focus(self) -> None:
        name = self.only.currentData()
        self.workspace.selection.clear()
        self.workspace.view.set(focus=None if name is None else Focus("product", product=name))

    def _warning(self, number: int) -> str | None:
        document = self.workspace.document
        spare = document.totals.spare(self._names[number])
        is_wrong = spare < 0 or (spare > 0 and not document.header.surplus)
        return self.workspace.view.theme.warning if is_wrong else None
