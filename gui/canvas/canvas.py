"""The editable canvas: the drawing together with its input handling, editor and minimap."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from gui.canvas.drawing import Drawing
from gui.canvas.inline_editor import InlineEditor
from gui.canvas.input import Input
from gui.canvas.minimap import Minimap
from gui.canvas.surface import Surface
from gui.state.document import Edit
from gui.state.workspace import Workspace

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
        self.input.draw(surface)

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
        super()._start_over()
