"""Turns one commodity's share of each arc, in floats, into a flow with exact balances."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from core.solvers.exact.cut_bounds import least_violation
from core.solvers.flows.acyclic import without_cycles
from core.solvers.flows.flow_graph import Flow, FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow
from core.solvers.jit.marks import Floats
from core.solvers.problem.problem import Problem

_UNIT = 720_720  # divides by every number up to 16, so that simple shares stay exact
_ROUNDING_ERROR = 1e-12


def flow_within(problem: Problem, shares: Floats, share_unit: int) -> Flow:
    """Finds a flow within the shares rounded up. Further arcs of the problem are unlimited."""
    room: list[int | None] = [0] * len(shares) + [None] * (len(problem.tails) - len(shares))
    for arc in np.flatnonzero(shares > 0).tolist():
        share = Fraction(shares[arc] * (1 - _ROUNDING_ERROR) * _UNIT) * share_unit
        room[arc] = math.ceil(share)
    finer = replace(problem, demand=[amount * _UNIT for amount in problem.demand], capacity=room)
    found = FlowGraph(finer).maximum(Limits())
    flow = without_cycles(finer, found.flow)
    if found.value < finer.total_demand:
        # Floats have lost something, so every open arc gets as much more room as that takes.
        room = [1 if own == 0 != c else own for own, c in zip(room, problem.capacity)]
        graph = FlowGraph(replace(finer, capacity=room))
        flow = cheap_flow(graph, Limits(1, math.ceil(least_violation(graph)[0])))
    return Flow(flow.on, _UNIT)
