"""Examines a routing's claims about all other routings: its bounds, its fit and its optimality."""

from dataclasses import replace

from core.model.amounts import Amount, magnitude, percent_text, ratio, short_text
from core.model.errors import VerificationError
from core.model.network import Network
from core.model.results import Certificate, Routing, value_of
from core.model.terms import GOALS, Goal, main_goal
from core.verifier import split_flow
from core.verifier.counterexamples import can_be_relieved, saving_by_rerouting, within_capacity
from core.verifier.design import with_design
from core.verifier.findings import BY_A_SOLVER, NO_CERTIFICATE, Findings
from core.verifier.traffic import require_equal

_NO_EARLIER_PLAN = "since the network does not hold the earlier plan"


def has_the_earlier_plan(network: Network, routing: Routing) -> bool:
    """Tells whether the network has a plan other than the routing, to measure `moved` against."""
    return network.plan is not None and network.plan.paths != routing.paths


def examine_claims(network: Network, routing: Routing) -> Findings[Routing]:
    """Examines the claims without a certificate. The routing must have passed `require_right`."""
    findings = Findings(routing)
    has_no_proof = routing.fractional_congestion and not (routing.bottleneck or routing.tolls)
    if has_no_proof and not network.has_cuts:
        findings.leave_unchecked("the least congestion of a split flow", NO_CERTIFICATE)
        routing = replace(routing, fractional_congestion=0)
    elif network.has_cuts and not routing.bottleneck and routing.fractional_congestion:
        least = split_flow.least_congestion(network)
        require_equal("the least congestion of a split flow", routing.fractional_congestion, least)
    confirmed = {goal: _plain_bound(network, routing, goal) for goal in GOALS[routing.objective]}
    for claim in _claimed_bounds(routing):
        bound = f"bound of {_text(claim.goal, claim.bound)} on the {claim.goal}"
        if reason := _why_unchecked(network, routing, claim, confirmed[claim.goal]):
            _refuse_if_beaten(network, routing, claim)
            findings.leave_unchecked(f"its lower {bound}", reason)
        else:
            plain = confirmed[claim.goal]
            confirmed[claim.goal] = plain if plain and plain.bound >= claim.bound else claim
            findings.confirmed.append(f"The {bound} was replayed exactly.")
    certificates = tuple(filter(None, confirmed.values()))
    findings.result = checked = _with_only(routing, certificates)
    if routing.fit == "proved-not-to-fit" != checked.fit:
        if can_be_relieved(network, routing.paths, within_capacity):
            raise VerificationError("it says that nothing fits, but rerouting its paths fits")
        reason = BY_A_SOLVER if routing.certificates else NO_CERTIFICATE
        findings.leave_unchecked("its claim that nothing fits", reason)
    findings.result = checked = with_design(network, checked)
    if routing.moved and not has_the_earlier_plan(network, routing):
        findings.leave_unchecked("the amount moved", _NO_EARLIER_PLAN)
        findings.result = replace(checked, moved=None)
    if routing.alternatives:
        findings.leave_unchecked("the figures of its alternatives", "which come with no paths")
    return findings


def _plain_bound(network: Network, routing: Routing, goal: Goal) -> Certificate | None:
    """Returns the bound that needs no certificate: the split flow's congestion, or else 0."""
    if goal == "cost" and network.has_negative_costs:
        return None
    bound = routing.fractional_congestion if goal == "congestion" else 0
    return Certificate(goal=goal, bound=bound, proof="split-flow")


def _claimed_bounds(routing: Routing) -> list[Certificate]:
    """Returns the routing's certificates, or else the bounds that its other fields imply."""
    if routing.certificates:
        return list(routing.certificates)
    bounds: dict[Goal, Amount] = {}
    if routing.lower_bound is not None:
        bounds[main_goal(routing.objective)] = routing.lower_bound
    if routing.optimal:
        bounds = {goal: value_of(routing, goal) for goal in GOALS[routing.objective]}
    return [Certificate(goal=goal, bound=bound, proof="solver") for goal, bound in bounds.items()]


def _why_unchecked(
    network: Network, routing: Routing, claim: Certificate, plain: Certificate | None
) -> str:
    """Says why a claimed bound cannot be confirmed, or returns "" if it is confirmed."""
    if plain and claim.bound <= plain.bound:
        return ""
    if claim.proof == "solver":
        return BY_A_SOLVER if routing.certificates else NO_CERTIFICATE
    is_about_a_lost_plan = claim.goal == "moved" and not has_the_earlier_plan(network, routing)
    return _NO_EARLIER_PLAN if is_about_a_lost_plan else ""


def _refuse_if_beaten(network: Network, routing: Routing, claim: Certificate) -> None:
    """Raises `VerificationError` if greedy rerouting gets below the claimed bound."""
    bound, paths = claim.bound, routing.paths
    if claim.goal == "congestion":
        is_beaten = can_be_relieved(network, paths, lambda load, most: load < bound * most)
    elif claim.goal == "violation":
        is_beaten = can_be_relieved(network, paths, lambda load, most: load < most + bound)
    elif claim.goal == "upgrade":
        is_beaten = can_be_relieved(network, paths, within_capacity)
    elif claim.goal == "cost" and routing.objective != "changes":
        # The routing must stay as good on the goal before the cost.
        excess = routing.violation if routing.objective == "cost" else 0
        saving = saving_by_rerouting(network, paths, lambda load, most: load <= most + excess)
        is_beaten = routing.cost - saving < bound
    else:
        return
    if is_beaten:
        raise VerificationError(
            f"it says that the {claim.goal} is at least {_text(claim.goal, bound)}, but rerouting "
            "its paths gives less"
        )


def _with_only(routing: Routing, certificates: tuple[Certificate, ...]) -> Routing:
    """Returns the routing with only the claims that these certificates support."""
    by_goal = {certificate.goal: certificate for certificate in certificates}
    goals, goal = GOALS[routing.objective], main_goal(routing.objective)
    main, value = by_goal.get(goal), value_of(routing, goal)
    first = by_goal[goals[0]]
    fitting = 1 if first.goal == "congestion" else 0
    cannot_fit = first.goal != "deviation" and first.bound > fitting
    fit = routing.fit
    if routing.violation and routing.fractional_congestion > 1:
        fit = "split-flow-overloads"
    elif routing.violation:
        fit = "proved-not-to-fit" if cannot_fit else "none-found"
    return replace(
        routing,
        certificates=certificates,
        optimal=all(g in by_goal and by_goal[g].bound == value_of(routing, g) for g in goals),
        lower_bound=main.bound if main else None,
        gap=ratio(value - main.bound, magnitude(value or main.bound) or 1) if main else None,
        proof=main.proof if main else None,
        fit=fit,
        alternatives=(),
    )


def _text(goal: Goal, bound: Amount) -> str:
    return percent_text(bound) if goal == "congestion" else short_text(bound)
