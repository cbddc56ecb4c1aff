"""Computes maximum and minimum-cost flows from the sources to the sinks, exactly at any size.

OR-Tools or the compiled network simplex runs where the numbers fit 64 bits, and networkx elsewhere.
"""

import copy
from collections import defaultdict
from collections.abc import Container
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python import max_flow, min_cost_flow

from core.model.amounts import Amount
from core.solvers.flows.cheapest import cheapest_by_simplex
from core.solvers.jit import machine_code
from core.solvers.jit.marks import Ints
from core.solvers.kernels.simplex import pivots
from core.solvers.problem.problem import Problem

_INT64_ROOM = 2**62
FEWEST_ARCS_FOR_SIMPLEX = 2000  # a smaller network never waits for the compiler
_LARGEST_POTENTIAL = 2**40  # leaves room for them to drift


class Flow(NamedTuple):
    """The arcs that carry flow, in whole numbers of 1/`unit` of the problem's units."""

    on: dict[int, int]
    unit: int

    def received(self, problem: Problem) -> dict[int, int]:
        """Returns each node's inflow minus its outflow, where that is not zero."""
        net: dict[int, int] = defaultdict(int)
        for arc, amount in self.on.items():
            net[problem.heads[arc]] += amount
            net[problem.tails[arc]] -= amount
        return {node: amount for node, amount in net.items() if amount}


class Limits(NamedTuple):
    """Each limited arc may carry `factor` times its capacity, plus `extra`."""

    factor: Amount = 1
    extra: Amount = 0

    @property
    def unit(self) -> int:
        return self.factor.denominator * self.extra.denominator


class MaximumFlow(NamedTuple):
    """A maximum flow, with its value and a minimum cut."""

    flow: Flow
    value: int  # in the flow's unit
    starved: list[int]  # the sink side of a minimum cut


