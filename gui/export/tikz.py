"""A `Surface` that writes plain TikZ paths, for legends and for drawings too large to edit."""

import numpy as np
from PySide6.QtGui import QImage

from gui.canvas.surface import Lettering
from gui.canvas.viewport import Box, Floats
from gui.export.latex_text import latex

POINTS_PER_PIXEL = 0.75
_FARTHEST = 4000  # pixels; TeX cannot hold much larger lengths
_SHAPES_PER_COMMAND = 50


class TikzSurface:
    """Collects drawing calls as TikZ `commands`, and names the `colours` that they use."""

    def __init__(self, lettering: Lettering) -> None:
        self._lettering = lettering
        self.colours: dict[str, str] = {}  # the TikZ name of each colour
        self.commands: list[str] = []

    def hairlines(
        self, lines: Floats, colour: str, thickness: int = 1, smooth: bool = False
    ) -> None:
        self.strokes(lines.reshape(-1, 2, 2), colour, 0.6 * thickness)

    def dots(self, points: Floats, colour: str, size: int) -> None:
        self.strokes(points[:, None] + np.array([(-size, 0), (size, 0)]) / 2, colour, size)

    def strokes(
        self,
        curves: Floats,
        colour: str,
        width: float,
        dashed: bool = False,
        opacity: float = 1,
        round_ends: bool = False,
    ) -> None:
        style = self._style(None, colour, width, opacity)
        style += ",line cap=round" if round_ends else ""
        if dashed:
            style += f",dash pattern=on {length(2 * width + 4)} off {length(width + 3)}"
        self._paths(style, [_joined(part) for curve in curves for part in _within_reach(curve)])

    def polygons(
        self, corners: Floats, fill: str | None, outline: str | None, width: float
    ) -> None:
        shapes = [f"{_joined(shape)}--cycle" for shape in corners if _near(shape)]
        self._paths(self._style(fill, outline, width), shapes)

    def discs(
        self, centres: Floats, radius: float, fill: str | None, outline: str, width: float
    ) -> None:
        circles = [f"{_joined(c[None])} circle({length(radius)})" for c in centres if _near(c)]
        self._paths(self._style(fill, outline, width), circles)

    def plate(self, box: Box, fill: str, opacity: float = 1) -> None:
        shape = "({:.1f},{:.1f}) rectangle ({:.1f},{:.1f})".format(*box)
        self._paths(self._style(fill, None, 0, opacity), [shape])

    def image(self, image: QImage, box: Box) -> None:
        """Draws nothing, since the document must not depend on other files."""

    def text(self, x: float, y: float, text: str, colour: str, bold: bool = False) -> None:
        # TeX's letters are narrower than the screen's, so a text keeps its middle, not its start.
        x, y = x + self._lettering.width(text, bold) / 2, y + self._lettering.ascent
        content = rf"\textbf{{{latex(text)}}}" if bold else latex(text)
        self.commands.append(
            rf"\node[anchor=base,{self.name_of(colour)}] at ({x:.1f},{y:.1f}) {{{content}}};"
        )

    def name_of(self, colour: str) -> str:
        return self.colours.setdefault(colour, f"ink{len(self.colours)}")

    def _style(
        self, fill: str | None, outline: str | None, width: float, opacity: float = 1
    ) -> str:
        parts = [f"fill={self.name_of(fill)}"] if fill else []
        if outline:
            parts += [f"draw={self.name_of(outline)}", f"line width={length(width)}"]
        return ",".join(parts + ([f"opacity={opacity:g}"] if opacity < 1 else []))

    def _paths(self, style: str, shapes: list[str]) -> None:
        for first in range(0, len(shapes), _SHAPES_PER_COMMAND):
            joined = "\n  ".join(shapes[first : first + _SHAPES_PER_COMMAND])
            self.commands.append(rf"\path[{style}] {joined};")


def length(pixels: float) -> str:
    return f"{pixels * POINTS_PER_PIXEL:.2f}pt"


def _joined(points: Floats) -> str:
    return "--".join(f"({x:.1f},{y:.1f})" for x, y in points.tolist())


def _near(points: Floats) -> bool:
    return bool(np.abs(points).max() <= _FARTHEST)


def _within_reach(curve: Floats) -> list[Floats]:
    """Clips a curve to the coordinates that TeX can hold, and returns the parts that are left."""
    if _near(curve):
        return [curve]
    starts, steps = curve[:-1], np.diff(curve, axis=0)
    steps = np.where(steps == 0, 1e-9, steps)
    crossings = np.sort([(-_FARTHEST - starts) / steps, (_FARTHEST - starts) / steps], axis=0)
    enter, leave = crossings[0].max(axis=1).clip(min=0), crossings[1].min(axis=1).clip(max=1)
    parts = starts[:, None] + steps[:, None] * np.column_stack([enter, leave])[..., None]
    return list(parts[enter < leave])
