"""A verified result, tied to the slots of the document that it answers."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from core.model.amounts import Amount, ratio
from core.model.results import Path, Result, Routing, parts_of
from core.model.steps import Walkthrough
from core.reports import headline
from gui.state.snapshot import Pair, Snapshot


class Traffic:
    """Some paths and the loads that they cause, by slot.

    A leg is one path's use of one arc; the legs of path `n` are `starts[n]:starts[n + 1]`.
    """

    def __init__(self, snapshot: Snapshot, paths: Sequence[Path]) -> None:
        self.snapshot, self.paths = snapshot, paths
        nodes = snapshot.node_slots
        self.pairs: list[Pair] = [(nodes[path.source], nodes[path.sink]) for path in paths]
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
        wholes = [int(path.amount * self._unit) for path in paths]
        self._loads: dict[int, int] = defaultdict(int)
        for slot, number in zip(self.leg_arcs.tolist(), self.leg_paths.tolist()):
            self._loads[slot] += wholes[number]
        self.utilisation: dict[int, float] = {}
        self.overloaded: set[int] = set()
        for slot, whole in self._loads.items():
            capacity = self.capacity(slot)
            self.utilisation[slot] = float(whole / (capacity * self._unit)) if capacity else 0.0
            if capacity and whole > capacity * self._unit:
                self.overloaded.add(slot)

    def capacity(self, slot: int) -> Amount | None:
        arc = self.snapshot.arcs[slot]
        return arc.capacity if arc else None

    def load(self, slot: int) -> Amount:
        return ratio(self._loads.get(slot, 0), self._unit)

    def share(self, slot: int) -> Amount | None:
        """Load over capacity, exactly; None on an unlimited or closed arc."""
        capacity = self.capacity(slot)
        return ratio(self.load(slot), capacity) if capacity else None

    def violation(self, slot: int) -> Amount:
        return self.load(slot) - (self.capacity(slot) or 0) if slot in self.overloaded else 0

    def arcs_of(self, pairs: Iterable[Pair]) -> set[int]:
        return set(self.leg_arcs[np.isin(self.leg_paths, self.numbers(pairs))].tolist())

    def pairs_over(self, arcs: Iterable[int]) -> set[Pair]:
        numbers = np.unique(self.leg_paths[np.isin(self.leg_arcs, list(arcs))])
        return {self.pairs[number] for number in numbers.tolist()}

    def numbers(self, pairs: Iterable[Pair]) -> list[int]:
        return [number for pair in pairs for number in self.paths_of.get(pair, ())]


class Answer:
    """Built on the thread that receives the result, since that takes a while in a large network."""

    def __init__(self, snapshot: Snapshot, found: Result | Walkthrough) -> None:
        self.result: Result = found.routing if isinstance(found, Walkthrough) else found
        self.steps, self.all_steps = found[1:] if isinstance(found, Walkthrough) else ([], True)
        self.snapshot, self.network, result = snapshot, snapshot.network, self.result
        self.parts = parts_of(result)
        ids = {end for part in self.parts for path in part for end in (path.source, path.sink)}
        self.terminals = {snapshot.node_slots[id] for id in ids}
        self.headline = headline(self.network, result)
        self._traffic = {0: Traffic(snapshot, self.parts[0])}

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
