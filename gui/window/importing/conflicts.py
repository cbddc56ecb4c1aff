"""Finds the differences that were caused both in the window and in the source file."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from core.model.imported import Edited
from core.model.items import Arc, NodeId, Order
from core.model.network import Network
from gui.state.differences import Difference
from gui.state.local_edits import arc_edits, header_edits, node_edits, order_edits

Link = TypeVar("Link", Arc, Order)


def conflicts(found: list[Difference], base: Network, now: Network, source: Network) -> set[int]:
    """Returns the positions in `found` of the differences that both sides have had a part in.

    `base` is the common ancestor: the source as it was last read, or the network as it was opened.
    What had already been edited in `base` says nothing about the source, and is left out.
    """
    unknown = recorded_edits(base)
    in_file = {key for key in _changes(base, source) if unknown.isdisjoint({key, _item(key)})}
    in_window, items_in_file = recorded_edits(now), set(map(_item, in_file))

    def is_conflict(difference: Difference) -> bool:
        key = difference.key
        if not key.value:  # one side lacks the item
            return difference.is_local and key in items_in_file
        return any(one in in_window and one in in_file for one in (key, _item(key)))

    return {number for number, difference in enumerate(found) if is_conflict(difference)}


def recorded_edits(network: Network) -> set[Edited]:
    """Returns what has been edited in the window since the network was imported."""
    return set(network.imported.edited if network.imported else ())


def _item(key: Edited) -> Edited:
    """Returns the key that stands for adding or deleting the whole item."""
    return replace(key, value="")


def _changes(old: Network, new: Network) -> Iterator[Edited]:
    old_nodes, new_nodes = ({node.id: node for node in one.nodes} for one in (old, new))
    for id in old_nodes.keys() | new_nodes.keys():
        yield from node_edits(old_nodes.get(id), new_nodes.get(id))
    old_arcs, new_arcs = _by_ends(old.arcs), _by_ends(new.arcs)
    for ends in old_arcs.keys() | new_arcs.keys():
        yield from arc_edits(old_arcs.get(ends), new_arcs.get(ends))
    old_orders, new_orders = _by_ends(old.orders), _by_ends(new.orders)
    for ends in old_orders.keys() | new_orders.keys():
        yield from order_edits(old_orders.get(ends), new_orders.get(ends))
    yield from header_edits(old, new)


def _by_ends(links: Iterable[Link]) -> dict[tuple[NodeId, NodeId, int], Link]:
    """Keys each arc or order by its ends, and by its rank among those with the same ends."""
    seen: Counter[tuple[NodeId, NodeId]] = Counter()
    keyed = {}
    for link in links:
        head = link.target if isinstance(link, Arc) else link.sink
        seen[link.source, head] += 1
        keyed[link.source, head, seen[link.source, head]] = link
    return keyed
