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
from core.solvers.kernels.pricing import OwnTolls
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

    def cost_weight(self, arrays: Arrays) -> float:
        """Returns the factor by which these costs differ from the problem's own."""
        dearest = float(np.abs(arrays.cost).max(initial=0))
        return float(np.abs(self.cost).max(initial=0)) / dearest if dearest else 1.0


class RowLimits(NamedTuple):
    """Each row's sum is at most its floor plus its slope times a variable, or pays a penalty."""

    floors: Floats
    slopes: Floats
    variables: Ints
    penalties: Floats  # for each unit beyond; infinite if the limit is strict


class Duals(NamedTuple):
    """The dual values of the balances, the arcs' limits and the pairs' shares."""

    nodes: Floats
    arcs: FloatTable  # by round and arc
    pairs: Floats
    further: Floats  # of any rows that a subclass adds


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
        self._row_of = np.full(self._key_count(), _NO_ROW, np.int32)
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
        self._add_further_variables()
        self.add(table)
        routes = arrays.problem.pairs.routes
        self.add(arrays.table([ScaledPath(*pair, 0, arcs) for pair, arcs in routes.items()]))
        unmet = arrays.problem.with_shortfall([])
        self.add(arrays.table([path for path in unmet if arrays.sizes[path.source]]))
        if arc_costs.plan_bonus:
            self.add(arrays.table(plan))
            self.add(arrays.table(plan), is_planned=True)
        self._add_broken_rows(_NEARLY_FULL, self._values)

    def _key_count(self) -> int:
        return self._first_pair + len(self.pricer.most)

    def _add_further_variables(self) -> None:
        """Sets the values that the variables are taken to have before the first solution."""
        self._values = np.zeros(self._solver.getNumCol())

    def _entries_for(self, table: PathTable, most: Floats) -> tuple[Ints, Ints, Floats]:
        """Returns the path, the key and the value of each entry of these columns."""
        owners = np.concatenate([table.owners, np.arange(table.size)])
        on_arcs = table.rounds[table.owners] * len(self.arrays.tails) + table.arcs
        keys = np.concatenate([on_arcs, self._first_pair + self.pair_of(table)])
        values = np.concatenate([np.ones(len(table.arcs)), np.minimum(1 / most, _LARGEST_ENTRY)])
        return owners, keys, values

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
        owners, keys, values = self._entries_for(table, most)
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

    def _limits(self, keys: Ints) -> RowLimits:
        costs, is_arc = self.arc_costs, keys < self._first_pair
        arcs = keys % len(self.arrays.tails)
        most_paths = self.pricer.most_paths.take(keys - self._first_pair, mode="clip")
        floors = np.where(is_arc, costs.limit[arcs] / self.arrays.largest, most_paths)
        slopes = 0 if costs.slope is None else costs.slope[arcs] / self.arrays.largest
        penalties = np.broadcast_to(costs.overload, len(self.arrays.tails))[arcs]
        penalties = np.where(is_arc & (costs.slope is None), penalties, np.inf)
        return RowLimits(floors, slopes * is_arc, np.repeat(self._level, len(keys)), penalties)

    def _add_broken_rows(self, share: float, solution: Floats) -> bool:
        """Adds the rows that the amounts fill beyond this share, and tells if there were any."""
        columns, keys, values = self._entries
        amounts = self.columns.amounts / self.arrays.largest
        live = (amounts[columns] > 0) & (self._row_of[keys] == _NO_ROW)
        used, ranks = np.unique(keys[live], return_inverse=True)
        loads = np.bincount(ranks, (amounts[columns] * values)[live], len(used))
        share_of, own = np.where(used < self._first_pair, share, 1 + TOLERANCE), self._limits(used)
        broken = used[loads > share_of * (own.floors + own.slopes * solution[own.variables])]
        if len(broken):
            self._add_rows(broken)
        return len(broken) > 0

    def _add_rows(self, new_keys: Ints) -> None:
        (columns, keys, values), limits = self._entries, self._limits(new_keys)
        first, count = self._solver.getNumRow(), len(new_keys)
        self._row_of[new_keys] = first + np.arange(count)
        self._keyed_rows += new_keys.tolist()
        new = self._row_of[keys] >= first
        rows = np.append(self._row_of[keys[new]] - first, np.arange(count))
        variables = np.append(self.variables[columns[new]], limits.variables)
        entries = np.append(values[new], -limits.slopes).clip(-_LARGEST_ENTRY, _LARGEST_ENTRY)
        matrix = csr_array((entries, (rows, variables)), (count, self._solver.getNumCol()))
        matrix.eliminate_zeros()
        self._solver.addRows(count, np.full(count, -np.inf), limits.floors, *entries_of(matrix))
        if len(soft := np.flatnonzero(np.isfinite(limits.penalties))):
            excess = -eye_array(count, first + count, k=first, format="csr")[soft]
            self._add_variables(limits.penalties[soft].astype(float), np.inf, excess)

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
            self._values = values = np.array(self._solution.col_value)
            amounts = values[self.variables]
            amounts = np.where(amounts > TOLERANCE * self.most, amounts, 0) * self.arrays.largest
            self.columns = self.columns._replace(amounts=amounts)
            self.value = solver.getObjectiveValue()
            self.shortfall = values[: self._fixed_rows].sum()
            if not self._add_broken_rows(1 + TOLERANCE / 100, values):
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
        tolls, fees, further = np.split(keyed, [self._first_pair, PathModel._key_count(self)])
        return Duals(nodes, tolls.reshape(self._rounds, -1), fees, further)

    def _tolls_for_pricing(self, tolls: Floats, duals: Duals) -> tuple[Floats, OwnTolls | None]:
        return tolls, None

    def add_paying_paths(
        self, is_open: Array | bool, widths: Floats, each: int, control: Control
    ) -> tuple[int, float]:
        """Prices the open pairs. Returns the number of new columns, and what all could gain."""
        duals, arc_costs, arrays = self.duals(), self.arc_costs, self.arrays
        most = self.pricer.most * is_open
        for pair in (*arrays.problem.pairs.routes, *arrays.problem.pairs.amounts):
            most[self.pricer.pair_of(*pair)] = 0
        count, gain = 0, 0.0
        for number, of_round in enumerate(duals.arcs):
            tolls, own_tolls = self._tolls_for_pricing(of_round, duals)
            lengths = np.maximum(arc_costs.cost + tolls, 0)
            sinks = self.sinks[self._round_of[self.sinks] == number]
            given = lengths, widths / arrays.largest, duals.nodes, (most, duals.pairs)
            table, own = self.pricer.paths(*given, sinks, each, control, own_tolls)
            count, gain = count + self.add(table), gain + own * arrays.problem.pairs.most_paths
        return count, gain
