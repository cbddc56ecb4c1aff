"""The legend along the bottom of the picture."""

import numpy as np

from gui.canvas.overlay import LegendEntry
from gui.canvas.shapes import CORNERS
from gui.canvas.surface import Lettering, Surface
from gui.canvas.viewport import Viewport
from gui.theme import Theme

_MARGIN, _GAP = 10, 14
_SAMPLE_WIDTHS = {"none": 0, "source": 16, "sink": 17, "ring": 18}


def draw_legend(
    surface: Surface,
    entries: list[LegendEntry],
    viewport: Viewport,
    lettering: Lettering,
    theme: Theme,
) -> None:
    placed, x, row = [], float(_MARGIN), 0
    for entry in entries:
        sample = _SAMPLE_WIDTHS.get(entry.shape, 25)
        width = sample + lettering.width(entry.text)
        if x > _MARGIN and x + width > viewport.width - _MARGIN:
            x, row = _MARGIN, row + 1
        placed.append((entry, x, row, sample, width))
        x += width + _GAP
    if row and any(entry.optional for entry in entries):
        needed = [entry for entry in entries if not entry.optional]
        draw_legend(surface, needed, viewport, lettering, theme)
        return
    if not placed:
        return
    step = lettering.height + 4
    top = viewport.height - (row + 1) * step - 4
    right = max(x + width for _, x, _, _, width in placed) + _MARGIN
    surface.plate((0, top - 4, right, viewport.height), theme.paper, 0.9)
    for entry, x, row, sample, _ in placed:
        y = top + row * step
        middle = y + lettering.height / 2
        if entry.shape in ("source", "sink"):
            corners = CORNERS[-1 if entry.shape == "source" else 1] * 5.5 + (x + 6, middle)
            surface.polygons(corners[None], entry.colour, None, 0)
        elif entry.shape == "ring":
            surface.discs(np.array([(x + 6, middle)]), 5.5, None, entry.colour, 2)
        elif entry.shape == "dotted":
            surface.strokes(np.array([[(x, middle), (x + 20, middle)]]), entry.colour, 2.6, True)
        elif sample:
            line = np.array([[(x, middle), (x + 20, middle)]])
            surface.strokes(line, entry.colour, 8 if entry.shape == "dashed" else 5)
            if entry.shape == "dashed":
                surface.strokes(line, theme.paper, 2, dashed=True)
        surface.text(x + sample, y, entry.text, theme.muted if sample else entry.colour)
