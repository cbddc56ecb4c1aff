"""Says what a partial routing means."""

from core.model.amounts import full_text, percent_text, ratio, short_text
from core.model.network import Network
from core.model.results import PartialRouting
from core.model.wording import counted
from core.reports.facts import shipments, unserved_sinks
from core.reports.lines import Figures, path_lines, section


def headline(network: Network, result: PartialRouting) -> str:
    total, left = network.total_demand, len(unserved_sinks(network, result.paths))
    if not left:
        return f"All demand, {short_text(total)}, can be served at once."
    most = f"split flow could serve {short_text(result.upper_bound)}"
    return (
        f"{short_text(result.routed)} of {short_text(total)} "
        f"({percent_text(ratio(result.routed, total))}) served at once, "
        f"{counted(left, 'sink')} left out; {'no choice serves more' if result.optimal else most}."
    )


def bound_text(result: PartialRouting) -> str:
    if result.optimal and result.routed < result.upper_bound:
        most, split = short_text(result.routed), short_text(result.upper_bound)
        if result.proof == "solver":
            return f"at most {most}, by the exact model, on a solver's word; gap 0%"
        return f"at most {most}, as split flow serves {split} and sinks are whole; gap 0%"
    gap = ratio(result.upper_bound - result.routed, result.upper_bound or 1)
    return f"at most {short_text(result.upper_bound)}, by split flow; gap {percent_text(gap)}"


def figures(result: PartialRouting) -> Figures:
    share = result.guarantee
    return [("Guarantee", f"at least {percent_text(share)}" if share else "none")]


def details(network: Network, result: PartialRouting) -> list[str]:
    shipped = shipments(result.paths)
    unserved = unserved_sinks(network, result.paths)
    unused = ((node.name, -node.demand - shipped.get(node.id, 0)) for node in network.nodes)
    return [
        *path_lines(network, result.paths),
        *section(("Not served", "Demand"), [(n.name, full_text(n.demand)) for n in unserved]),
        *section(("Source", "Unused supply"), [(n, full_text(x)) for n, x in unused if x > 0]),
    ]
