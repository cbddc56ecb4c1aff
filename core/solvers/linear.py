"""Linear and mixed-integer programs on OR-Tools, built from arrays and stopped on request."""

import threading
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from ortools.linear_solver.python import model_builder_helper as native
from scipy.sparse import csr_matrix

from core.solvers.control import Control

Array = NDArray[Any]
_ENTRIES_WORTH_A_THREAD = 5000
_ABANDONED_AFTER = 0.25  # seconds past the limit


class Solution(NamedTuple):
    values: Array  # empty if none was found
    duals: Array
    bound: float
    optimal: bool


class Program:
    """Minimises. Variables and rows are added in blocks, which return their numbers."""

    def __init__(self) -> None:
        self._variables: list[Array] = []  # rows of lower, upper, cost, whole
        self._rows: list[Array] = []  # rows of lower, upper
        self._entries: list[Array] = []  # rows of row, variable, value
        self.size = self._height = 0

    def variables(
        self, count: int, lower: ArrayLike, upper: ArrayLike, cost: ArrayLike, whole: bool = False
    ) -> Array:
        self._variables.append(_block(count, lower, upper, cost, whole))
        self.size += count
        return np.arange(self.size - count, self.size)

    def rows(self, count: int, lower: ArrayLike, upper: ArrayLike) -> Array:
        self._rows.append(_block(count, lower, upper))
        self._height += count
        return np.arange(self._height - count, self._height)

    def put(self, rows: ArrayLike, variables: ArrayLike, values: ArrayLike) -> None:
        self._entries.append(_block(np.broadcast(rows, variables).size, rows, variables, values))

    def solve(
        self,
        control: Control,
        solver_name: str = "glop",
        parameters: str = "",
        hint: dict[int, float] | None = None,
        fixed: Array | None = None,
    ) -> Solution:
        """`fixed` gives values at which to hold the whole variables."""
        lower, upper, cost, whole = np.concatenate(self._variables, axis=1)
        rows, variables, values = np.concatenate(self._entries, axis=1)
        if fixed is not None:
            lower, upper = (np.where(whole, np.round(fixed), end) for end in (lower, upper))
        places = rows.astype(np.int32), variables.astype(np.int32)
        matrix = csr_matrix((values, places), shape=(self._height, self.size))
        model = native.ModelBuilderHelper()
        model.fill_model_from_sparse_data(
            lower, upper, cost, *np.concatenate(self._rows, axis=1), matrix
        )
        for variable in np.flatnonzero(whole).tolist() if fixed is None else ():
            model.set_var_integrality(variable, True)
        for variable, value in (hint or {}).items():
            model.add_hint(variable, value)
        solver = native.ModelSolverHelper(solver_name)
        solver.set_solver_specific_parameters(parameters)
        solver.set_time_limit_in_seconds(max(control.remaining, 0.001))
        linear = solver_name == "glop"
        if linear and len(values) < _ENTRIES_WORTH_A_THREAD:
            solver.solve(model)
        elif not _run_stoppably(solver, model, control):
            return Solution(np.zeros(0), np.zeros(0), -np.inf, False)
        optimal = solver.status() == native.SolveStatus.OPTIMAL
        if not optimal and (linear or not solver.has_solution()):
            return Solution(np.zeros(0), np.zeros(0), -np.inf, False)
        duals = solver.dual_values() if linear else np.zeros(0)
        return Solution(solver.variable_values(), duals, solver.best_objective_bound(), optimal)


def _block(count: int, *columns: ArrayLike) -> Array:
    block = np.empty((len(columns), count))
    for row, column in zip(block, columns):
        row[:] = column
    return block


def _run_stoppably(solver: Any, model: Any, control: Control) -> bool:
    """The solver's own clock is checked too seldom in a large model, so it may be left behind."""
    thread = threading.Thread(target=solver.solve, args=(model,), daemon=True)
    thread.start()
    while thread.is_alive() and control.remaining:
        thread.join(0.02)
    if thread.is_alive():
        solver.interrupt_solve()
        thread.join(_ABANDONED_AFTER)
    return not thread.is_alive()
