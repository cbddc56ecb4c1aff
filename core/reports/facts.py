"""Says in a planner's words what a result means."""

from collections import defaultdict
from collections.abc import Sequence

from core.model.amounts import Amount, percent_text, ratio, short_text
from core.model.items import Node, NodeId
from core.model.network import Network
from core.model.results import Bottleneck, PartialRouting, Path, Result, Routing, Schedule
from core.model.wording import counted, listed

_PROOFS = {
    "split-flow": "split flow",
    "widest-paths": "the widest path of each pair",
    "solver": "the exact model",
}


def parts_of(result: Result) -> list[tuple[Path, ...]]:
    """The paths of each round, or all at once. There is always a part, if only an empty one."""
    if isinstance(result, Schedule):
        return [one.paths for one in result.rounds] or [()]
    return [result.paths]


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


def bound_text(result: Result) -> str:
    """The bound, where it comes from, and the gap to it."""
    if isinstance(result, Schedule):
        spare = len(result.rounds) - result.lower_bound
        return f"at least {counted(result.lower_bound, 'round')}, by split flow; gap {spare}"
    if isinstance(result, PartialRouting):
        gap = ratio(result.upper_bound - result.routed, result.upper_bound or 1)
        return f"at most {short_text(result.upper_bound)}, by split flow; gap {percent_text(gap)}"
    if result.lower_bound is None:
        return "not known yet"
    spell = percent_text if result.objective == "congestion" else short_text
    proof = f", by {_PROOFS[result.proof]}" if result.proof and result.lower_bound else ""
    least = f"{result.objective} at least {spell(result.lower_bound)}"
    return f"{least}{proof}; gap {percent_text(result.gap or 0)}"


def headline(network: Network, result: Result) -> str:
    if not network.total_demand:
        return "Nothing to route: no node has a demand."
    if isinstance(result, Schedule):
        proof = "no schedule is shorter" if result.optimal else f"{result.lower_bound} at least"
        return f"{counted(len(result.rounds), 'round')}, each within capacity; {proof}."
    if isinstance(result, PartialRouting):
        return _served_headline(network, result)
    return f"{_fit_text(network, result)}{_objective_text(result)}."


def _served_headline(network: Network, result: PartialRouting) -> str:
    total, left = network.total_demand, len(unserved_sinks(network, result.paths))
    if not left:
        return f"All demand, {short_text(total)}, can be served at once."
    most = f"split flow could serve {short_text(result.upper_bound)}"
    return (
        f"{short_text(result.routed)} of {short_text(total)} "
        f"({percent_text(ratio(result.routed, total))}) served at once, "
        f"{counted(left, 'sink')} left out; {'no choice serves more' if result.optimal else most}."
    )


def _fit_text(network: Network, routing: Routing) -> str:
    fullest, split = percent_text(routing.congestion), percent_text(routing.fractional_congestion)
    by_congestion = routing.objective == "congestion"
    if routing.congestion <= 1:
        text = f"Fits: the fullest arc is at {fullest}"
        if by_congestion and routing.optimal:
            return f"{text}, and no routing does better"
        least = percent_text(routing.lower_bound or 0)
        return f"{text}; no routing gets below {least}" if by_congestion else text
    text = f"{counted(len(overloaded_arcs(network, routing)), 'arc')} overloaded, up to {fullest}"
    if routing.fit == "split-flow-overloads":
        return f"{text}; no split flow fits either: it needs {split}"
    if routing.fit == "proved-not-to-fit":
        return f"{text}; proved not to fit unsplit, though split flow fits at {split}"
    return f"{text}; no routing that fits found yet, though split flow fits at {split}"


def _objective_text(routing: Routing) -> str:
    if routing.objective == "congestion" or (
        routing.objective == "violation" and not routing.violation
    ):
        return ""
    text = f". {routing.objective.capitalize()} {short_text(getattr(routing, routing.objective))}"
    if routing.optimal:
        return f"{text}, the least possible"
    return f"{text}, at least {short_text(routing.lower_bound)}" if routing.lower_bound else text
