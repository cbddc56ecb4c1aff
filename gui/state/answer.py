"""A verified result, tied to the slots of the document that it answers."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.amounts import Amount, ratio
from core.model.items import Node, Order, Terminal
from core.model.network import Network
from core.model.results import Path, Result, Routing, parts_of
from core.model.steps import Walkthrough
from core.reports import bound_text, headline
from core.reports.facts import counted_items, fullest, throughputs
from core.reports.remarks import remarks
from gui.state.changes import Carried, carried, changes
from gui.state.design import Design
from gui.state.snapshot import Pair, Snapshot


class Peak(NamedTuple):
    """The fullest arc or node, by slot, with its load over its capacity."""

    node: int | None
    arc: int | None
    share: Amount


class Traffic:
    """Some paths and the loads that they cause, by slot.

    A leg is one path's use of one arc; the legs of path `n` are `starts[n]:starts[n + 1]`.
    """

    def __init__(self, snapshot: Snapshot, paths: Sequence[Path]) -> None:
        self.snapshot, self.paths = snapshot, paths
        nodes = snapshot.node_slots
        self.pairs: list[Pair] = list(map(snapshot.pair_of, paths))
        self.ends = np.array([pair.ends for pair in self.pairs], dtype=int).reshape(-1, 2)
        self.of_orders = np.array([path.order is not None for path in paths], dtype=bool)
        self.paths_of: dict[Pair, list[int]] = {}
        for number, pair in enumerate(self.pairs):
            self.paths_of.setdefault(pair, []).append(number)
        lengths = [len(path.arcs) for path in paths]
        self.starts = np.concatenate([[0], np.cumsum(lengths, dtype=int)])
        positions = np.fromiter(chain.from_iterable(path.arcs for path in paths), dtype=int)
        self.leg_arcs: NDArray[np.int_] = np.array(snapshot.arc_slots, dtype=int)[positions]
        self.leg_paths = np.repeat(np.arange(len(paths)), lengths)
        self.amounts = np.array([float(path.amount) for path in paths])
        self._unit = math.lcm(*{path.amount.denominator for path in paths})
        self._loads = self._whole_loads()
        self.utilisation: dict[int, float] = {}
        self.overloaded: set[int] = set()
        for slot, whole in self._loads.items():
            capacity = self.capacity(slot)
            self.utilisation[slot] = float(whole / (capacity * self._unit)) if capacity else 0.0
            if capacity and whole > capacity * self._unit:
                self.overloaded.add(slot)

        network = snapshot.without_orders
        limited = [
            node for node in network.loaded_nodes if node.capacity is not None or node.minimum
        ]
        through = throughputs(network, paths, limited)
        self.through = {nodes[id]: load for id, load in through.items()}  # of limited nodes
        self.overloaded_nodes = {
            nodes[node.id]
            for node in limited
            if node.capacity is not None and through[node.id] > node.capacity
        }
        self.peak = self._find_peak()

    def _whole_loads(self) -> dict[int, int]:
        """Adds up the load of each arc in use, in multiples of 1 / `_unit`."""
        wholes = [p.amount.numerator * (self._unit // p.amount.denominator) for p in self.paths]
        kind = np.int64 if sum(wholes) <= np.iinfo(np.int64).max else object
        loads = np.zeros(len(self.snapshot.arcs), dtype=kind)
        np.add.at(loads, self.leg_arcs, np.array(wholes, dtype=kind)[self.leg_paths])
        used = np.flatnonzero(loads)
        return dict(zip(used.tolist(), loads[used].tolist()))

    def _find_peak(self) -> Peak | None:
        snapshot = self.snapshot
        if not (usage := fullest(snapshot.without_orders, self.paths)):
            return None
        if isinstance(usage.item, Node):
            return Peak(snapshot.node_slots[usage.item.id], None, usage.share)
        return Peak(None, snapshot.arc_slots[usage.arc or 0], usage.share)

    @property
    def overload_count(self) -> str:
        """The overloaded items as a phrase such as "2 arcs and 1 node", or "" if all fit."""
        return counted_items(len(self.overloaded), len(self.overloaded_nodes))

    def node_capacity(self, slot: int) -> Amount | None:
        node = self.snapshot.nodes[slot]
        return node.capacity if node else None

    def route(self, number: int) -> tuple[int, ...]:
        """Returns the slots of a path's arcs, in travel order."""
        return tuple(self.leg_arcs[self.starts[number] : self.starts[number + 1]].tolist())

    def capacity(self, slot: int) -> Amount | None:
        arc = self.snapshot.arcs[slot]
        return arc.capacity if arc else None

    def load(self, slot: int) -> Amount:
        return ratio(self._loads.get(slot, 0), self._unit)

    def share(self, slot: int) -> Amount | None:
        """Returns an arc's exact load over its capacity, or None if it is unlimited or closed."""
        capacity = self.capacity(slot)
        return ratio(self.load(slot), capacity) if capacity else None

    @cached_property
    def worst_first(self) -> list[int]:
        """The slots of the overloaded arcs, the fullest first."""
        return sorted(self.overloaded, key=self._rank)

    def _rank(self, slot: int) -> tuple[float, int, int]:
        """Sorts the fullest arc first, and among equals the busiest, as the verdict does."""
        return -self.utilisation[slot], -self._loads[slot], slot

    @cached_property
    def fullest_first(self) -> list[int]:
        """The slots of the arcs in use, the fullest first."""
        return sorted(self.utilisation, key=self._rank)

    def arcs_at(self, nodes: Collection[int]) -> set[int]:
        """Returns the slots of the arcs in use that touch these nodes."""
        ids = {node.id for slot in nodes if (node := self.snapshot.nodes[slot])}
        used = ((slot, self.snapshot.arcs[slot]) for slot in (self.utilisation if ids else ()))
        return {slot for slot, arc in used if arc and (arc.source in ids or arc.target in ids)}

    def arcs_of(self, pairs: Iterable[Pair]) -> set[int]:
        return set(self.leg_arcs[np.isin(self.leg_paths, self.numbers(pairs))].tolist())

    def numbers_over(self, arcs: Iterable[int]) -> list[int]:
        """Returns the indices of the paths that use any of these arcs."""
        numbers: list[int] = np.unique(self.leg_paths[np.isin(self.leg_arcs, list(arcs))]).tolist()
        return numbers

    def numbers_at(self, nodes: Iterable[int]) -> list[int]:
        """Returns the indices of the paths that start or end at any of these nodes."""
        return np.flatnonzero(np.isin(self.ends, list(nodes)).any(axis=1)).tolist()

    def pairs_over(self, arcs: Iterable[int]) -> set[Pair]:
        return {self.pairs[number] for number in self.numbers_over(arcs)}

    @cached_property
    def moved(self) -> dict[Terminal, Amount]:
        """What each source ships and each sink receives of each product or order."""
        moved: dict[Terminal, Amount] = defaultdict(int)
        for path in self.paths:
            moved[path.source, path.commodity] += path.amount
            moved[path.sink, path.commodity] += path.amount
        return dict(moved)

    def numbers(self, pairs: Iterable[Pair]) -> list[int]:
        """Returns the indices of these pairs' paths."""
        return [number for pair in pairs for number in self.paths_of.get(pair, ())]


