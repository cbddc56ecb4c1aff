"""Replays the proofs of lower bounds, in exact arithmetic and without any solver."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from core.model.amounts import Amount, full_text
from core.model.errors import VerificationError
from core.model.items import Node, Terminal, upgrade_cost_of
from core.model.network import Network
from core.model.results import Certificate
from core.verifier.cuts import require_cut
from core.verifier.pairs import Pairs
from core.verifier.prices import bound_by_arc_prices, bound_by_potentials
from core.verifier.tolls import bound_by_tolls
from core.verifier.traffic import path_fault

_LEVELS = ("congestion", "violation")
_REMEMBERED = 8
# A search shows many results with the same certificate, and a replay may take a second.
_replayed: list[tuple[Network, Certificate, object]] = []


def require_certificate(pairs: Pairs, certificate: Certificate, violation: Amount | None) -> None:
    """Raises `VerificationError` unless the certificate proves its bound.

    A bound on the cost or the amount moved covers only routings with at most this `violation`. None
    allows any violation.
    """
    terms = violation, pairs.surplus, pairs.paths_per_pair, pairs.ignored, pairs.unmet
    if any(n is pairs.network and c is certificate and t == terms for n, c, t in _replayed):
        return
    if not _holds(pairs, certificate, violation):
        raise VerificationError(
            f"the certificate by {certificate.proof} does not prove that the "
            f"{certificate.goal} is at least {full_text(certificate.bound)}"
        )
    _replayed[:] = [(pairs.network, certificate, terms), *_replayed[: _REMEMBERED - 1]]


def _holds(pairs: Pairs, certificate: Certificate, violation: Amount | None) -> bool:
    goal, bound, network = certificate.goal, certificate.bound, pairs.network
    may_be_negative = goal == "cost" and network.has_negative_costs
    if certificate.proof == "solver" or (bound <= 0 and not may_be_negative):
        return True
    by_tolls = not network.has_cuts or certificate.proof == "cost-shares"
    if by_tolls and certificate.proof == "widest-paths" and goal in _LEVELS:
        return _order_falls_short(network, certificate)
    if by_tolls and certificate.proof != "plan":
        proved = bound_by_tolls(pairs.scope(violation), certificate, goal, certificate.shares)
        proved = pairs.rounded_up(proved) if goal == "cost" else proved
        return certificate.proof in ("split-flow", "cost-shares") and bound <= proved
    match certificate.proof, certificate.cut:
        case "split-flow" | "whole-loads", cut if cut and goal in _LEVELS:
            widths = [way.capacity or 0 for way in require_cut(network, cut)]
            return _falls_short(certificate, cut.demand, widths, pairs.step)
        case "split-flow", cut if cut and goal == "upgrade":
            cheapest = min(map(upgrade_cost_of, require_cut(network, cut)), default=0)
            return bound <= cheapest * (cut.demand - cut.capacity)
        case "split-flow", None if goal == "cost":
            return bound <= bound_by_potentials(pairs, certificate, violation)
        case "widest-paths", None if goal in _LEVELS:
            return _pairs_fall_short(pairs, certificate)
        case "arc-prices", None if goal in ("cost", "upgrade"):
            return bound <= bound_by_arc_prices(pairs, certificate, violation)
        case "plan", None if goal == "moved" and violation is not None:
            return bound <= least_moved(network, violation)
    return False


def _falls_short(level: Certificate, need: Amount, widths: Sequence[Amount], step: Amount) -> bool:
    """Tells whether these capacities carry less than `need` at every level below the bound."""
    limits = [c * level.bound if level.goal == "congestion" else c + level.bound for c in widths]
    if step:
        return sum((-(-limit // step) - 1) * step for limit in limits) < need
    return 0 < need >= sum(limits)


def _pairs_fall_short(pairs: Pairs, certificate: Certificate) -> bool:
    """Replays a widest-path bound.

    The terminals' net demand must come from outside sources, and no path of a pair can carry more
    than that pair's widest path.
    """
    inside = set(certificate.terminals)
    if not inside <= pairs.network.positions.keys():
        return False
    need = sum(pairs.network.node(id).demand for id in inside)
    sources = [node for node in pairs.sources if node.id not in inside]
    sinks = [node for node in pairs.sinks if node.id in inside]
    widths = list(_widest_paths(pairs.network, sources, sinks)) * pairs.paths_per_pair
    return math.inf not in widths and _falls_short(certificate, need, widths, pairs.step)


def _order_falls_short(network: Network, certificate: Certificate) -> bool:
    """Tells whether an order between the two terminals is too large for their widest path."""
    amounts = [o.amount for o in network.orders if (o.source, o.sink) == certificate.terminals]
    if not amounts:
        return False
    source, sink = map(network.node, certificate.terminals)
    widths = list(_widest_paths(network, [source], [sink]))
    return math.inf not in widths and _falls_short(certificate, max(amounts), widths, 0)


def _widest_paths(network: Network, sources: list[Node], sinks: list[Node]) -> Iterator[Any]:
    """Yields the capacity of the widest path of each connected pair, by Dijkstra's algorithm."""

    def width_of(capacity: Amount | None) -> Any:
        return math.inf if capacity is None else capacity

    forward, at = len(sources) <= len(sinks), network.positions
    onward: dict[int, list[tuple[int, Any]]] = defaultdict(list)
    for arc in network.arcs:
        near, far = (arc.source, arc.target) if forward else (arc.target, arc.source)
        width = min(width_of(arc.capacity), width_of(network.node(far).capacity))
        onward[at[near]].append((at[far], width))
    roots, ends = (sources, sinks) if forward else (sinks, sources)
    for root in roots:
        widest: dict[int, Any] = {}
        queue = [(-width_of(root.capacity), at[root.id])]
        while queue:
            negated, node = heapq.heappop(queue)
            if node not in widest:
                widest[node] = -negated
                for other, width in onward[node]:
                    if other not in widest:
                        heapq.heappush(queue, (max(negated, -width), other))
        yield from filter(None, (widest.get(at[end.id]) for end in ends))


def least_moved(network: Network, violation: Amount) -> Amount:
    """Returns a lower bound on the amount that must leave the plan's paths.

    Broken paths must move. So must the largest of the excesses on one arc, on all sources together
    and on all sinks together.
    """
    broken: Amount = 0
    on_arcs: dict[int, Amount] = defaultdict(int)
    at_ends: dict[Terminal, Amount] = defaultdict(int)
    for path in network.plan.paths if network.plan else ():
        if path_fault(network, path) or any(network.arcs[a].capacity == 0 for a in path.arcs):
            broken += max(path.amount, 0)
            continue
        for arc in path.arcs:
            on_arcs[arc] += path.amount
        at_ends[path.source, path.commodity] += path.amount
        at_ends[path.sink, path.commodity] += path.amount
    excesses = [x - c - violation for a, x in on_arcs.items() if (c := network.arcs[a].capacity)]
    for sign in (1, -1):
        sizes = ((planned, sign * network.balances[end]) for end, planned in at_ends.items())
        excesses.append(sum(planned - size for planned, size in sizes if 0 < size < planned))
    return broken + max(excesses)
