"""Whether a positive number is a supply or a demand, where one column holds both."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from core.formats.reading.words import plain_name
from core.model.amounts import Amount, quoted
from core.model.errors import AmbiguousSignError
from core.model.items import Arc, NodeId


def positive_side(
    column: str,
    balances: Mapping[NodeId, Amount],
    arcs: Sequence[Arc],
    in_table: bool,
    notes: list[str],
) -> str:
    """Decides whether a positive balance is a "supply" or a "demand", and adds a note on why.

    The arcs decide if only one reading lets the sources reach every sink. Otherwise the column's
    name must imply the textbook convention, or this raises `AmbiguousSignError`.
    """
    positive = {id for id, amount in balances.items() if amount > 0}
    negative = balances.keys() - positive
    as_supply, as_demand = _connects(positive, negative, arcs), _connects(negative, positive, arcs)
    if as_supply != as_demand:
        side = "supply" if as_supply else "demand"
        notes.append(
            f"A positive {quoted(column)} was taken as a {side}, since the arcs lead only that way."
        )
        return side
    # Programs write the textbooks' balance. In a spreadsheet the word could mean either.
    name = plain_name(column)
    if name not in ("supplydemand", "supplyordemand") and (name != "balance" or in_table):
        raise AmbiguousSignError(
            f"the name {quoted(column)} does not say whether a positive number is a supply or a "
            "demand. Say which it is (--positive supply, or --positive demand)"
        )
    notes.append(
        f"A positive {quoted(column)} was taken as a supply, as textbooks have it. "
        "If it is a demand, say so (--positive demand)."
    )
    return "supply"


def _connects(sources: Iterable[NodeId], sinks: set[NodeId], arcs: Sequence[Arc]) -> bool:
    """Whether there are sinks, and each of them can be reached from some source."""
    onward: dict[NodeId, list[NodeId]] = defaultdict(list)
    for arc in arcs:
        onward[arc.source].append(arc.target)
    queue = list(sources)
    reached = set(queue)
    for node in queue:
        new = set(onward[node]) - reached
        reached |= new
        queue += new
    return bool(sinks) and sinks <= reached
