"""Gives Qt's own widgets the theme's colours."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QFileDialog,
    QStatusBar,
    QToolBar,
    QToolButton,
    QWidget,
)

from gui.theme import Theme, blend
from gui.widget_style import install_style

_FILE_DIALOG_ARROWS = {
    "backButton": Qt.ArrowType.LeftArrow,
    "forwardButton": Qt.ArrowType.RightArrow,
    "toParentButton": Qt.ArrowType.UpArrow,
}


def apply_to_widgets(theme: Theme) -> None:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    colours = {
        theme.text: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        theme.paper: (role.Base, role.ToolTipBase),
        theme.stripe: (role.AlternateBase,),
        theme.muted: (role.PlaceholderText,),
        theme.accent: (role.Link, role.Accent),
        theme.border: (role.Mid,),
        blend(theme.accent, theme.paper, 0.35): (role.Highlight,),
    }
    for colour, roles in colours.items():
        for one in roles:
            palette.setColor(one, QColor(colour))
    palette.setColor(role.HighlightedText, QColor(theme.text))
    disabled = QColor(blend(theme.text, theme.window, 0.42))
    for one in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, disabled)
    install_style()
    QApplication.setPalette(palette)


def strengthen_marks(window: QWidget, theme: Theme) -> None:
    """Outlines the checked buttons of toolbars and status bars, since Qt's own mark is faint."""
    chosen = blend(theme.accent, theme.window, 0.25)
    for bar in [*window.findChildren(QToolBar), *window.findChildren(QStatusBar)]:
        bar.setStyleSheet(
            f"QToolButton:checked {{ background: {chosen}; color: {theme.text}; "
            f"border: 1px solid {theme.accent}; border-radius: 3px }}"
        )


def mend_file_dialog(before: QWidget | None, focused: QWidget | None) -> None:
    """Gives Qt's own file dialog arrows in the text's colour, since its icons are always black."""
    if focused and isinstance(dialog := focused.window(), QFileDialog):
        for name, arrow in _FILE_DIALOG_ARROWS.items():
            if button := dialog.findChild(QToolButton, name):
                button.setArrowType(arrow)
