"""Says what a study of outages means."""

from collections.abc import Sequence

from core.model.amounts import Amount, percent_text, short_text
from core.model.closures import closure_name
from core.model.items import Node
from core.model.network import Network
from core.model.outages import Case, Outages, worst_first
from core.model.wording import counted, listed, without_flags
from core.reports.facts import MOST_NAMES, bottleneck_text, loads_of, tolls_text
from core.reports.lines import section
from core.reports.shortage import shortage_text
from core.reports.tables import Alarm, Cell, Share, Table
from core.verifier.design import by_product, unmet

OUTAGES = "Outages"
VERDICTS = {
    "fits": "Fits",
    "split-flow-overloads": "Overloads",
    "proved-not-to-fit": "Overloads",
    "cut-off": "Cut off",
}
_MISFITS = {
    "proved-not-to-fit": "Split flow fits, but no unsplit routing does.",
    "none-found": "Split flow fits; no unsplit routing that fits was found.",
}
# With orders, products or shortfall the split flow is only bounded, and not known to fit.
_MISFITS_BY_A_BOUND = {
    "proved-not-to-fit": "It is proved that no unsplit routing fits.",
    "none-found": "No routing that fits was found, but one may exist.",
}


def headline(network: Network, study: Outages) -> str:
    cases, kind = study.cases, study.of.removesuffix("s")
    total = len(cases) if study.case_count is None else study.case_count
    if not total:
        return f"There is no {kind} to close."
    if not cases:
        return f"No {kind} was tried."
    fitting = sum(case.fit == "fits" for case in cases)
    text = f"Survives {fitting:,} of {len(cases):,} {kind} failure{'' if len(cases) == 1 else 's'}"
    short = sum(case.fit == "fits" for case in shorter_cases(network, study))
    if short:
        text += f", {short:,} of them only by leaving more demand unmet"
    if fitting < len(cases) or short:
        text += f"; the worst is {closure_name(network, worst_first(cases)[0])}"
    sentences = [text]
    if undecided := sum(not case.decided for case in cases):
        sentences.append(f"{undecided:,} undecided in the time given")
    if len(cases) < total:
        sentences.append(f"{total - len(cases):,} not tried")
    if (study.congestion or 0) > 1:
        sentences.append(f"With no failure the plan is at {percent_text(study.congestion or 0)}")
    return ". ".join(sentences) + "."


def shorter_cases(network: Network, study: Outages) -> list[Case]:
    """Lists the cases in which more of some product is unmet than with no failure."""
    planned = by_product(unmet(network, study.paths))
    return [
        case
        for case in study.cases
        if any(total > planned.get(product, 0) for product, total in by_product(case.unmet).items())
    ]


def verdict(case: Case) -> str:
    if not case.decided:
        return "Undecided"
    if case.fit == "fits" and case.unmet:
        return "Fits, but short"
    return "Breaks a rule" if case.fit == "cut-off" and not case.sinks else VERDICTS[case.fit]


def cause(network: Network, case: Case) -> str:
    """Says who goes short, and why a case does not fit or else how much of the plan changes."""
    return f"{shortage_text(network, case.unmet)} {_cause(network, case)}".lstrip()


def _cause(network: Network, case: Case) -> str:
    if case.sinks:
        return _cut_off_text(network, case)
    if case.fit == "cut-off":
        return without_flags(case.explanation)
    if case.bottleneck:
        return bottleneck_text(network, case.bottleneck)
    if case.fit == "split-flow-overloads":
        return tolls_text(network, case.tolls) or "Capacity is short even with no failure."
    if case.fit != "fits":
        return (_MISFITS if network.has_cuts else _MISFITS_BY_A_BOUND)[case.fit]
    count = len(case.removed)
    text = {0: "The plan holds.", 1: "1 path changes."}.get(count, f"{count:,} paths change.")
    return " ".join([*_lapses(network, case), text])


