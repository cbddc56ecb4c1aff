"""Computes the exact loads, congestion, violation and cost of a set of paths."""

import math
from collections.abc import Iterable, Sequence

from core.model.amounts import Amount, ratio, simplest
from core.model.results import Path
from core.solvers.flows.flow_graph import Flow
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem


def common_unit(paths: Sequence[ScaledPath]) -> int:
    return math.lcm(*{path.amount.denominator for path in paths})


class Loads:
    """What each used arc carries, in whole numbers of 1/`unit` of the problem's units."""

    def __init__(self, problem: Problem, on: dict[int, int], unit: int) -> None:
        self.problem, self.on, self.unit = problem, on, unit

    @classmethod
    def of(cls, problem: Problem, paths: Sequence[ScaledPath], unit: int | None = None) -> "Loads":
        unit = unit or common_unit(paths)
        on: dict[int, int] = {}
        for path in paths:
            amount = int(path.amount * unit)
            for arc in path.arcs:
                on[arc] = on.get(arc, 0) + amount
        return cls(problem, on, unit)

    def congestion(self) -> Amount:
        worst_load, worst_capacity = 0, 1
        for arc, load in self.on.items():
            capacity = self.problem.capacity[arc]
            if capacity and load * worst_capacity > worst_load * capacity:
                worst_load, worst_capacity = load, capacity
        return ratio(worst_load, worst_capacity * self.unit)

    def violation(self) -> Amount:
        capacities = self.problem.capacity
        excesses = (load - c * self.unit for arc, load in self.on.items() if (c := capacities[arc]))
        return ratio(max(0, max(excesses, default=0)), self.unit)

    def overloaded(self) -> int:
        capacities = self.problem.capacity
        return sum(load > c * self.unit for arc, load in self.on.items() if (c := capacities[arc]))

    def upgrade(self) -> Amount:
        capacities, costs = self.problem.capacity, self.problem.upgrade_cost
        excesses = (
            (arc, load - c * self.unit) for arc, load in self.on.items() if (c := capacities[arc])
        )
        return ratio(sum(costs[a] * x for a, x in excesses if x > 0), self.unit)

    def deviation(self, flow: Flow) -> Amount:
        gaps = (
            abs(self.on.get(arc, 0) * flow.unit - flow.on.get(arc, 0) * self.unit)
            for arc in self.problem.real_arcs(self.on.keys() | flow.on.keys())
        )
        return ratio(max(gaps, default=0), self.unit * flow.unit)


def cost_of(problem: Problem, paths: Sequence[ScaledPath], loads: Loads) -> Amount:
    """Returns the cost of paths with these loads, in the problem's units."""
    total = ratio(sum(problem.cost[arc] * load for arc, load in loads.on.items()), loads.unit)
    total += sum(cost for arc, cost in problem.fixed_cost.items() if arc in loads.on)
    for _, sink, amount, arcs in paths if problem.own_costs else ():
        own = problem.costs_for(sink)
        total += amount * sum(own[arc] - problem.cost[arc] for arc in arcs)
    return total


def per_arc(problem: Problem, amounts: dict[int, int], unit: int) -> tuple[Amount, ...]:
    """Expands sparse multiples of 1/`unit` into one amount per arc, in the network's units."""
    exact = {amount: ratio(amount, unit * problem.scale) for amount in set(amounts.values())}
    values: list[Amount] = [0] * len(problem.tails)
    for arc, amount in amounts.items():
        values[arc] = exact[amount]
    return tuple(values[: problem.real_arc_count])


def moved(before: Sequence[ScaledPath | Path], after: Iterable[ScaledPath | Path]) -> Amount:
    """Returns the total amount by which the earlier paths carry less afterwards."""
    now = {(path.pair, path.arcs): path.amount for path in after} if before else {}
    lost = (path.amount - now.get((path.pair, path.arcs), 0) for path in before)
    return simplest(sum(amount for amount in lost if amount > 0))
