"""The first page of a report, for someone who has never seen the program."""

from typing import NamedTuple

from core.model.network import Network
from core.model.outages import Outages
from core.model.results import PartialRouting, Result, Routing, Schedule, parts_of
from core.model.settings import OBJECTIVE
from core.model.tasks import task_named
from core.model.wording import counted, listed, without_flags
from core.reports import bound_text, headline, outages
from core.reports.facts import cost_of, fullest, scarcity
from core.reports.remarks import RULE_NAMES, remarks
from core.reports.solve import headroom_text
from core.reports.tables import Cell, Share

ABOUT = (
    "Sources have a supply and sinks have a demand. Each source sends to each sink on a single "
    "route, over arcs that have a capacity and a cost per unit. Every figure was checked exactly."
)
_ABOUT_PRODUCTS = "Each product has its own sources and sinks, and all share the capacities."
_ABOUT_ORDERS = "An order goes whole on a single route between its own two nodes."


class Summary(NamedTuple):
    """The contents of a report's first page, independent of the file format."""

    title: str
    verdict: list[str]
    totals: list[tuple[str, Cell]]
    terms: list[tuple[str, str]]
    assumptions: list[str]
    about: str = ABOUT


def summary(network: Network, result: Result, study: Outages | None = None) -> Summary:
    verdict = [headline(network, result), *remarks(network, result)]
    return Summary(
        network.name or "Transshipment plan",
        verdict,
        _totals(network, result),
        _terms(network, result)
        + ([("Outages", outages.headline(network, study))] if study else []),
        [without_flags(text) for text in network.assumptions],
        _about(network),
    )


def _about(network: Network) -> str:
    sentences = [_ABOUT_ORDERS] if network.orders else []
    sentences += [_ABOUT_PRODUCTS] if network.products else []
    return " ".join([ABOUT, *sentences]) if network.has_commodities else ABOUT


def _totals(network: Network, result: Result) -> list[tuple[str, Cell]]:
    parts, unit = parts_of(result), f" ({network.unit})" if network.unit else ""
    paths = [path for part in parts for path in part]
    peaks = [usage.share for part in parts if (usage := fullest(network, part))]
    ordered = sum(order.amount for order in network.orders)
    supply, demand = network.total_supply - ordered, network.total_demand - ordered
    totals: list[tuple[str, Cell]] = []
    if supply or demand or not ordered:
        totals += [(f"Supply{unit}", supply), (f"Demand{unit}", demand)]
    if ordered:
        totals.append((f"Ordered{unit}", ordered))
    if isinstance(result, PartialRouting):
        totals.append((f"Served{unit}", result.routed))
    if isinstance(result, Schedule):
        totals.append(("Rounds", len(result.rounds)))
    totals += [("Paths", len(paths)), ("Cost", sum(cost_of(network, path) for path in paths))]
    if peaks:
        totals.append(("Peak load", Share(max(peaks))))
    if isinstance(result, Routing) and result.violation:
        totals.append((f"Largest overload{unit}", result.violation))
    if isinstance(result, Routing) and result.objective == "upgrade" and result.upgrade:
        totals.append(("Price of the upgrade", result.upgrade))
    return totals


def _terms(network: Network, result: Result) -> list[tuple[str, str]]:
    goal = task_named(result.task).purpose.capitalize()
    if isinstance(result, Routing):
        goal = OBJECTIVE.choices[result.objective].title
    rules = [RULE_NAMES[rule] for rule in network.rules if rule not in result.ignored]
    rules += ["supplies are upper limits"] if network.surplus else []
    if pinned := sum(order.arcs is not None for order in network.orders):
        rules.append(f"the pinned route{'s' if pinned > 1 else ''} of {counted(pinned, 'order')}")
    counts = (len(network.products), "product"), (len(network.orders), "order")
    size = listed(
        [counted(len(network.nodes), "node"), counted(len(network.arcs), "arc")]
        + [counted(count, noun) for count, noun in counts if count]
    )
    terms = [("Network", size), ("Goal", goal), ("Rules", listed(rules).capitalize() or "None")]
    if isinstance(result, Routing) and result.headroom is not None:
        terms.append(("Headroom", headroom_text(result).capitalize()))
    terms.append(("Bound", bound_text(result, network)))
    if scarcest := scarcity(network, result):
        terms.append(scarcest)
    return terms
