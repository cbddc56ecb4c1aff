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
_FEWEST_NODES_TO_FIT = 8
_FIT_TOLERANCE = 5e-4  # as a share of the drawing's size
_SAMPLE = 50


def key_of(node: Node, axis: Axis) -> str:
    """The name of the node's attribute for this axis, as its file spells it, or else `axis`."""
    return next((key for key in node.attributes if _names_axis(str(key), axis)), axis)


@lru_cache(maxsize=1024)
def _names_axis(key: str, axis: Axis) -> bool:
    return plain_name(key) in _NAMES[axis]


def degrees(node: Node, axis: Axis) -> float | None:
    """The node's longitude or latitude, or None if that is missing, malformed or out of range."""
    try:
        value = float(str(node.attributes[key_of(node, axis)]).replace(",", "."))
    except (KeyError, ValueError):
        return None
    return value if abs(value) <= LIMITS[axis] else None


def place_on_map(node: Node) -> tuple[float, float] | None:
    """The node's projected position, or None if it lacks a longitude or a latitude."""
    east, north = degrees(node, "longitude"), degrees(node, "latitude")
    return None if east is None or north is None else projected(east, north)


def has_degrees(nodes: Sequence[Node | None]) -> bool:
    """Whether any of the first few nodes has a longitude and a latitude."""
    return any(node and node.attributes and place_on_map(node) for node in nodes[:_SAMPLE])


def on_map(network: Network) -> list[tuple[float, float]]:
    """Returns each node's position on the map. One without degrees goes beside its neighbours."""
    places = [place_on_map(node) or (None, None) for node in network.nodes]
    nodes = tuple(replace(node, x=x, y=y) for node, (x, y) in zip(network.nodes, places))
    return [
        (node.x or 0, node.y or 0) for node in with_positions(replace(network, nodes=nodes)).nodes
    ]


def is_plotted_from_degrees(network: Network) -> bool:
    """Whether the positions are a map projection of the nodes' longitudes and latitudes.

    If so, nobody arranged them by hand, and replacing them loses nothing. The test is a
    least-squares fit to the terms of the usual projections.
    """
    if not has_degrees(network.nodes):
        return False
    rows = [(degrees(n, "longitude"), degrees(n, "latitude"), n.x, n.y) for n in network.nodes]
    known = np.array([row for row in rows if None not in row], dtype=float)
    if len(known) < _FEWEST_NODES_TO_FIT:
        return False
    east, north, positions = known[:, 0], known[:, 1], known[:, 2:]
    mercator = [projected(0, latitude)[1] for latitude in north]
    terms = np.column_stack(
        [np.ones(len(east)), east, east * np.cos(np.radians(north)), north, mercator]
    )
    residuals = terms @ np.linalg.lstsq(terms, positions, rcond=None)[0] - positions
    return bool(np.abs(residuals).max() <= _FIT_TOLERANCE * np.ptp(positions, axis=0).max())


def placed_for_viewing(network: Network, paths: Sequence[Path] = ()) -> Network:
    """Returns the network with every node placed for its first display.

    A map is drawn north up and true in shape, with crowded places moved a little apart. A dense
    network without positions is laid out along `paths`. Otherwise, only missing positions are
    filled in.
    """
    is_dense = len(network.arcs) > DENSE_ARCS_PER_NODE * len(network.nodes)
    if is_plotted_from_degrees(network):
        points = np.round(uncrowded(np.array(on_map(network))), 4).tolist()
    elif paths and is_dense and all(node.x is None for node in network.nodes):
        points = arrange_used(network, paths)
    else:
        return with_positions(network)
    nodes = (replace(node, x=x, y=y) for node, (x, y) in zip(network.nodes, points))
    return replace(network, nodes=tuple(nodes))
