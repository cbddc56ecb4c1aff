"""What fails in an outage, and the network that is left."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Literal

from core.model.items import NodeId
from core.model.network import Network
from core.model.wording import arrowed, listed

Failing = Literal["links", "nodes"]


@dataclass(frozen=True, kw_only=True)
class Closure:
    """A link is its `arcs`. A node is listed with the open arcs that touch it."""

    arcs: tuple[int, ...]
    nodes: tuple[NodeId, ...] = ()


def closures(network: Network, of: Failing) -> list[Closure]:
    return _links(network) if of == "links" else _nodes(network)


def _links(network: Network) -> list[Closure]:
    """Each open arc with its opposite; among parallel arcs, the k-th goes with the k-th."""
    links: list[list[int]] = []
    unmatched: dict[tuple[NodeId, NodeId], list[list[int]]] = defaultdict(list)
    for position, arc in enumerate(network.arcs):
        if arc.capacity == 0:
            continue
        opposites = unmatched[arc.target, arc.source]
        if opposites and arc.source != arc.target:
            opposites.pop(0).append(position)
        else:
            links.append([position])
            unmatched[arc.source, arc.target].append(links[-1])
    return [Closure(arcs=tuple(link)) for link in links]


def _nodes(network: Network) -> list[Closure]:
    touching: dict[NodeId, list[int]] = defaultdict(list)
    for position, arc in enumerate(network.arcs):
        for end in {arc.source, arc.target} if arc.capacity != 0 else ():
            touching[end].append(position)
    open_nodes = (node.id for node in network.nodes if node.capacity != 0)
    return [Closure(arcs=tuple(touching[id]), nodes=(id,)) for id in open_nodes]


def closed(network: Network, closure: Closure) -> Network:
    """A closed sink needs nothing, so its pins lapse and supplies become upper limits."""
    arcs, nodes = list(network.arcs), list(network.nodes)
    for position in closure.arcs:
        arcs[position] = replace(arcs[position], capacity=0)
    sinks = [id for id in closure.nodes if network.node(id).demand > 0]
    for id in sinks:
        nodes[network.positions[id]] = replace(network.node(id), demand=0)
    return replace(
        network,
        nodes=tuple(nodes),
        arcs=tuple(arcs),
        surplus=network.surplus or bool(sinks),
        pins=tuple(pin for pin in network.pins if pin.sink not in sinks),
    )


def closure_name(network: Network, closure: Closure) -> str:
    if closure.nodes:
        return listed([network.name_of(id) for id in closure.nodes])
    arc = network.arcs[closure.arcs[0]]
    name = arrowed(map(network.name_of, (arc.source, arc.target)))
    name = name.replace(" → ", " – ") if len(closure.arcs) > 1 else name
    has_parallel = network.arc_counts[arc.source, arc.target] > 1
    return f"{name} (arc {closure.arcs[0] + 1})" if has_parallel else name
