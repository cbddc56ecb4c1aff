"""Keeps windows and dialogs within the screen that they are on."""

from PySide6.QtCore import QMargins, QRect, QSize
from PySide6.QtWidgets import QWidget

# A window's frame is unknown until it is shown, so room is left for a usual one.
_FRAME = QMargins(4, 32, 4, 4)


def usable_area(window: QWidget) -> QRect:
    """Returns the area for a window's contents: its screen less the task bar and its frame."""
    return window.screen().availableGeometry().marginsRemoved(_FRAME)


def resize_within_screen(window: QWidget, wanted: QSize) -> None:
    window.resize(wanted.boundedTo(usable_area(window).size()))


def bring_onto_screen(window: QWidget) -> None:
    """Shrinks and moves a window that was placed for a larger screen, or for one that is gone."""
    area, place = usable_area(window), window.geometry()
    size = place.size().boundedTo(area.size())
    left = min(max(place.x(), area.x()), area.x() + area.width() - size.width())
    top = min(max(place.y(), area.y()), area.y() + area.height() - size.height())
    if place != (inside := QRect(left, top, size.width(), size.height())):
        state = window.windowState()
        window.setGeometry(inside)
        window.setWindowState(state)  # setting the geometry ends a maximized state
