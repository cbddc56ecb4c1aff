"""The mixed-integer model: for each pair and arc a yes-or-no choice, and an amount.

Where the amounts are fixed, as with one source, the model is in whole numbers and CP-SAT solves it
exactly. Otherwise SCIP solves it in floats, and its proof is taken only for modest numbers.
"""

import math
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from core.model.amounts import Amount, ratio
from core.model.errors import NotApplicableError
from core.solvers.control import Control
from core.solvers.incumbent import Incumbent
from core.solvers.models.bounds import Bound
from core.solvers.models.linear import Array, Program, Solution
from core.solvers.problem import Problem, ScaledPath
from core.solvers.search.draft import Strand
from core.solvers.search.exact_amounts import exact_versions
from core.solvers.search.roads import Roads, Way

MOST_CHOICES = 150_000
_LARGEST_TRUSTED = 10**5  # in floats, with a tolerance of 10^-9
_SECONDS_TO_BUILD = 1.5e-5  # for each choice
_WIDEST_RANGE = 10**12  # beyond it, floats cannot hold the model
_SCIP = "misc/catchctrlc = FALSE"
_SAT = "num_workers:4 mip_max_bound:1e15 absolute_gap_limit:0 catch_sigint_signal:false"


def choice_count(problem: Problem, paths_per_pair: int) -> int:
    return len(problem.sources) * len(problem.sinks) * paths_per_pair * len(problem.usable)


def require_small(problem: Problem, paths_per_pair: int) -> None:
    if (count := choice_count(problem, paths_per_pair)) > MOST_CHOICES:
        raise NotApplicableError(
            f"The exact model would have {count:,} choices, one for each source-sink pair and arc, "
            f"and is limited to {MOST_CHOICES:,}. The method best has no such limit."
        )


class _Slot(NamedTuple):
    """One possible path of a pair. The last three fields are variables."""

    source: int
    sink: int
    roads: Way
    chosen: Array
    carried: Array
    amount: int


def solve_model(best: Incumbent, control: Control, cost: bool = False) -> None:
    """Improves `best` and its bound. With `cost`, the violation is held and the cost lowered."""
    if control.remaining < _SECONDS_TO_BUILD * choice_count(best.problem, best.paths_per_pair):
        return
    problem = best.problem
    sizes = [abs(n) for n in (*problem.demand, *problem.capacity) if n]
    if max(problem.total_demand, *sizes) > _WIDEST_RANGE * min(sizes):
        return
    model = _Model(best, cost)
    name, parameters = ("SAT", f"{_SAT} random_seed:{control.seed % 2**31}")
    if not model.whole:
        name, parameters = "SCIP", _SCIP
    solution = model.program.solve_whole(control, name, parameters, model.hint())
    if not len(solution.values):
        return
    values = solution.values
    if not model.whole:  # the same paths again as a linear program, for clean amounts
        again = model.program.solve(Control(1.0), fixed=values)
        values = again.values if again.optimal else values
    for paths in exact_versions(model.roads, model.strands(values), best.flow.unit):
        best.offer(paths)
    if bound := model.bound(solution):
        if not cost:
            best.raise_bound(bound)
        elif best.cost_bound and bound.value > best.cost_bound.value:
            best.cost_bound = bound


