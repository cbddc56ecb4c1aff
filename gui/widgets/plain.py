"""Small widget helpers, most of which keep Qt from reading the user's text as HTML."""

import html
import math
from typing import TypeVar

import shiboken6
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QFrame,
    QLabel,
    QLineEdit,
    QMessageBox,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from core.model.wording import without_flags

AnyWidget = TypeVar("AnyWidget", bound=QWidget)
_NARROWEST_FORM = 32  # letters
_MOST_LINES_IN_A_BOX, _LETTERS_IN_A_LINE = 16, 60


def named(widget: AnyWidget, name: str) -> AnyWidget:
    """Gives a widget without a label of its own a name for screen readers."""
    widget.setAccessibleName(name)
    return widget


def drop_down(name: str, letters: int) -> QComboBox:
    """Returns a combo box about `letters` characters wide, which long entries do not widen."""
    box = named(QComboBox(minimumContentsLength=letters), name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def plain_label(text: str = "", muted: bool = False) -> QLabel:
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def scrolling(content: QWidget) -> QScrollArea:
    """Wraps a form so that it scrolls up and down where there is too little room."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    # A long word is cut off, and does not push the fields out of sight.
    content.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    area.setWidget(content)
    area.setMinimumWidth(area.fontMetrics().averageCharWidth() * _NARROWEST_FORM)
    return area


def tint(label: QLabel, colour: str) -> None:
    palette = QPalette()
    palette.setColor(label.foregroundRole(), QColor(colour))
    label.setPalette(palette)


def plain_tip(*lines: str) -> str:
    """Returns these lines as an escaped tooltip. Long lines wrap, and very long ones are cut."""
    style = "" if any(len(line) > 70 for line in lines) else ' style="white-space: pre"'
    shown = (html.escape(line if len(line) <= 1500 else line[:1500] + "…") for line in lines)
    return f"<p{style}>{'<br>'.join(shown)}</p>" if any(lines) else ""


def menu_text(text: str) -> str:
    """Escapes ampersands, which a menu would read as mnemonics."""
    return text.replace("&", "&&")


def message_box(
    parent: QWidget | None, icon: QMessageBox.Icon, text: str, more: str = ""
) -> QMessageBox:
    """Returns a plain-text message box. A long text is cut, and shown whole under the details."""
    whole = f"{text}\n\n{more}".strip()
    shown = _first_lines(whole)
    box = QMessageBox(icon, "Unsplit", shown, parent=parent)
    if shown != whole:
        box.setDetailedText(whole)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def _first_lines(text: str) -> str:
    kept: list[str] = []
    lines_left = _MOST_LINES_IN_A_BOX
    for paragraph in text.split("\n"):
        room = lines_left * _LETTERS_IN_A_LINE
        if len(paragraph) > room or lines_left <= 0:
            return "\n".join([*kept, f"{paragraph[:room]}…"])
        kept.append(paragraph)
        lines_left -= math.ceil(len(paragraph) / _LETTERS_IN_A_LINE) or 1
    return text


def warn(parent: QWidget | None, text: str, more: str = "") -> None:
    message_box(parent, QMessageBox.Icon.Warning, text, more).open()


def ask(parent: QWidget | None, text: str, *answers: str, default: str = "") -> str:
    """Waits for one of the answers. Enter gives `default` or the first, and Escape the last."""
    box = message_box(parent, QMessageBox.Icon.Question, text)
    role, chosen = QMessageBox.ButtonRole, [answers[-1]]
    roles = [role.AcceptRole, *[role.DestructiveRole] * (len(answers) - 2), role.RejectRole]
    buttons = [box.addButton(answer, own) for answer, own in zip(answers, roles)]
    box.setDefaultButton(buttons[answers.index(default or answers[0])])
    box.setEscapeButton(buttons[-1])
    box.buttonClicked.connect(lambda button: chosen.append(answers[buttons.index(button)]))
    box.exec()
    return chosen[-1]


def inform(parent: QWidget | None, text: str, notes: list[str]) -> None:
    if notes:
        more = without_flags("\n\n".join(notes))
        message_box(parent, QMessageBox.Icon.Information, text, more).open()


def finish_typing() -> None:
    """Commits a value that is still being typed, as leaving its field would."""
    if isinstance(field := QApplication.focusWidget(), QLineEdit):
        field.clearFocus()
        QApplication.sendPostedEvents(None, QEvent.Type.MetaCall)
        if shiboken6.isValid(field) and field.isVisible():
            field.setFocus()


def is_typing(event: QKeyEvent) -> bool:
    """Tells whether a key writes text. Ctrl with Alt does, since Windows reports AltGr that way."""
    keys, held = Qt.KeyboardModifier, event.modifiers()
    control, alt = bool(held & keys.ControlModifier), bool(held & keys.AltModifier)
    is_command = control != alt or bool(held & keys.MetaModifier)
    return bool(event.text()) and event.text().isprintable() and not is_command
