"""The widget style: Qt's Fusion, with outlines that stay visible on a dark background."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QApplication, QProxyStyle, QStyle, QStyleOption, QWidget

from gui.theme import DARK

_Element = QStyle.PrimitiveElement
_NAME = "outlined fusion"
_DARK = QColor(DARK.window)
_OUTLINE_COLOURS = {
    _Element.PE_IndicatorCheckBox: DARK.muted,  # in menus and tables too
    _Element.PE_IndicatorRadioButton: DARK.muted,
    _Element.PE_PanelMenu: DARK.faint_arc,
}


class _OutlinedStyle(QProxyStyle):
    """Redraws the outlines that Fusion makes darker than the window, however dark that is."""

    def drawPrimitive(
        self,
        element: QStyle.PrimitiveElement,
        option: QStyleOption,
        painter: QPainter,
        widget: QWidget | None = None,
    ) -> None:
        super().drawPrimitive(element, option, painter, widget)
        if element not in _OUTLINE_COLOURS or QApplication.palette().window().color() != _DARK:
            return
        outline = QRectF(option.rect).adjusted(0.5, 0.5, -0.5, -0.5)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(_OUTLINE_COLOURS[element]))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if element == _Element.PE_IndicatorRadioButton:
            painter.drawEllipse(outline)
        else:
            painter.drawRect(outline)
        painter.restore()


def install_style() -> None:
    """Makes this the application's style, unless it already is."""
    application = QApplication.instance()
    if application and not application.findChild(QStyle, _NAME):
        style = _OutlinedStyle("fusion")
        style.setObjectName(_NAME)
        QApplication.setStyle(style)
