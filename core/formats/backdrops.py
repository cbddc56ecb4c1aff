"""Reads the outlines in a GeoJSON file, projected like the nodes' longitudes and latitudes."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from core.formats.files import FilePath, errors_at, read_bytes
from core.formats.reading.text import decode
from core.model.errors import InputError
from core.model.geography import projected

GEOJSON_ENDINGS = (".geojson", ".json")
_MOST_POINTS = 500_000
_DEPTHS = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}


class Outline(NamedTuple):
    """A line on the map, or with `is_area` one ring of a polygon."""

    points: list[tuple[float, float]]
    is_area: bool


def read_outlines(path: FilePath) -> list[Outline]:
    """Returns the lines and polygons of a GeoJSON file. Raises `InputError` if it has none."""
    with errors_at(path):
        text = decode(read_bytes(path))
        if text.count("[") > _MOST_POINTS:
            raise InputError(f"a backdrop has at most {_MOST_POINTS:,} points; simplify it")
        try:
            outlines = list(_outlines(json.loads(text)))
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(f"this is not GeoJSON ({error})") from None
        if not outlines:
            raise InputError("this is not GeoJSON with lines or areas in it")
        return outlines


def _outlines(item: Any) -> Iterator[Outline]:
    for part in [*item.get("features", ()), *item.get("geometries", ()), item.get("geometry")]:
        yield from _outlines(part) if part else ()
    if (kind := item.get("type")) in _DEPTHS:
        lines = [item["coordinates"]]
        for _ in range(_DEPTHS[kind]):
            lines = [inner for outer in lines for inner in outer]
        for line in lines:
            if not all(abs(east) <= 361 and abs(north) <= 91 for east, north, *_ in line):
                raise InputError("its coordinates are not longitude and latitude")
            if len(line) > 1:
                yield Outline([projected(*point[:2]) for point in line], "Polygon" in kind)
