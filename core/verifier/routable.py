"""Checks a partial routing: its paths, the demand that they serve, and the bounds."""

import math
from fractions import Fraction

from core.model.amounts import Amount
from core.model.errors import VerificationError
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import PartialRouting
from core.verifier.cuts import need_cut
from core.verifier.traffic import need_equal
from core.verifier.within_capacity import received_at_once


def verify(network: Network, result: PartialRouting) -> None:
    received = received_at_once(network, result.paths)
    need_equal("the routed demand", result.routed, sum(a for a in received.values() if a > 0))
    total = network.total_demand
    if not (result.guarantee or 0) * total <= result.routed <= result.upper_bound:
        raise VerificationError("the routed demand is outside its guarantee and upper bound")
    if cut := result.bottleneck:
        need_cut(network, cut)
        need_equal("the upper bound", result.upper_bound, total - cut.demand + cut.capacity)
    if result.optimal and _some_sum_between(network, result.routed, result.upper_bound):
        raise VerificationError("the result is called optimal, but its bound leaves room for more")


def verify_plan(network: Network, plan: Plan) -> None:
    received_at_once(network, plan.paths)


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
