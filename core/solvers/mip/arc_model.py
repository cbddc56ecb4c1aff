"""The exact model: each possible path has an amount, and a binary variable for each of its arcs.

Where a corridor is one whole route, a single variable serves all its arcs.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from core.model.amounts import Amount
from core.solvers.jit.marks import Array, Floats, Ints
from core.solvers.mip.corridors import Corridor
from core.solvers.mip.program import Program
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import Pair, ScaledPath
from core.solvers.problem.problem import by_sink

_LARGEST_DEMAND = 100  # in the model's units, where amounts need not be whole
_NOTHING = 1e-9


class Slot(NamedTuple):
    """One possible path. It carries `size` times its variables `amounts` and `carried`."""

    sources: list[int]
    sink: int
    arcs: Ints
    size: float
    amounts: Ints  # for each source
    chosen: Ints  # for each arc
    carried: Ints  # likewise
    is_route: bool = False  # then all its arcs share their variables

    @property
    def is_fixed(self) -> bool:
        """Whether it carries all or nothing."""
        return self.chosen is self.carried


class Legs(NamedTuple):
    """The arcs of several slots, one slot after another."""

    arcs: Ints
    chosen: Ints
    carried: Ints
    sizes: Floats
    sinks: Ints

    @classmethod
    def of(cls, slots: Sequence[Slot]) -> "Legs":
        counts, nothing = [len(slot.arcs) for slot in slots], np.zeros(0, np.int64)
        return cls(
            np.concatenate([nothing, *(slot.arcs for slot in slots)]),
            np.concatenate([nothing, *(slot.chosen for slot in slots)]),
            np.concatenate([nothing, *(slot.carried for slot in slots)]),
            np.repeat(np.array([slot.size for slot in slots], dtype=float), counts),
            np.repeat(np.array([slot.sink for slot in slots], dtype=np.int64), counts),
        )


class ArcModel:
    """Builds the program. Amounts are multiples of `unit`, and whole if the problem has a step."""

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, self.problem, self.program = arrays, arrays.problem, Program()
        step = self.problem.amount_step
        self.is_whole = step > 0
        self.unit: Amount = step or Fraction(self.problem.largest_demand, _LARGEST_DEMAND)
        self.slots: list[Slot] = []
        self.legs = Legs.of([])
        self._always_served: list[int] = []
        self.openings: dict[int, int] = {}  # the variable of each arc that has a fixed cost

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
        for corridor in (corridor for corridor in corridors if not corridor.is_route):
            self._add_slots(corridor, widths)
        for slot in self.slots:
            self._conserve(slot, acyclic or bool(problem.minimum))
        self._add_routes([corridor for corridor in corridors if corridor.is_route], widths)
        self.legs = Legs.of(self.slots)
        ends = [(s, slot.sink, slot.size) for slot in self.slots for s in slot.sources]
        sources, sinks, carried = np.array(ends, dtype=float).reshape(-1, 3).T
        amounts = np.concatenate([[], *(slot.amounts for slot in self.slots)])
        program.put(balances[sources.astype(int)], amounts, carried)
        program.put(balances[sinks.astype(int)], amounts, carried)
        self._limit_pairs(is_served)
        return served

    def _add_routes(self, routes: list[Corridor], widths: Floats) -> None:
        """Adds a slot for each route that is wide enough. There may be tens of thousands."""
        program, range_of, width_of = self.program, cache(self._scaled_range), widths.tolist()
        fixed: list[tuple[Corridor, float]] = []
        free: list[tuple[Corridor, float]] = []
        for route in routes:
            least, most = range_of(route.sources[0], route.sink)
            own = min(most, *(width_of[arc] for arc in route.arcs.tolist()))
            if own and own >= least:
                (fixed if least == most else free).append((route, own))
        taken = program.variables(len(fixed), 0, 1, whole=True).reshape(-1, 1)
        for ((sources, sink, arcs, _), size), own in zip(fixed, taken):
            chosen = own.repeat(len(arcs))
            self.slots.append(Slot(sources, sink, arcs, size, own, chosen, chosen, True))
        mosts = np.array([most for _, most in free])
        taken = program.variables(len(free), 0, 1, whole=True)
        amounts = program.variables(len(free), 0, mosts, self.is_whole)
        links = program.rows(len(free), -np.inf, 0)
        program.put(links, amounts, 1)
        program.put(links, taken, -mosts)
        for ((sources, sink, arcs, _), _), own, amount in zip(free, taken, amounts.reshape(-1, 1)):
            chosen, carried = own.repeat(len(arcs)), amount.repeat(len(arcs))
            self.slots.append(Slot(sources, sink, arcs, 1, amount, chosen, carried, True))

    def _scaled_range(self, source: int, sink: int) -> tuple[float, float]:
        least, most = self.problem.amount_range(source, sink)
        return self.scaled(least), self.scaled(most)

    def _add_slots(self, corridor: Corridor, widths: Floats) -> None:
        program, (sources, sink, arcs, _) = self.program, corridor
        least, most = self._scaled_range(sources[0], sink)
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

    def _limit_pairs(self, is_served: dict[int, int]) -> None:
        """Adds the rows for pinned amounts, for the paths of a pair, and for a sink's sources."""
        problem, program, limits = self.problem, self.program, self.problem.pairs
        by_pair: dict[Pair, list[Slot]] = defaultdict(list)
        for slot in self.slots:
            by_pair[slot.sources[0], slot.sink].append(slot)

        def total_of(pair: Pair, least: float, most: float) -> Ints:
            row = program.rows(1, least, most)
            for slot in by_pair.get(pair, ()):
                program.put(row, slot.amounts, slot.size)
            return row

        for pair, amount in limits.amounts.items():
            if amount and pair[1] in is_served:
                program.put(total_of(pair, 0, 0), is_served[pair[1]], -self.scaled(amount))
        suppliers: dict[int, list[int]] = defaultdict(list)
        for (source, sink), slots in by_pair.items():
            if problem.is_whole(sink):
                continue
            if len(slots) > limits.paths_for(sink):
                row = program.rows(1, 0, limits.paths_for(sink))
                program.put(row, [slot.chosen[0] for slot in slots], 1)
            if limits.one_source and source not in limits.shortfall_sources:
                supplies = program.variables(1, 0, 1, whole=True)
                row = total_of(
                    (source, sink), 0 if problem.takes_all_from_one(sink) else -np.inf, 0
                )
                program.put(row, supplies, -self.scaled(problem.demand[sink]))
                suppliers[sink] += supplies.tolist()
        for variables in suppliers.values():
            program.put(program.rows(1, 0, 1), variables, 1)

    def add_design(self, widths: Floats) -> None:
        """Adds a variable for each fixed cost, the minimums, and the limit on open sites.

        Each sink's flow over an arc is tied to the opening, and not only the arc's whole load.
        """
        problem, program, optional = self.problem, self.program, self.arrays.optional
        opened = program.variables(len(optional), 0, 1, whole=True)
        self.openings = dict(zip(optional.tolist(), opened.tolist()))
        is_optional, legs = np.isin(np.arange(len(widths)), optional), self.legs
        opening_of, tied = np.zeros(len(widths), np.int64), is_optional[legs.arcs]
        opening_of[optional] = opened
        keys, link_of = np.unique(
            legs.sinks[tied] * len(widths) + legs.arcs[tied], return_inverse=True
        )
        links, (sinks, arcs) = program.rows(len(keys), -np.inf, 0), np.divmod(keys, len(widths))
        program.put(links[link_of], legs.carried[tied], legs.sizes[tied])
        program.put(links, opening_of[arcs], -self.all_scaled(map(abs, problem.demand))[sinks])
        most = np.minimum(widths, self.all_scaled(problem.most_loads))
        program.put(
            self.load_rows(-np.inf, np.where(is_optional, 0, np.inf))[optional],
            opened,
            -most[optional],
        )
        if problem.minimum:
            least = np.zeros(len(widths))
            least[list(problem.minimum)] = [self._scaled_up(x) for x in problem.minimum.values()]
            rows = self.load_rows(least * ~is_optional, np.full(len(widths), np.inf))
            program.put(rows[optional], opened, -least[optional])
        if limit := problem.open_limit:
            program.put(
                program.rows(1, 0, limit.most), [self.openings[arc] for arc in limit.arcs], 1
            )

    def _scaled_up(self, amount: int) -> float:
        """Rounds up where amounts are whole, and stops a little above all demand."""
        share = Fraction(min(amount, 2 * self.problem.total_demand)) / self.unit
        return float(math.ceil(share) if self.is_whole else share)

    def load_rows(self, lower: Floats | float, upper: Floats, slots: Sequence[Slot] = ()) -> Ints:
        """Adds a row for each arc, which holds its load from these slots, or else from all."""
        rows = self.program.rows(len(upper), lower, upper)
        legs = Legs.of(slots) if slots else self.legs
        self.program.put(rows[legs.arcs], legs.carried, legs.sizes)
        return rows

    def hint(self, paths: Sequence[ScaledPath]) -> dict[int, float]:
        """Returns the binary variables of these paths, as a warm start that a solver completes."""
        waiting, values = by_sink(paths), dict.fromkeys(self._always_served, 1.0)
        used = {arc for path in paths for arc in path.arcs}
        values.update((variable, float(arc in used)) for arc, variable in self.openings.items())
        values.update(dict.fromkeys(self.legs.chosen.tolist(), 0.0))
        for slot in self.slots:
            own, arcs = waiting.get(slot.sink, []), tuple(slot.arcs.tolist())
            suits = (
                p for p in own if p.source in slot.sources and (p.arcs == arcs or not slot.is_route)
            )
            if path := next(suits, None):
                own.remove(path)
                values.update(dict.fromkeys(slot.chosen[np.isin(arcs, path.arcs)].tolist(), 1.0))
            for source, amount in zip(slot.sources, slot.amounts.tolist()) if slot.is_fixed else ():
                values[amount] = float(path is not None and path.source == source)
        return values

    def table(self, values: Array) -> PathTable:
        """Reads the paths from a solution."""
        arrays, paths = self.arrays, []
        for slot in (
            slot for slot in self.slots if not slot.is_route or values[slot.chosen[0]] > 0.5
        ):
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
