"""The commands of the Edit and Arrange menus, which work on the selection."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication

from core.formats.graphs import node_link
from core.formats.reading.importing import Opened
from core.formats.registry import pasted_network
from core.layout import with_positions
from core.model.errors import InputError
from core.model.wording import without_flags
from gui.canvas.canvas import Canvas
from gui.state import arranging, commands, fragments
from gui.state.document import Edit


class Editing(QObject):
    """Carries out the clipboard commands and other edits of the selection."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._workspace = canvas, canvas.workspace
        self._document, self._selection = canvas.workspace.document, canvas.workspace.selection

    def select_all(self) -> None:
        self._selection.set(self._document.node_slots(), self._document.arc_slots())

    def delete(self) -> None:
        selection = self._selection
        edit = commands.delete(self._document, selection.nodes, selection.arcs)
        self._document.commit(
            commands.delete_orders(selection.orders) if selection.orders else edit
        )

    def copy(self) -> None:
        """Copies the selection as the text of a network file, which any other window can paste."""
        part = fragments.fragment(self._document, self._selection.nodes, self._selection.arcs)
        QApplication.clipboard().setText(node_link.write(part).decode())

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        """Pastes a network or spreadsheet cells under the pointer, or else in the view's centre."""
        canvas, text = self._canvas, QApplication.clipboard().text()
        is_cells = not text.lstrip().startswith(("{", "["))
        try:
            opened = pasted_network(text) if is_cells else Opened(node_link.read(text), [], True)
        except InputError as error:
            self._workspace.noted.emit(
                f"The clipboard holds no network: {without_flags(str(error))}."
            )
            return
        part = with_positions(opened.network)
        if part.nodes:
            middle = np.array([(node.x, node.y) for node in part.nodes], dtype=float).mean(axis=0)
            target = canvas.input.pointer or (canvas.width() / 2, canvas.height() / 2)
            offset = canvas.snapped(canvas.viewport.to_world(*target) - middle)
            was_empty = not self._document.slot_of

            def pasted() -> Edit:
                edit = fragments.paste(self._document, part, offset)
                return (
                    fragments.with_cells_rules(self._document, edit, opened) if is_cells else edit
                )

            self._add(pasted)
            if was_empty and is_cells:
                self._selection.clear()
                canvas.fit()

    def duplicate(self) -> None:
        nodes, arcs = self._selection.nodes, self._selection.arcs
        self._add(partial(fragments.duplicate, self._document, nodes, arcs, 2 * self._canvas.grid))

    def _add(self, make: Callable[[], Edit]) -> None:
        """Commits and selects new items, unless they would take the network past its limits."""
        try:
            edit = make()
        except InputError as error:
            self._workspace.noted.emit(f"Nothing was added, since then {error}.")
            return
        self._document.commit(edit)
        self._workspace.show(edit.nodes, edit.arcs)

    def reverse(self) -> None:
        self._document.commit(commands.reverse(self._document, self._selection.arcs))

    def align(self, name: str) -> None:
        self._document.commit(arranging.align(self._document, self._selection.nodes, name))

    def move_onto_grid(self) -> None:
        nodes = self._selection.nodes or self._document.node_slots()
        self._document.commit(arranging.snap(self._document, nodes, self._canvas.grid))

    def try_closing(self) -> None:
        """Starts a what-if in which the selected items are closed."""
        nodes, arcs = self._selection.nodes, self._selection.arcs
        self._selection.clear()
        self._workspace.solving.try_closing(nodes, arcs)
