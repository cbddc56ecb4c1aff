"""Positions from the longitude and latitude that nodes keep among their attributes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np

from core.formats.reading.columns import NODE_ROLES
from core.formats.reading.words import plain_name
from core.layout import DENSE_ARCS_PER_NODE, arrange_used, with_positions
from core.layout.spreading import uncrowded
from core.model.geography import projected
from core.model.items import Node
from core.model.network import Network
from core.model.results import Path

Axis = Literal["longitude", "latitude"]
LIMITS: dict[Axis, int] = {"longitude": 360, "latitude": 90}
_NAMES = {axis: frozenset(NODE_ROLES[axis].split()) for axis in LIMITS}
_FEWEST_TO_TELL = 8
_SAMPLE = 50


def key_of(node: Node, axis: Axis) -> str:
    """The attribute as the node's file spells it."""
    return next((key for key in node.attributes if _names_axis(str(key), axis)), axis)


@lru_cache(maxsize=1024)
def _names_axis(key: str, axis: Axis) -> bool:
    return plain_name(key) in _NAMES[axis]


def degrees(node: Node, axis: Axis) -> float | None:
    try:
        value = float(str(node.attributes[key_of(node, axis)]).replace(",", "."))
    except (KeyError, ValueError):
        return None
    return value if abs(value) <= LIMITS[axis] else None


def place_on_map(node: Node) -> tuple[float, float] | None:
    east, north = degrees(node, "longitude"), degrees(node, "latitude")
    return None if east is None or north is None else projected(east, north)


def has_degrees(nodes: Sequence[Node | None]) -> bool:
    return any(node and node.attributes and place_on_map(node) for node in nodes[:_SAMPLE])


def on_map(network: Network) -> list[tuple[float, float]]:
    """Each node at its true place, or else beside its neighbours."""
    places = [place_on_map(node) or (None, None) for node in network.nodes]
    nodes = tuple(replace(node, x=x, y=y) for node, (x, y) in zip(network.nodes, places))
    return [
        (node.x or 0, node.y or 0) for node in with_positions(replace(network, nodes=nodes)).nodes
    ]


def is_plotted_from_degrees(network: Network) -> bool:
    """Whether a formula gave every position, so that nobody's arrangement is lost by another."""
    if not has_degrees(network.nodes):
        return False
    rows = [(degrees(n, "longitude"), degrees(n, "latitude"), n.x, n.y) for n in network.nodes]
    known = np.array([row for row in rows if None not in row], dtype=float)
    if len(known) < _FEWEST_TO_TELL:
        return False
    east, north, positions = known[:, 0], known[:, 1], known[:, 2:]
    mercator = [projected(0, latitude)[1] for latitude in north]
    terms = np.column_stack(
        [np.ones(len(east)), east, east * np.cos(np.radians(north)), north, mercator]
    )
    misses = terms @ np.linalg.lstsq(terms, positions, rcond=None)[0] - positions
    return bool(np.abs(misses).max() <= 5e-4 * np.ptp(positions, axis=0).max())


def placed_for_viewing(network: Network, paths: Sequence[Path] = ()) -> Network:
    """A map comes north up and true in shape, with crowded places a little apart."""
    is_dense = len(network.arcs) > DENSE_ARCS_PER_NODE * len(network.nodes)
    if is_plotted_from_degrees(network):
        points = np.round(uncrowded(np.array(on_map(network))), 4).tolist()
    elif paths and is_dense and all(node.x is None for node in network.nodes):
        points = arrange_used(network, paths)
    else:
        return with_positions(network)
    nodes = (replace(node, x=x, y=y) for node, (x, y) in zip(network.nodes, points))
    return replace(network, nodes=tuple(nodes))
