"""Finds a split flow of several commodities by column generation (Dantzig-Wolfe decomposition).

The master program mixes the columns of each bundle. An arc gets a row once it is nearly full. The
search can stop at any time: its mix is always a flow, and its dual values always give a bound.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack

from core.solvers.columns.bundles import Bundles, Columns
from core.solvers.columns.master import ArcCosts
from core.solvers.jit.marks import Floats, Ints
from core.solvers.mip.highs import ITERATIONS_PER_STEP, Status, entries_of, new_solver
from core.solvers.runtime.control import Control

_CONVERGED = 2e-5  # the share of the value by which the bound may stay below it
_MARGIN = 1e-7  # what a column must gain to be worth adding
_NEARLY_FULL = 0.9
_ITERATIONS_AT_A_TIME = 1000
_COLUMNS_PER_BUNDLE = 3  # with more, the unused ones are dropped
_PRIMAL_SIMPLEX = 4  # which goes on from the last basis when columns are added
_LARGEST_ENTRY = 1e9
_ARCS_PER_STEP = 20_000  # looked at in pricing


class Duals(NamedTuple):
    """What one more unit costs on each arc, and at each of the bundles' sources."""

    arcs: Floats
    sources: Floats


class SplitFlowModel:
    """The restricted master program. `size` is about the objective's value, and scales it.

    With `unserved`, a unit of demand may be left out at that cost.
    """

    def __init__(
        self,
        bundles: Bundles,
        costs: ArcCosts,
        first: Columns,
        size: float,
        unserved: float | None = None,
    ) -> None:
        self._bundles, self._costs, arrays = bundles, costs, bundles.arrays
        self._size, self._factor = size, (1 + bundles.count) / size  # a bundle then costs about 1
        self._solver = new_solver(presolve="off", simplex_iteration_limit=_ITERATIONS_AT_A_TIME)
        count, supplies = bundles.count, arrays.sizes[bundles.sources]
        self._solver.addRows(count, np.ones(count), np.ones(count), 0, [0] * count, [], [])
        # A source limits its flow as an arc does, so the rest treats the two alike.
        slope = np.zeros(bundles.arc_count) if costs.slope is None else costs.slope
        self._floor = np.append(costs.limit, np.where(bundles.is_product_source, supplies, np.inf))
        self._slope = np.append(slope, np.zeros(len(supplies)))
        self._row_scale = np.maximum(self._floor + size * self._slope, 1e-100)
        self._limited = np.zeros(0, np.int64)  # the arc or source of each row after the bundles'
        self._add_variables(np.array([size * self._factor]), csr_array((1, count)))  # the level
        if unserved is not None:
            left_out = unserved * self._factor * bundles.demands
            self._add_variables(left_out, eye_array(count, format="csr"))
        self.columns, self._variables = first.only(self._limited), np.zeros(0, np.int64)
        self.weights, self.level, self.value, self.bound = np.zeros(0), 0.0, np.inf, -np.inf
        self.duals = Duals(np.zeros(bundles.arc_count), np.zeros(len(supplies)))
        self._add_rows(bundles.arc_count + np.flatnonzero(bundles.is_product_source))
        self._add(first)

    def generate(self, control: Control, enough: float = -np.inf) -> None:
        """Adds columns until the value is near its bound, or the level is low `enough`."""
        if self._solve(control.without_limit()):
            self._solver.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
            while control.remaining and self.level > enough and self._price(control):
                if not self._solve(control):
                    return

    def loads(self) -> Floats:
        loads: Floats = self.weights @ self.columns.loads[: len(self.weights)]
        return loads[: self._bundles.arc_count]

    def in_use(self) -> tuple[Columns, Floats]:
        """Returns the columns of the last solution, and each one's share of its bundle."""
        used = np.flatnonzero(self.weights > 0)
        return self.columns.only(used), self.weights[used]

    def _add_variables(self, costs: Floats, entries: csr_array) -> None:
        bounds = np.zeros(len(costs)), np.full(len(costs), np.inf)
        self._solver.addCols(len(costs), costs, *bounds, *entries_of(entries))

    def _add(self, new: Columns) -> None:
        count, first = len(new.bundles), self._solver.getNumCol()
        mixing = (np.ones(count), (np.arange(count), new.bundles))
        in_bundles = csr_array(mixing, shape=(count, self._bundles.count))
        entries = hstack([in_bundles, self._scaled(new, self._limited)], format="csr")
        self._add_variables(self._factor * self._bundles.costs(new, self._costs.cost), entries)
        self.columns = self.columns.joined(new)
        self._variables = np.append(self._variables, first + np.arange(count))

    def _scaled(self, columns: Columns, arcs: Ints) -> csr_array:
        entries = columns.loads[:, arcs]
        entries.data = np.minimum(
            entries.data / self._row_scale[arcs][entries.indices], _LARGEST_ENTRY
        )
        return entries

    def _add_rows(self, arcs: Ints) -> None:
        solver, scale = self._solver, self._row_scale[arcs]
        loads = self._scaled(self.columns, arcs).tocoo()
        rows = np.append(loads.col, np.arange(len(arcs)))
        variables = np.append(self._variables[loads.row], np.zeros(len(arcs), np.int64))
        values = np.append(loads.data, -self._size * self._slope[arcs] / scale)
        entries = csr_array((values, (rows, variables)), shape=(len(arcs), solver.getNumCol()))
        entries.eliminate_zeros()
        is_source = arcs >= self._bundles.arc_count
        is_exact = is_source & (not self._bundles.arrays.problem.surplus)
        upper, first = self._floor[arcs] / scale, solver.getNumRow()
        solver.addRows(len(arcs), np.where(is_exact, upper, -np.inf), upper, *entries_of(entries))
        self._limited = np.append(self._limited, arcs)
        if self._costs.slope is None:  # then overload has a penalty instead
            own = np.flatnonzero(~is_source)
            penalties = np.broadcast_to(self._costs.overload, self._bundles.arc_count)[arcs[own]]
            relief = -eye_array(len(arcs), solver.getNumRow(), k=first, format="csr")[own]
            costs = np.minimum(self._factor * penalties * scale[own], _LARGEST_ENTRY)
            self._add_variables(costs, relief)

    def _solve(self, control: Control) -> bool:
        """Solves the program, with a row for each arc that needs one. Tells whether it got done."""
        solver = self._solver
        while True:
            solver.run()
            control.spend(1 + solver.getInfo().simplex_iteration_count // ITERATIONS_PER_STEP)
            status = solver.getModelStatus()
            if status == Status.kIterationLimit and control.remaining:
                continue
            if status != Status.kOptimal:
                return False
            self._solution = solver.getSolution()
            values = np.array(self._solution.col_value)
            weights, level = values[self._variables], values[0] * self._size
            loads, limits = weights @ self.columns.loads, self._floor + level * self._slope
            loads[self._limited] = 0
            if not (loads > limits * (1 + _MARGIN)).any():
                self.weights, self.level = weights, level
                self.value = solver.getObjectiveValue() / self._factor
                return True
            self._add_rows(np.flatnonzero(loads > _NEARLY_FULL * limits))

    def _price(self, control: Control) -> bool:
        """Adds the columns of negative reduced cost, and tells whether to solve again."""
        bundles, of_rows = self._bundles, np.array(self._solution.row_dual) / self._factor
        tolls = np.zeros(len(self._floor))
        tolls[self._limited] = -of_rows[bundles.count :] / self._row_scale[self._limited]
        duals = Duals(np.maximum(tolls[: bundles.arc_count], 0), tolls[bundles.arc_count :])
        trees = bundles.trees(self._costs.cost + duals.arcs, duals.sources)
        control.spend(1 + trees.arriving.size // _ARCS_PER_STEP)
        reduced = np.minimum(trees.lengths - of_rows[: bundles.free_count], 0)
        if (bound := self.value + reduced.sum()) > self.bound:
            self.bound, self.duals = bound, duals
        gaining = np.flatnonzero(reduced * self._factor < -_MARGIN)
        if not len(gaining) or self.value - self.bound <= _CONVERGED * abs(self.value):
            return False
        self._drop_unused()
        self._add(bundles.columns(trees, gaining))
        return True

    def _drop_unused(self) -> None:
        """Drops the dearer half of the columns that are not in use, if there are many."""
        if len(self._variables) <= _COLUMNS_PER_BUNDLE * (self._bundles.count + len(self._limited)):
            return
        reduced = np.array(self._solution.col_dual)[self._variables]
        is_free = self.columns.bundles < self._bundles.free_count
        is_dropped = is_free & (reduced > max(np.median(reduced), _MARGIN))
        dropped = self._variables[is_dropped]
        self._solver.deleteCols(len(dropped), dropped.astype(np.int32))
        kept = np.flatnonzero(~is_dropped)
        self._variables = self._variables[kept] - np.searchsorted(dropped, self._variables[kept])
        self.columns, self.weights = self.columns.only(kept), self.weights[kept]
