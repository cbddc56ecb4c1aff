"""The core of the exact model: for each pair and arc a yes-or-no choice, and each path's amount."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from core.model.amounts import Amount
from core.solvers.jit.marks import Array, Floats, Ints
from core.solvers.mip.program import Program
from core.solvers.problem.arrays import Arrays, PathTable, starts_of
from core.solvers.problem.pair_limits import Pair, ScaledPath

_LARGEST_DEMAND = 100  # in the model's units, where amounts need not be whole
_MOST_PAIRS = 5000
_NOTHING = 1e-9


class Slot(NamedTuple):
    """One possible path of a pair. It carries `size` times its variables `amount` and `carried`."""

    source: int
    sink: int
    arcs: Ints
    size: float
    amount: int
    chosen: Ints
    carried: Ints
    is_fixed: bool  # whether it carries all or nothing


def arcs_between(arrays: Arrays, most: int) -> dict[Pair, Ints] | None:
    """The arcs that each pair's paths could take, or None if there are more than `most` in all."""
    problem, usable, size = arrays.problem, arrays.entering, len(arrays.sizes)
    if len(problem.sources) * len(problem.sinks) > min(most, _MOST_PAIRS):
        return None
    tails, heads = arrays.tails[usable], arrays.heads[usable]
    onward = csr_array((np.ones(len(usable)), (tails, heads)), (size, size))
    back = onward.T.tocsr()

    def reached(graph: csr_array, node: int) -> Array:
        marks = np.zeros(size, dtype=bool)
        marks[breadth_first_order(graph, node, return_predecessors=False)] = True
        return marks

    found: dict[Pair, Ints] = {}
    after: dict[int, Array] = {}
    for sink in problem.sinks:
        before = reached(back, sink)[heads] & (tails != sink)
        for source in problem.sources:
            if source not in after:
                after[source] = reached(onward, source)[tails] & (heads != source)
            route = problem.pairs.routes.get((source, sink))
            found[source, sink] = (
                usable[before & after[source]] if route is None else np.array(route)
            )
            if (most := most - len(found[source, sink])) < 0:
                return None
    return found


