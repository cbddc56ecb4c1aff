"""Solves a program of whole numbers with CP-SAT, which reasons in integers."""

import math
from itertools import pairwise

import numpy as np

from core.solvers.mip.program import Hint, Program, Solution, ran_in_time
from core.solvers.runtime.control import SECONDS_PER_STEP, Control

LARGEST = 2**52  # a program holds its numbers as floats
_WORKERS = 4  # each takes another approach, which pays even on fewer cores
_HANDING_OVER = 0.05  # seconds
_LEAST_STEPS = 20


def solve_by_sat(program: Program, control: Control, hint: Hint | None = None) -> Solution:
    with control.clock.paused():
        from ortools.sat.python import cp_model  # it loads pandas, which takes a while

    model, total = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
    lower, upper, _ = program.columns().astype(np.int64).tolist()
    variables = [model.new_int_var(low, high, "") for low, high in zip(lower, upper)]
    matrix = program.matrix()
    columns, values = matrix.indices.tolist(), matrix.data.astype(np.int64).tolist()
    for (start, end), (low, high) in zip(pairwise(matrix.indptr), program.row_bounds().T.tolist()):
        if not control.remaining:
            return Solution()
        row = total([variables[column] for column in columns[start:end]], values[start:end])
        least = math.ceil(low) if low > -math.inf else cp_model.INT_MIN
        model.add_linear_constraint(
            row, least, math.floor(high) if high < math.inf else cp_model.INT_MAX
        )
    costs = program.costs()
    if costs.any():
        model.minimize(total(variables, costs.astype(np.int64).tolist()))
    for variable, value in (hint or {}).items():
        model.add_hint(variables[variable], round(value))
    solver = cp_model.CpSolver()
    options = solver.parameters
    options.random_seed, options.catch_sigint_signal = control.seed % 2**31, False
    options.absolute_gap_limit = 0
    # In OR-Tools 9.15 this part of the presolve can cut off the optimum once sums pass 2^31.
    options.presolve_inclusion_work_limit = 0
    if control.repeatable:
        options.num_workers, options.max_deterministic_time = 1, control.remaining
    else:
        options.num_workers = _WORKERS
        options.max_time_in_seconds = max(control.remaining - _HANDING_OVER, 0.01)
    outcome = []
    if not ran_in_time(lambda: outcome.append(solver.solve(model)), solver.stop_search, control):
        return Solution()
    response = solver.response_proto
    control.spend(_LEAST_STEPS + int(response.deterministic_time / SECONDS_PER_STEP))
    if outcome == [cp_model.INFEASIBLE]:
        return Solution(bound=math.inf)
    if outcome not in ([cp_model.OPTIMAL], [cp_model.FEASIBLE]):
        return Solution()
    return Solution(np.array(list(response.solution), dtype=float), solver.best_objective_bound)