class _Model:
    """Amounts are in the problem's units times `scale`, and the goal in steps of `step`."""

    def __init__(self, best: Incumbent, cost: bool) -> None:
        self._best, self._cost, self.program = best, cost, Program()
        self.problem = problem = best.problem
        self.roads = roads = Roads(problem)
        self._deviation = best.objective == "deviation"
        self._relative = best.objective == "congestion"
        unit = best.flow.unit if self._deviation else 1
        # An arc that could take all demand at the bound's level is as good as unlimited.
        roomy = problem.total_demand / (best.bound.value or 1e-300) if self._relative else None
        limited = np.isfinite(roads.capacity)
        self._binding = limited & (roads.capacity * roads.unit < (roomy or problem.total_demand))
        widest = max((problem.capacity[a] or 0 for a in roads.arcs[self._binding]), default=1)
        dearest = max(map(abs, problem.cost)) if cost else 1
        largest = max(widest, problem.total_demand * unit)
        self._trusted = max(largest, dearest) <= _LARGEST_TRUSTED
        products = largest * (widest**2 * max(best.score.level, 1) if self._relative else 1)
        exact_in_floats = max(products, largest * dearest * roads.size) < 10**15
        self.whole = exact_in_floats and not problem.has_choice_of_amounts(best.paths_per_pair)
        self._scale: Amount = unit if self.whole else Fraction(100, roads.unit)
        self._step: Amount = ratio(1, self._scale)
        if self._relative:  # two congestions differ by at least 1 / widest²
            self._step = Fraction(1, widest**2 if self.whole else 100)
        self._add_load_rows()
        self._graph = csr_array(
            (np.ones(roads.count), (roads.tails, roads.heads)), (roads.size,) * 2
        )
        self._terminal_rows = self.program.rows(roads.size, *self._balances())
        self._slots = [
            slot
            for source, sink in product(problem.sources, problem.sinks)
            for slot in self._add_pair(source, sink)
        ]
        if cost:
            self._step *= 1 if self.whole else dearest or 1

    def _scaled(self, amount: Amount) -> float:
        return float(amount * self._scale)

    def _balances(self) -> tuple[Array, Array]:
        size = np.array([self._scaled(abs(demand)) for demand in self.problem.demand])
        spare = np.array([self.problem.surplus and demand < 0 for demand in self.problem.demand])
        return np.where(spare, 0, size), size

    def _add_load_rows(self) -> None:
        """Sets `_most`, what one path may carry on each road in a routing as good as the best."""
        best, program, roads = self._best, self.program, self.roads
        level = float(best.score.level / self._step)
        least = level if self._cost else float(best.bound.value / self._step)
        if self.whole:
            least, level = math.floor(least), math.ceil(level)
        self._level = program.variables(1, least, level * (1 + 1e-9), not self._cost, self.whole)
        capacity = np.array([self._scaled(self.problem.capacity[a] or 0) for a in roads.arcs])
        self._weight = float(1 / self._step) if self._relative else 1.0
        floor, slope = capacity, np.ones(roads.count)
        if self._relative:
            floor, slope = np.zeros(roads.count), capacity
        if self._deviation:
            flow = best.flow
            floor = np.array(
                [self._scaled(ratio(flow.on.get(a, 0), flow.unit)) for a in roads.arcs]
            )
            self._lower_rows = program.rows(roads.count, floor, np.inf)
            program.put(self._lower_rows, self._level, 1)
        else:
            floor = np.where(self._binding, floor, np.inf)
        self._upper_rows = program.rows(roads.count, -np.inf, floor)
        program.put(self._upper_rows, self._level, -np.where(np.isfinite(floor), slope, 0))
        self._most = (floor + slope * level / self._weight) * (1 + 1e-9)

    def _add_pair(self, source: int, sink: int) -> list[_Slot]:
        roads, demand = self.roads, self.problem.demand
        after, before = np.zeros((2, roads.size), dtype=bool)
        after[breadth_first_order(self._graph, source, return_predecessors=False)] = True
        before[breadth_first_order(self._graph.T, sink, return_predecessors=False)] = True
        most = self._scaled(min(-demand[source], demand[sink]))
        useful = after[roads.tails] & before[roads.heads]
        useful &= (roads.heads != source) & (roads.tails != sink)
        if self.whole:
            useful &= self._most >= most
        way = np.flatnonzero(useful)
        count = self._best.paths_per_pair if len(way) else 0
        return [self._add_slot(source, sink, way, most) for _ in range(count)]

    def _add_slot(self, source: int, sink: int, way: Way, most: float) -> _Slot:
        program, roads = self.program, self.roads
        size = most if self.whole else 1.0  # what a variable's value of 1 carries
        costs = np.zeros(len(way))
        if self._cost:
            exact = [self.problem.cost[arc] for arc in roads.arcs[way]]
            costs = np.array(exact, dtype=float) if self.whole else roads.cost[way]
        chosen = carried = program.variables(len(way), 0, 1, costs * size * self.whole, whole=True)
        if not self.whole:
            carried = program.variables(len(way), 0, most, costs)
            links = program.rows(len(way), -np.inf, 0)
            program.put(links, carried, 1)
            program.put(links, chosen, -np.minimum(self._most[way], most))
        (amount,) = program.variables(1, 0, most / size, 0, self.whole)
        program.put(self._terminal_rows[[source, sink]], amount, size)
        nodes, ends = np.unique([roads.tails[way], roads.heads[way]], return_inverse=True)
        tails, heads = ends.reshape(2, -1)
        conserved = program.rows(len(nodes), 0, 0)
        program.put(conserved[tails], carried, 1)
        program.put(conserved[heads], carried, -1)
        program.put(conserved[np.searchsorted(nodes, [source, sink])], amount, [-1, 1])
        program.put(program.rows(len(nodes), -np.inf, 1)[tails], chosen, 1)
        program.put(self._upper_rows[way], carried, size * self._weight)
        if self._deviation:
            program.put(self._lower_rows[way], carried, size)
        if self._deviation or costs.min() < 0:  # a cycle apart from the path would pay
            order = program.variables(len(nodes), 0, len(nodes), 0, self.whole)
            rising = program.rows(len(way), -len(nodes), np.inf)
            program.put(rising, order[heads], 1)
            program.put(rising, order[tails], -1)
            program.put(rising, chosen, -len(nodes) - 1)
        return _Slot(source, sink, way, chosen, carried, amount)

    def hint(self) -> dict[int, float]:
        """The best routing's choices; the solvers complete the rest."""
        paths: dict[tuple[int, int], list[ScaledPath]] = {}
        for path in self._best.paths:
            paths.setdefault((path.source, path.sink), []).append(path)
        values: dict[int, float] = {}
        for slot in self._slots:
            own = paths.get((slot.source, slot.sink))
            taken = np.isin(slot.roads, self.roads.way(own.pop().arcs) if own else [])
            values.update(zip(slot.chosen.tolist(), taken.astype(float).tolist()))
        return values

    def strands(self, values: Array) -> list[Strand]:
        roads, found = self.roads, []
        for slot in self._slots:
            amount = roads.inexact(min(abs(self.problem.demand[v]) for v in slot[:2]))
            amount = values[slot.amount] * (amount if self.whole else 1 / self._scaled(roads.unit))
            taken = slot.roads[values[slot.chosen] > 0.5]
            onward = dict(zip(roads.tails[taken].tolist(), taken.tolist()))
            way, node = [], slot.source
            while node in onward:
                way.append(onward.pop(node))
                node = int(roads.heads[way[-1]])
            if amount > 1e-9 and node == slot.sink:
                found.append(Strand(slot.source, slot.sink, float(amount), np.array(way)))
        return found

    def bound(self, solution: Solution) -> Bound | None:
        reached = self._best.score.cost if self._cost else self._best.score.level
        if not math.isfinite(solution.bound):
            return None
        if self.whole:
            if math.ceil(reached / Fraction(self._step)) <= round(solution.bound):
                return Bound(reached, "solver")
            value = (round(solution.bound) - self._relative) * self._step
        else:
            gap = float(reached / self._step) - solution.bound
            if self._trusted and solution.optimal and gap <= 1e-8 * max(abs(solution.bound), 1):
                return Bound(reached, "solver")
            safe = solution.bound - 1e-5 * max(abs(solution.bound), 1)
            value = Fraction(math.floor(safe * 1000), 1000) * self._step
        return Bound(min(value, reached), "solver")
