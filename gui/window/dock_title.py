"""A title bar for docks, since the buttons of Qt's own are invisible on a dark background."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QDockWidget, QLabel, QToolButton, QWidget

from gui.theme import Theme, icon

_ICON_SIZE = 14


class DockTitle(QWidget):
    """A dock's title bar, with buttons to float and to close it."""

    def __init__(self, dock: QDockWidget, is_upright: bool) -> None:
        """Builds the bar. An upright one stands beside the dock, untitled, to save height."""
        super().__init__()
        self._dock = dock
        self.float_button = self._button(f"Float or dock {dock.windowTitle()}")
        self.float_button.clicked.connect(lambda: dock.setFloating(not dock.isFloating()))
        self.close_button = self._button(f"Close {dock.windowTitle()}")
        self.close_button.clicked.connect(dock.close)
        direction = QBoxLayout.Direction
        layout = QBoxLayout(direction.BottomToTop if is_upright else direction.LeftToRight, self)
        layout.setContentsMargins(2 if is_upright else 10, 2, 2, 2)
        layout.setSpacing(0)
        if is_upright:
            dock.setFeatures(dock.features() | dock.DockWidgetFeature.DockWidgetVerticalTitleBar)
        else:
            layout.addWidget(QLabel(dock.windowTitle()))
        layout.addStretch()
        layout.addWidget(self.float_button)
        layout.addWidget(self.close_button)

    def _button(self, name: str) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setIconSize(QSize(_ICON_SIZE, _ICON_SIZE))
        button.setToolTip(name)
        button.setAccessibleName(name)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return button

    def paint_icons(self, theme: Theme) -> None:
        sizes = _ICON_SIZE, 2 * _ICON_SIZE
        self.float_button.setIcon(icon("float", theme.text, sizes))
        self.close_button.setIcon(icon("close", theme.text, sizes))
