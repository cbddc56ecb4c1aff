"""The commands of the Arrange menu that move every node."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject

from core.layout import arrange, arrange_used
from core.layout.mapping import on_map
from core.layout.spreading import uncrowded
from core.model.network import Network
from gui.canvas.drawing import Drawing
from gui.state import commands
from gui.window.background import Background

Layout = Callable[[Network], list[commands.Point]]


class Arranging(QObject):
    """Computes automatic layouts on a thread, and commits each as one edit."""

    def __init__(self, canvas: Drawing) -> None:
        super().__init__(canvas)
        self._canvas, self._workspace, self._document = (
            canvas,
            canvas.workspace,
            canvas.workspace.document,
        )
        self.work = Background(self)
        self._awaits_result = False
        self._document.replaced.connect(self._forget)
        self._workspace.solving.status_changed.connect(self._follow_first_result)

    @property
    def _aspect(self) -> float:
        return max(self._canvas.width() - 150, 50) / max(self._canvas.height() - 100, 50)

    def lay_out(self, style: str) -> None:
        aspect = self._aspect
        self._run(lambda network: arrange(network, style, aspect))

    def by_used_arcs(self, is_part_of_opening: bool = False) -> None:
        """Lays out the network by the arcs that the current result uses."""
        if answer := self._workspace.solving.current:
            used = [path for paths in answer.parts for path in paths]
            aspect = self._aspect
            if used:
                self._run(lambda network: arrange_used(network, used, aspect), is_part_of_opening)

    def by_degrees(self) -> None:
        """Places the nodes by their longitude and latitude."""
        self._run(on_map)

    def spread(self) -> None:
        """Moves crowded nodes apart."""

        def spread(network: Network) -> list[commands.Point]:
            points = np.array([(node.x, node.y) for node in network.nodes], dtype=float)
            return [(x, y) for x, y in np.round(uncrowded(points), 4).tolist()]

        self._run(spread)

    def after_first_result(self) -> None:
        """Lays out a dense network again once it is solved, by the arcs in use.

        A layout by all its arcs would be unreadable.
        """
        self._awaits_result = self._workspace.view.display.unused == "hidden"
        self._follow_first_result()

    def _follow_first_result(self) -> None:
        if self._awaits_result and not self._workspace.solving.busy:
            self._awaits_result = False
            if not self._document.undo_stack.count():
                self.by_used_arcs(is_part_of_opening=True)

    def _forget(self) -> None:
        self._awaits_result = False
        self.work.cancel()

    def _run(self, layout: Layout, is_part_of_opening: bool = False) -> None:
        """Runs a layout. One that is part of opening a file does not count as an unsaved change."""
        document, snapshot = self._document, self._document.snapshot()

        def place(points: list[commands.Point]) -> None:
            placed = zip(snapshot.node_slots.values(), points)
            remaining = {slot: point for slot, point in placed if document.nodes[slot]}
            was_saved = not document.modified
            document.commit(commands.move(document, remaining, commands.LAYOUT))
            if is_part_of_opening and was_saved:
                document.mark_saved()

        self.work.run("Laying out…", lambda: layout(snapshot.network), place)
