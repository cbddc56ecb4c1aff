"""Checks a partial routing: its paths, the demand that they serve, and the bounds."""

from collections.abc import Iterator
from dataclasses import replace

from core.model.amounts import Amount, short_text
from core.model.errors import VerificationError
from core.model.items import NodeId
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Bottleneck, PartialRouting
from core.verifier import split_flow
from core.verifier.counterexamples import demand_that_also_fits
from core.verifier.cuts import require_cut
from core.verifier.findings import BY_A_SOLVER, NO_CERTIFICATE, Findings
from core.verifier.pairs import common_measure
from core.verifier.tolls import most_served
from core.verifier.traffic import require_equal
from core.verifier.within_capacity import received_at_once

_FEW_SINKS = 16
_MOST_SUM_BITS = 4 * 10**9


def require_right(network: Network, result: PartialRouting) -> None:
    """Raises `VerificationError` if a path, the routed demand or a bound is wrong."""
    received = received_at_once(network, result.paths)
    require_equal("the routed demand", result.routed, sum(a for a in received.values() if a > 0))
    total = network.total_demand
    if not (result.guarantee or 0) * total <= result.routed <= result.upper_bound:
        raise VerificationError("the routed demand is outside its guarantee and upper bound")
    if cut := result.bottleneck:
        require_cut(network, cut)
        require_equal("the upper bound", result.upper_bound, total - cut.demand + cut.capacity)
    if result.tolls and result.upper_bound < most_served(network, result.tolls):
        raise VerificationError("the upper bound is less than its tolls prove")
    is_open = result.optimal and result.proof != "solver" and result.routed < result.upper_bound
    if is_open and result.routed < most_in_whole_sinks(network, result.upper_bound, cut):
        raise VerificationError("the result is called optimal, but its bound leaves room for more")


def examine_claims(network: Network, result: PartialRouting) -> Findings[PartialRouting]:
    """Examines the upper bound. One without a cut is compared with a new maximum flow."""
    findings, claimed, cut = Findings(result), result.upper_bound, result.bottleneck
    if cut or result.tolls or claimed >= network.total_demand:
        upper = claimed
    elif network.has_commodities:
        upper = network.total_demand
    else:
        upper = max(claimed, split_flow.maximum_flow(network))
    is_best = result.optimal and result.routed >= most_in_whole_sinks(network, upper, cut)
    findings.result = replace(result, upper_bound=upper, optimal=is_best)
    if upper == claimed:
        findings.confirmed.append(f"The bound of {short_text(upper)} was replayed exactly.")
    if upper == claimed and is_best == result.optimal:
        return findings
    most = result.routed if result.optimal else claimed
    if (reached := result.routed + demand_that_also_fits(network, result.paths)) > most:
        raise VerificationError(
            f"it says that at most {short_text(most)} can be served, but {short_text(reached)} fits"
        )
    reason = BY_A_SOLVER if result.proof == "solver" else NO_CERTIFICATE
    findings.leave_unchecked(f"its upper bound of {short_text(most)}", reason)
    return findings


def require_plan(network: Network, plan: Plan) -> None:
    """Raises `VerificationError` unless the plan's paths fit at once and serve whole sinks."""
    received_at_once(network, plan.paths)


def most_in_whole_sinks(network: Network, split: Amount, cut: Bottleneck | None) -> Amount:
    """Returns an upper bound on the demand of whole sinks, from the cut or else from `split`."""
    demands = [demand for demand in network.balances.values() if demand > 0]
    if not cut:
        return _largest_sum(demands, split)
    lost = sum(sum(own) - _largest_sum(own, room) for own, room in _parts_behind(network, cut))
    return sum(demands) - lost


def _parts_behind(network: Network, cut: Bottleneck) -> Iterator[tuple[list[Amount], Amount]]:
    """Yields the demands of each component behind the cut, and the most that can reach them."""
    inside, gates = set(cut.nodes), set(cut.limited_nodes)
    neighbours: dict[NodeId, list[NodeId]] = {id: [] for id in (*cut.nodes, *cut.limited_nodes)}
    room: dict[NodeId, Amount] = {id: max(-network.node(id).demand, 0) for id in inside}
    room |= {id: network.node(id).capacity or 0 for id in gates}
    for arc in network.arcs:
        if arc.target in inside and arc.source not in neighbours:
            room[arc.target] += arc.capacity or 0
        elif arc.target in inside and arc.capacity != 0:
            neighbours[arc.source].append(arc.target)
            neighbours[arc.target].append(arc.source)
    while neighbours:
        part, pending = [], [next(iter(neighbours))]
        while pending:
            if (id := pending.pop()) in neighbours:
                part.append(id)
                pending += neighbours.pop(id)
        demands = (network.node(id).demand for id in part)
        yield [demand for demand in demands if demand > 0], sum(room[id] for id in part)


def _largest_sum(demands: list[Amount], most: Amount) -> Amount:
    """Returns the largest subset sum up to `most`, or an upper bound on it if that is too slow."""
    demands = [demand for demand in demands if demand <= most]
    if sum(demands) <= most:
        return sum(demands)
    step = common_measure(demands)
    top = most // step
    if len(demands) <= _FEW_SINKS:
        totals: set[Amount] = {0}
        for demand in demands:
            totals |= {total + demand for total in totals if total + demand <= most}
        return max(totals)
    if top * len(demands) > _MOST_SUM_BITS:
        return top * step
    sums, kept = 1, (2 << top) - 1
    for demand in demands:
        sums = (sums | sums << demand // step) & kept
        if sums >> top:
            break
    return (sums.bit_length() - 1) * step
