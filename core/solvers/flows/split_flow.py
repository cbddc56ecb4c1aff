"""A split flow of a whole problem, which has an exact flow for each of its parts."""

import math
from collections import Counter
from typing import NamedTuple

from core.solvers.flows.flow_graph import Flow
from core.solvers.problem.parts import Part, parts_of, pinned_orders
from core.solvers.problem.problem import Problem


class SplitFlow(NamedTuple):
    """An acyclic flow for each part. Orders with pinned routes take those."""

    problem: Problem
    flows: list[tuple[Part, Flow]]

    @classmethod
    def of_one_commodity(cls, problem: Problem, flow: Flow) -> "SplitFlow":
        return cls(problem, [(parts_of(problem)[0], flow)])

    def total(self) -> Flow:
        """Adds up what all commodities put on each arc."""
        if not self.problem.placements:
            return self.flows[0][1]
        unit, arc_count = math.lcm(*(flow.unit for _, flow in self.flows)), len(self.problem.tails)
        on: Counter[int] = Counter()
        for _, flow in self.flows:
            factor = unit // flow.unit
            on.update({arc: amount * factor for arc, amount in flow.on.items() if arc < arc_count})
        for path in pinned_orders(self.problem):
            on.update(dict.fromkeys(path.arcs, int(path.amount) * unit))
        return Flow(dict(on), unit)
