"""Qt guesses whether a text is HTML. These keep the user's text as text."""

import html
from typing import TypeVar

import shiboken6
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPalette
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QLineEdit, QMessageBox, QWidget

from core.model.wording import without_flags

AnyWidget = TypeVar("AnyWidget", bound=QWidget)


def named(widget: AnyWidget, name: str) -> AnyWidget:
    """Gives a widget without a label of its own a name for screen readers."""
    widget.setAccessibleName(name)
    return widget


def drop_down(name: str, letters: int) -> QComboBox:
    """A long entry does not widen it."""
    box = named(QComboBox(minimumContentsLength=letters), name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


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


def ask(parent: QWidget | None, text: str, *answers: str) -> str:
    """Waits for one of the answers. The first is the default, and Escape gives the last."""
    box = message_box(parent, QMessageBox.Icon.Question, text)
    role, chosen = QMessageBox.ButtonRole, [answers[-1]]
    roles = [role.AcceptRole, *[role.DestructiveRole] * (len(answers) - 2), role.RejectRole]
    buttons = [box.addButton(answer, own) for answer, own in zip(answers, roles)]
    box.setDefaultButton(buttons[0])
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
    """Whether a key writes text. Ctrl with Alt does, since that is how Windows reports AltGr."""
    keys, held = Qt.KeyboardModifier, event.modifiers()
    control, alt = bool(held & keys.ControlModifier), bool(held & keys.AltModifier)
    is_command = control != alt or bool(held & keys.MetaModifier)
    return bool(event.text()) and event.text().isprintable() and not is_command
