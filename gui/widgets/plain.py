"""Qt guesses whether a text is HTML. These keep the user's text as text."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget


def plain_label(text: str = "", muted: bool = False) -> QLabel:
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def tint(label: QLabel, colour: str) -> None:
    palette = QPalette()
    palette.setColor(label.foregroundRole(), QColor(colour))
    label.setPalette(palette)


def plain_tip(*lines: str) -> str:
    """A tooltip; long lines wrap, and very long ones are cut."""
    style = "" if any(len(line) > 70 for line in lines) else ' style="white-space: pre"'
    shown = (html.escape(line if len(line) <= 1500 else line[:1500] + "…") for line in lines)
    return f"<p{style}>{'<br>'.join(shown)}</p>" if any(lines) else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def message_box(
    parent: QWidget | None, icon: QMessageBox.Icon, text: str, more: str = ""
) -> QMessageBox:
    box = QMessageBox(icon, "Unsplit", f"{text}\n\n{more}".strip(), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def warn(parent: QWidget | None, text: str, more: str = "") -> None:
    message_box(parent, QMessageBox.Icon.Warning, text, more).open()
