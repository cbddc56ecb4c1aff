"""What paths add up to, and the phrases that the tasks' reports share."""

from collections import defaultdict
from collections.abc import Sequence

from core.model.amounts import Amount, ratio, short_text
from core.model.items import Node, NodeId
from core.model.network import Network
from core.model.results import Bottleneck, Path, Routing
from core.model.wording import counted, listed


def loads_of(paths: Sequence[Path]) -> dict[int, Amount]:
    loads: dict[int, Amount] = defaultdict(int)
    for path in paths:
        for arc in path.arcs:
            loads[arc] += path.amount
    return dict(loads)


def shipments(paths: Sequence[Path]) -> dict[NodeId, Amount]:
    shipped: dict[NodeId, Amount] = defaultdict(int)
    for path in paths:
        shipped[path.source] += path.amount
    return dict(shipped)


def fullest_arc(network: Network, paths: Sequence[Path]) -> tuple[Amount, int] | None:
    """The largest load over capacity, and its arc; None if only unlimited arcs are used."""
    loads = loads_of(paths).items()
    shares = ((ratio(load, c), arc) for arc, load in loads if (c := network.arcs[arc].capacity))
    return max(shares, default=None)


def overloaded_arcs(network: Network, routing: Routing) -> list[int]:
    used = {arc for path in routing.paths for arc in path.arcs} if routing.violation else ()
    return sorted(a for a in used if (c := network.arcs[a].capacity) and routing.loads[a] > c)


def unserved_sinks(network: Network, paths: Sequence[Path]) -> list[Node]:
    served = {path.sink for path in paths}
    return [node for node in network.nodes if node.demand > 0 and node.id not in served]


def route_nodes(network: Network, path: Path) -> list[NodeId]:
    return [path.source, *(network.arcs[arc].target for arc in path.arcs)]


def route_text(network: Network, path: Path) -> str:
    return " → ".join(network.node(node).name for node in route_nodes(network, path))


def _with_capacity(network: Network, arc: int) -> str:
    return f"{network.arc_name(arc)} ({short_text(network.arcs[arc].capacity or 0)})"


def bottleneck_text(network: Network, cut: Bottleneck) -> str:
    if not cut.arcs:
        return f"No supply or no open route is left for a demand of {short_text(cut.demand)}."
    arcs = listed([_with_capacity(network, arc) for arc in cut.arcs], most=4)
    return (
        f"A demand of {short_text(cut.demand)} must cross {counted(len(cut.arcs), 'arc')} "
        f"with a capacity of {short_text(cut.capacity)}: {arcs}."
    )
