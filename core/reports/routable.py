"""Says what a partial routing means."""

from core.model.amounts import full_text, percent_text, ratio, short_text
from core.model.network import Network
from core.model.results import PartialRouting
from core.model.wording import counted
from core.reports.facts import PROOF_TEXTS, shipments, unserved_sinks
from core.reports.lines import Figures, path_lines, section


def headline(network: Network, result: PartialRouting) -> str:
    total, left = network.total_demand, len(unserved_sinks(network, result.paths))
    if not left:
        return f"All demand, {short_text(total)}, can be served at once."
    most = f"the limit is at most {short_text(result.upper_bound)}"
    return (
        f"{short_text(result.routed)} of {short_text(total)} "
        f"({percent_text(ratio(result.routed, total))}) served at once, "
        f"{counted(left, 'sink')} left out; {'no choice serves more' if result.optimal else most}."
    )


def bound_text(result: PartialRouting) -> str:
    split = short_text(result.upper_bound)
    if not result.optimal or result.routed == result.upper_bound:
        return f"No choice serves more than {split}. {PROOF_TEXTS['split-flow']}"
    if result.proof == "solver":
        return f"No choice serves more. {PROOF_TEXTS['solver']}"
    return f"No choice serves more: at most {split} gets through, and sinks are served whole."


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
