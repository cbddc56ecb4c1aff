"""The master program with a variable for each arc that has a fixed cost: how far it is open.

It is the strong relaxation: an opening limits not only the arc's load, but also the share of each
sink's demand that may use the arc. Those rows are many, and are added once they are broken.
"""

from collections.abc import Collection

import numpy as np
from scipy.sparse import csr_array

from core.solvers.columns.master import FORBIDDING, Duals, PathModel, RowLimits
from core.solvers.jit.marks import Floats, Ints
from core.solvers.kernels.pricing import OwnTolls
from core.solvers.problem.arrays import Arrays, PathTable

_MOST_LINKS = 5_000_000  # sinks times arcs with a fixed cost


def supports(arrays: Arrays) -> bool:
    return len(arrays.sinks) * len(arrays.optional) <= _MOST_LINKS


class DesignModel(PathModel):
    """Its further keys are each arc's minimum, the limit on sites, and each sink's links."""

    def _key_count(self) -> int:
        arrays = self.arrays
        self._first_minimum = super()._key_count()
        self._first_link = self._first_minimum + len(arrays.tails) + 1
        return self._first_link + len(arrays.sinks) * len(arrays.optional)

    def _add_further_variables(self) -> None:
        arrays, solver, limit = self.arrays, self._solver, self.arrays.problem.open_limit
        weight = self.arc_costs.cost_weight(arrays)
        costs = weight * arrays.fixed_cost[arrays.optional] / arrays.largest
        self._openings = self._add_variables(costs, 1, csr_array((len(costs), solver.getNumRow())))
        self._rank = np.full(len(arrays.tails), -1)  # of each arc among the optional ones
        self._rank[arrays.optional] = np.arange(len(arrays.optional))
        self._variable_of = np.append(self._openings, self._level)[self._rank]
        self._add_rows(self._first_minimum + np.flatnonzero(arrays.minimum))
        if limit:
            sites = self._variable_of[sorted(limit.arcs)].astype(np.int32)
            self._keyed_rows.append(self._first_link - 1)
            solver.addRow(-np.inf, limit.most, len(sites), sites, np.ones(len(sites)))
        super()._add_further_variables()

    def _entries_for(self, table: PathTable, most: Floats) -> tuple[Ints, Ints, Floats]:
        arrays, (owners, keys, values) = self.arrays, super()._entries_for(table, most)
        has_minimum, is_optional = arrays.minimum[table.arcs] > 0, self._rank[table.arcs] >= 0
        sinks = np.searchsorted(arrays.sinks, table.sinks)[table.owners]
        links = self._first_link + sinks * len(arrays.optional) + self._rank[table.arcs]
        minimums = self._first_minimum + table.arcs[has_minimum]
        return (
            np.concatenate([owners, table.owners[has_minimum], table.owners[is_optional]]),
            np.concatenate([keys, minimums, links[is_optional]]),
            np.concatenate([values, -np.ones(len(minimums)), np.ones(is_optional.sum())]),
        )

    def _limits(self, keys: Ints) -> RowLimits:
        arrays, (floors, slopes, variables, penalties) = self.arrays, super()._limits(keys)
        is_link, is_arc = keys >= self._first_link, keys < self._first_pair
        is_minimum = ~is_link & (keys >= self._first_minimum)
        arcs = np.where(is_minimum, keys - self._first_minimum, keys * is_arc)
        sinks, ranks = np.divmod(keys[is_link] - self._first_link, max(len(arrays.optional), 1))
        arcs[is_link] = arrays.optional[ranks]
        floors[is_link] = arrays.sizes[arrays.sinks[sinks]] / arrays.largest
        floors[is_minimum] = -arrays.minimum[arcs[is_minimum]] / arrays.largest
        penalties[is_minimum] = FORBIDDING * FORBIDDING**0.5  # a rule comes before overload
        # An optional arc's limits all shrink with its opening.
        shrinks = (is_arc | is_link | is_minimum) & (self._rank[arcs] >= 0)
        most = np.where(is_arc, arrays.most_load[arcs] / arrays.largest, np.inf)
        slopes = np.where(shrinks, np.minimum(floors, most), slopes)
        variables = np.where(shrinks, self._variable_of[arcs], variables)
        return RowLimits(np.where(shrinks, 0, floors), slopes, variables, penalties)

    def _tolls_for_pricing(self, tolls: Floats, duals: Duals) -> tuple[Floats, OwnTolls | None]:
        sinks, arcs, shares = self.shares(duals)
        firsts = np.searchsorted(sinks, np.arange(len(self.arrays.sizes) + 1))
        return tolls - duals.further[: len(tolls)], OwnTolls(firsts, arcs, shares)

    def shares(self, duals: Duals) -> tuple[Ints, Ints, Floats]:
        """Returns the sink, the arc and the dual value of each link that has one, by sink."""
        of_links = duals.further[self._first_link - self._first_minimum :]
        links = np.flatnonzero(of_links)
        sinks, ranks = np.divmod(links, max(len(self.arrays.optional), 1))
        return self.arrays.sinks[sinks], self.arrays.optional[ranks], of_links[links]

    def openings(self) -> Floats:
        """Returns how far each optional arc is open in the last solution."""
        openings: Floats = self._values[self._openings]
        return openings

    def limit_openings(self, least: Floats, most: Floats) -> None:
        self._solver.changeColsBounds(len(least), self._openings, least, most)

    def promising(self, count: int, closed: Collection[int]) -> PathTable:
        """Returns the columns of least reduced cost in the last solution that avoid these arcs."""
        is_open = np.ones(len(self.arrays.tails))
        is_open[list(closed)] = 0
        usable = np.flatnonzero(self.columns.least_along(is_open))
        reduced = (np.array(self._solution.col_dual)[self.variables] * self.most)[usable]
        return self.columns.only(usable[np.argsort(reduced, kind="stable")[:count]])
