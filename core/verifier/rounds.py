"""Checks a schedule: each round, the balances over all rounds, and the bounds."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from core.model.errors import VerificationError
from core.model.items import Terminal
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Path, Schedule, parts_of
from core.model.wording import counted
from core.verifier import split_flow
from core.verifier.counterexamples import rounds_after_merging
from core.verifier.cuts import cut_share
from core.verifier.design import by_product, unmet
from core.verifier.findings import NO_CERTIFICATE, Findings
from core.verifier.tolls import Scope, bound_by_tolls
from core.verifier.traffic import require_balances, require_equal
from core.verifier.within_capacity import received_at_once


def require_right(network: Network, schedule: Schedule) -> None:
    """Raises `VerificationError` if a round, a balance or a bound of the schedule is wrong."""
    _require_rounds(network, [one.paths for one in schedule.rounds], schedule.surplus)
    count = len(schedule.rounds)
    if (
        not schedule.lower_bound
        <= count
        <= (count if schedule.guarantee is None else schedule.guarantee)
    ):
        raise VerificationError("the number of rounds is outside its lower bound and guarantee")
    if schedule.bottleneck:
        proved = math.ceil(cut_share(network, schedule.bottleneck))
        require_equal("the lower bound", schedule.lower_bound, proved)
    lacking = unmet(network, [path for one in schedule.rounds for path in one.paths])
    if schedule.unmet != lacking:
        raise VerificationError("what is unmet is not what is reported")
    if schedule.tolls:
        scope = Scope(network, unmet=by_product(lacking))
        proved = math.ceil(bound_by_tolls(scope, schedule.tolls, "congestion"))
        if schedule.lower_bound > max(proved, 1):
            raise VerificationError("the lower bound is more than its tolls prove")
    if schedule.optimal and count != schedule.lower_bound:
        raise VerificationError("the schedule is called optimal but does not meet its bound")


def examine_claims(network: Network, schedule: Schedule) -> Findings[Schedule]:
    """Examines the lower bound. One without a cut is compared with a newly computed split flow."""
    findings, claimed, count = Findings(schedule), schedule.lower_bound, len(schedule.rounds)
    confirmed = claimed
    if not (schedule.bottleneck or schedule.tolls) and claimed > 1:
        least = split_flow.least_congestion(network) if network.has_cuts else 1
        confirmed = min(claimed, max(math.ceil(least), 1))
    if confirmed == claimed:
        findings.confirmed.append(f"The bound of {counted(claimed, 'round')} was replayed exactly.")
        return findings
    if (merged := rounds_after_merging(network, parts_of(schedule))) < claimed:
        raise VerificationError(
            f"it says that {claimed} rounds are needed, but its own merge into {merged}"
        )
    findings.leave_unchecked(f"its lower bound of {counted(claimed, 'round')}", NO_CERTIFICATE)
    findings.result = replace(schedule, lower_bound=confirmed, optimal=confirmed == count)
    return findings


def require_plan(network: Network, plan: Plan) -> None:
    """Raises `VerificationError` unless each round fits and together they serve all demand."""
    _require_rounds(network, plan.rounds, network.surplus)


def _require_rounds(network: Network, rounds: Sequence[Sequence[Path]], surplus: bool) -> None:
    total: Counter[Terminal] = Counter()
    for number, paths in enumerate(rounds, 1):
        if not paths:
            raise VerificationError(f"round {number} is empty")
        try:
            received = received_at_once(network, paths, may_go_short=True)
        except VerificationError as error:
            raise VerificationError(f"in round {number}, {error}") from None
        for sink in (sink for sink, amount in received.items() if amount > 0 and sink in total):
            raise VerificationError(f"{network.terminal_name(*sink)} is served in two rounds")
        total.update(received)
    require_balances(network, total, surplus, "all rounds together")
