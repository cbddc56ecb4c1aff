"""Checks a routing: its paths, its figures, its bounds and its method's guarantees."""

from fractions import Fraction
from itertools import compress, count

from core.model.amounts import Amount, full_text, magnitude
from core.model.errors import VerificationError
from core.model.items import NodeId
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Routing, value_of
from core.model.terms import GOALS, Goal, main_goal
from core.verifier.certificates import need_certificate
from core.verifier.cuts import cut_share
from core.verifier.pairs import Pairs
from core.verifier.traffic import Traffic, arc_text, need_balances, need_equal


def verify(network: Network, routing: Routing) -> None:
    if not len(routing.loads) == len(routing.fractional) == len(network.arcs):
        raise VerificationError(
            f"the result lists {len(routing.loads)} arcs but the network has {len(network.arcs)}"
        )
    loads = Traffic.of_paths(network, routing.paths, routing.paths_per_pair)
    need_balances(network, loads.received, routing.surplus, "the paths")
    for arc in sorted(loads.whole.keys() | compress(count(), routing.loads)):
        load = routing.loads[arc]
        if load.numerator * loads.unit != loads.whole.get(arc, 0) * load.denominator:
            need_equal(f"the load of {arc_text(network, arc)}", load, loads.on(arc))
    need_equal("the congestion", routing.congestion, loads.congestion())
    need_equal("the violation", routing.violation, loads.violation())
    need_equal("the cost", routing.cost, loads.cost())
    if routing.upgrade is not None:
        need_equal("the upgrade", routing.upgrade, loads.upgrade())
    if routing.headroom is not None:
        need_equal("the peak load at the headroom", (1 + routing.headroom) * routing.congestion, 1)
    flow = _fractional_flow(network, routing)
    _need_fractional_congestion(network, routing, flow)
    above, below = loads.most_above(flow), flow.most_above(loads)
    if routing.deviation is not None:
        need_equal("the deviation", routing.deviation, max(above[0], below[0]))
    _need_moved(network, routing)
    _need_bound(routing)
    _need_fit(routing)
    _need_certificates(network, routing)
    if routing.method in ("dgg", "dgg-lower"):
        _need_rounding_bound(
            network, routing, loads, flow, above if routing.method == "dgg" else below
        )
        if routing.paths_per_pair == 1:
            _need_confluence(network, routing)
            _need_forest(routing)


def verify_plan(network: Network, plan: Plan) -> None:
    loads = Traffic.of_paths(network, plan.paths, network.settings.paths_per_pair)
    need_balances(network, loads.received, network.surplus, "the paths")


def _need_moved(network: Network, routing: Routing) -> None:
    """A routing that has become the plan has moved from an earlier one, which is gone."""
    plan = network.plan
    if routing.moved is None or not plan or plan.paths == routing.paths:
        return
    now = {(path.source, path.sink, path.arcs): path.amount for path in routing.paths}
    lost = (path.amount - now.get((path.source, path.sink, path.arcs), 0) for path in plan.paths)
    need_equal("the amount moved", routing.moved, sum(max(amount, 0) for amount in lost))


def _fractional_flow(network: Network, routing: Routing) -> Traffic:
    used = [(x, (arc,)) for arc, x in enumerate(routing.fractional) if x]
    has_flow = network.has_flow
    for amount, (arc,) in used:
        if amount.numerator < 0:
            raise VerificationError(f"the fractional flow on {arc_text(network, arc)} is negative")
        if has_flow and amount > (network.arcs[arc].flow or 0):
            raise VerificationError(
                f"the fractional flow on {arc_text(network, arc)} is not the network's given flow"
            )
    flow = Traffic(network, used)
    need_balances(network, flow.received, routing.surplus, "the fractional flow")
    return flow


def _need_fractional_congestion(network: Network, routing: Routing, flow: Traffic) -> None:
    """The flow shows that the figure can be reached, and the cut that it cannot be beaten."""
    claimed, reached = routing.fractional_congestion, flow.congestion()
    if not network.has_flow or not 0 <= claimed <= min(reached, routing.congestion):
        need_equal("the fractional congestion", claimed, min(reached, routing.congestion))
    if routing.bottleneck:
        need_equal("the fractional congestion", claimed, cut_share(network, routing.bottleneck))


