"""The start page, which is shown when there is no file to open."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QFont, QFontInfo, QPalette
from PySide6.QtWidgets import QGridLayout, QLabel, QMainWindow, QToolButton, QWidget

from gui.state.view import View
from gui.theme import icon
from gui.widgets.plain import plain_label

_PURPOSE = "Send supplies to demands through a network, on one path for each pair."
_ICON_SIZE = 80
_BUTTON_WIDTH = 230


class WayIn(NamedTuple):
    """One button of the start page: its title, description, icon and action."""

    title: str
    about: str
    picture: str
    take: Callable[[], object]


class StartPage(QWidget):
    """A page of large buttons that covers the window, except the menus, until one is used."""

    def __init__(self, window: QMainWindow, view: View, ways: Sequence[WayIn]) -> None:
        super().__init__(window)
        self._window, self._view, self._ways = window, view, ways
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.buttons = [self._button(way) for way in ways]
        self._lay_out()
        self._paint_icons()
        view.theme_changed.connect(self._paint_icons)
        window.installEventFilter(self)
        self._cover_window()
        self.show()
        self.setFocus()

    def _button(self, way: WayIn) -> QToolButton:
        button = QToolButton()
        button.setIconSize(QSize(_ICON_SIZE, _ICON_SIZE))
        button.setText(way.title)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        button.setMinimumWidth(_BUTTON_WIDTH)
        button.setFont(self._font(1.15))
        button.clicked.connect(lambda: way.take())
        return button

    def _font(self, scale: float) -> QFont:
        font = QFont(self.font())
        font.setPixelSize(round(QFontInfo(font).pixelSize() * scale))
        return font

    def _lay_out(self) -> None:
        title = QLabel("Unsplit")
        title.setFont(self._font(2.4))
        grid, count, centre = QGridLayout(self), len(self._ways), Qt.AlignmentFlag.AlignHCenter
        grid.setHorizontalSpacing(24)
        grid.addWidget(title, 1, 1, 1, count, centre)
        grid.addWidget(QLabel(_PURPOSE), 2, 1, 1, count, centre)
        grid.setRowMinimumHeight(3, 24)
        for column, (way, button) in enumerate(zip(self._ways, self.buttons), 1):
            about = plain_label(way.about, muted=True)
            about.setAlignment(centre)
            about.setFixedWidth(_BUTTON_WIDTH)
            grid.addWidget(button, 4, column)
            grid.addWidget(about, 5, column)
        grid.setRowStretch(0, 2)
        grid.setRowStretch(6, 3)
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(count + 1, 1)

    def _paint_icons(self) -> None:
        for way, button in zip(self._ways, self.buttons):
            button.setIcon(icon(way.picture, self._view.theme.accent, (_ICON_SIZE, 2 * _ICON_SIZE)))

    def _cover_window(self) -> None:
        self.setGeometry(self._window.rect().adjusted(0, self._window.menuBar().height(), 0, 0))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._cover_window()
        return False
