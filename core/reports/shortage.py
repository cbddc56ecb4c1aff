"""Says which sinks go short, and by how much."""

from collections.abc import Sequence
from operator import attrgetter

from core.model.amounts import short_text
from core.model.network import Network
from core.model.results import PartialRouting, Result, Unmet, parts_of
from core.model.wording import listed, with_unit
from core.reports.cells import Cell, Table
from core.verifier.design import unmet

UNMET = "Unmet"
_MOST_NAMES = 3


def unmet_by(network: Network, result: Result) -> tuple[Unmet, ...]:
    """Lists what the sinks lack. A partial routing leaves sinks out, which is no shortfall."""
    if isinstance(result, PartialRouting) or not network.has_shortfall:
        return ()
    return unmet(network, [path for part in parts_of(result) for path in part])


def shortage_text(network: Network, lacking: Sequence[Unmet]) -> str:
    """Returns a sentence on who goes short, the largest amount first, or "" if nobody does."""
    if not lacking:
        return ""
    total = with_unit(short_text(sum(one.amount for one in lacking)), network.unit)
    if len(lacking) == 1:
        (one,) = lacking
        return f"{network.name_of(one.sink)} goes short by {total}{_of_product(one)}."
    names = [
        f"{network.name_of(one.sink)} by {short_text(one.amount)}{_of_product(one)}"
        for one in sorted(lacking, key=attrgetter("amount"), reverse=True)
    ]
    return f"Demand goes short by {total}: {listed(names, _MOST_NAMES)}."


def _of_product(one: Unmet) -> str:
    return "" if one.product is None else f" of {one.product}"


def unmet_table(network: Network, lacking: Sequence[Unmet]) -> Table:
    """Returns a row for each demand that is not met in full, the largest shortfall first."""
    rows: list[list[Cell]] = []
    for one in sorted(lacking, key=attrgetter("amount"), reverse=True):
        demand, price = (
            network.balances[one.sink, one.product],
            network.node(one.sink).shortfall_cost,
        )
        amounts = demand, demand - one.amount, one.amount, one.amount * (price or 0)
        rows.append([network.name_of(one.sink), one.product, *amounts])
    header = ["Sink", "Product", "Demand", "Served", "Unmet", "Cost"]
    return Table(header, rows).without_empty("Product")
