"""The editable canvas: the drawing together with its input handling, editor and minimap."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from gui.canvas.drawing import Drawing
from gui.canvas.gestures import arrowhead
from gui.canvas.inline_editor import InlineEditor
from gui.canvas.input import Input
from gui.canvas.minimap import Minimap
from gui.canvas.surface import Surface
from gui.state.document import Edit
from gui.state.workspace import Workspace

_MOST_BEELINES = 50
_EMPTY_HINT = (
    "Press S and click to place a source, or T for a sink. Double-click for a plain node.\n"
    "Drag from one node onto another to draw an arc.\n"
    "Type a number to set the selected supply, demand or capacity."
)


class Canvas(Drawing):
    """The main window's drawing, which can be edited with the mouse and the keyboard."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.minimap = Minimap(self)
        self.editor = InlineEditor(self)
        self.input = Input(self, self.editor)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def draw_on_top(self, surface: Surface) -> None:
        self._draw_unrouted_orders(surface)
        self.input.draw(surface)

    def _draw_unrouted_orders(self, surface: Surface) -> None:
        """Joins the ends of each selected order that has no route to light by a dashed arrow."""
        workspace, accent = self.workspace, self.renderer.theme.accent
        if len(workspace.selection.orders) > _MOST_BEELINES:
            return
        overlay, traffic = self.renderer.overlay, workspace.view.traffic
        is_lit = traffic and overlay.lightable and not overlay.faded
        for pair in map(workspace.document.pair_of, workspace.selection.orders):
            if not (traffic and is_lit and pair in traffic.paths_of):
                line = np.array([self.screen_point(end) for end in pair.ends])
                surface.strokes(line[None], accent, 2.5, dashed=True)
                surface.polygons(arrowhead(*line)[None], accent, None, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.workspace.document.slot_of:
            with QPainter(self) as painter:
                painter.setPen(QColor(self.renderer.theme.muted))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, _EMPTY_HINT)

    def _follow_edit(self, before: Edit) -> None:
        self.input.cancel()
        super()._follow_edit(before)

    def _start_over(self) -> None:
        self.input.forget()
        if self.input.tool == "order":  # the next network may have no such tool
            self.input.set_tool("select")
        super()._start_over()
