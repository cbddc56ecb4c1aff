"""Says what a partial routing means."""

from core.model.amounts import full_text, percent_text, ratio, short_text
from core.model.network import Network
from core.model.results import PartialRouting
from core.model.wording import counted, listed
from core.reports.cells import Cell, Table
from core.reports.commodities import left_out_table
from core.reports.facts import PROOF_TEXTS, left_out, unserved_sinks, unused_supplies
from core.reports.lines import Figures, section
from core.reports.listings import largest_lines, path_lines, product_lines


def headline(network: Network, result: PartialRouting) -> str:
    total, left = network.total_demand, _left_out_text(network, result)
    if not left:
        return f"All demand, {short_text(total)}, can be served at once."
    most = f"the limit is at most {short_text(result.upper_bound)}"
    return (
        f"{short_text(result.routed)} of {short_text(total)} "
        f"({percent_text(ratio(result.routed, total))}) served at once, "
        f"{left} left out; {'no choice serves more' if result.optimal else most}."
    )


def _left_out_text(network: Network, result: PartialRouting) -> str:
    """Counts what is left out, as in "2 orders and 1 demand". The text is empty if nothing is."""
    left = [commodity for _, commodity in left_out(network, result.paths)]
    orders = sum(isinstance(commodity, int) for commodity in left)
    # A sink may get one product and go without another.
    noun = "product demand" if network.has_commodities and network.products else "sink"
    counts = (orders, "order"), (len(left) - orders, noun)
    return listed([counted(count, noun) for count, noun in counts if count])


def bound_text(result: PartialRouting, currency: str = "") -> str:
    split = short_text(result.upper_bound)
    if not result.optimal or result.routed == result.upper_bound:
        return f"No choice serves more than {split}. {PROOF_TEXTS['split-flow']}"
    if result.proof == "solver":
        return f"No choice serves more. {PROOF_TEXTS['solver']}"
    has_commodities = result.tolls or any(path.commodity is not None for path in result.paths)
    whole = "each order or demand is" if has_commodities else "sinks are"
    return f"No choice serves more: at most {split} gets through, and {whole} served whole."


def figures(network: Network, result: PartialRouting) -> Figures:
    share = result.guarantee
    return [("Guarantee", f"at least {percent_text(share)}" if share else "none")]


def details(network: Network, result: PartialRouting) -> list[str]:
    paths = result.paths
    unused = [(*source, x) for source, x in unused_supplies(network, paths).items() if x > 0]
    if not network.has_commodities:
        unserved = [(node.name, full_text(node.demand)) for node in unserved_sinks(network, paths)]
        kept = [(network.node(id).name, full_text(x)) for id, _, x in unused]
        return [
            *path_lines(network, paths),
            *section(("Not served", "Demand"), unserved),
            *section(("Source", "Unused supply"), kept),
        ]
    left = largest_lines(network, left_out_table(network, paths), "Amount", "left out")
    rows: list[list[Cell]] = [[product, network.name_of(id), x] for id, product, x in unused]
    supplies = Table(["Product", "Source", "Unused supply"], rows).without_empty("Product")
    return [
        *product_lines(network, paths),
        *path_lines(network, paths),
        *(["", "Not served", *left[1:]] if left else []),
        *largest_lines(network, supplies, "Unused supply", "unused supplies"),
    ]
