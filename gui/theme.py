"""Defines the light and dark themes, which colour both the widgets and the drawing."""

from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from resources import ICONS


@dataclass(frozen=True)
class Theme:
    """A set of "#rrggbb" colours. `paper` is the background of the canvas and the tables."""

    name: str
    window: str
    paper: str
    stripe: str
    text: str
    muted: str
    border: str
    accent: str
    arc: str
    faint_arc: str
    source: str
    sink: str
    transit: str
    good: str
    warning: str
    alarm: str
    pairs: tuple[str, ...]
    # Ordered by lightness, so that the scale reads without colour vision.
    loads: tuple[str, ...]


LIGHT = Theme(
    name="light",
    window="#f3f4f6",
    paper="#ffffff",
    stripe="#f7f8fa",
    text="#1c2330",
    muted="#5b6474",
    border="#cfd4dc",
    accent="#2563d9",
    arc="#6f7a8b",
    faint_arc="#b0b8c4",
    source="#0f7f6c",
    sink="#4a3f9f",
    transit="#ffffff",
    good="#18773c",
    warning="#9a5b00",
    alarm="#d01c2c",
    pairs=(
        *("#3f8fe0", "#f29e1f", "#2fb583", "#d772b0", "#8d6fe0", "#c9b918"),
        *("#25b5cf", "#e57a50", "#7fb342", "#a87d5a", "#6683b8", "#f08f9e"),
    ),
    loads=("#b9dfa0", "#63c2ac", "#2f9bc0", "#2463ae", "#1b2470"),
)
DARK = Theme(
    name="dark",
    window="#252930",
    paper="#191c21",
    stripe="#1f2329",
    text="#e6e9ee",
    muted="#a0a9b8",
    border="#434a56",
    accent="#6ba3ff",
    arc="#939eb0",
    faint_arc="#687283",
    source="#3fd0b4",
    sink="#b3a8ff",
    transit="#191c21",
    good="#5fd08a",
    warning="#f0b34e",
    alarm="#ff6470",
    pairs=(
        *("#4a97e6", "#e89a24", "#2fb583", "#d772b0", "#977ae8", "#c2b425"),
        *("#25b5cf", "#e07b52", "#7fb342", "#b58a66", "#7692c7", "#e88e9c"),
    ),
    loads=("#3c4f94", "#2f7fb0", "#2fae9f", "#8fd463", "#f7ea5c"),
)
THEMES = {theme.name: theme for theme in (LIGHT, DARK)}


def system_theme() -> Theme:
    return DARK if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT


@lru_cache(maxsize=1024)
def blend(colour: str, background: str, share: float) -> str:
    """Mixes the fraction `share` of `colour` into `background`."""
    mixed = (
        round(int(colour[i : i + 2], 16) * share + int(background[i : i + 2], 16) * (1 - share))
        for i in (1, 3, 5)
    )
    return "#" + "".join(f"{part:02x}" for part in mixed)


@lru_cache(maxsize=128)
def icon(name: str, colour: str, sizes: tuple[int, ...] = (20, 40)) -> QIcon:
    """Renders a bundled SVG icon in a colour, with a faint variant for the disabled state."""
    drawing = (ICONS / f"{name}.svg").read_text("utf-8").replace("currentColor", colour)
    renderer = QSvgRenderer(QByteArray(drawing.encode()))
    made = QIcon()
    for size in sizes:
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        made.addPixmap(pixmap)
        faint = QPixmap(pixmap.size())
        faint.fill(Qt.GlobalColor.transparent)
        with QPainter(faint) as painter:
            painter.setOpacity(0.3)
            painter.drawPixmap(0, 0, pixmap)
        made.addPixmap(faint, QIcon.Mode.Disabled)
    return made