def _lapses(network: Network, case: Case) -> list[str]:
    """Returns sentences on the demand and the orders that end at a closed node."""
    is_sink = any(_own_demand(network.node(id)) for id in case.nodes)
    sentences = ["Its own demand lapses."] if is_sink else []
    orders = network.orders if case.nodes else ()
    if count := sum(order.sink in case.nodes for order in orders if order.amount):
        sentences.append(f"{counted(count, 'order')} to it lapse{'s' if count == 1 else ''}.")
    return sentences


def _cut_off_text(network: Network, case: Case) -> str:
    ordered = sum(network.orders[order].amount for order in case.orders)
    sinks = [node for node in map(network.node, case.sinks) if _own_demand(node)]
    names = listed([network.name_of(node.id) for node in sinks], MOST_NAMES)
    lost = short_text(case.unserved - ordered)
    if case.orders:
        text = f"Cuts off {_orders_text(network, case.orders)}."
        # The case does not tell a sink that lacks supply from one that lacks only an order.
        where = f"among {names}" if len(sinks) > 1 else f"for {names}"
        return f"{text} A supply of {lost} is lacking {where}." if case.unserved > ordered else text
    if case.unserved == sum(map(_own_demand, sinks)):
        return f"Cuts off {names}, with a demand of {lost}."
    return f"A supply of {lost} is lacking for {names}."


def _orders_text(network: Network, positions: Sequence[int]) -> str:
    """Counts the orders and adds them up, and names the largest with their amounts."""
    amounts = {position: network.orders[position].amount for position in positions}
    largest = sorted(amounts, key=amounts.__getitem__, reverse=True)
    names = [f"{network.order_name(n)} ({short_text(amounts[n])})" for n in largest[:MOST_NAMES]]
    if len(largest) > MOST_NAMES:
        names.append(f"{len(largest) - MOST_NAMES:,} more")
    total = f", {short_text(sum(amounts.values()))} in all" if len(largest) > 1 else ""
    return f"{counted(len(largest), 'order')}{total}: {listed(names)}"


def _own_demand(node: Node) -> Amount:
    """Returns a node's demand for all products together."""
    return sum(amount for amount in (node.demand, *node.demands.values()) if amount > 0)


def outage_table(network: Network, study: Outages, failures_only: bool = False) -> Table:
    """Returns a table with a row for each case, the worst first."""
    shorter = set(map(id, shorter_cases(network, study)))
    rows: list[list[Cell]] = [
        [
            closure_name(network, case),
            Alarm(verdict(case)) if case.fit != "fits" or id(case) in shorter else verdict(case),
            None if case.congestion is None else Share(case.congestion),
            case.moved,
            case.unserved + sum(one.amount for one in case.unmet) or None,
            cause(network, case),
        ]
        for case in worst_first(study.cases)
        if case.fit != "fits" or id(case) in shorter or not failures_only
    ]
    return Table(["Closed", "Verdict", "Peak load", "Moved", "Unserved", "Why"], rows)


def full_report(network: Network, study: Outages) -> str:
    rows = [
        (
            closure_name(network, case),
            verdict(case),
            "" if case.congestion is None else percent_text(case.congestion),
            "" if case.moved is None else short_text(case.moved),
            cause(network, case),
        )
        for case in worst_first(study.cases)
    ]
    lines = [headline(network, study), f"Each case was verified; {study.seconds:.2f} s."]
    return "\n".join(lines + section(("Closed", "Verdict", "Peak load", "Moved", "Why"), rows))


class WorstLoads:
    """Each arc's largest load over the plan and the cases so far, and the case that causes it."""

    def __init__(self, study: Outages) -> None:
        self._paths, self._planned = study.paths, loads_of(study.paths)
        self.loads: dict[int, tuple[Amount, Case | None]] = {
            arc: (load, None) for arc, load in self._planned.items()
        }
        self.add(study.cases)

    def add(self, cases: Sequence[Case]) -> None:
        for case in cases:
            relieved = loads_of([self._paths[number] for number in case.removed])
            for arc, added in loads_of(case.added).items():
                load = self._planned.get(arc, 0) - relieved.get(arc, 0) + added
                if load > self.loads.get(arc, (0, None))[0]:
                    self.loads[arc] = load, case
