"""The arc-flow model: each possible path has an amount, and a binary variable for each arc."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from core.model.amounts import Amount
from core.solvers.jit.marks import Array, Floats, Ints
from core.solvers.mip.program import Program
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import by_sink

_LARGEST_DEMAND = 100  # in the model's units, where amounts need not be whole
_MOST_PAIRS = 5000
_NOTHING = 1e-9


class Corridor(NamedTuple):
    """The arcs that a path to the sink could take from any of these sources."""

    sources: list[int]
    sink: int
    arcs: Ints


class Slot(NamedTuple):
    """One possible path. It carries `size` times its variables `amounts` and `carried`."""

    sources: list[int]
    sink: int
    arcs: Ints
    size: float
    amounts: Ints  # for each source
    chosen: Ints  # for each arc
    carried: Ints  # likewise

    @property
    def is_fixed(self) -> bool:
        """Whether it carries all or nothing."""
        return self.chosen is self.carried


def corridors_of(arrays: Arrays, most_choices: int) -> list[Corridor] | None:
    """Returns None if the model does not support the problem: it would have too many variables.

    The sources of a sink that has a single path share one corridor, which makes the model smaller.
    """
    problem, usable, size = arrays.problem, arrays.entering, arrays.problem.node_count
    if problem.pair_count > _MOST_PAIRS:
        return None
    tails, heads, limits = arrays.tails[usable], arrays.heads[usable], problem.pairs
    onward = csr_array((np.ones(len(usable)), (tails, heads)), (size, size))
    back, after, corridors = onward.T.tocsr(), {}, []
    for sink in problem.sinks:
        end = problem.location[sink]
        before, own, shared = _reached(back, end)[heads] & (tails != end), [], []
        for source in problem.sources_of(sink):
            if source not in after:
                start = problem.location[source]
                after[source] = _reached(onward, start)[tails] & (heads != start)
            pair, arcs = (source, sink), usable[before & after[source]]
            if pair in limits.routes or pair in limits.amounts or not problem.is_whole(sink):
                own.append(Corridor([source], sink, np.array(limits.routes.get(pair, arcs))))
            elif len(arcs) and problem.amount_range(source, sink)[1]:
                shared.append(source)
        if shared:
            is_open = before & np.any([after[source] for source in shared], axis=0)
            own.append(Corridor(shared, sink, usable[is_open]))
        corridors += own
        if (most_choices := most_choices - limits.paths_for(sink) * choices_in(own)) < 0:
            return None
    return corridors


def choices_in(corridors: list[Corridor]) -> int:
    return sum(len(corridor.arcs) for corridor in corridors)


def _reached(graph: csr_array, node: int) -> Array:
    marks = np.zeros(graph.shape[0], dtype=bool)
    marks[breadth_first_order(graph, node, return_predecessors=False)] = True
    return marks


class ArcModel:
    """Builds the program. Amounts are multiples of `unit`, and whole if the problem has a step."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, self.problem, self.program = arrays, arrays.problem, Program()
        step = self.problem.amount_step
        self.is_whole = step > 0
        self.unit: Amount = step or Fraction(self.problem.largest_demand, _LARGEST_DEMAND)
        self.slots: list[Slot] = []
        self._always_served: list[int] = []

    def scaled(self, amount: Amount | None) -> float:
        """Rounds down where amounts are whole. More than all demand is as good as unlimited."""
        if amount is None or amount > self.problem.total_demand:
            return np.inf
        return float(amount // self.unit if self.is_whole else amount / self.unit)

    def all_scaled(self, amounts: Iterable[Amount | None]) -> Floats:
        return np.array([self.scaled(amount) for amount in amounts])

    def add_paths(
        self,
        corridors: list[Corridor],
        widths: Floats,
        optional: bool = False,
        acyclic: bool = False,
    ) -> Ints:
        """Returns a variable for each sink that is 1 if it is served, which may be `optional`.

        `acyclic` rules out cycles beside a path, which is needed only where they would pay.
        """
        problem, program = self.problem, self.program
        served = program.variables(len(problem.sinks), 0 if optional else 1, 1, whole=True)
        self._always_served = [] if optional else served.tolist()
        sizes = self.all_scaled(abs(amount) for amount in problem.demand)
        supplies = np.where(np.array(problem.demand) < 0, sizes, 0)
        balances = program.rows(len(sizes), 0 if problem.surplus else supplies, supplies)
        program.put(balances[problem.sinks], served, -sizes[problem.sinks])
        is_served = dict(zip(problem.sinks, served))
        for corridor in corridors:
            self._add_slots(corridor, widths, is_served[corridor.sink])
        for slot in self.slots:
            program.put(balances[slot.sources], slot.amounts, slot.size)
            program.put(balances[slot.sink], slot.amounts, slot.size)
            self._conserve(slot, acyclic)
        if problem.pairs.one_source and not problem.sinks_are_whole:
            self._keep_to_one_source()
        return served

    def _add_slots(self, corridor: Corridor, widths: Floats, served: int) -> None:
        program, (sources, sink, arcs) = self.program, corridor
        least, most = map(self.scaled, self.problem.amount_range(sources[0], sink))
        arcs, slots = arcs[(widths[arcs] >= least) & (widths[arcs] > 0)], []
        for _ in range(self.problem.pairs.paths_for(sink) if len(arcs) and most else 0):
            if least == most:
                amounts = program.variables(len(sources), 0, 1, whole=True)
                chosen = carried = program.variables(len(arcs), 0, 1, whole=True)
            else:
                amounts = program.variables(1, 0, most, self.is_whole)
                chosen = program.variables(len(arcs), 0, 1, whole=True)
                carried = program.variables(len(arcs), 0, most)
                links = program.rows(len(arcs), -np.inf, 0)
                program.put(links, carried, 1)
                program.put(links, chosen, -np.minimum(widths[arcs], most))
            size = most if least == most else 1.0
            slots.append(Slot(sources, sink, arcs, size, amounts, chosen, carried))
        if fixed := self.problem.pairs.amounts.get((sources[0], sink)):
            row = program.rows(1, 0, 0)
            program.put(row, served, -self.scaled(fixed))
            for slot in slots:
                program.put(row, slot.amounts, slot.size)
        self.slots += slots

    def _conserve(self, slot: Slot, acyclic: bool) -> None:
        program, arrays = self.program, self.arrays
        terminals = arrays.location[slot.sources], arrays.location[[slot.sink]]
        ends = arrays.tails[slot.arcs], arrays.heads[slot.arcs], *terminals
        nodes = np.unique(np.concatenate(ends))
        tails, heads, sources, sink = (np.searchsorted(nodes, group) for group in ends)
        conserved = program.rows(len(nodes), 0, 0)
        program.put(conserved[tails], slot.carried, 1)
        program.put(conserved[heads], slot.carried, -1)
        program.put(conserved[sources], slot.amounts, -1)
        program.put(conserved[sink], slot.amounts, 1)
        program.put(program.rows(len(nodes), -np.inf, 1)[tails], slot.chosen, 1)
        if acyclic:  # the constraints of Miller, Tucker and Zemlin
            order = program.variables(len(nodes), 0, len(nodes))
            rising = program.rows(len(slot.arcs), -len(nodes), np.inf)
            program.put(rising, order[heads], 1)
            program.put(rising, order[tails], -1)
            program.put(rising, slot.chosen, -len(nodes) - 1)

    def _keep_to_one_source(self) -> None:
        """Lets each pair's paths carry either all of the sink's demand or nothing."""
        rows: dict[tuple[int, int], Ints] = {}
        for slot in (slot for slot in self.slots if not self.problem.is_whole(slot.sink)):
            if (pair := (slot.sources[0], slot.sink)) not in rows:
                rows[pair] = self.program.rows(1, 0, 0)
                demand = self.scaled(self.problem.demand[slot.sink])
                self.program.put(rows[pair], self.program.variables(1, 0, 1, whole=True), -demand)
            self.program.put(rows[pair], slot.amounts, slot.size)

    def load_rows(self, lower: Floats | float, upper: Floats, slots: Iterable[Slot] = ()) -> Ints:
        """Adds a row for each arc, which holds its load from these slots, or else from all."""
        rows = self.program.rows(len(upper), lower, upper)
        for slot in slots or self.slots:
            self.program.put(rows[slot.arcs], slot.carried, slot.size)
        return rows

    def hint(self, paths: Sequence[ScaledPath]) -> dict[int, float]:
        """Returns the binary variables of these paths, as a warm start that a solver completes."""
        waiting, values = by_sink(paths), dict.fromkeys(self._always_served, 1.0)
        for slot in self.slots:
            own = waiting.get(slot.sink, [])
            path = next((path for path in own if path.source in slot.sources), None)
            if path:
                own.remove(path)
            taken = np.isin(slot.arcs, path.arcs if path else ()).astype(float)
            values.update(zip(slot.chosen.tolist(), taken.tolist()))
            for source, amount in zip(slot.sources, slot.amounts) if slot.is_fixed else ():
                values[int(amount)] = float(path is not None and path.source == source)
        return values

    def table(self, values: Array) -> PathTable:
        """Reads the paths from a solution."""
        arrays, paths = self.arrays, []
        for slot in self.slots:
            amounts = values[slot.amounts].round() if self.is_whole else values[slot.amounts]
            taken = slot.arcs[values[slot.chosen] > 0.5]
            onward = dict(zip(arrays.tails[taken].tolist(), taken.tolist()))
            source = slot.sources[int(amounts.argmax())]
            node, route = self.problem.location[source], []
            while node in onward:
                route.append(onward.pop(node))
                node = int(arrays.heads[route[-1]])
            amount = Fraction(slot.size * amounts.max())
            if amount > _NOTHING and node == self.problem.location[slot.sink]:
                paths.append(ScaledPath(source, slot.sink, amount * self.unit, tuple(route)))
        return arrays.table(paths)
