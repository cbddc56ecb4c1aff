"""Makes arcs between two sets of nodes, at costs that follow from the distances."""

import numbers
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from core.layout.mapping import degrees
from core.model.amounts import Amount, AmountLike, quoted, simplest, to_amount
from core.model.errors import InputError
from core.model.items import Arc, Node, NodeId
from core.model.network import Network

MOST_LANES = 200_000
MOST_PAIRS = 25_000_000  # that are measured to find the nearest
EARTH_RADIUS = {"km": 6371.0088, "mile": 3958.7613}  # the mean radius, in each unit
_DIGITS = 4  # of a distance, which is as much as a sphere tells about the Earth

Points = NDArray[np.float64]


def lanes(
    network: Network,
    sources: Iterable[NodeId],
    targets: Iterable[NodeId],
    *,
    rate: AmountLike = 1,
    per: str = "km",
    nearest: int | None = None,
    road_factor: AmountLike = 1,
    capacity: AmountLike | None = None,
    both_ways: bool = False,
) -> tuple[Arc, ...]:
    """Makes an arc from each source to each target, at a cost of rate × distance × road factor.

    The distance runs along the great circle between the nodes' `longitude` and `latitude`
    attributes. If none of them has these, it is the straight line between their `x` and `y`. It is
    rounded to four significant digits, so that the costs are exact and short.

    Args:
        network: The network that has the nodes. It is not changed.
        sources: The ids of the nodes at which lanes start.
        targets: The ids of the nodes at which they end. A node gets no lane to itself.
        rate: The cost of carrying one unit over one unit of distance.
        per: That unit of distance, "km" or "mile". In the plane, `x` and `y` are taken to be in it.
        nearest: If given, each target is joined to only so many of its nearest sources. One that
            has an arc to it already counts among them.
        road_factor: How many times longer the way is than the distance.
        capacity: The capacity of each lane. None is unlimited.
        both_ways: Whether each lane gets its opposite too.

    Returns:
        The new arcs, target by target, without those whose two nodes have such an arc already.

    Raises:
        InputError: If a value is invalid, an id is unknown, a node has no position, or only some
            have degrees. Also if over 200,000 lanes are asked for, or the nearest of over
            25,000,000 pairs.

    >>> london = Node("London", attributes={"longitude": -0.1276, "latitude": 51.5072})
    >>> paris = Node("Paris", attributes={"longitude": 2.3522, "latitude": 48.8566})
    >>> (lane,) = lanes(Network([london, paris]), ["London"], ["Paris"], rate=2)
    >>> lane.source, lane.target, lane.cost
    ('London', 'Paris', 687)
    """
    price = _amount("rate", rate) * _amount("road_factor", road_factor, may_be_zero=False)
    limit = Arc("", "", capacity).capacity  # checked even if no lane is made
    if per not in EARTH_RADIUS:
        raise InputError(f"per: {quoted(per)} is not one of {', '.join(EARTH_RADIUS)}")
    starts, ends = _nodes(network, "sources", sources), _nodes(network, "targets", targets)
    _require_few(len(starts), len(ends), nearest, both_ways)
    taken, made = set(network.arc_counts), []
    for source, target, distance in _measured(starts, ends, nearest, EARTH_RADIUS[per]):
        cost = simplest(price * Fraction(f"{distance:.{_DIGITS}g}"))
        for pair in ((source, target), (target, source)) if both_ways else ((source, target),):
            if pair not in taken:
                taken.add(pair)
                made.append(Arc(*pair, limit, cost))
    return tuple(made)


def _amount(name: str, value: AmountLike, may_be_zero: bool = True) -> Amount:
    try:
        amount = to_amount(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if amount < 0 or not (amount or may_be_zero):
        raise InputError(f"{name}: {quoted(value)} is {'negative' if amount else 'not above 0'}")
    return amount


def _nodes(network: Network, name: str, ids: Iterable[NodeId]) -> list[Node]:
    if isinstance(ids, str):
        raise InputError(f"{name}: {quoted(ids)} is one text, and not a list of ids")
    distinct = dict.fromkeys(ids)
    for id in distinct:
        if id not in network.positions:
            raise InputError(f"{name}: {quoted(id)} is not a node")
    return [network.node(id) for id in distinct]


def _require_few(sources: int, targets: int, nearest: int | None, both_ways: bool) -> None:
    is_count = isinstance(nearest, numbers.Integral) and not isinstance(nearest, bool)
    if nearest is not None and not (is_count and nearest > 0):
        raise InputError(f"nearest: {quoted(nearest)} is not a whole number of 1 or more")
    count = min(sources, nearest or sources) * targets * (2 if both_ways else 1)
    if count > MOST_LANES:
        raise InputError(
            f"that makes up to {count:,} lanes, and the limit is {MOST_LANES:,}. "
            "Choose fewer nodes, or only the nearest few"
        )
    if sources * targets > MOST_PAIRS:
        raise InputError(
            f"that compares {sources * targets:,} pairs, and the limit is {MOST_PAIRS:,}. "
            "Choose fewer nodes"
        )


def _measured(
    starts: Sequence[Node], ends: Sequence[Node], nearest: int | None, radius: float
) -> Iterator[tuple[NodeId, NodeId, float]]:
    """Yields the pairs to join, with their distances. Of equally near sources, the first wins."""
    if not starts or not ends:
        return
    points, on_globe = _points([*starts, *ends])
    origins, rank = points[: len(starts)], {node.id: n for n, node in enumerate(starts)}
    for end, point in zip(ends, points[len(starts) :]):
        straight = np.linalg.norm(origins - point, axis=1)
        others = np.delete(np.arange(len(starts)), [rank[end.id]] if end.id in rank else [])
        if nearest and nearest < len(others):
            # Sorting only those within reach is many times faster than sorting all.
            reach = np.partition(straight[others], nearest - 1)[nearest - 1]
            others = others[straight[others] <= reach]
            others = np.sort(others[np.argsort(straight[others], kind="stable")[:nearest]])
        distances = straight[others]
        if on_globe:
            distances = 2 * radius * np.arcsin(np.minimum(distances / 2, 1))
        for number, distance in zip(others.tolist(), distances.tolist()):
            yield starts[number].id, end.id, distance


def _points(nodes: Sequence[Node]) -> tuple[Points, bool]:
    """Returns the nodes' places, and whether those are on the unit sphere and not in the plane."""
    places = [(degrees(node, "longitude"), degrees(node, "latitude")) for node in nodes]
    mapped = next((node for node, place in zip(nodes, places) if None not in place), None)
    for node, place in zip(nodes, places):
        if mapped and None in place:
            raise InputError(
                f"{node.name} has no valid longitude and latitude, but {mapped.name} has", [node.id]
            )
        if not mapped and None in (node.x, node.y):
            raise InputError(f"{node.name} has no position", [node.id])
    if not mapped:
        return np.array([(node.x, node.y) for node in nodes], dtype=float), False
    east, north = np.radians(np.array(places, dtype=float)).T
    axes = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return np.column_stack(axes), True
