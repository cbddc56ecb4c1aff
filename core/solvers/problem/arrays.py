"""A problem and its paths as arrays of floats, for the search and the linear models."""

import copy
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from core.model.amounts import Amount
from core.solvers.jit.marks import Floats, FloatTable, Ints
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem

_EXACT_BITS = 46  # sums of whole numbers up to this size are exact, with room for a tolerance
_AS_GOOD_AS_UNLIMITED = 10**200
_LEAST_LENGTH = 1e-3


class PathTable(NamedTuple):
    """Paths as columns. The arcs of path `n` are `arcs[starts[n]:starts[n + 1]]`."""

    sources: Ints
    sinks: Ints
    rounds: Ints
    amounts: Floats
    starts: Ints
    arcs: Ints

    @property
    def size(self) -> int:
        return len(self.sources)

    @property
    def owners(self) -> Ints:
        """The number of the path that each entry of `arcs` belongs to."""
        return np.repeat(np.arange(self.size), np.diff(self.starts))

    def routes(self) -> list[tuple[int, ...]]:
        arcs = self.arcs.tolist()
        return [tuple(arcs[start:end]) for start, end in pairwise(self.starts.tolist())]

    def loads(self, arc_count: int) -> Floats:
        return np.bincount(self.arcs, self.amounts[self.owners], arc_count).astype(float)

    def least_along(self, values: Floats) -> Floats:
        return np.minimum.reduceat(values[self.arcs], self.starts[:-1]) if self.size else values[:0]

    def only(self, chosen: Ints) -> "PathTable":
        sizes = np.diff(self.starts)[chosen]
        entries = ranges(self.starts[:-1][chosen], sizes)
        columns = self.sources, self.sinks, self.rounds, self.amounts
        sources, sinks, rounds, amounts = (column[chosen] for column in columns)
        return PathTable(sources, sinks, rounds, amounts, starts_of(sizes), self.arcs[entries])

    def joined(self, other: "PathTable") -> "PathTable":
        later = other._replace(starts=other.starts[1:] + self.starts[-1])
        return PathTable(*(np.concatenate(columns) for columns in zip(self, later)))


def starts_of(sizes: Ints | Sequence[int]) -> Ints:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)]).astype(np.int64)


def ranges(firsts: Ints, sizes: Ints) -> Ints:
    """Lists the numbers of several ranges, one range after another."""
    starts = starts_of(sizes)
    numbers: Ints = np.arange(starts[-1]) + np.repeat(firsts - starts[:-1], sizes)
    return numbers


