"""Linear and mixed-integer programs on OR-Tools, built from arrays and stopped on request."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from ortools.linear_solver.python import model_builder_helper as native
from scipy.sparse import csr_matrix

from core.solvers.control import THREAD_NAME, Control

Array = NDArray[Any]
_ENTRIES_WORTH_A_THREAD = 5000
_ABANDONED_AFTER = 0.2  # seconds past the limit


class Solution(NamedTuple):
    values: Array  # empty if none was found
    duals: Array
    bound: float
    optimal: bool


_NONE_FOUND = Solution(np.zeros(0), np.zeros(0), -np.inf, False)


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

    def solve(self, control: Control, fixed: Array | None = None) -> Solution:
        """As a linear program. `fixed` gives values at which to hold the whole variables."""
        model, solver = self._model(fixed), native.ModelSolverHelper("glop")
        solver.set_solver_specific_parameters("use_dual_simplex: true")
        solver.set_time_limit_in_seconds(max(control.remaining, 0.001))
        if sum(block.shape[1] for block in self._entries) < _ENTRIES_WORTH_A_THREAD:
            solver.solve(model)
        elif not _ran_in_time(lambda: solver.solve(model), solver.interrupt_solve, control):
            return _NONE_FOUND
        if solver.status() != native.SolveStatus.OPTIMAL:
            return _NONE_FOUND
        return Solution(
            solver.variable_values(), solver.dual_values(), solver.objective_value(), True
        )

    def solve_whole(
        self, control: Control, solver_name: str, parameters: str, hint: dict[int, float]
    ) -> Solution:
        """Through OR-Tools' older interface, since only that one can interrupt SCIP."""
        from ortools.linear_solver import linear_solver_pb2, pywraplp

        model = self._model(None)
        for variable in np.flatnonzero(np.concatenate(self._variables, axis=1)[3]).tolist():
            model.set_var_integrality(variable, True)
        for variable, value in hint.items():
            model.add_hint(variable, value)
        solver, exactness = pywraplp.Solver.CreateSolver(solver_name), pywraplp.MPSolverParameters()
        if solver.LoadModelFromProto(native.to_mpmodel_proto(model)):
            return _NONE_FOUND
        solver.SetSolverSpecificParametersAsString(parameters)
        exactness.SetDoubleParam(exactness.RELATIVE_MIP_GAP, 0)
        exactness.SetDoubleParam(exactness.PRIMAL_TOLERANCE, 1e-9)
        # A little early, to leave time for handing over what it has found.
        seconds = control.remaining
        solver.SetTimeLimit(
            max(int(1000 * (seconds - min(0.2 * seconds, 0.1 + self.size * 2e-6))), 1)
        )
        if not _ran_in_time(lambda: solver.Solve(exactness), solver.InterruptSolve, control):
            return _NONE_FOUND
        solver.FillSolutionResponseProto(found := linear_solver_pb2.MPSolutionResponse())
        optimal = found.status == linear_solver_pb2.MPSOLVER_OPTIMAL
        return Solution(
            np.array(found.variable_value), np.zeros(0), found.best_objective_bound, optimal
        )

    def _model(self, fixed: Array | None) -> Any:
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
        return model


def _block(count: int, *columns: ArrayLike) -> Array:
    block = np.empty((len(columns), count))
    for row, column in zip(block, columns):
        row[:] = column
    return block


def _ran_in_time(
    run: Callable[[], object], interrupt: Callable[[], object], control: Control
) -> bool:
    """A solver looks at its clock seldom in a large model, so it may be left to stop by itself."""
    solving = threading.Thread(target=run, name=THREAD_NAME)
    solving.start()

    def insist() -> None:
        while solving.is_alive():
            interrupt()
            solving.join(0.05)

    try:
        while solving.is_alive() and control.remaining:
            solving.join(0.02)
    finally:
        if solving.is_alive():
            threading.Thread(target=insist).start()
    solving.join(_ABANDONED_AFTER)
    return not solving.is_alive()
