"""Loads and draws the maps and images that lie behind the network."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QImage, QImageReader

from core.formats.backdrops import GEOJSON_ENDINGS, read_outlines
from core.model.errors import InputError
from gui.canvas.surface import Surface
from gui.canvas.viewport import Floats, Viewport, box_around, grown
from gui.state.display import Display
from gui.theme import Theme, blend

_MARGIN = 50  # pixels around the view, to which polygons are clipped
_IMAGE_FADE = 0.35  # images are faded this much, so that the network stands out


class Outlines(NamedTuple):
    """The polylines of a GeoJSON file, with their bounding boxes and whether each is an area."""

    lines: list[Floats]
    boxes: Floats
    are_areas: list[bool]


def loaded(file: str) -> Outlines | QImage:
    """Returns a file's map or image, from a cache if possible, or raises `InputError`."""
    try:
        return _loaded(file, Path(file).stat().st_mtime_ns)
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}") from None


@lru_cache(maxsize=6)
def _loaded(file: str, stamp: int) -> Outlines | QImage:
    """Reads the file. `stamp` is only part of the cache key, so a changed file is read again."""
    if Path(file).suffix.lower() in GEOJSON_ENDINGS:
        outlines = read_outlines(file)
        lines = [np.array(outline.points) for outline in outlines]
        return Outlines(
            lines, np.array(list(map(box_around, lines))), [o.is_area for o in outlines]
        )
    reader = QImageReader(file)
    reader.setAutoTransform(True)
    if (image := reader.read()).isNull():
        raise InputError(f"{file}: this is neither GeoJSON nor an image ({reader.errorString()})")
    return image


class Backdrop:
    """The background layers of a drawing. `faults` has a message for each unreadable file."""

    def __init__(self, display: Display) -> None:
        self._place = display.image_place
        self._layers: list[Outlines | QImage] = []
        self.faults: list[str] = []
        for file in display.backdrops:
            try:
                self._layers.append(loaded(file))
            except InputError as error:
                self.faults.append(str(error))

    def draw(self, surface: Surface, viewport: Viewport, theme: Theme) -> None:
        for layer in self._layers:
            if isinstance(layer, Outlines):
                _draw_outlines(surface, viewport, theme, layer)
            elif self._place:
                left, top, width = self._place
                height = width * layer.height() / layer.width()
                surface.image(layer, viewport.screen_box((left, top, left + width, top + height)))
                surface.plate(viewport.box, theme.paper, _IMAGE_FADE)


def _draw_outlines(surface: Surface, viewport: Viewport, theme: Theme, outlines: Outlines) -> None:
    left, top, right, bottom = viewport.world_box(viewport.box)
    x0, y0, x1, y1 = outlines.boxes.T
    land, edge = blend(theme.arc, theme.paper, 0.11), blend(theme.arc, theme.paper, 0.3)
    near = np.reshape(grown(viewport.box, _MARGIN), (2, 2))
    edges = []
    for number in np.flatnonzero(
        (x1 >= left) & (x0 <= right) & (y1 >= top) & (y0 <= bottom)
    ).tolist():
        points = viewport.to_screen(outlines.lines[number])
        if outlines.are_areas[number]:
            surface.polygons(np.clip(points, *near)[None], land, None, 0)
        else:
            edges.append(np.hstack([points[:-1], points[1:]]))
    if edges:
        surface.hairlines(np.concatenate(edges), edge, smooth=True)
