"""The Help menu's list of shortcuts, which is made from the window's own actions."""

import html
from collections.abc import Iterable

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

from gui.widgets.plain import named
from gui.window.screens import resize_within_screen

_ON_THE_DRAWING = [
    ("Double-click", "Add a node, or edit what is there"),
    ("Drag a node onto another", "Draw an arc"),
    ("Drag from a node's rim", "Draw an arc, or one to a new node"),
    ("Shift while drawing", "Draw a two-way link"),
    ("Type a number", "Set the supply, demand or capacity"),
    ("Type a capital letter", "Begin the selected node's name"),
    ("Tab while typing", "Go on to the next value"),
    ("Drag an arc's end", "Take it to another node"),
    ("Alt and click", "Pick the path under the pointer"),
    ("Drag a path onto a node", "Pin its route through that node"),
    ("Drag on empty space", "Select an area"),
    ("Shift or Ctrl and click", "Add to the selection"),
    ("Arrow keys", "Nudge; with Shift, further"),
    ("Wheel", "Zoom"),
    ("Space and drag, two fingers", "Pan"),
    ("Esc", "Cancel, or clear the selection"),
]


def _table(title: str, rows: Iterable[tuple[str, str]]) -> str:
    cells = "".join(
        f"<tr><td><b>{html.escape(keys)}</b>&nbsp;&nbsp;&nbsp;</td><td>{html.escape(text)}</td></tr>"
        for keys, text in rows
    )
    return f'<td><h3>{title}</h3><table cellpadding="1">{cells}</table></td>'


class ShortcutSheet(QDialog):
    """A dialog that lists the canvas's gestures and every keyboard shortcut."""

    def __init__(self, shortcuts: list[tuple[str, str]], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shortcuts")
        self.text = named(QTextBrowser(), "Shortcuts")
        half = (len(shortcuts) + 1) // 2
        tables = (
            _table("On the drawing", _ON_THE_DRAWING),
            _table("Commands", shortcuts[:half]),
            _table("&nbsp;", shortcuts[half:]),
        )
        self.text.setHtml(f'<table cellspacing="14"><tr>{"".join(tables)}</tr></table>')
        QVBoxLayout(self).addWidget(self.text)
        letter, line = self.fontMetrics().averageCharWidth(), self.fontMetrics().height()
        resize_within_screen(self, QSize(letter * 175, (half + 6) * (line + 4)))
        self.finished.connect(self.deleteLater)
