"""Checks the results that promise to overload nothing: schedules and partial routings."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from core.model.amounts import Amount, exact_text, magnitude
from core.model.errors import VerificationError
from core.model.items import NodeId
from core.model.network import Network
from core.model.results import PartialRouting, Path, Schedule
from core.verifier.cuts import cut_share, need_cut
from core.verifier.traffic import Traffic, arc_text, need_balances, need_equal


def _received(network: Network, paths: Sequence[Path]) -> dict[NodeId, Amount]:
    """What each node gains from paths that must fit at once and serve whole sinks."""
    traffic = Traffic.of_paths(network, paths)
    for arc in traffic.whole if traffic.violation() else ():
        capacity = network.arcs[arc].capacity
        if capacity and traffic.on(arc) > capacity:
            raise VerificationError(
                f"{arc_text(network, arc)} carries {exact_text(traffic.on(arc))} "
                f"of {exact_text(capacity)}"
            )
    received: dict[NodeId, Amount] = dict(traffic.received)
    for id, amount in received.items():
        node = network.node(id)
        if amount != node.demand and not node.demand < amount < 0:
            verb = "ships" if amount < 0 else "receives"
            raise VerificationError(
                f"{node.name} {verb} {exact_text(magnitude(amount))}, "
                f"not {exact_text(magnitude(node.demand))}"
            )
    return received


def verify_schedule(network: Network, schedule: Schedule) -> None:
    total: Counter[NodeId] = Counter()
    for number, one in enumerate(schedule.rounds, 1):
        if not one.paths:
            raise VerificationError(f"round {number} is empty")
        try:
            total.update(_received(network, one.paths))
        except VerificationError as error:
            raise VerificationError(f"in round {number}, {error}") from None
    need_balances(network, total, schedule.surplus, "all rounds together")
    count = len(schedule.rounds)
    if not schedule.lower_bound <= count <= (schedule.guarantee or count):
        raise VerificationError("the number of rounds is outside its lower bound and guarantee")
    if schedule.bottleneck:
        proved = math.ceil(cut_share(network, schedule.bottleneck))
        need_equal("the lower bound", schedule.lower_bound, proved)
    if schedule.optimal and count != schedule.lower_bound:
        raise VerificationError("the schedule is called optimal but does not meet its bound")


def verify_partial_routing(network: Network, result: PartialRouting) -> None:
    received = _received(network, result.paths)
    need_equal("the routed demand", result.routed, sum(a for a in received.values() if a > 0))
    total = network.total_demand
    if not (result.guarantee or 0) * total <= result.routed <= result.upper_bound:
        raise VerificationError("the routed demand is outside its guarantee and upper bound")
    if cut := result.bottleneck:
        need_cut(network, cut)
        need_equal("the upper bound", result.upper_bound, total - cut.demand + cut.capacity)
    if result.optimal and _some_sum_between(network, result.routed, result.upper_bound):
        raise VerificationError("the result is called optimal, but its bound leaves room for more")


def _some_sum_between(network: Network, above: Amount, most: Amount) -> bool:
    """Whether some sinks together need more than `above` but no more than `most`."""
    demands = [node.demand for node in network.nodes if 0 < node.demand <= most]
    if above == most or not demands:
        return False
    tops, bottoms = zip(*((demand.numerator, demand.denominator) for demand in demands))
    unit = Fraction(math.lcm(*bottoms), math.gcd(*tops))
    top = math.floor(most * unit)
    if top * len(demands) > 10**9:
        return True  # too many sums to list, so the claim is not borne out
    sums, kept = 1, (1 << top + 1) - 1
    for demand in demands:
        sums = (sums | sums << int(demand * unit)) & kept
    return sums >> int(above * unit) > 1
