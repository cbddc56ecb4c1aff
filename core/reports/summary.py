"""The first page of a report, for someone who has never seen the program."""

from typing import NamedTuple

from core.model.network import Network
from core.model.outages import Outages
from core.model.results import PartialRouting, Result, Routing, Schedule, parts_of
from core.model.settings import OBJECTIVE
from core.model.tasks import task_named
from core.model.terms import Rule
from core.model.wording import counted, listed, without_flags
from core.reports import bound_text, headline, outages
from core.reports.costs import costs_by_kind, result_costs
from core.reports.facts import fullest, scarcity
from core.reports.lines import cost_text
from core.reports.remarks import RULE_NAMES, remarks
from core.reports.shortage import unmet_by
from core.reports.sites import site_noun
from core.reports.solve import headroom_text
from core.reports.tables import Cell, Share

ABOUT = (
    "Sources have a supply and sinks have a demand. Each source sends to each sink on a single "
    "route, over arcs that have a capacity and a cost per unit. Every figure was checked exactly."
)
_ABOUT_PRODUCTS = "Each product has its own sources and sinks, and all share the capacities."
_ABOUT_ORDERS = "An order goes whole on a single route between its own two nodes."
_ABOUT_FIXED_COSTS = "A fixed cost is paid once if any route uses the site or the arc."
_ABOUT_SHORTFALL = "A sink with a shortfall cost may get less, at that price for each unit unmet."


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
    sentences = sentences if network.has_commodities else []
    sentences += [_ABOUT_FIXED_COSTS] if network.has_fixed_costs else []
    sentences += [_ABOUT_SHORTFALL] if network.has_shortfall else []
    return " ".join([ABOUT, *sentences])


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
    if lacking := unmet_by(network, result):
        totals.append((f"Unmet{unit}", sum(one.amount for one in lacking)))
    currency = f" ({network.currency})" if network.currency else ""
    totals += [("Paths", len(paths)), (f"Cost{currency}", result_costs(network, result).total)]
    if peaks:
        totals.append(("Peak load", Share(max(peaks))))
    if isinstance(result, Routing) and result.violation:
        totals.append((f"Largest overload{unit}", result.violation))
    if isinstance(result, Routing) and result.objective == "upgrade" and result.upgrade:
        totals.append((f"Price of the upgrade{currency}", result.upgrade))
    return totals


def _rule_text(network: Network, rule: Rule) -> str:
    if rule == "max_open" and (most := network.max_open) is not None:
        return f"at most {most:,} open {site_noun(network, most)}"
    return RULE_NAMES[rule]


def _terms(network: Network, result: Result) -> list[tuple[str, str]]:
    goal = task_named(result.task).purpose.capitalize()
    if isinstance(result, Routing):
        goal = OBJECTIVE.choices[result.objective].title
    rules = [_rule_text(network, rule) for rule in network.rules if rule not in result.ignored]
    rules += ["supplies are upper limits"] if network.surplus else []
    if pinned := sum(order.arcs is not None for order in network.orders):
        rules.append(f"the pinned route{'s' if pinned > 1 else ''} of {counted(pinned, 'order')}")
    counts = (len(network.products), "product"), (len(network.orders), "order")
    size = listed(
        [counted(len(network.nodes), "node"), counted(len(network.arcs), "arc")]
        + [counted(count, noun) for count, noun in counts if count]
    )
    in_force = listed(rules) or "none"
    terms = [("Network", size), ("Goal", goal), ("Rules", in_force[0].upper() + in_force[1:])]
    if network.has_site_costs:
        kinds = costs_by_kind(network, result).items()
        costs = [f"{cost_text(cost, network.currency)} {kind.lower()}" for kind, cost in kinds]
        terms.append(("Costs", listed(costs)))
    if isinstance(result, Routing) and result.headroom is not None:
        terms.append(("Headroom", headroom_text(result).capitalize()))
    terms.append(("Bound", bound_text(result, network)))
    if scarcest := scarcity(network, result):
        terms.append(scarcest)
    return terms
