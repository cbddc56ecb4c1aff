"""Checks a schedule: each round, the balances over all rounds, and the bounds."""

import math
from collections import Counter

from core.model.errors import VerificationError
from core.model.items import NodeId
from core.model.network import Network
from core.model.results import Schedule
from core.verifier.cuts import cut_share
from core.verifier.traffic import need_balances, need_equal
from core.verifier.within_capacity import received_at_once


def verify(network: Network, schedule: Schedule) -> None:
    total: Counter[NodeId] = Counter()
    for number, one in enumerate(schedule.rounds, 1):
        if not one.paths:
            raise VerificationError(f"round {number} is empty")
        try:
            total.update(received_at_once(network, one.paths))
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
