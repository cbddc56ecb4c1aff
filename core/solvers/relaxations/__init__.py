"""The linear relaxation of a problem, in which flows may split. It gives bounds and warm starts."""

from core.solvers.problem.problem import Problem
from core.solvers.relaxations.one_commodity import OneCommodity
from core.solvers.relaxations.relaxation import Relaxation
from core.solvers.relaxations.several_commodities import SeveralCommodities


def relaxation_of(problem: Problem) -> Relaxation:
    return OneCommodity(problem) if problem.has_cuts else SeveralCommodities(problem)
