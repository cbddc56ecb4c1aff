"""What fails in an outage, and the network that is left."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Literal

from core.model.growth import with_balances
from core.model.items import NodeId, Terminal
from core.model.network import Network
from core.model.wording import arrowed, listed

Failing = Literal["links", "nodes"]


@dataclass(frozen=True, kw_only=True)
class Closure:
    """What fails in one outage. Arcs are positions in the network's arcs.

    A failed link has only `arcs`. A failed node is listed with the open arcs that touch it.
    """

    arcs: tuple[int, ...]
    nodes: tuple[NodeId, ...] = ()


def closures(network: Network, of: Failing) -> list[Closure]:
    """Lists every single failure of an open link, or of an open node."""
    return _links(network) if of == "links" else _nodes(network)


def _links(network: Network) -> list[Closure]:
    """Returns a closure for each link, which is an open arc with its opposite if it has one.

    Among parallel arcs, the k-th goes with the k-th in the other direction.
    """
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
    """Returns a closure for each open node, with the open arcs that touch it."""
    touching: dict[NodeId, list[int]] = defaultdict(list)
    for position, arc in enumerate(network.arcs):
        for end in {arc.source, arc.target} if arc.capacity != 0 else ():
            touching[end].append(position)
    open_nodes = (node.id for node in network.nodes if node.capacity != 0)
    return [Closure(arcs=tuple(touching[id]), nodes=(id,)) for id in open_nodes]


def lapsed(network: Network, closure: Closure) -> list[Terminal]:
    """Returns the sinks, of any product or order, that need nothing since their node is closed."""
    balances = network.balances if closure.nodes else {}
    return [sink for sink, amount in balances.items() if amount > 0 and sink[0] in closure.nodes]


def closed(network: Network, closure: Closure) -> Network:
    """Returns the network that is left after this failure, whose arcs get a capacity of 0.

    A closed sink needs nothing, so its pins are dropped and supplies become upper limits. An order
    to a closed node gets an amount of 0, and nothing that is closed has a minimum.
    """
    arcs, sinks = list(network.arcs), dict.fromkeys(lapsed(network, closure), 0)
    for position in closure.arcs:
        arcs[position] = replace(arcs[position], capacity=0, minimum=None)
    left = with_balances(network, sinks) if sinks else network
    nodes = list(left.nodes)
    for position in map(network.positions.__getitem__, closure.nodes):
        nodes[position] = replace(nodes[position], minimum=None, shortfall_cost=None)
    return replace(
        left,
        nodes=tuple(nodes),
        arcs=tuple(arcs),
        surplus=network.surplus or bool(sinks),
        pins=tuple(pin for pin in network.pins if (pin.sink, pin.product) not in sinks),
    )


def closure_name(network: Network, closure: Closure) -> str:
    """Names the failed nodes or link for the user. A parallel arc also gets its number."""
    if closure.nodes:
        return listed([network.name_of(id) for id in closure.nodes])
    arc = network.arcs[closure.arcs[0]]
    name = arrowed(map(network.name_of, (arc.source, arc.target)))
    name = name.replace(" → ", " – ") if len(closure.arcs) > 1 else name
    has_parallel = network.arc_counts[arc.source, arc.target] > 1
    return f"{name} (arc {closure.arcs[0] + 1})" if has_parallel else name
