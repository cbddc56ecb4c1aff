"""Checks each case of a study of outages: its routing and figures, or the cut that is short."""

from dataclasses import replace

from core.model.closures import closed
from core.model.errors import VerificationError
from core.model.network import Network
from core.model.outages import Case, Outages
from core.verifier.cuts import need_cut
from core.verifier.rules import need_rules
from core.verifier.traffic import Traffic, need_balances, need_equal


def verify(network: Network, outages: Outages) -> None:
    checker = CaseChecker(network, outages)
    for number, case in enumerate(outages.cases):
        try:
            checker.verify(case)
        except VerificationError as error:
            raise VerificationError(f"in case {number}, {error}") from None


class CaseChecker:
    """Checks the plan once, so that a case which leaves it alone costs next to nothing."""

    def __init__(self, network: Network, outages: Outages) -> None:
        self._network = replace(network, surplus=outages.surplus or network.surplus)
        self._plan, self._per_pair = outages.paths, outages.paths_per_pair
        self._loads = Traffic.of_paths(network, self._plan, self._per_pair)
        need_balances(network, self._loads.received, self._network.surplus, "the plan")
        need_rules(network, self._plan)
        self._congestion = self._loads.congestion()
        if outages.congestion is not None:
            need_equal("the plan's congestion", outages.congestion, self._congestion)

    def verify(self, case: Case) -> None:
        self._need_known_items(case)
        if case.fit == "cut-off":
            self._need_cut_off(case)
            return
        if case.congestion is None or case.moved is None:
            raise VerificationError("the congestion or the amount moved is missing")
        is_plan = not case.removed and not case.added
        if is_plan and self._loads.whole.keys().isdisjoint(case.arcs):
            need_equal("the congestion", case.congestion, self._congestion)
            need_equal("the amount moved", case.moved, 0)
        else:
            self._need_routing(case)
        if (case.fit == "fits") != (case.congestion <= 1):
            raise VerificationError(f'"{case.fit}" does not describe its routing')
        if cut := case.bottleneck:
            need_cut(closed(self._network, case), cut)
            if cut.demand <= cut.capacity:
                raise VerificationError("the bottleneck is wide enough")

    def _need_known_items(self, case: Case) -> None:
        network = self._network
        is_known = (
            all(0 <= arc < len(network.arcs) for arc in case.arcs)
            and all(id in network.positions for id in (*case.nodes, *case.sinks))
            and all(0 <= number < len(self._plan) for number in case.removed)
        )
        if not is_known:
            raise VerificationError("an arc, a node or a path is named that does not exist")

    def _need_routing(self, case: Case) -> None:
        left, paths = closed(self._network, case), case.routing(self._plan)
        loads = Traffic.of_paths(left, paths, self._per_pair)
        need_balances(left, loads.received, left.surplus, "the paths")
        need_rules(left, paths)
        for arc in (left.arcs[position] for position in (loads.whole if case.nodes else ())):
            if arc.source in case.nodes or arc.target in case.nodes:
                raise VerificationError("a closed node is used")
        need_equal("the congestion", case.congestion or 0, loads.congestion())
        now = {(path.source, path.sink, path.arcs): path.amount for path in case.added}
        removed = (self._plan[number] for number in set(case.removed))
        lost = (p.amount - now.get((p.source, p.sink, p.arcs), 0) for p in removed)
        need_equal("the amount moved", case.moved or 0, sum(max(amount, 0) for amount in lost))

    def _need_cut_off(self, case: Case) -> None:
        """Where it is the rules that cannot hold, there is no cut to replay."""
        if not (cut := case.bottleneck):
            return
        left = closed(self._network, case)
        need_cut(left, cut)
        if cut.capacity or cut.demand <= 0:
            raise VerificationError("the bottleneck cuts nothing off")
        need_equal("the unserved demand", case.unserved, cut.demand)
        inside = (*cut.nodes, *cut.limited_nodes)
        if set(case.sinks) != {id for id in inside if left.node(id).demand > 0}:
            raise VerificationError("the sinks are not those that are cut off")
