"""The master program of column generation over paths. Its rows are added once they are broken.

Beside the balances and the limits, each pair's paths must have shares that add up to at most the
paths per pair, where a path's share is its amount over the most that it could carry.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array

from core.solvers.columns.pricing import Pricer
from core.solvers.exact.amounts import TOLERANCE
from core.solvers.jit.marks import Array, Floats, FloatTable, Ints
from core.solvers.mip.highs import ITERATIONS_PER_STEP, Status, entries_of, new_solver
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import Pair, ScaledPath
from core.solvers.runtime.control import Control

FORBIDDING = 1e4  # a price, where the mean cost of an arc is 1
_ITERATIONS_AT_A_TIME = 400
_NEARLY_FULL = 0.999
_NO_ROW = -1
_MOST_PAIRS, _MOST_LEGS = 2_000_000, 30_000
_LARGEST_ENTRY = 1e9  # HiGHS refuses a row with a far larger one


class ArcCosts(NamedTuple):
    """The objective and the limits of a linear program, arc by arc."""

    cost: FloatTable  # in the rows of `Arrays.cost`
    limit: Floats
    overload: Floats | float = FORBIDDING  # the price of each unit above the limit
    width: Floats | None = None  # the most that one path may put on it, if that is limited
    slope: Floats | None = None  # the limit grows by this times a level, which costs 1
    plan_bonus: float = 0  # the bonus for each unit that stays on a path of the plan


class Duals(NamedTuple):
    """The dual values of the balances, the arcs' limits and the pairs' shares."""

    nodes: Floats
    arcs: FloatTable  # by round and arc
    pairs: Floats


def supports(arrays: Arrays, legs: int) -> bool:
    """Tells whether the model is small enough, given how many arcs the paths have in all."""
    return arrays.problem.pair_count <= _MOST_PAIRS and legs <= _MOST_LEGS


class PathModel:
    """The restricted master program, with a column for each path that is known so far.

    Amounts are in multiples of the largest demand. A key names an arc in a round, or a pair.
    """

    def __init__(
        self,
        pricer: Pricer,
        arc_costs: ArcCosts,
        table: PathTable,
        rounds: int = 1,
        plan: Sequence[ScaledPath] = (),
    ) -> None:
        self.pricer, self.arc_costs, self._rounds = pricer, arc_costs, rounds
        self.arrays = arrays = pricer.arrays
        self._solver = new_solver(presolve="off", simplex_iteration_limit=_ITERATIONS_AT_A_TIME)
        self._first_pair = rounds * len(arrays.tails)
        self._row_of = np.full(self._first_pair + len(pricer.most), _NO_ROW, np.int32)
        self._keyed_rows: list[int] = []  # the key of each row after the terminals'
        # The column, the key and the value of each entry, whether or not its key has a row yet.
        self._entries: list[Array] = [np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0)]
        self.columns = table.only(np.zeros(0, np.int64))
        self.variables = np.zeros(0, np.int32)
        self.route_numbers = np.zeros(0, np.int64)  # equal for columns that differ only in price
        self.most, self.upper = np.zeros(0), np.zeros(0)
        self._routes: dict[tuple[Pair, tuple[int, ...]], int] = {}
        self._round_of = np.zeros(len(arrays.sizes), np.int64)
        self._round_of[table.sinks] = table.rounds
        self.value, self.shortfall = np.inf, 0.0
        self._add_terminals(table)
        self.add(table)
        routes = arrays.problem.pairs.routes
        self.add(arrays.table([ScaledPath(*pair, 0, arcs) for pair, arcs in routes.items()]))
        if arc_costs.plan_bonus:
            self.add(arrays.table(plan))
            self.add(arrays.table(plan), is_planned=True)
        self._add_broken_rows(_NEARLY_FULL)

    def _add_terminals(self, table: PathTable) -> None:
        """Adds the rows of the served sinks, the sources and the pinned amounts."""
        arrays, solver = self.arrays, self._solver
        self.sinks = np.unique(table.sinks)
        self._terminals = np.concatenate([arrays.sources, self.sinks])
        self._terminal_row = np.zeros(len(arrays.sizes), np.int32)
        self._terminal_row[self._terminals] = np.arange(len(self._terminals))
        served = set(self.sinks.tolist())
        pinned = {p: x for p, x in arrays.problem.pairs.amounts.items() if x and p[1] in served}
        self._pinned_row = {pair: len(self._terminals) + n for n, pair in enumerate(pinned)}
        sizes = np.append(arrays.sizes[self._terminals], arrays.floats(pinned.values()))
        sizes /= arrays.largest
        least = sizes.copy()
        least[: len(arrays.sources) if arrays.problem.surplus else 0] = 0
        count = self._fixed_rows = len(sizes)
        solver.addRows(count, least, sizes, 0, np.zeros(count, np.int32), [], [])
        # A balance may go unmet, at a price, so that barring paths never leaves no solution.
        self._add_variables(np.full(count, FORBIDDING), np.inf, eye_array(count, format="csr"))
        self._level = self._add_variables(np.ones(1), np.inf, csr_array((1, count)))

    def _add_variables(self, costs: Floats, upper: Floats | float, entries: csr_array) -> Array:
        """Adds a variable for each row of `entries`, and returns their numbers."""
        count, first = len(costs), self._solver.getNumCol()
        bounds = np.zeros(count), np.broadcast_to(upper, count).astype(float)
        self._solver.addCols(count, costs, *bounds, *entries_of(entries))
        return np.arange(first, first + count, dtype=np.int32)

    def pair_of(self, table: PathTable) -> Ints:
        return self.pricer.pair_of(table.sources, table.sinks)

    def add(self, table: PathTable, is_planned: bool = False) -> int:
        """Adds columns, and returns how many were new. A planned column earns the plan's bonus."""
        arrays, arc_costs = self.arrays, self.arc_costs
        most = self.pricer.most[self.pair_of(table)]
        if arc_costs.width is not None:
            most = np.minimum(most, table.least_along(arc_costs.width) / arrays.largest)
        least = self.pricer.least[self.pair_of(table)] * (1 - TOLERANCE)
        is_usable = (most > 0) & (most >= least) & np.isin(table.sinks, self.sinks)
        chosen, numbers = self._new_among(table, is_usable, is_planned)
        if not len(chosen):
            return 0
        table, most = table.only(chosen), most[chosen]
        table = table._replace(rounds=self._round_of[table.sinks])
        owners = np.concatenate([table.owners, np.arange(table.size)])
        on_arcs = table.rounds[table.owners] * len(arrays.tails) + table.arcs
        keys = np.concatenate([on_arcs, self._first_pair + self.pair_of(table)])
        values = np.concatenate([np.ones(len(table.arcs)), np.minimum(1 / most, _LARGEST_ENTRY)])
        costs = arrays.unit_costs(table, arc_costs.cost) - is_planned * arc_costs.plan_bonus
        upper = table.amounts / arrays.largest if is_planned else np.full(table.size, np.inf)
        variables = self._add_variables(costs, upper, self._rows_of(table, owners, keys, values))
        new = owners + self.columns.size, keys, values
        self._entries = [np.concatenate(parts) for parts in zip(self._entries, new)]
        self.columns = self.columns.joined(table._replace(amounts=table.amounts * (not is_planned)))
        self.variables = np.append(self.variables, variables)
        self.route_numbers = np.append(self.route_numbers, numbers)
        self.most, self.upper = np.append(self.most, most), np.append(self.upper, upper)
        return table.size

    def _new_among(self, table: PathTable, is_usable: Array, again: bool) -> tuple[Ints, list[int]]:
        chosen, numbers, pinned = [], [], self.arrays.problem.pairs.routes
        ends = zip(table.sources.tolist(), table.sinks.tolist())
        for column, (pair, route) in enumerate(zip(ends, table.routes())):
            is_new = again or (pair, route) not in self._routes
            if is_usable[column] and is_new and pinned.get(pair, route) == route:
                chosen.append(column)
                numbers.append(self._routes.setdefault((pair, route), len(self._routes)))
        return np.array(chosen, dtype=np.int64), numbers

    def _rows_of(self, table: PathTable, owners: Ints, keys: Ints, values: Floats) -> csr_array:
        has_row, each = self._row_of[keys] != _NO_ROW, np.arange(table.size)
        pairs = zip(table.sources.tolist(), table.sinks.tolist())
        pinned = [
            (n, self._pinned_row[pair]) for n, pair in enumerate(pairs) if pair in self._pinned_row
        ]
        pinned_columns, pinned_rows = np.array(pinned, dtype=np.int64).reshape(-1, 2).T
        ends = self._terminal_row[table.sources], self._terminal_row[table.sinks]
        columns = np.concatenate([owners[has_row], each, each, pinned_columns])
        rows = np.concatenate([self._row_of[keys[has_row]], *ends, pinned_rows])
        values = np.append(values[has_row], np.ones(2 * table.size + len(pinned)))
        return csr_array((values, (columns, rows)), shape=(table.size, self._solver.getNumRow()))

    def _limits(self, keys: Ints, level: float) -> Floats:
        arc_costs, arcs = self.arc_costs, keys % len(self.arrays.tails)
        limits = arc_costs.limit[arcs] + (
            0 if arc_costs.slope is None else level * arc_costs.slope[arcs]
        )
        most_paths = self.pricer.most_paths[np.maximum(keys - self._first_pair, 0)]
        own: Floats = np.where(keys < self._first_pair, limits / self.arrays.largest, most_paths)
        return own

    def _add_broken_rows(self, share: float, level: float = 0) -> bool:
        """Adds the rows that the amounts fill beyond this share, and tells if there were any."""
        columns, keys, values = self._entries
        amounts = self.columns.amounts / self.arrays.largest
        live = (amounts[columns] > 0) & (self._row_of[keys] == _NO_ROW)
        used, ranks = np.unique(keys[live], return_inverse=True)
        loads = np.bincount(ranks, (amounts[columns] * values)[live], len(used))
        share_of = np.where(used < self._first_pair, share, 1 + TOLERANCE)
        if not len(broken := used[loads > share_of * self._limits(used, level)]):
            return False
        first, count = self._solver.getNumRow(), len(broken)
        self._row_of[broken] = first + np.arange(count)
        self._keyed_rows += broken.tolist()
        new = self._row_of[keys] >= first
        on_arcs = np.flatnonzero(broken < self._first_pair)
        arcs, slope = broken[on_arcs], self.arc_costs.slope
        arcs = arcs % len(self.arrays.tails)
        slopes = np.zeros(len(arcs)) if slope is None else -slope[arcs] / self.arrays.largest
        rows = np.append(self._row_of[keys[new]] - first, on_arcs)
        variables = np.append(self.variables[columns[new]], np.repeat(self._level, len(arcs)))
        matrix = csr_array(
            (np.append(values[new], slopes), (rows, variables)), (count, self._solver.getNumCol())
        )
        matrix.data = matrix.data.clip(-_LARGEST_ENTRY, _LARGEST_ENTRY)
        matrix.eliminate_zeros()
        lower, upper = np.full(count, -np.inf), self._limits(broken, 0)
        self._solver.addRows(count, lower, upper, *entries_of(matrix))
        if slope is None:  # each new limit may be exceeded, at its penalty
            penalties = np.broadcast_to(self.arc_costs.overload, len(self.arrays.tails))[arcs]
            excess = -eye_array(count, first + count, k=first, format="csr")[on_arcs]
            self._add_variables(penalties.astype(float), np.inf, excess)
        return True

    def solve(self, control: Control) -> bool:
        solver = self._solver
        while control.remaining:
            solver.run()
            control.spend(1 + solver.getInfo().simplex_iteration_count // ITERATIONS_PER_STEP)
            if (status := solver.getModelStatus()) == Status.kIterationLimit:
                continue
            if status != Status.kOptimal:
                return False
            self._solution = solver.getSolution()
            values = np.array(self._solution.col_value)
            amounts = values[self.variables]
            amounts = np.where(amounts > TOLERANCE * self.most, amounts, 0) * self.arrays.largest
            self.columns = self.columns._replace(amounts=amounts)
            self.value = solver.getObjectiveValue()
            self.shortfall = values[: self._fixed_rows].sum()
            if not self._add_broken_rows(1 + TOLERANCE / 100, values[self._level[0]]):
                return True
        return False

    def allow(self, is_allowed: Array) -> None:
        upper = np.where(is_allowed, self.upper, 0)
        self._solver.changeColsBounds(len(upper), self.variables, np.zeros(len(upper)), upper)

    def table(self) -> PathTable:
        """Returns the paths that carry something."""
        used = np.flatnonzero(self.columns.amounts)
        _, first, ranks = np.unique(
            self.route_numbers[used], return_index=True, return_inverse=True
        )
        amounts = np.bincount(ranks, self.columns.amounts[used], len(first))
        return self.columns.only(used[first])._replace(amounts=amounts)

    def duals(self) -> Duals:
        duals, keyed = np.array(self._solution.row_dual), np.zeros(len(self._row_of))
        nodes = np.zeros(len(self.arrays.sizes))
        nodes[self._terminals] = duals[: len(self._terminals)]
        keyed[self._keyed_rows] = np.maximum(-duals[self._fixed_rows :], 0)
        tolls, fees = np.split(keyed, [self._first_pair])
        return Duals(nodes, tolls.reshape(self._rounds, -1), fees)

    def add_paying_paths(
        self, is_open: Array | bool, widths: Floats, each: int, control: Control
    ) -> tuple[int, float]:
        """Prices the open pairs. Returns the number of new columns, and what all could gain."""
        duals, arc_costs, arrays = self.duals(), self.arc_costs, self.arrays
        most = self.pricer.most * is_open
        for pair in (*arrays.problem.pairs.routes, *arrays.problem.pairs.amounts):
            most[self.pricer.pair_of(*pair)] = 0
        count, gain = 0, 0.0
        for number, tolls in enumerate(duals.arcs):
            lengths = np.maximum(arc_costs.cost + tolls, 0)
            sinks = self.sinks[self._round_of[self.sinks] == number]
            given = lengths, widths / arrays.largest, duals.nodes, (most, duals.pairs)
            table, own = self.pricer.paths(*given, sinks, each, control)
            count, gain = count + self.add(table), gain + own * arrays.problem.pairs.most_paths
        return count, gain
