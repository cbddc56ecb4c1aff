"""Works out what paths open, cost and leave unmet, and checks the rules on a routing as a whole."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from core.model.amounts import Amount, full_text, simplest
from core.model.errors import VerificationError
from core.model.items import Arc, Node, NodeId
from core.model.network import Network
from core.model.results import Costs, Path, Result, Routing, Schedule, Unmet, parts_of
from core.model.terms import Rule
from core.verifier.traffic import Traffic, arc_text

AnyResult = TypeVar("AnyResult", bound=Result)


def open_nodes(traffic: Traffic) -> tuple[NodeId, ...]:
    return tuple(node.id for node in traffic.network.sites if traffic.through(node.id))


def open_arcs(traffic: Traffic) -> tuple[int, ...]:
    arcs = traffic.network.arcs
    used = sorted(traffic.whole) if traffic.network.has_fixed_costs else ()
    return tuple(position for position in used if arcs[position].fixed_cost is not None)


def unmet(network: Network, paths: Sequence[Path]) -> tuple[Unmet, ...]:
    """Lists what the sinks with a shortfall cost lack."""
    if not network.has_shortfall:
        return ()
    left = {sink: demand for sink, demand in network.balances.items() if demand > 0}
    for path in paths:
        left[path.sink, path.commodity] -= path.amount
    return tuple(
        Unmet(id, simplest(amount), product)
        for (id, product), amount in left.items()
        if amount and not isinstance(product, int) and network.may_go_short((id, product))
    )


def by_product(lacking: Sequence[Unmet]) -> dict[str | None, Amount]:
    totals: dict[str | None, Amount] = defaultdict(int)
    for one in lacking:
        totals[one.product] += one.amount
    return dict(totals)


def costs_of(traffic: Traffic, lacking: Sequence[Unmet]) -> Costs:
    network = traffic.network
    opened: list[Arc | Node] = [network.arcs[arc] for arc in open_arcs(traffic)]
    opened += map(network.node, open_nodes(traffic))
    short = (one.amount * (network.node(one.sink).shortfall_cost or 0) for one in lacking)
    return Costs(
        transport=simplest(traffic.transport_cost()),
        nodes=simplest(sum(node.cost * traffic.through(node.id) for node in network.loaded_nodes)),
        fixed=simplest(sum(item.fixed_cost or 0 for item in opened)),
        shortfall=simplest(sum(short)),
    )


def with_design(network: Network, result: AnyResult) -> AnyResult:
    """Fills in what a result's paths leave unmet and, for a routing, what they open and cost."""
    lacking = unmet(network, [path for part in parts_of(result) for path in part])
    if isinstance(result, Schedule):
        return replace(result, unmet=lacking)
    if not isinstance(result, Routing):
        return result
    loads = Traffic(network, result.paths if network.has_site_costs else ())
    costs = costs_of(loads, lacking) if network.has_site_costs else Costs(transport=result.cost)
    opened = open_nodes(loads), open_arcs(loads)
    return replace(result, costs=costs, open_nodes=opened[0], open_arcs=opened[1], unmet=lacking)


def below_minimum(
    network: Network, paths: Sequence[Path]
) -> tuple[tuple[int, ...], tuple[NodeId, ...]]:
    """Returns the arcs and the nodes that carry less than their minimum, and are not shut."""
    if not any(item.minimum for item in network.items):
        return (), ()
    traffic = Traffic(network, paths)

    def is_below(item: Arc | Node, load: Amount) -> bool:
        is_shut = item.fixed_cost is not None and not load
        return load < (item.minimum or 0) and not is_shut

    arcs = (n for n, arc in enumerate(network.arcs) if arc.minimum and is_below(arc, traffic.on(n)))
    nodes = (node.id for node in network.loaded_nodes if is_below(node, traffic.through(node.id)))
    return tuple(arcs), tuple(nodes)


def require_design_rules(
    network: Network, paths: Sequence[Path], ignored: Sequence[Rule] = ()
) -> None:
    """Raises `VerificationError` if a whole routing opens too many sites, or misses a minimum."""
    if network.max_open is not None and "max_open" not in ignored:
        count = len(open_nodes(Traffic(network, paths)))
        if count > network.max_open:
            raise VerificationError(
                f"{count} sites are open, and at most {network.max_open} may be"
            )
    if network.keep_minimums and "keep_minimums" not in ignored:
        arcs, nodes = below_minimum(network, paths)
        missed = [(arc_text(network, arc), network.arcs[arc].minimum) for arc in arcs]
        missed += [(node.name, node.minimum) for node in map(network.node, nodes)]
        for name, minimum in missed:
            raise VerificationError(
                f"{name} carries less than its minimum of {full_text(minimum or 0)}"
            )