class FlowGraph:
    """The usable arcs, followed by arcs from a super-source `start` and to a super-sink `end`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.start, self.end = len(problem.demand), len(problem.demand) + 1
        self.arcs = np.array(problem.usable, dtype=np.int64)
        sources, sinks = problem.sources, problem.sinks
        self.tails = self._joined(problem.tails, [self.start] * len(sources) + sinks)
        self.heads = self._joined(problem.heads, sources + [self.end] * len(sinks))
        capacities = [problem.capacity[arc] or 0 for arc in problem.usable]
        terminals = [min(abs(problem.demand[v]), problem.total_demand) for v in sources + sinks]
        self._largest = max([*capacities, problem.total_demand])
        kind = np.int64 if self._largest < _INT64_ROOM else object
        self._capacities = np.array(capacities, dtype=kind)
        self._terminals = np.array(terminals, dtype=kind)

    def _joined(self, ends: list[int], terminal_ends: list[int]) -> NDArray[np.int32]:
        real = np.array(ends, dtype=np.int32)[self.arcs]
        return np.concatenate([real, np.array(terminal_ends, dtype=np.int32)])

    def serving(self, sinks: Container[int]) -> "FlowGraph":
        """Returns a cheap copy whose maximum flows feed only these sinks."""
        part, problem = copy.copy(self), self.problem
        fed = [True] * len(problem.sources) + [sink in sinks for sink in problem.sinks]
        part._terminals = self._terminals * np.array(fed)
        return part

    def room(self, limits: Limits) -> NDArray[Any]:
        """Returns each arc's limit in `limits.unit`, as Python ints if 64 bits could overflow."""
        unit = limits.unit
        factor, extra = int(limits.factor * unit), int(limits.extra * unit)
        # One more than all demand, so that an unlimited arc is never part of a minimum cut.
        plenty = self.problem.total_demand * unit + 1
        fits = max(self._largest * max(factor, 1) + abs(extra), plenty * len(self.tails), unit)
        kind = np.int64 if fits < _INT64_ROOM else object
        capacities = self._capacities.astype(kind)
        real = np.maximum(np.minimum(capacities * factor + extra, plenty), 0)
        real[capacities == 0] = plenty
        return np.concatenate([real, self._terminals.astype(kind) * unit])

    def maximum(self, limits: Limits) -> MaximumFlow:
        room = self.room(limits)
        if room.dtype == object:
            amounts, value, starved = self._big_maximum(room)
        else:
            solver = max_flow.SimpleMaxFlow()
            arcs = solver.add_arcs_with_capacity(self.tails, self.heads, room)
            solver.add_arc_with_capacity(self.start, self.end, 0)  # both exist, even if isolated
            if solver.solve(self.start, self.end) != solver.OPTIMAL:
                raise ArithmeticError("the maximum flow overflowed")
            amounts, value = solver.flows(arcs), solver.optimal_flow()
            starved = solver.get_sink_side_min_cut()
        starved = sorted(node for node in starved if node < self.start)
        return MaximumFlow(self.flow(amounts, limits.unit), value, starved)

    def costs(self) -> tuple[list[int], int]:
        """Returns the usable arcs' costs in multiples of a step, and that step.

        The step is 1, except where a large network's costs are too long for 64 bits, as rates with
        many denominators are. They are then rounded, since the exact solver would take minutes.
        """
        costs = [self.problem.cost[arc] for arc in self.problem.usable]
        reach = max(map(abs, costs), default=0) * self.end
        if len(costs) < FEWEST_ARCS_FOR_SIMPLEX or reach * self.end < _INT64_ROOM // 16:
            return costs, 1
        step = 2 * reach // _LARGEST_POTENTIAL + 1
        return [cost // step for cost in costs], step

    def cheapest(self, limits: Limits) -> Flow:
        """Finds the cheapest flow that meets all demand. The limits must allow one."""
        room = self.room(limits)
        total = self.problem.total_demand * limits.unit
        costs = self.costs()[0] + [0] * len(self._terminals)
        dearest = max(map(abs, costs), default=0)
        is_large = len(self.arcs) >= FEWEST_ARCS_FOR_SIMPLEX
        suits_simplex = is_large and dearest * self.end < _LARGEST_POTENTIAL
        # OR-Tools logs to standard error before it refuses a range of costs, so it is not asked.
        suits_cost_scaling = dearest * (self.end + 2) ** 2 < _INT64_ROOM // 8
        amounts = None
        if room.dtype != object and suits_simplex and machine_code.is_ready(pivots):
            amounts = cheapest_by_simplex(*self._with_supplies(room, np.array(costs, np.int64)))
        elif room.dtype != object and suits_cost_scaling:
            amounts = self._by_cost_scaling(room, np.array(costs, np.int64), total)
        if amounts is None:
            amounts = self._big_cheapest(room, costs, total)
        return self.flow(amounts, limits.unit)

    def _by_cost_scaling(self, room: Ints, costs: Ints, total: int) -> Ints | None:
        solver = min_cost_flow.SimpleMinCostFlow()
        arcs = solver.add_arcs_with_capacity_and_unit_cost(self.tails, self.heads, room, costs)
        solver.set_node_supply(self.start, total)
        solver.set_node_supply(self.end, -total)
        return solver.flows(arcs) if solver.solve() == solver.OPTIMAL else None

    def _with_supplies(self, room: Ints, costs: Ints) -> tuple[Ints, Ints, Ints, Ints, Ints]:
        """Builds the simplex method's input, in which unused supply flows back to `start`."""
        real, sources = len(self.arcs), self.problem.sources
        count = real + len(sources)
        tails = np.concatenate([self.tails[:real], self.heads[real:count]], dtype=np.int64)
        heads = np.concatenate([self.heads[:real], self.tails[real:count]], dtype=np.int64)
        supplies = np.zeros(self.end, dtype=np.int64)
        supplies[sources], supplies[self.problem.sinks] = room[real:count], -room[count:]
        supplies[self.start] = -supplies.sum()
        kept = count if supplies[self.start] else real
        return tails[:kept], heads[:kept], room[:kept], costs[:kept], supplies

    def flow(self, amounts: NDArray[Any], unit: int) -> Flow:
        used = np.flatnonzero(amounts[: len(self.arcs)])
        return Flow(dict(zip(self.arcs[used].tolist(), amounts[used].tolist())), unit)

    def _big_maximum(self, room: NDArray[Any]) -> tuple[NDArray[Any], int, list[int]]:
        import networkx as nx

        ends = list(zip(self.tails.tolist(), self.heads.tolist()))
        joint: dict[tuple[int, int], int] = defaultdict(int)
        for pair, limit in zip(ends, room):
            joint[pair] += limit
        graph = nx.DiGraph()
        graph.add_nodes_from([self.start, self.end])
        graph.add_weighted_edges_from(((u, v, c) for (u, v), c in joint.items()), "capacity")
        residual = nx.flow.preflow_push(graph, self.start, self.end)
        left = {(u, v): data["flow"] for u, v, data in residual.edges(data=True)}
        amounts = np.zeros(len(room), dtype=object)
        for arc, (pair, limit) in enumerate(zip(ends, room)):
            amounts[arc] = max(0, min(limit, left.get(pair, 0)))
            left[pair] = left.get(pair, 0) - amounts[arc]
        unfilled = nx.subgraph_view(
            residual, filter_edge=lambda u, v: residual[u][v]["flow"] < residual[u][v]["capacity"]
        )
        return amounts, residual.graph["flow_value"], list(nx.ancestors(unfilled, self.end))

    def _big_cheapest(self, room: NDArray[Any], costs: list[int], total: int) -> NDArray[Any]:
        import networkx as nx

        graph = nx.MultiDiGraph()
        graph.add_nodes_from([(self.start, {"demand": -total}), (self.end, {"demand": total})])
        ends = list(zip(self.tails.tolist(), self.heads.tolist()))
        for arc, ((tail, head), limit) in enumerate(zip(ends, room.tolist())):
            graph.add_edge(tail, head, arc, capacity=limit, weight=costs[arc])
        flows = nx.network_simplex(graph)[1]
        return np.array([flows[u][v][arc] for arc, (u, v) in enumerate(ends)], dtype=object)
