"""Recomputes a bottleneck from its nodes. A cut proves the bounds that a result states."""

from fractions import Fraction

from core.model.errors import VerificationError
from core.model.items import Arc, Node
from core.model.network import Network
from core.model.results import Bottleneck
from core.verifier.traffic import require_equal


def require_cut(network: Network, cut: Bottleneck) -> list[Arc | Node]:
    """Checks a cut's arcs and figures, and returns the open arcs and nodes that lead into it."""
    if network.has_commodities:
        raise VerificationError("a bottleneck is for one commodity, and the network has several")
    inside, gates = set(cut.nodes), set(cut.limited_nodes)
    if not inside | gates <= network.positions.keys() or inside & gates:
        raise VerificationError("the bottleneck names a node that does not exist, or one twice")
    entering = {
        position: arc
        for position, arc in enumerate(network.arcs)
        if arc.target in inside
        and arc.source not in inside
        and arc.source not in gates
        and arc.capacity != 0
    }
    ways: list[Arc | Node] = [*entering.values(), *map(network.node, gates)]
    if set(cut.arcs) != entering.keys() or any(way.capacity is None for way in ways):
        raise VerificationError("the bottleneck's arcs are not the limited arcs entering its nodes")
    demand = sum(network.node(v).demand for v in inside)
    demand += sum(max(network.node(v).demand, 0) for v in gates)
    require_equal("the bottleneck's demand", cut.demand, demand)
    require_equal("the bottleneck's capacity", cut.capacity, sum(way.capacity or 0 for way in ways))
    return [way for way in ways if way.capacity]


def require_binding_cut(network: Network, cut: Bottleneck) -> None:
    """Checks a cut whose demand is said to have to pass, which it need not if it may go unmet."""
    if network.has_shortfall:
        raise VerificationError("a bottleneck proves nothing where demand may go unmet")
    require_cut(network, cut)


def cut_share(network: Network, cut: Bottleneck) -> Fraction:
    """Checks a cut, and returns the congestion that it forces on every flow."""
    require_binding_cut(network, cut)
    if not cut.capacity:
        raise VerificationError("no arc enters the bottleneck")
    return Fraction(cut.demand) / cut.capacity
