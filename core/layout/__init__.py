"""Automatic positions for nodes. Every function works in near-linear time and is repeatable."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from core.layout.along_paths import along_paths
from core.layout.force import force_directed
from core.layout.gaps import fill_gaps
from core.layout.layered import layered
from core.layout.skeleton import SPACING, Points, Skeleton
from core.model.network import Network
from core.model.results import Path

STYLES: dict[str, Callable[[Skeleton], Points]] = {"layered": layered, "force": force_directed}


DENSE_ARCS_PER_NODE = 6
_USUAL_ASPECT = 2.0  # of the view
_MOST_STRETCH = {"layered": (2.5, 12.0), "force": (1.0, 1.8)}  # down, and across


def arrange(
    network: Network, style: str, aspect: float = _USUAL_ASPECT
) -> list[tuple[float, float]]:
    """Returns a new position for every node, in the order of `network.nodes`.

    `style` is a key of `STYLES`, and `aspect` is the width of the view over its height.
    """
    if not network.nodes:
        return []
    return [(x, y) for x, y in _laid_out(Skeleton(network), style, aspect).tolist()]


def arrange_used(
    network: Network, paths: Sequence[Path], aspect: float = _USUAL_ASPECT
) -> list[tuple[float, float]]:
    """Returns a new position for every node, laid out by only the arcs that `paths` use.

    The nodes that no path touches stand in rows beneath the others.
    """
    if len(network.arcs) > DENSE_ARCS_PER_NODE * len(network.nodes):  # it has no shape of its own
        points = np.round(along_paths(network, paths, aspect)).tolist()
        placed = {id: (x, y) for id, (x, y) in zip(network.positions, points) if not math.isnan(x)}
    else:
        arcs = [network.arcs[arc] for arc in {arc for path in paths for arc in path.arcs}]
        ends = {end for arc in arcs for end in (arc.source, arc.target)}
        part = Network([node for node in network.nodes if node.id in ends], arcs)
        placed = dict(zip(part.positions, arrange(part, "force", aspect)))
    xs, ys = zip(*placed.values())
    left, right, bottom = min(xs), max(xs), max(ys)
    in_a_row = max(int((right - left) / SPACING), 1)
    for number, node in enumerate([node for node in network.nodes if node.id not in placed]):
        row, column = divmod(number, in_a_row)
        placed[node.id] = float(left + column * SPACING), float(bottom + (row + 2) * SPACING)
    return [placed[node.id] for node in network.nodes]


def _laid_out(skeleton: Skeleton, style: str, aspect: float) -> Points:
    """Lays the nodes out in this style, and stretches the result towards the view's shape.

    Stretching never brings two nodes closer.
    """
    points = STYLES[style](skeleton)
    width, height = np.ptp(points, axis=0)
    down, across = _MOST_STRETCH[style]
    widening = aspect * height / width if min(width, height) > 0 else 1
    stretch = np.array([min(max(widening, 1), across), min(max(1 / widening, 1), down)])
    stretched: Points = points * stretch
    return stretched.round()


def with_positions(network: Network) -> Network:
    """The network with every node placed. Nodes that have a position keep it."""
    known = np.array([(node.x, node.y) for node in network.nodes], dtype=float).reshape(-1, 2)
    missing = np.isnan(known).any(axis=1)
    if not missing.any():
        return network
    skeleton = Skeleton(network)
    if missing.all():
        style = "layered" if skeleton.reads_as_layers() else "force"
        points = _laid_out(skeleton, style, _USUAL_ASPECT)
    else:
        points = fill_gaps(skeleton, known)
    points = np.where(np.isnan(known), points, known)
    nodes = (replace(node, x=x, y=y) for node, (x, y) in zip(network.nodes, points.tolist()))
    return replace(network, nodes=tuple(nodes))
