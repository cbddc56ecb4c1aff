"""Totals computed from paths, and the phrases that the tasks' reports share."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.model.amounts import Amount, capped, ratio, short_text
from core.model.items import Arc, Node, NodeId, Terminal, upgrade_cost_of
from core.model.network import Network
from core.model.results import Bottleneck, PartialRouting, Path, Result, Routing, Tolls
from core.model.terms import Proof
from core.model.wording import arrowed, counted, listed

_TINY, _FLOAT_ERROR = 1e-300, 1e-9
MOST_NAMES = 4  # in one sentence
# Why a bound holds, for a reader who does not know the theory.
PROOF_TEXTS: dict[Proof, str] = {
    "split-flow": "That holds even if amounts may spread over any number of paths.",
    "widest-paths": "That is because no pair can send more than its widest path carries.",
    "whole-loads": "That is because the arcs of the bottleneck carry whole loads.",
    "arc-prices": "That is proved by putting a toll on the scarce arcs (a Lagrangian bound).",
    "cost-shares": "That is proved by sharing out the fixed costs among the sinks.",
    "plan": "That is because whatever the plan overloads has to move.",
    "solver": "A mixed-integer solver proved that; Unsplit cannot check its proof.",
}


def loads_of(paths: Sequence[Path]) -> dict[int, Amount]:
    loads: dict[int, Amount] = defaultdict(int)
    for path in paths:
        for arc in path.arcs:
            loads[arc] += path.amount
    return dict(loads)


def cost_of(network: Network, path: Path) -> Amount:
    """Returns what a path costs on its arcs and at its nodes. Fixed costs belong to no path."""
    each = sum(network.arcs[arc].cost_for(path.product) for arc in path.arcs)
    if network.has_site_costs:
        each += sum(network.node(id).cost for id in route_nodes(network, path))
    return path.amount * each


def shipments(paths: Sequence[Path]) -> dict[NodeId, Amount]:
    shipped: dict[NodeId, Amount] = defaultdict(int)
    for path in paths:
        shipped[path.source] += path.amount
    return dict(shipped)


def unused_supplies(network: Network, paths: Sequence[Path]) -> dict[Terminal, Amount]:
    """Returns what each source keeps of each product, which may be 0. Orders play no part."""
    unused = {source: -network.balances[source] for source in terminals(network, -1)}
    for path in paths:
        if (source := (path.source, path.commodity)) in unused:
            unused[source] -= path.amount
    return unused


def terminals(network: Network, sign: int) -> list[Terminal]:
    """Lists the sinks (1) or the sources (-1) of the plain demand, and then of each product."""
    rank = {product: number for number, product in enumerate((None, *network.products))}
    found = [
        (id, what)
        for (id, what), amount in network.balances.items()
        if not isinstance(what, int) and sign * amount > 0
    ]
    return [*sorted(found, key=lambda terminal: rank[terminal[1]])]


def throughputs(
    network: Network, paths: Sequence[Path], nodes: Sequence[Node] | None = None
) -> dict[NodeId, Amount]:
    """Returns what starts, passes or ends at these nodes, or else at those with a capacity."""
    nodes = network.limited_nodes if nodes is None else nodes
    through: dict[NodeId, Amount] = {node.id: 0 for node in nodes}
    for path in paths if through else ():
        for id in route_nodes(network, path):
            if id in through:
                through[id] += path.amount
    return through


class Usage(NamedTuple):
    """The load of an arc or a node that has a capacity."""

    item: Arc | Node
    arc: int | None  # its position, unless it is a node
    load: Amount
    capacity: Amount

    @property
    def share(self) -> Amount:
        return ratio(self.load, self.capacity)

    @property
    def excess(self) -> Amount:
        return max(self.load - self.capacity, 0)

    @property
    def upgrade(self) -> Amount:
        """The cost of adding the capacity that is lacking."""
        return self.excess * upgrade_cost_of(self.item)

    @property
    def kind(self) -> str:
        return "node" if self.arc is None else "arc"

    def name(self, network: Network) -> str:
        if isinstance(self.item, Node):
            return network.name_of(self.item.id)
        return arrowed(map(network.name_of, (self.item.source, self.item.target)))

    def numbered_name(self, network: Network) -> str:
        return self.name(network) if self.arc is None else f"{self.arc + 1}: {self.name(network)}"


def usages(network: Network, paths: Sequence[Path]) -> Iterator[Usage]:
    """Yields the usage of each loaded arc that has a capacity, in order, and then of such nodes."""
    for position, load in sorted(loads_of(paths).items()):
        if capacity := network.arcs[position].capacity:
            yield Usage(network.arcs[position], position, load, capacity)
    for id, load in throughputs(network, paths).items():
        if load and (capacity := network.node(id).capacity):
            yield Usage(network.node(id), None, load, capacity)


def fullest(network: Network, paths: Sequence[Path]) -> Usage | None:
    """Returns the arc or node with the highest utilisation. A tie goes to the larger load."""
    used = list(usages(network, paths))
    # Floats find the few candidates, since exact shares of many arcs take long.
    shares = [capped(usage.load) / max(capped(usage.capacity), _TINY) for usage in used]
    near_the_top = max(shares, default=0) * (1 - _FLOAT_ERROR)
    candidates = (usage for usage, share in zip(used, shares) if share >= near_the_top)
    return max(candidates, key=lambda usage: (usage.share, usage.load), default=None)


def overloads(network: Network, routing: Routing) -> list[Usage]:
    used = usages(network, routing.paths) if routing.violation else ()
    return [usage for usage in used if usage.load > usage.capacity]


def counted_items(arcs: int, nodes: int) -> str:
    """Returns a phrase such as "2 arcs and 1 node"."""
    counts = ((arcs, "arc"), (nodes, "node"))
    return listed([counted(count, noun) for count, noun in counts if count])


def counted_usages(items: Sequence[Usage]) -> str:
    nodes = sum(usage.arc is None for usage in items)
    return counted_items(len(items) - nodes, nodes)


def left_out(network: Network, paths: Sequence[Path]) -> list[Terminal]:
    """Lists the sinks of each product, and then of each order, at which no path of it ends."""
    served = {(path.sink, path.commodity) for path in paths}
    of_orders = [(order.sink, n) for n, order in enumerate(network.orders) if order.amount]
    return [sink for sink in (*terminals(network, 1), *of_orders) if sink not in served]


def unserved_sinks(network: Network, paths: Sequence[Path]) -> list[Node]:
    """Lists the nodes whose own demand for some product is not served. Orders play no part."""
    ids = {id for id, what in left_out(network, paths) if not isinstance(what, int)}
    return [node for node in network.nodes if node.id in ids]


def route_nodes(network: Network, path: Path) -> list[NodeId]:
    return [path.source, *(network.arcs[arc].target for arc in path.arcs)]


def route_text(network: Network, path: Path) -> str:
    return arrowed(map(network.name_of, route_nodes(network, path)))


def bottleneck_text(network: Network, cut: Bottleneck) -> str:
    ways = [(network.arc_name(arc), network.arcs[arc].capacity) for arc in cut.arcs]
    gates = [node for node in map(network.node, cut.limited_nodes) if node.capacity]
    ways += [(node.name, node.capacity) for node in gates]
    if not ways:
        return f"No supply or no open route is left for a demand of {short_text(cut.demand)}."
    names = listed([f"{name} ({short_text(capacity or 0)})" for name, capacity in ways], MOST_NAMES)
    return (
        f"A demand of {short_text(cut.demand)} must cross "
        f"{counted_items(len(cut.arcs), len(gates))} "
        f"with a capacity of {short_text(cut.capacity)}: {names}."
    )


def tolls_text(network: Network, tolls: Tolls | None) -> str | None:
    """Names the tolled arcs and nodes with their capacities, or returns None if there are none.

    Those that collect the most come first, since they do most to hold the flow back.
    """
    if tolls is None:
        return None
    arcs = [(int(toll.item), toll.price) for toll in tolls.arc_tolls if toll.price]
    nodes = [(toll.item, toll.price) for toll in tolls.node_tolls if toll.price]
    ways = [(network.arc_name(arc), network.arcs[arc].capacity or 0, x) for arc, x in arcs]
    ways += [(network.name_of(id), network.node(id).capacity or 0, x) for id, x in nodes]
    # A closed arc may have a toll, but it is no place where capacity runs out.
    open_nodes = sum(bool(network.node(id).capacity) for id, _ in nodes)
    ways = sorted((way for way in ways if way[1]), key=lambda way: way[1] * way[2], reverse=True)
    if not ways:
        return None
    names = listed([f"{name} ({short_text(capacity)})" for name, capacity, _ in ways], MOST_NAMES)
    count = counted_items(len(ways) - open_nodes, open_nodes)
    return f"Capacity is tightest on {count}, as tolls on a split flow show: {names}."


def scarcity(network: Network, result: Result) -> tuple[str, str] | None:
    """Returns a title and a sentence on where capacity is scarcest, or None if it is nowhere."""
    if result.bottleneck:
        return "Bottleneck", bottleneck_text(network, result.bottleneck)
    if isinstance(result, PartialRouting) and result.upper_bound >= network.total_demand:
        return None
    text = tolls_text(network, result.tolls)
    return ("Scarcest", text) if text else None
