"""The notes on what an import used, left out or assumed."""

from collections import Counter
from collections.abc import Iterator, Sequence

from core.formats.reading.columns import AMOUNT_ROLES
from core.formats.reading.link_list import LinkList
from core.formats.reading.records import Records
from core.formats.reading.roles import ColumnMapping, role_name
from core.formats.reading.words import plain_name
from core.model.amounts import quoted
from core.model.network import Network
from core.model.wording import counted, listed

_EVENTS = {
    "two-way": ("undirected link", "became two opposite arcs, each with the full capacity"),
    "minimum": (
        "link",
        "had a minimum. A load below it is reported, but not solved for unless minimums are "
        "kept (--keep-minimums)",
    ),
    "minus one": ("link", "had a capacity of -1, taken as unlimited"),
    "netted": ("node", "had both a supply and a demand, and kept the difference"),
    "no amount at all": (
        "node",
        "among the sources or the sinks had no amount, which was taken as 0",
    ),
    "added": ("node", "that only the arcs name had to be added"),
    "not a number": ("value", "such as NaN had to be taken as missing"),
    "noise": ("number", "had floating-point noise in the last digits, which was taken out"),
    "repeated order": ("order", "for a pair that had one already had to be added to it"),
}
_USUAL = {"capacity": "unlimited", "cost": "1"}


def about_events(events: Counter[str], is_own: bool) -> Iterator[str]:
    """Yields a note for each kind of event that was counted while the rows were read."""
    for event, (noun, text) in _EVENTS.items():
        if events[event] and not (is_own and event == "minimum"):
            yield f"{counted(events[event], noun)} {text}."


def about_columns(
    column_mappings: Sequence[ColumnMapping], links: LinkList, events: Counter[str]
) -> Iterator[str]:
    """Yields notes on which columns were read as what, and which were missing or not used."""
    named = [one for one in column_mappings if one.rows.roles is None]
    read = dict.fromkeys(
        f"{quoted(column)} as the {role_name(role)}"
        for mapping in named
        for role, column in mapping.roles.items()
        if role in AMOUNT_ROLES and plain_name(column) != plain_name(role).removeprefix("node")
    )
    if read:
        yield f"Read {listed(list(read))}."
    for role, usual in _USUAL.items():
        if count := events[f"no {role}"]:
            yield f"{counted(count, 'link')} had no {role}, which was taken as {usual}."
    yield from _about_missing_roles(column_mappings, links)
    for mapping in named:
        is_offered = any(mapping is one for one in links.lacking("capacity"))
        if (unused := mapping.unused_numbers()) and not is_offered:
            where = mapping.rows.name or f"the {mapping.kind}"
            yield f"Not used in {where}: {listed([quoted(name) for name in unused])}."
        if "flow" in mapping.roles and mapping.rows.values(mapping.roles["flow"], None):
            yield (
                f"{quoted(mapping.roles['flow'])} was taken as the given flow, which is the one "
                "rounded. If it is not, say so (--column flow=)."
            )


def _about_missing_roles(
    column_mappings: Sequence[ColumnMapping], links: LinkList
) -> Iterator[str]:
    """Yields notes on the tables of arcs that have no capacity column or no cost column."""
    tables = sum(mapping.kind == "links" for mapping in column_mappings)
    has_several = tables > 1
    which = "every arc there" if has_several else "every arc"
    unlimited = links.lacking("capacity")
    if has_several and len(unlimited) == tables and not any(c.unused_numbers() for c in unlimited):
        unlimited = []
        yield "No capacity was found, so every arc is unlimited."
    for mapping in unlimited:
        others = listed([quoted(name) for name in mapping.unused_numbers()])
        advice = (
            f" Not used, though they hold numbers: {others} (--capacity NAME)." if others else ""
        )
        where = f" in {mapping.rows.name}" if has_several else ""
        yield f"No capacity was found{where}, so {which} is unlimited.{advice}"
    for mapping in links.lacking("cost"):
        if has_several or mapping.unused_numbers():
            where = f" in {mapping.rows.name}" if has_several else ""
            yield f"No cost was found{where}, so {which} costs 1."


def about_network(network: Network, records: Records) -> Iterator[str]:
    """Yields notes on what the user can see and fix in the network, such as isolated nodes."""
    if network.nodes and not network.balances:
        advice = "" if records.nodes else " Add a node table (--nodes TABLE)."
        yield f"No supplies or demands were found.{advice}"
    if records.typed_by_people:  # a remark under a node table looks just like a node
        linked = {end for arc in network.arcs for end in (arc.source, arc.target)}
        if alone := [quoted(node.id) for node in network.nodes if node.id not in linked]:
            yield f"No arc touches {listed(alone)}."
