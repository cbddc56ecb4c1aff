"""Recomputes a bottleneck from its nodes. A cut proves the bounds that a result states."""

from fractions import Fraction

from core.model.errors import VerificationError
from core.model.network import Network
from core.model.results import Bottleneck
from core.verifier.traffic import need_equal


def need_cut(network: Network, cut: Bottleneck) -> None:
    inside = set(cut.nodes)
    if not inside <= network.positions.keys():
        raise VerificationError("the bottleneck names a node that does not exist")
    entering = {
        position: arc.capacity
        for position, arc in enumerate(network.arcs)
        if arc.target in inside and arc.source not in inside and arc.capacity != 0
    }
    if set(cut.arcs) != entering.keys() or None in entering.values():
        raise VerificationError("the bottleneck's arcs are not the limited arcs entering its nodes")
    need_equal("the bottleneck's demand", cut.demand, sum(network.node(v).demand for v in inside))
    need_equal("the bottleneck's capacity", cut.capacity, sum(filter(None, entering.values())))


def cut_share(network: Network, cut: Bottleneck) -> Fraction:
    """The congestion that the cut forces on every flow."""
    need_cut(network, cut)
    if not cut.capacity:
        raise VerificationError("no arc enters the bottleneck")
    return Fraction(cut.demand) / cut.capacity
