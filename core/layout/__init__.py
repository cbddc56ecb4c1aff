"""Automatic positions for nodes. Every function works in near-linear time and is repeatable."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.layout.force import force_directed
from core.layout.gaps import fill_gaps
from core.layout.layered import layered
from core.layout.skeleton import Points, Skeleton
from core.model.network import Network

STYLES: dict[str, Callable[[Skeleton], Points]] = {"layered": layered, "force": force_directed}


def arrange(network: Network, style: str) -> list[tuple[float, float]]:
    """A new position for every node."""
    if not network.nodes:
        return []
    return [(x, y) for x, y in np.round(STYLES[style](Skeleton(network))).tolist()]


def with_positions(network: Network) -> Network:
    """The network with every node placed. Nodes that have a position keep it."""
    known = np.array([(node.x, node.y) for node in network.nodes], dtype=float).reshape(-1, 2)
    missing = np.isnan(known).any(axis=1)
    if not missing.any():
        return network
    skeleton = Skeleton(network)
    if missing.all():
        points = np.round(STYLES["layered" if skeleton.reads_as_layers() else "force"](skeleton))
    else:
        points = fill_gaps(skeleton, known)
    points = np.where(np.isnan(known), points, known)
    nodes = (replace(node, x=x, y=y) for node, (x, y) in zip(network.nodes, points.tolist()))
    return replace(network, nodes=tuple(nodes))