class Choices:
    """Amounts are in multiples of `unit`, which are whole numbers if the problem has a step."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, self.problem, self.program = arrays, arrays.problem, Program()
        self.paths_per_pair = self.problem.pairs.most_paths
        step = self.problem.amount_step
        self.is_whole = step > 0
        self.unit: Amount = step or Fraction(self.problem.largest_demand, _LARGEST_DEMAND)
        self.slots: list[Slot] = []
        self._always_served: list[int] = []

    def scaled(self, amount: Amount | None) -> float:
        """Rounded down where amounts are whole. More than all demand is as good as unlimited."""
        if amount is None or amount > self.problem.total_demand:
            return np.inf
        return float(amount // self.unit if self.is_whole else amount / self.unit)

    def add_paths(
        self, ways: dict[Pair, Ints], widths: Floats, optional: bool = False, acyclic: bool = False
    ) -> Ints:
        """Returns a variable for each sink that is 1 if it is served, which may be `optional`.

        `acyclic` rules out cycles beside a path, which is needed only where they would pay.
        """
        problem, program = self.problem, self.program
        served = program.variables(len(problem.sinks), 0 if optional else 1, 1, whole=True)
        self._always_served = [] if optional else served.tolist()
        rows = {t: program.rows(1, 0, 0) for t in problem.sinks}
        for source in problem.sources:
            supply = self.scaled(-problem.demand[source])
            rows[source] = program.rows(1, 0 if problem.surplus else supply, supply)
        for sink, is_served in zip(problem.sinks, served):
            program.put(rows[sink], is_served, -self.scaled(problem.demand[sink]))
            own = [
                self._add_pair(s, sink, ways[s, sink], widths, is_served) for s in problem.sources
            ]
            for slot in (slot for slots in own for slot in slots):
                program.put(np.append(rows[slot.source], rows[sink]), slot.amount, slot.size)
                self._conserve(slot, acyclic)
            if problem.pairs.one_source and self.paths_per_pair > 1:
                self._one_source(sink, own)
        return served

    def _add_pair(
        self, source: int, sink: int, arcs: Ints, widths: Floats, served: int
    ) -> list[Slot]:
        least, most = map(self.scaled, self.problem.amount_range(source, sink))
        arcs = arcs[(widths[arcs] >= least) & (widths[arcs] > 0)]
        add = self._add_fixed if least == most else self._add_variable
        count = self.paths_per_pair if len(arcs) and most else 0
        slots = [add(source, sink, arcs, most, widths) for _ in range(count)]
        if pinned := self.problem.pairs.amounts.get((source, sink)):
            row = self.program.rows(1, 0, 0)
            self.program.put(row, served, -self.scaled(pinned))
            for slot in slots:
                self.program.put(row, slot.amount, slot.size)
        self.slots += slots
        return slots

    def _add_fixed(self, source: int, sink: int, arcs: Ints, most: float, widths: Floats) -> Slot:
        used, *_ = variables = self.program.variables(len(arcs) + 1, 0, 1, whole=True)
        return Slot(source, sink, arcs, most, used, variables[1:], variables[1:], is_fixed=True)

    def _add_variable(
        self, source: int, sink: int, arcs: Ints, most: float, widths: Floats
    ) -> Slot:
        program = self.program
        (amount,) = program.variables(1, 0, most, self.is_whole)
        chosen, carried = (
            program.variables(len(arcs), 0, 1, True),
            program.variables(len(arcs), 0, most),
        )
        links = program.rows(len(arcs), -np.inf, 0)
        program.put(links, carried, 1)
        program.put(links, chosen, -np.minimum(widths[arcs], most))
        return Slot(source, sink, arcs, 1.0, amount, chosen, carried, is_fixed=False)

    def _conserve(self, slot: Slot, acyclic: bool) -> None:
        program, arrays = self.program, self.arrays
        ends = np.concatenate(
            [[slot.source, slot.sink], arrays.tails[slot.arcs], arrays.heads[slot.arcs]]
        )
        nodes, ranks = np.unique(ends, return_inverse=True)
        tails, heads = ranks[2:].reshape(2, -1)
        conserved = program.rows(len(nodes), 0, 0)
        program.put(conserved[tails], slot.carried, 1)
        program.put(conserved[heads], slot.carried, -1)
        program.put(conserved[ranks[:2]], slot.amount, [-1, 1])
        program.put(program.rows(len(nodes), -np.inf, 1)[tails], slot.chosen, 1)
        if acyclic:
            order = program.variables(len(nodes), 0, len(nodes))
            rising = program.rows(len(slot.arcs), -len(nodes), np.inf)
            program.put(rising, order[heads], 1)
            program.put(rising, order[tails], -1)
            program.put(rising, slot.chosen, -len(nodes) - 1)

    def _one_source(self, sink: int, by_source: list[list[Slot]]) -> None:
        program = self.program
        supplies = program.variables(len(by_source), 0, 1, whole=True)
        program.put(program.rows(1, 0, 1), supplies, 1)
        for slots, is_supplier in zip(by_source, supplies):
            row = program.rows(1, -np.inf, 0)
            program.put(row, is_supplier, -self.scaled(self.problem.demand[sink]))
            for slot in slots:
                program.put(row, slot.amount, slot.size)

    def load_rows(self, lower: Floats | float, upper: Floats, slots: Iterable[Slot] = ()) -> Ints:
        """A row for each arc, which holds its load from these slots, or else from all."""
        rows = self.program.rows(len(upper), lower, upper)
        for slot in slots or self.slots:
            self.program.put(rows[slot.arcs], slot.carried, slot.size)
        return rows

    def hint(self, paths: Sequence[ScaledPath]) -> dict[int, float]:
        """The choices of these paths; a solver completes the rest."""
        of_pair: dict[Pair, list[ScaledPath]] = {}
        for path in paths:
            of_pair.setdefault((path.source, path.sink), []).append(path)
        values = dict.fromkeys(self._always_served, 1.0)
        for slot in self.slots:
            own = of_pair.get((slot.source, slot.sink))
            route = set(own.pop().arcs) if own else set()
            taken = (float(arc in route) for arc in slot.arcs.tolist())
            values.update(zip(slot.chosen.tolist(), taken))
            if slot.is_fixed:
                values[int(slot.amount)] = float(bool(route))
        return values

    def table(self, values: Array) -> PathTable:
        arrays, rows, routes = self.arrays, [], []
        for slot in self.slots:
            amount = slot.size * (
                round(values[slot.amount]) if self.is_whole else values[slot.amount]
            )
            taken = slot.arcs[values[slot.chosen] > 0.5]
            onward = dict(zip(arrays.tails[taken].tolist(), taken.tolist()))
            route, node = [], slot.source
            while node in onward:
                route.append(onward.pop(node))
                node = int(arrays.heads[route[-1]])
            if amount > _NOTHING and node == slot.sink:
                rows.append((slot.source, slot.sink, amount * arrays.inexact(self.unit)))
                routes.append(route)
        sources, sinks, amounts = np.array(rows).reshape(-1, 3).T
        arcs = np.array([arc for route in routes for arc in route], dtype=np.int64)
        rounds, starts = np.zeros(len(rows), np.int64), starts_of([len(route) for route in routes])
        return PathTable(
            sources.astype(np.int64), sinks.astype(np.int64), rounds, amounts, starts, arcs
        )
