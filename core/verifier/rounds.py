"""Checks a schedule: each round, the balances over all rounds, and the bounds."""

import math
from collections import Counter
from collections.abc import Sequence

from core.model.errors import VerificationError
from core.model.items import NodeId
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Path, Schedule
from core.verifier.cuts import cut_share
from core.verifier.traffic import need_balances, need_equal
from core.verifier.within_capacity import received_at_once


def verify(network: Network, schedule: Schedule) -> None:
    _need_rounds(network, [one.paths for one in schedule.rounds], schedule.surplus)
    count = len(schedule.rounds)
    if not schedule.lower_bound <= count <= (schedule.guarantee or count):
        raise VerificationError("the number of rounds is outside its lower bound and guarantee")
    if schedule.bottleneck:
        proved = math.ceil(cut_share(network, schedule.bottleneck))
        need_equal("the lower bound", schedule.lower_bound, proved)
    if schedule.optimal and count != schedule.lower_bound:
        raise VerificationError("the schedule is called optimal but does not meet its bound")


def verify_plan(network: Network, plan: Plan) -> None:
    _need_rounds(network, plan.rounds, network.surplus)


def _need_rounds(network: Network, rounds: Sequence[Sequence[Path]], surplus: bool) -> None:
    total: Counter[NodeId] = Counter()
    for number, paths in enumerate(rounds, 1):
        if not paths:
            raise VerificationError(f"round {number} is empty")
        try:
            total.update(received_at_once(network, paths))
        except VerificationError as error:
            raise VerificationError(f"in round {number}, {error}") from None
    need_balances(network, total, surplus, "all rounds together")
