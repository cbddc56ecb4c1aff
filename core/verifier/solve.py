"""Checks a routing: its paths, its figures, its bounds and its method's guarantees."""

from collections import defaultdict
from fractions import Fraction
from itertools import compress, count
from typing import get_args

from core.model.amounts import Amount, full_text, magnitude
from core.model.errors import VerificationError
from core.model.items import NodeId
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Routing, Unmet, value_of
from core.model.terms import GOALS, Goal, Side, main_goal
from core.verifier.certificates import require_certificate
from core.verifier.cuts import cut_share
from core.verifier.design import (
    by_product,
    costs_of,
    open_arcs,
    open_nodes,
    require_design_rules,
    unmet,
)
from core.verifier.pairs import Pairs
from core.verifier.rounding import require_guarantees, slack_of
from core.verifier.routing_claims import examine_claims as examine_claims
from core.verifier.routing_claims import has_the_earlier_plan
from core.verifier.tolls import bound_by_tolls
from core.verifier.traffic import Traffic, arc_text, require_balances, require_equal


def require_right(network: Network, routing: Routing) -> None:
    """Raises `VerificationError` if a path, a figure, a certificate or a guarantee is wrong."""
    if not len(routing.loads) == len(routing.fractional) == len(network.arcs):
        raise VerificationError(
            f"the result lists {len(routing.loads)} arcs but the network has {len(network.arcs)}"
        )
    if routing.paths_per_pair < 1 or routing.side not in get_args(Side):
        raise VerificationError("the side or the number of paths for each pair makes no sense")
    loads = Traffic.of_paths(network, routing.paths, routing.paths_per_pair)
    require_balances(network, loads.received, routing.surplus, "the paths")
    for arc in sorted(loads.whole.keys() | compress(count(), routing.loads)):
        load = routing.loads[arc]
        if load.numerator * loads.unit != loads.whole.get(arc, 0) * load.denominator:
            require_equal(f"the load of {arc_text(network, arc)}", load, loads.on(arc))
    require_equal("the congestion", routing.congestion, loads.congestion())
    require_equal("the violation", routing.violation, loads.violation())
    _require_costs(routing, loads, unmet(network, routing.paths))
    if routing.upgrade is not None:
        require_equal("the upgrade", routing.upgrade, loads.upgrade())
    if routing.headroom is not None:
        if routing.headroom < 0:
            raise VerificationError("the headroom is negative")
        require_equal(
            "the peak load at the headroom", (1 + routing.headroom) * routing.congestion, 1
        )
    flow = _fractional_flow(network, routing)
    _require_fractional_congestion(network, routing, flow)
    if routing.deviation is not None:
        above, below = loads.most_above(flow), flow.most_above(loads)
        require_equal("the deviation", routing.deviation, max(above[0], below[0]))
    _require_moved(network, routing)
    _require_bound(routing)
    _require_fit(routing)
    _require_certificates(network, routing)
    if routing.slack is not None:
        require_equal("the slack", routing.slack, slack_of(network, routing, flow))
    if routing.method in ("dgg", "dgg-lower"):
        require_guarantees(network, routing, loads, flow)


def require_plan(network: Network, plan: Plan) -> None:
    """Raises `VerificationError` unless the plan's paths are valid and meet the balances."""
    loads = Traffic.of_paths(network, plan.paths, network.settings.paths_per_pair)
    require_balances(network, loads.received, network.surplus, "the paths")
    require_design_rules(network, plan.paths)


def _require_costs(routing: Routing, loads: Traffic, lacking: tuple[Unmet, ...]) -> None:
    """Checks the cost, and what it is made of. Another program's result may give only the cost."""
    costs = costs_of(loads, lacking)
    require_equal("the cost", routing.cost, costs.total)
    reported = routing.open_nodes, routing.open_arcs, routing.unmet
    if routing.costs is not None and routing.costs != costs:
        raise VerificationError("the costs by kind are not those reported")
    if (routing.costs or any(reported)) and reported != (
        open_nodes(loads),
        open_arcs(loads),
        lacking,
    ):
        raise VerificationError("what is open or unmet is not what is reported")


def pairs_of(network: Network, routing: Routing) -> Pairs:
    """Describes the routings that this one's bounds are about."""
    is_free = routing.objective == "cost" and routing.surplus
    most_unmet = None if is_free else by_product(unmet(network, routing.paths))
    return Pairs(network, routing.surplus, routing.paths_per_pair, routing.ignored, most_unmet)


def _require_moved(network: Network, routing: Routing) -> None:
    plan = network.plan
    if routing.moved is not None and routing.moved < 0:
        raise VerificationError("the amount moved is negative")
    if routing.moved is None or not plan or not has_the_earlier_plan(network, routing):
        return
    now = {(path.pair, path.arcs): path.amount for path in routing.paths}
    lost = (path.amount - now.get((path.pair, path.arcs), 0) for path in plan.paths)
    require_equal("the amount moved", routing.moved, sum(max(amount, 0) for amount in lost))


