"""Says which of the nodes and arcs that have a fixed cost are open."""

import re
from collections.abc import Sequence

from core.model.network import Network
from core.model.results import Path
from core.reports.cells import Cell, Table
from core.reports.facts import loads_of, throughputs

SITES, FIXED_ARCS = "Sites", "Fixed-cost arcs"
# Only known nouns count, since names may as well share a word such as "North".
_PLURALS = {
    **{noun: f"{noun}s" for noun in ("depot", "warehouse", "plant", "hub", "port", "terminal")},
    **{noun: f"{noun}s" for noun in ("store", "mill", "mine", "station", "centre", "center")},
    **{"factory": "factories", "facility": "facilities", "supplier": "suppliers", "dc": "DCs"},
}
_WORD = re.compile(r"[^\W\d_]+")


def site_noun(network: Network, count: int = 2) -> str:
    """Returns the word for so many sites: "depots" if every site is called one, or else "sites"."""
    names = [set(_WORD.findall(site.name.casefold())) for site in network.sites]
    for noun, plural in _PLURALS.items() if names else ():
        if all(noun in words for words in names):
            return plural if count != 1 else noun.upper() if plural[0].isupper() else noun
    return "site" if count == 1 else "sites"


def opened_text(network: Network, paths: Sequence[Path]) -> str:
    """Returns a phrase such as "Open 3 of 8 depots", which is empty if nothing has a fixed cost."""
    if not network.has_fixed_costs:
        return ""
    phrases = []
    if count := len(network.sites):
        used = sum(map(bool, throughputs(network, paths, network.sites).values()))
        phrases.append(f"{used:,} of {count:,} {site_noun(network, count)}")
    if arcs := _fixed_arcs(network):
        used = len(loads_of(paths).keys() & arcs)
        phrases.append(f"{used:,} of {len(arcs):,} fixed-cost arc{'s' if len(arcs) > 1 else ''}")
    return f"Open {' and '.join(phrases)}"


def _fixed_arcs(network: Network) -> list[int]:
    return [position for position, arc in enumerate(network.arcs) if arc.fixed_cost is not None]


def site_table(network: Network, paths: Sequence[Path]) -> Table:
    """Returns a row for each site, the open ones first. A closed site pays nothing."""
    loads = throughputs(network, paths, network.sites)
    rows: list[list[Cell]] = [
        [
            *(network.name_of(site.id), "open" if loads[site.id] else "closed", loads[site.id]),
            *(site.minimum, site.fixed_cost, site.fixed_cost if loads[site.id] else 0),
            site.cost * loads[site.id] if site.cost else None,
        ]
        for site in sorted(network.sites, key=lambda site: not loads[site.id])
    ]
    header = ["Site", "Status", "Load", "Minimum", "Fixed cost", "Paid", "Handling"]
    return Table(header, rows).without_empty("Minimum", "Handling")


def fixed_arc_table(network: Network, paths: Sequence[Path], open_only: bool = False) -> Table:
    """Returns a row for each arc that has a fixed cost, the open ones first."""
    loads = loads_of(paths)
    rows: list[list[Cell]] = []
    for position in sorted(_fixed_arcs(network), key=lambda position: position not in loads):
        load, price = loads.get(position, 0), network.arcs[position].fixed_cost
        if load or not open_only:
            name = f"{position + 1}: {network.arc_name(position)}"
            rows.append([name, "open" if load else "closed", load, price, price if load else 0])
    table = Table(["Arc", "Status", "Load", "Fixed cost", "Paid"], rows)
    return table.without("Paid") if open_only else table
