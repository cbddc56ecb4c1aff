"""Gives a network that has just been opened its positions."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from core.layout.mapping import is_plotted_from_degrees, place_on_map, placed_for_viewing
from core.model.items import Node
from core.model.network import Network
from core.model.results import Path

_DECIMALS = 2  # of a position, beyond which a fit has only noise


def placed(network: Network, paths: Sequence[Path] = ()) -> Network:
    """Places every node for its first display.

    A map is projected anew. A node on it that has a position but no degrees was drawn by hand, and
    keeps its place among the others.
    """
    if not is_plotted_from_degrees(network):
        return placed_for_viewing(network, paths)
    positioned = [node for node in network.nodes if node.x is not None and node.y is not None]
    drawn = {node.id: node for node in positioned if not place_on_map(node)}
    if not drawn:
        return placed_for_viewing(network, paths)
    rest = Network(
        [node for node in network.nodes if node.id not in drawn],
        [arc for arc in network.arcs if arc.source not in drawn and arc.target not in drawn],
    )
    mapped = [node for node in positioned if node.id not in drawn]
    moved = [*placed_for_viewing(rest).nodes, *_carried_along(list(drawn.values()), mapped)]
    by_id = {node.id: node for node in moved}
    return replace(network, nodes=tuple(by_id[node.id] for node in network.nodes))


def _carried_along(drawn: list[Node], mapped: list[Node]) -> list[Node]:
    """Moves the drawn nodes as the projection moves the mapped ones, which is mostly not at all."""
    before, after = _points(mapped), np.array([place_on_map(node) for node in mapped])
    centre, shifts = before.mean(axis=0), after - before
    slopes = np.linalg.lstsq(before - centre, shifts - shifts.mean(axis=0), rcond=None)[0]
    points = _points(drawn)
    points += np.round((points - centre) @ slopes + shifts.mean(axis=0), _DECIMALS)
    return [replace(node, x=x, y=y) for node, (x, y) in zip(drawn, points.tolist())]


def _points(nodes: list[Node]) -> NDArray[np.float64]:
    return np.array([(node.x, node.y) for node in nodes], dtype=float)