def _need_bound(routing: Routing) -> None:
    if routing.objective not in GOALS:
        raise VerificationError(f"the objective {routing.objective} has no value")
    value, bound = value_of(routing, main_goal(routing.objective)), routing.lower_bound
    if bound is None:
        return
    if bound > value:
        raise VerificationError("the lower bound is above the routing's own value")
    if routing.optimal and bound != value:
        raise VerificationError("the routing is called optimal but does not meet its bound")
    if routing.objective == "congestion" and routing.proof == "split-flow":
        need_equal("the lower bound", bound, routing.fractional_congestion)
    if routing.gap is not None:
        size = magnitude(value) or magnitude(bound) or 1
        need_equal("the gap", routing.gap, Fraction(value - bound) / size)


def _need_certificates(network: Network, routing: Routing) -> None:
    """A result from another program may have none. Its bounds are then not borne out."""
    goals = GOALS[routing.objective]
    pairs = Pairs(network, routing.surplus, routing.paths_per_pair, routing.ignored)
    proved: dict[Goal, Amount] = {}
    for certificate in routing.certificates:
        if certificate.goal not in goals:
            raise VerificationError(f"a certificate is about the {certificate.goal}, not the goal")
        is_of_an_earlier_plan = not network.plan or network.plan.paths == routing.paths
        if certificate.goal != "moved" or not is_of_an_earlier_plan:
            need_certificate(
                pairs, certificate, routing.violation if "violation" in goals else None
            )
        proved[certificate.goal] = certificate.bound
    if not routing.certificates:
        return
    main = main_goal(routing.objective)
    if routing.lower_bound is not None and routing.lower_bound != proved.get(main):
        raise VerificationError("the lower bound is not the one that its certificate proves")
    if routing.optimal and any(proved.get(goal) != value_of(routing, goal) for goal in goals):
        raise VerificationError("the routing is called optimal, but not every goal is proved")
    overloads = (
        proved.get("congestion", 0) > 1 or proved.get("violation", 0) or proved.get("upgrade")
    )
    if routing.fit == "proved-not-to-fit" and not overloads:
        raise VerificationError("no certificate proves that nothing fits")


def _need_fit(routing: Routing) -> None:
    if not routing.violation:
        possible = {"fits"}
    elif routing.fractional_congestion > 1:
        possible = {"split-flow-overloads"}
    else:
        possible = {"proved-not-to-fit", "none-found"}
    if routing.fit is not None and routing.fit not in possible:
        raise VerificationError(f'"{routing.fit}" does not describe this routing')


def _need_rounding_bound(
    network: Network, routing: Routing, loads: Traffic, flow: Traffic, widest: tuple[Fraction, int]
) -> None:
    sign = 1 if routing.side == "sinks" else -1
    largest = max((sign * net for net in flow.received.values()), default=Fraction(0))
    slack = largest / routing.paths_per_pair
    if routing.slack is not None:
        need_equal("the slack", routing.slack, slack)
    upper = routing.method == "dgg"
    gap, arc = widest
    if gap and gap >= slack:
        raise VerificationError(
            f"{arc_text(network, arc)} carries {full_text(loads.on(arc))}, which is not "
            f"{'below' if upper else 'above'} {full_text(flow.on(arc))} "
            f"{'+' if upper else '-'} {full_text(slack)}"
        )


def _need_confluence(network: Network, routing: Routing) -> None:
    by_sink = routing.side == "sinks"
    onward: dict[NodeId, dict[NodeId, int]] = {}
    for path in routing.paths:
        owner = path.sink if by_sink else path.source
        taken = onward.setdefault(owner, {})
        for position in path.arcs:
            arc = network.arcs[position]
            if taken.setdefault(arc.source if by_sink else arc.target, position) != position:
                raise VerificationError(f"the paths of {owner} are not confluent")


def _need_forest(routing: Routing) -> None:
    parent: dict[NodeId, NodeId] = {}

    def root(node: NodeId) -> NodeId:
        while node in parent:
            parent[node] = parent.get(parent[node], parent[node])
            node = parent[node]
        return node

    for path in routing.paths:
        source, sink = root(path.source), root(path.sink)
        if source == sink:
            raise VerificationError(
                f"the pair {path.source} to {path.sink} closes a cycle of sources and sinks"
            )
        parent[source] = sink
