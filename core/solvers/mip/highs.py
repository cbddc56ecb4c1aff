"""Solves a program with HiGHS, in floats."""

from collections.abc import Callable
from functools import partial
from typing import Any

import highspy
import numpy as np
from scipy.sparse import csr_array

from core.solvers.jit.marks import Array
from core.solvers.mip.program import Hint, Program, Solution, ran_in_time
from core.solvers.runtime.control import SECONDS_PER_STEP, Control

Status = highspy.HighsModelStatus
ITERATIONS_PER_STEP = 10  # of the simplex method
_STEPS_PER_NODE, _STEPS_FOR_THE_ROOT = 5, 200
_HANDING_OVER = 0.1  # seconds
_NO_HEURISTICS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


def new_solver(**options: Any) -> Any:
    solver = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        solver.setOptionValue(name, value)
    return solver


def entries_of(matrix: csr_array) -> tuple[Any, ...]:
    """Returns a matrix in the form that HiGHS takes."""
    starts, indices = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    return matrix.nnz, starts, indices, matrix.data


def solve_by_highs(
    program: Program,
    control: Control,
    hint: Hint | None = None,
    news: Callable[[], Hint | None] | None = None,
    **options: Any,
) -> Solution:
    """Solves a program from a warm start, the `hint`.

    `news` gives a value for every variable whenever another search has found something better. That
    search then stands in for the solver's own heuristics, which take most of its time.
    """
    options = {
        "mip_rel_gap": 1e-8,
        "mip_abs_gap": 1e-9,
        **(_NO_HEURISTICS if news else {}),
        **options,
    }
    solver = new_solver(random_seed=control.seed % 2**31, **options)
    if control.repeatable:
        nodes = control.remaining / SECONDS_PER_STEP // _STEPS_PER_NODE
        solver.setOptionValue("mip_max_nodes", 1 + int(nodes))
    else:
        solver.setOptionValue("time_limit", max(control.remaining - _HANDING_OVER, 0.01))
    lower, upper, whole = program.columns()
    _pass(solver, program, lower, upper, whole)
    if hint:
        solver.setSolution(len(hint), np.array(list(hint), np.int32), np.array(list(hint.values())))
    if news:
        solver.cbMipUserSolution.subscribe(partial(_pass_on, news))
    solver.HandleUserInterrupt = True
    if not ran_in_time(solver.run, solver.cancelSolve, control):
        return Solution()
    info, status = solver.getInfo(), solver.getModelStatus()
    control.spend(_STEPS_FOR_THE_ROOT + _STEPS_PER_NODE * max(info.mip_node_count, 0))
    if status == Status.kInfeasible:
        return Solution(bound=np.inf)
    is_sound = status in (
        Status.kOptimal,
        Status.kTimeLimit,
        Status.kInterrupt,
        Status.kSolutionLimit,
    )
    bound = info.mip_dual_bound if is_sound and whole.any() else -np.inf
    has_values = info.primal_solution_status == highspy.kSolutionStatusFeasible
    return Solution(np.array(solver.getSolution().col_value if has_values else []), bound)


def _pass_on(news: Callable[[], Hint | None], event: Any) -> None:
    if values := news():
        event.data_in.setSolution(np.array([values[number] for number in range(len(values))]))


def cleaned(program: Program, values: Array) -> Array:
    """Solves again with the same choices, as a linear program, for amounts at a vertex."""
    lower, upper, whole = program.columns()
    solver = new_solver(simplex_iteration_limit=20_000)
    lower, upper = (np.where(whole, values.round(), end) for end in (lower, upper))
    _pass(solver, program, lower, upper, np.zeros_like(whole))
    solver.run()
    is_solved = solver.getModelStatus() == Status.kOptimal
    return np.array(solver.getSolution().col_value) if is_solved else values


def _pass(solver: Any, program: Program, lower: Array, upper: Array, whole: Array) -> None:
    matrix, everything = program.matrix(), np.arange(program.size, dtype=np.int32)
    solver.addVars(program.size, lower, upper)
    solver.changeColsCost(program.size, everything, program.costs())
    solver.changeColsIntegrality(program.size, everything, whole.astype(np.uint8))
    solver.addRows(matrix.shape[0], *program.row_bounds(), *entries_of(matrix))
