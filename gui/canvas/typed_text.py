"""Text typed on the drawing: a number is the selection's amount, and a word is a node's name."""

from collections.abc import Callable

from PySide6.QtGui import QKeyEvent

from gui.canvas.inline_editor import InlineEditor
from gui.canvas.tools import TOOLS, ToolName
from gui.state import fields
from gui.state.selection import Selection
from gui.widgets.plain import is_typing

_STARTS_A_NUMBER = "0123456789.,"
_STARTS_UNLIMITED = "iIuU∞"
_TOOL_OF = {tool.key.lower(): name for name, tool in TOOLS.items()}


class Typing:
    """A node stays selected once it is placed, so a tool's letter alone still picks that tool.

    The next key shows whether the letter was the start of a name instead.
    """

    def __init__(
        self,
        selection: Selection,
        editor: InlineEditor,
        swap_tool: Callable[[ToolName], ToolName],
    ) -> None:
        self._selection, self._editor, self._swap_tool = selection, editor, swap_tool
        self._tool_letter: tuple[str, ToolName] | None = None  # with the tool before it
        selection.changed.connect(self.forget)

    def forget(self) -> None:
        self._tool_letter = None

    def claims(self, event: QKeyEvent) -> bool:
        """Whether a key belongs to a name, even if it is also a shortcut."""
        on_one_node = len(self._selection.nodes) == 1 and not self._selection.arcs
        continues = self._tool_letter is not None and event.text() != " "
        return on_one_node and is_typing(event) and (event.text().isalpha() or continues)

    def enter(self) -> None:
        if self._tool_letter:
            self._name("")
            self._editor.accept()
        else:
            self._editor.open()

    def take(self, event: QKeyEvent) -> bool:
        text = event.text()
        if self.claims(event):
            if text in _TOOL_OF and not self._tool_letter:
                self._tool_letter = text, self._swap_tool(_TOOL_OF[text])
            else:
                self._name(text)
            return True
        starts = _STARTS_A_NUMBER + ("" if self._selection.nodes else _STARTS_UNLIMITED)
        if is_typing(event) and text in starts:
            self._editor.open(text)
            return True
        return False

    def _name(self, text: str) -> None:
        if self._tool_letter:
            letter, earlier_tool = self._tool_letter
            self.forget()
            self._swap_tool(earlier_tool)
            text = letter + text
        self._editor.open(text, fields.NAME)