class Arrays:
    """A problem in floats. Amounts are multiples of `unit`, which is 1 if floats hold them exactly.

    Costs are in multiples of `cost_unit`, about their mean size. They are tables with a column for
    each arc, in which a terminal's commodity has the row `cost_row`.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem = problem.with_whole_supplies()
        self.unit = 1 << max(problem.total_demand.bit_length() - _EXACT_BITS, 0)
        self.tails = np.array(problem.tails, dtype=np.int64)
        self.heads = np.array(problem.heads, dtype=np.int64)
        self.sources = np.array(problem.sources, dtype=np.int64)
        self.sinks = np.array(problem.sinks, dtype=np.int64)
        self.sizes = self.floats(min(abs(d), 2 * problem.total_demand) for d in problem.demand)
        self.capacity = self.floats(problem.capacity)
        self.largest = self.inexact(problem.largest_demand) or 1.0
        usable = np.array(problem.usable, dtype=np.int64)
        self.entering = usable[np.argsort(self.heads[usable], kind="stable")]
        nodes = np.arange(len(problem.demand) + 1)
        self.location = np.array(problem.location, dtype=np.int64)
        self.first_entering = np.searchsorted(self.heads[self.entering], nodes).astype(np.int64)
        paid = [abs(cost) for cost in chain(problem.cost, *problem.own_costs.values()) if cost]
        per_unit = max(problem.fixed_cost.values(), default=0) // (problem.total_demand or 1)
        self.cost_unit = sum(paid) // len(paid) if paid else max(per_unit, 1)
        rows = problem.cost, *problem.own_costs.values()
        self.cost = np.array([[cost / self.cost_unit for cost in row] for row in rows], dtype=float)
        row_of = {commodity: row for row, commodity in enumerate(problem.own_costs, 1)}
        self.cost_row = np.array([row_of.get(own, 0) for own in problem.commodity], dtype=np.int64)
        self.length = np.maximum(self.cost, _LEAST_LENGTH)  # shortest paths need more than 0
        numbers = {own: number for number, own in enumerate(dict.fromkeys(problem.commodity))}
        self.commodity = np.array([numbers[own] for own in problem.commodity], dtype=np.int64)
        self.fixed_cost, self.minimum = np.zeros((2, len(self.tails)))
        self.optional = np.array(list(problem.fixed_cost), dtype=np.int64)  # those that have one
        fixed = (Fraction(cost, self.cost_unit) for cost in problem.fixed_cost.values())
        self.fixed_cost[self.optional] = self.floats(fixed)
        self.minimum[list(problem.minimum)] = self.floats(problem.minimum.values())
        self.grain = max(self.inexact(problem.pairs.step or 0), 1.0)

    def with_open_set(self, closed: Collection[int]) -> "Arrays":
        """Returns arrays for local search in which these arcs are closed, and the rest paid for."""
        own = copy.copy(self)
        own.problem = replace(self.problem, fixed_cost={}, open_limit=None)
        own.fixed_cost, own.optional = np.zeros_like(self.fixed_cost), self.optional[:0]
        # Where only a closed arc leads, nothing needs to be searched.
        shut = np.isin(np.arange(len(self.tails)), list(closed))
        size = len(self.sizes)
        is_fed = np.bincount(self.heads[~shut], minlength=size) > 0
        is_fed[self.location[self.sources]] = True
        own.entering = self.entering[(is_fed[self.tails] & ~shut)[self.entering]]
        own.first_entering = np.searchsorted(self.heads[own.entering], np.arange(size + 1))
        vars(own).pop("parallel", None)
        return own

    def unit_costs(self, table: PathTable, costs: FloatTable) -> Floats:
        """Returns what one unit costs along each path."""
        owners = table.owners
        return np.bincount(
            owners, costs[self.cost_row[table.sinks][owners], table.arcs], table.size
        )

    def inexact(self, amount: Amount | None) -> float:
        if amount is None or amount > _AS_GOOD_AS_UNLIMITED * self.unit:
            return np.inf
        return float(amount / self.unit)

    def exact(self, amount: float) -> Fraction:
        return Fraction(amount) * self.unit

    def floats(self, amounts: Iterable[Amount | None]) -> Floats:
        return np.array([self.inexact(amount) for amount in amounts], dtype=float)

    @cached_property
    def parallel(self) -> Ints:
        """The next usable arc with the same ends as each arc, in a circular list."""
        usable, following = self.entering, np.arange(len(self.tails))
        ends = self.heads[usable] * len(self.sizes) + self.tails[usable]
        order = np.argsort(ends, kind="stable")
        arcs, ends = usable[order], ends[order]
        is_last = np.append(ends[1:] != ends[:-1], True)[: len(arcs)]
        following[arcs] = np.where(is_last, arcs[np.searchsorted(ends, ends)], np.roll(arcs, -1))
        return following

    @cached_property
    def most_load(self) -> Floats:
        return self.floats(self.problem.most_loads)

    def table(self, *rounds: Sequence[ScaledPath]) -> PathTable:
        paths = list(chain.from_iterable(rounds))
        return PathTable(
            np.array([path.source for path in paths], dtype=np.int64),
            np.array([path.sink for path in paths], dtype=np.int64),
            np.repeat(np.arange(len(rounds)), [len(members) for members in rounds]),
            self.floats(path.amount for path in paths),
            starts_of([len(path.arcs) for path in paths]),
            np.fromiter(chain.from_iterable(path.arcs for path in paths), dtype=np.int64),
        )
