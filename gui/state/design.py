"""What a result opens, leaves unmet and costs, by the slots of the document."""

from collections import defaultdict
from collections.abc import Sequence

from core.model.amounts import Amount
from core.model.results import Path, Result
from core.reports.costs import costs_by_kind
from core.reports.facts import loads_of, throughputs
from core.reports.shortage import unmet_by
from gui.state.snapshot import Snapshot

TRANSPORT, FIXED, SHORTFALL = "Transport", "Fixed", "Shortfall"  # of the kinds of cost


class Design:
    """The sites, the shortfall and the costs of a result. It is empty if all cost is transport.

    A site that a what-if forces open counts as open and paid for, whether or not it is used.
    """

    def __init__(self, snapshot: Snapshot, result: Result, paths: Sequence[Path]) -> None:
        network, slots, prepaid = snapshot.network, snapshot.node_slots, snapshot.prepaid
        sites = [*network.sites, *filter(None, (snapshot.nodes[slot] for slot in prepaid))]
        self.fixed_costs = {slots[site.id]: site.fixed_cost or 0 for site in sites} | dict(prepaid)
        self.loads = {slots[id]: load for id, load in throughputs(network, paths, sites).items()}
        self.open_sites = {slot for slot, load in self.loads.items() if load or slot in prepaid}
        self.closed_sites = self.loads.keys() - self.open_sites
        self.closed_arcs: set[int] = set()
        if network.has_fixed_costs:
            used, arcs = loads_of(paths), enumerate(network.arcs)
            unused = (n for n, arc in arcs if arc.fixed_cost is not None and n not in used)
            self.closed_arcs = {snapshot.arc_slots[position] for position in unused}
        self.unmet = unmet_by(network, result)
        self.lacking: dict[int, Amount] = defaultdict(int)  # of all products together
        for one in self.unmet:
            self.lacking[slots[one.sink]] += one.amount
        self.costs = costs_by_kind(network, result) if network.has_site_costs or prepaid else {}
        if prepaid:
            self.costs[FIXED] = self.costs.get(FIXED, 0) + sum(prepaid.values())
