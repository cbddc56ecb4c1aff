"""Checks each case of a study of outages: its routing and figures, or the cut that is short."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import NamedTuple, get_args

from core.model.amounts import Amount
from core.model.closures import closed, lapsed
from core.model.errors import VerificationError
from core.model.items import NodeId, Terminal
from core.model.network import Network
from core.model.outages import Case, Outages, stays_short
from core.model.results import Path, Tolls
from core.model.terms import DESIGN_RULES, Fit
from core.verifier.cuts import require_binding_cut
from core.verifier.design import by_product, require_design_rules, unmet
from core.verifier.outage_claims import examine_claims as examine_claims
from core.verifier.rules import require_rules
from core.verifier.split_flow import cut_off_orders, lacking_demand
from core.verifier.tolls import Scope, bound_by_tolls
from core.verifier.traffic import (
    Traffic,
    arc_text,
    require_balances,
    require_equal,
    require_few_paths,
)


class _Place(NamedTuple):
    """An arc by its position, or a node by its id if `arc` is None."""

    arc: int | None
    node: NodeId


def require_right(network: Network, outages: Outages) -> None:
    """Checks the plan and every case, and raises `VerificationError` at the first fault."""
    checker = CaseChecker(network, outages)
    for number, case in enumerate(outages.cases):
        try:
            checker.verify(case)
        except VerificationError as error:
            raise VerificationError(f"in case {number}, {error}") from None


class CaseChecker:
    """Checks the plan once, and then only what each case changes in it."""

    def __init__(self, network: Network, outages: Outages) -> None:
        self._network = network
        self._plan, self._per_pair = outages.paths, outages.paths_per_pair
        self._loads = loads = Traffic.of_paths(network, self._plan, self._per_pair)
        require_balances(network, loads.received, self._network.surplus, "the plan")
        require_rules(network, self._plan)
        require_design_rules(network, self._plan)
        if outages.congestion is not None:
            require_equal("the plan's congestion", outages.congestion, loads.congestion())
        self._cut = outages.bottleneck
        if self._cut:
            require_binding_cut(network, self._cut)
            if self._cut.demand <= self._cut.capacity:
                raise VerificationError("the bottleneck is wide enough")
        self._tolls = outages.tolls
        if self._tolls:
            _require_overload(network, self._tolls, self._plan)
        self._planned = self._limited_loads(loads)
        self._fullest_first = sorted(
            self._planned, key=lambda place: self._share(place, self._planned[place]), reverse=True
        )
        self._numbers_by_sink: dict[Terminal, list[int]] = defaultdict(list)
        for number, path in enumerate(self._plan):
            self._numbers_by_sink[path.sink, path.commodity].append(number)

    def verify(self, case: Case) -> None:
        self._require_known_items(case)
        if case.fit == "cut-off":
            self._require_cut_off(case)
            return
        if case.fit not in get_args(Fit) or case.sinks or case.orders or case.unserved:
            raise VerificationError(f'"{case.fit}" does not describe its routing')
        if case.congestion is None or case.moved is None:
            raise VerificationError("the congestion or the amount moved is missing")
        removed = [self._plan[number] for number in set(case.removed)]
        less = Traffic(self._network, removed)
        more = Traffic.of_paths(self._network, case.added, self._per_pair)
        self._require_closed_unused(case, less, more)
        self._require_balances(case, less, more)
        self._require_rules(case)
        self._require_design(case)
        require_equal("the congestion", case.congestion, self._congestion(less, more))
        now = {(path.pair, path.arcs): path.amount for path in case.added}
        lost = sum(max(path.amount - now.get((path.pair, path.arcs), 0), 0) for path in removed)
        require_equal("the amount moved", case.moved, lost)
        self._require_verdict(case, case.congestion)

    def _require_known_items(self, case: Case) -> None:
        network = self._network
        is_known = (
            all(0 <= arc < len(network.arcs) for arc in case.arcs)
            and all(id in network.positions for id in (*case.nodes, *case.sinks))
            and all(0 <= number < len(self._plan) for number in case.removed)
        )
        if not is_known:
            raise VerificationError("an arc, a node or a path is named that does not exist")

    def _require_closed_unused(self, case: Case, less: Traffic, more: Traffic) -> None:
        network = self._network
        touching = (arc for id in case.nodes for arc in self._arcs_at[id])
        for arc in (*case.arcs, *touching):
            if self._loads.on(arc) - less.on(arc) + more.on(arc):
                raise VerificationError(f"{arc_text(network, arc)} is closed but is used")

    @cached_property
    def _arcs_at(self) -> dict[NodeId, list[int]]:
        arcs_at = defaultdict(list)
        for position, arc in enumerate(self._network.arcs):
            arcs_at[arc.source].append(position)
            arcs_at[arc.target].append(position)
        return arcs_at

    def _require_balances(self, case: Case, less: Traffic, more: Traffic) -> None:
        """Checks the balances of the nodes that the case changes. A closed sink needs nothing."""
        network = self._network
        sinks = set(lapsed(network, case))
        touched = (less.received.keys() | more.received.keys()) - sinks
        received = {
            id: self._loads.received.get(id, 0)
            - less.received.get(id, 0)
            + more.received.get(id, 0)
            for id in touched
        }
        surplus = network.surplus or bool(sinks)
        require_balances(network, received, surplus, "the paths", touched)

    def _require_rules(self, case: Case) -> None:
        """Checks the rules only for sinks whose paths change, since each rule concerns one sink."""
        removed = set(case.removed)
        changed = (*case.added, *(self._plan[number] for number in removed))
        sinks = {(path.sink, path.commodity) for path in changed}
        numbers = (number for sink in sinks for number in self._numbers_by_sink.get(sink, ()))
        paths = [*(self._plan[number] for number in numbers if number not in removed), *case.added]
        require_few_paths(paths, self._per_pair)
        require_rules(self._network, paths)

    def _require_design(self, case: Case) -> None:
        """Checks what takes the whole routing to tell, in the few networks that need it."""
        network = self._network
        if case.unmet or network.has_shortfall or set(network.rules).intersection(DESIGN_RULES):
            left, paths = closed(network, case), case.routing(self._plan)
            require_design_rules(left, paths)
            if case.unmet != unmet(left, paths):
                raise VerificationError("what is unmet is not what is reported")

    def _limited_loads(self, traffic: Traffic) -> dict[_Place, Fraction]:
        arcs = self._network.arcs
        loads = {_Place(arc, ""): traffic.on(arc) for arc in traffic.whole if arcs[arc].capacity}
        for node in self._network.limited_nodes:
            if load := traffic.through(node.id):
                loads[_Place(None, node.id)] = load
        return loads

    def _share(self, place: _Place, load: Amount) -> Fraction:
        network = self._network
        item = network.node(place.node) if place.arc is None else network.arcs[place.arc]
        return Fraction(load) / (item.capacity or 1)

    def _congestion(self, less: Traffic, more: Traffic) -> Fraction:
        """Returns the plan's congestion after removing the loads `less` and adding `more`."""
        relieved, added = self._limited_loads(less), self._limited_loads(more)
        changed = relieved.keys() | added.keys()
        unchanged = (place for place in self._fullest_first if place not in changed)
        shares = (
            self._share(
                place, self._planned.get(place, 0) - relieved.get(place, 0) + added.get(place, 0)
            )
            for place in (*changed, *islice(unchanged, 1))
        )
        return max(shares, default=Fraction(0))

    def _require_verdict(self, case: Case, congestion: Amount) -> None:
        if (case.fit == "fits") != (congestion <= 1):
            raise VerificationError(f'"{case.fit}" does not describe its routing')
        is_short = case.fit == "split-flow-overloads"
        needs_less = self._network.has_shortfall or lapsed(self._network, case)
        is_by_the_common_cut = self._cut and is_short
        if tolls := case.tolls or (is_short and needs_less and self._tolls):
            _require_overload(closed(self._network, case), tolls, case.routing(self._plan))
        if cut := case.bottleneck:
            require_binding_cut(closed(self._network, case), cut)
            if cut.demand <= cut.capacity:
                raise VerificationError("the bottleneck is wide enough")
        elif is_by_the_common_cut and not stays_short(self._network, self._cut, case):
            raise VerificationError("no cut is shown to be short")

    def _require_cut_off(self, case: Case) -> None:
        """Replays the cut of a "cut-off" case. A case that only breaks a rule has no cut."""
        if not self._network.has_cuts and (case.unserved or case.orders or case.sinks):
            _require_lacking(closed(self._network, case), case)
        if case.tolls:
            raise VerificationError("tolls cut nothing off")
        if not (cut := case.bottleneck):
            return
        left = closed(self._network, case)
        require_binding_cut(left, cut)
        if cut.capacity or cut.demand <= 0:
            raise VerificationError("the bottleneck cuts nothing off")
        require_equal("the unserved demand", case.unserved, cut.demand)
        inside = (*cut.nodes, *cut.limited_nodes)
        if set(case.sinks) != {id for id in inside if left.node(id).demand > 0}:
            raise VerificationError("the sinks are not those that are cut off")


def _require_overload(network: Network, tolls: Tolls, paths: Sequence[Path]) -> None:
    scope = Scope(network, unmet=by_product(unmet(network, paths)))
    if bound_by_tolls(scope, tolls, "congestion") <= 1:
        raise VerificationError("the tolls do not show that a split flow overloads")


def _require_lacking(left: Network, case: Case) -> None:
    """Checks what a case with several commodities says is cut off."""
    require_equal("the unserved demand", case.unserved, lacking_demand(left))
    if list(case.orders) != cut_off_orders(left):
        raise VerificationError("the orders are not those that are cut off")
    if not set(case.sinks) <= {id for (id, _), amount in left.balances.items() if amount > 0}:
        raise VerificationError("the sinks are not those that are cut off")