def names_in(
    nodes: Iterable[Node | None], orders: Iterable[Order | None], header: Network
) -> list[str | None]:
    """Returns the names that a result's sentences may use."""
    labels = [node.label for node in nodes if node]
    return [header.currency, *labels, *(order.name for order in orders if order)]


class Answer:
    """A verified result with its traffic by slot, its wording and its changes to the plan.

    It is built on the thread that receives the result, since that takes a while in a large network.
    """

    def __init__(
        self, snapshot: Snapshot, found: Result | Walkthrough, earlier: Carried | None = None
    ) -> None:
        """Ties the result to the snapshot, and compares it with the `earlier` plan if given."""
        self.result: Result = found.routing if isinstance(found, Walkthrough) else found
        self.steps, self.all_steps = found[1:] if isinstance(found, Walkthrough) else ([], True)
        self.snapshot, self.network, result = snapshot, snapshot.network, self.result
        self.parts = parts_of(result)
        paths = [path for part in self.parts for path in part]
        self.sources = {snapshot.node_slots[path.source] for path in paths}
        self.sinks = {snapshot.node_slots[path.sink] for path in paths}
        self.terminals = self.sources | self.sinks
        self.put_into_words(self.network)
        self.below_minimum = {snapshot.arc_slots[arc] for arc in result.below_minimum}
        self.nodes_below_minimum = {snapshot.node_slots[id] for id in result.nodes_below_minimum}
        self.design = Design(snapshot, result, paths)
        self.carried = carried(snapshot, paths)
        self.changes = changes(earlier, self.carried) if earlier else []
        # The round of each order that is served, by its slot.
        self.round_of = {
            snapshot.order_slots[path.order]: number
            for number, part in enumerate(self.parts)
            for path in part
            if path.order is not None
        }
        self._traffic = {0: Traffic(snapshot, self.parts[0])}

    def put_into_words(self, named: Network) -> None:
        """Writes the headline and the remarks, with the names that this network has."""
        self.names = names_in(named.nodes, named.orders, named)
        self.headline = headline(named, self.result)
        self.bound = bound_text(self.result, named)
        self.remarks = remarks(named, self.result)

    def traffic(self, part: int = 0) -> Traffic:
        if part not in self._traffic:
            self._traffic[part] = Traffic(self.snapshot, self.parts[part])
        return self._traffic[part]

    @cached_property
    def fractional(self) -> dict[int, Amount]:
        """The split flow, on the arcs that have some."""
        if not isinstance(self.result, Routing):
            return {}
        return {slot: x for slot, x in zip(self.snapshot.arc_slots, self.result.fractional) if x}
