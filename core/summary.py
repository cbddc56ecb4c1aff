"""Says in a planner's words what a result means."""

from core.model.amounts import percent_text, short_text
from core.model.network import Network, NodeId
from core.model.results import Bottleneck, Path, Result, Routing
from core.model.wording import counted, listed


def overloaded_arcs(network: Network, routing: Routing) -> list[int]:
    used = {arc for path in routing.paths for arc in path.arcs} if routing.violation else ()
    return sorted(a for a in used if (c := network.arcs[a].capacity) and routing.loads[a] > c)


def route_nodes(network: Network, path: Path) -> list[NodeId]:
    return [path.source, *(network.arcs[arc].target for arc in path.arcs)]


def route_text(network: Network, path: Path) -> str:
    return " → ".join(network.node(node).name for node in route_nodes(network, path))


def bottleneck_text(network: Network, cut: Bottleneck) -> str:
    arcs = listed([network.arc_name(arc) for arc in cut.arcs], most=4)
    return (
        f"A demand of {short_text(cut.demand)} must cross {counted(len(cut.arcs), 'arc')} "
        f"with a capacity of {short_text(cut.capacity)}: {arcs}."
    )


def headline(network: Network, result: Result) -> str:
    if not result.paths:
        return "Nothing to route: no node has a demand."
    fullest, split = percent_text(result.congestion), percent_text(result.fractional_congestion)
    if result.congestion <= 1:
        proof = ", and no routing does better" if result.optimal else f"; split flow needs {split}"
        return f"Fits: the fullest arc is at {fullest}{proof}."
    overloaded = f"{counted(len(overloaded_arcs(network, result)), 'arc')} overloaded"
    if result.fractional_congestion > 1:
        return f"{overloaded}, up to {fullest}; even split flow needs {split}."
    return f"{overloaded}, up to {fullest}; split flow fits at {split}."
