"""Checks what the paper guarantees of its rounding: the loads, confluence, and a forest of pairs.

Each commodity is rounded alone, with the orders from one node as one commodity.
"""

from collections import defaultdict

from core.model.amounts import Amount, full_text, ratio
from core.model.errors import VerificationError
from core.model.items import NodeId, Terminal
from core.model.network import Network
from core.model.results import Path, Routing
from core.verifier.design import unmet
from core.verifier.traffic import Traffic, arc_text


def require_guarantees(network: Network, routing: Routing, loads: Traffic, flow: Traffic) -> None:
    """Raises `VerificationError` if a routing of a rounding method breaks one of its guarantees."""
    slack, is_upper = slack_of(network, routing, flow), routing.method == "dgg"
    gap, arc = loads.most_above(flow) if is_upper else flow.most_above(loads)
    if gap and gap >= slack:
        raise VerificationError(
            f"{arc_text(network, arc)} carries {full_text(loads.on(arc))}, which is not "
            f"{'below' if is_upper else 'above'} {full_text(flow.on(arc))} "
            f"{'+' if is_upper else '-'} {full_text(slack)}"
        )
    if routing.paths_per_pair == 1:
        of_products = [path for path in routing.paths if path.order is None]
        _require_confluence(network, of_products, by_sink=routing.side == "sinks")
        _require_forest(of_products)


def slack_of(network: Network, routing: Routing, flow: Traffic) -> Amount:
    """Returns how far the rounding may take a load from the split flow.

    For several commodities that is the sum of their slacks. An order is rounded from its sink.
    """
    by_sink = routing.side == "sinks"
    if network.has_cuts:
        sizes = (net if by_sink else -net for net in flow.net_inflows.values())
        return ratio(max(sizes, default=0), routing.paths_per_pair)
    carried: dict[tuple[NodeId | None, str | None], Amount] = defaultdict(int)
    largest_order: dict[NodeId, Amount] = defaultdict(int)
    for path in routing.paths:
        if path.order is None:
            carried[path.sink if by_sink else path.source, path.product] += path.amount
        elif network.orders[path.order].arcs is None:
            largest_order[path.source] = max(largest_order[path.source], path.amount)
    for one in unmet(network, routing.paths):  # as if it came from one more source
        carried[one.sink if by_sink else None, one.product] += one.amount
    largest: dict[object, Amount] = defaultdict(int)
    for (_, product), amount in carried.items():
        largest[product] = max(largest[product], amount)
    return ratio(sum(largest.values()), routing.paths_per_pair) + sum(largest_order.values())


def _require_confluence(network: Network, paths: list[Path], by_sink: bool) -> None:
    """Checks that the paths of one sink (or source) never part again once they have met."""
    onward: dict[Terminal, dict[NodeId, int]] = defaultdict(dict)
    for path in paths:
        owner = path.sink if by_sink else path.source
        taken = onward[owner, path.product]
        for position in path.arcs:
            arc = network.arcs[position]
            if taken.setdefault(arc.source if by_sink else arc.target, position) != position:
                raise VerificationError(f"the paths of {owner} are not confluent")


def _require_forest(paths: list[Path]) -> None:
    """Checks by union-find that the source-sink pairs in use form a forest."""
    parent: dict[Terminal, Terminal] = {}

    def root(terminal: Terminal) -> Terminal:
        while terminal in parent:
            parent[terminal] = parent.get(parent[terminal], parent[terminal])
            terminal = parent[terminal]
        return terminal

    for path in paths:
        source, sink = root((path.source, path.product)), root((path.sink, path.product))
        if source == sink:
            raise VerificationError(
                f"the pair {path.source} to {path.sink} closes a cycle of sources and sinks"
            )
        parent[source] = sink
