"""Restates supplies as the capacities of arcs from one further source, where sinks are whole.

The moves never exceed a supply, but may overload an arc for a while. Where supplies are tight, only
that leads from one good assignment to the next.
"""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.problem import Problem

_restated: WeakKeyDictionary[Arrays, Arrays] = WeakKeyDictionary()


def supports(problem: Problem) -> bool:
    pairs = problem.pairs
    is_plain = problem.has_cuts and not (pairs.amounts or pairs.routes)
    # With no supply to spare, an overloaded draft hardly ever comes back to an assignment.
    has_spare = problem.total_supply > problem.total_demand
    return is_plain and has_spare and problem.sinks_are_whole and len(problem.sources) > 1


def arrays_for(arrays: Arrays) -> Arrays:
    """Returns the arrays of the restated problem. They take a while to make, and so are kept."""
    if arrays not in _restated:
        _restated[arrays] = Arrays(_with_one_source(arrays.problem))
    return _restated[arrays]


def _with_one_source(problem: Problem) -> Problem:
    """Adds the further source as the last node, with arcs in the order of the sources."""
    sources, count = problem.sources, len(problem.sources)
    return replace(
        problem,
        tails=problem.tails + [problem.node_count] * count,
        heads=problem.heads + sources,
        demand=[max(demand, 0) for demand in problem.demand] + [-problem.total_demand],
        capacity=problem.capacity + [-problem.demand[source] for source in sources],
        cost=problem.cost + [0] * count,
    )


def from_one_source(problem: Problem, table: PathTable) -> PathTable:
    """Translates the problem's paths to those of the restated problem."""
    firsts = len(problem.tails) + np.searchsorted(problem.sources, table.sources)
    return table._replace(
        sources=np.full(table.size, problem.node_count),
        starts=table.starts + np.arange(table.size + 1),
        arcs=np.insert(table.arcs, table.starts[:-1], firsts),
    )


def from_own_sources(problem: Problem, table: PathTable) -> PathTable:
    """Undoes `from_one_source`."""
    firsts = table.starts[:-1]
    return table._replace(
        sources=np.array(problem.sources)[table.arcs[firsts] - len(problem.tails)],
        starts=table.starts - np.arange(table.size + 1),
        arcs=np.delete(table.arcs, firsts),
    )