def _fractional_flow(network: Network, routing: Routing) -> Traffic:
    """Checks the routing's split flow, and returns its loads."""
    used = {arc: x for arc, x in enumerate(routing.fractional) if x}
    has_flow = network.has_flow
    for arc, amount in used.items():
        if amount.numerator < 0:
            raise VerificationError(f"the fractional flow on {arc_text(network, arc)} is negative")
        if has_flow and amount > (network.arcs[arc].flow or 0):
            raise VerificationError(
                f"the fractional flow on {arc_text(network, arc)} is not the network's given flow"
            )
    flow = Traffic(network, (), used)
    least: dict[NodeId, Amount] = defaultdict(int)
    most: dict[NodeId, Amount] = defaultdict(int)
    for (id, commodity), demand in network.balances.items():
        may_keep = routing.surplus and demand < 0 and not isinstance(commodity, int)
        least[id] += 0 if demand > 0 and network.may_go_short((id, commodity)) else demand
        most[id] += 0 if may_keep else demand
    for id in (*least, *flow.net_inflows):
        if not least[id] <= (net := flow.net_inflows.get(id, 0)) <= most[id]:
            verb, sign = ("ships", -1) if least[id] < 0 else ("receives", 1)
            raise VerificationError(
                f"in the fractional flow, {network.node(id).name} {verb} {full_text(sign * net)}, "
                f"not {full_text(sign * least[id])}"
            )
    return flow


def _require_fractional_congestion(network: Network, routing: Routing, flow: Traffic) -> None:
    """Checks the split flow's congestion against the flow from above and the cut from below."""
    claimed, reached = routing.fractional_congestion, flow.congestion()
    if not network.has_cuts:
        scope = pairs_of(network, routing).scope()
        most = bound_by_tolls(scope, routing.tolls, "congestion") if routing.tolls else claimed
        if not 0 <= claimed <= min(max(most, 0), routing.congestion):
            raise VerificationError("the fractional congestion is more than its tolls prove")
    elif not network.has_flow or not 0 <= claimed <= min(reached, routing.congestion):
        require_equal("the fractional congestion", claimed, min(reached, routing.congestion))
    if routing.bottleneck:
        require_equal("the fractional congestion", claimed, cut_share(network, routing.bottleneck))


def _require_bound(routing: Routing) -> None:
    if routing.objective not in GOALS:
        raise VerificationError(f"the objective {routing.objective} has no value")
    value, bound = value_of(routing, main_goal(routing.objective)), routing.lower_bound
    if bound is None:
        if routing.gap is not None:
            raise VerificationError("the routing has a gap, but no lower bound")
        return
    if bound > value:
        raise VerificationError("the lower bound is above the routing's own value")
    if routing.optimal and bound != value:
        raise VerificationError("the routing is called optimal but does not meet its bound")
    if routing.objective == "congestion" and routing.proof == "split-flow":
        require_equal("the lower bound", bound, routing.fractional_congestion)
    if routing.gap is not None:
        size = magnitude(value) or magnitude(bound) or 1
        require_equal("the gap", routing.gap, Fraction(value - bound) / size)


def _require_certificates(network: Network, routing: Routing) -> None:
    """Replays the certificates, and checks the claims against them. A result may have none."""
    goals = GOALS[routing.objective]
    pairs = pairs_of(network, routing)
    proved: dict[Goal, Amount] = {}
    for certificate in routing.certificates:
        if certificate.goal not in goals:
            raise VerificationError(f"a certificate is about the {certificate.goal}, not the goal")
        if certificate.bound > value_of(routing, certificate.goal) or certificate.goal in proved:
            raise VerificationError(
                f"the bound on the {certificate.goal} is too high, or is repeated"
            )
        if certificate.goal != "moved" or has_the_earlier_plan(network, routing):
            require_certificate(
                pairs, certificate, routing.violation if "violation" in goals else None
            )
        proved[certificate.goal] = certificate.bound
    if not routing.certificates:
        return
    main = main_goal(routing.objective)
    if routing.lower_bound is not None and routing.lower_bound != proved.get(main):
        raise VerificationError("the lower bound is not the one that its certificate proves")
    if routing.proof not in (None, *(c.proof for c in routing.certificates if c.goal == main)):
        raise VerificationError("the proof is not that of the lower bound's certificate")
    if routing.optimal and any(proved.get(goal) != value_of(routing, goal) for goal in goals):
        raise VerificationError("the routing is called optimal, but not every goal is proved")
    overloads = (
        proved.get("congestion", 0) > 1 or proved.get("violation", 0) or proved.get("upgrade")
    )
    if routing.fit == "proved-not-to-fit" and not overloads:
        raise VerificationError("no certificate proves that nothing fits")


def _require_fit(routing: Routing) -> None:
    if not routing.violation:
        possible = {"fits"}
    elif routing.fractional_congestion > 1:
        possible = {"split-flow-overloads"}
    else:
        possible = {"proved-not-to-fit", "none-found"}
    if routing.fit is not None and routing.fit not in possible:
        raise VerificationError(f'"{routing.fit}" does not describe this routing')
