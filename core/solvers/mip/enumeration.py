"""Branch and bound in fractions, for problems so tiny that all of their paths can be listed.

It is exact for numbers of any size, where the solvers in floats or in 64 bits cannot be trusted.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from core.model.amounts import Amount, ratio, simplest
from core.model.results import Certificate
from core.model.terms import Goal
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.simplex import ExactProgram, Terms
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, merged
from core.solvers.runtime.control import Control
from core.solvers.runtime.statistics import phase

_MOST_PATHS, _MOST_ARCS, _MOST_STEPS = 80, 200, 5000

Row = tuple[Terms, Amount]  # a sum, and the most that it may be


@phase("enumeration")
def enumerate_exactly(best: Incumbent, goal: Goal, control: Control) -> None:
    """Finds the least value of the goal with the earlier goals held, and certifies it."""
    if not control.remaining or not (paths := _all_paths(best.problem)):
        return
    model = _Model(best, paths)
    for earlier, value in best.held(goal).items():
        terms, offset = model.objective(earlier)
        model.rows.append((terms, value - offset))
    terms, offset = model.objective(goal)
    root = ExactProgram(terms, next(model.new_variables))
    for row in model.rows:
        root = root.with_row(*row)
    open_nodes, cutoff = [root], best.value(goal)
    while open_nodes and control.remaining:
        control.spend()
        program = open_nodes.pop()
        if (least := program.solve()) is None or least + offset >= cutoff:
            continue
        found = [path._replace(amount=program.value(n)) for n, path in enumerate(paths)]
        if branches := _branches(best.problem, found) or model.design_branches(program):
            open_nodes += [program.with_row(*row) for row in branches]
        else:
            cutoff = simplest(least + offset)
            best.offer(merged(found))
    if not open_nodes:
        best.certify(Certificate(goal=goal, bound=cutoff, proof="solver"))


def _all_paths(problem: Problem) -> list[ScaledPath] | None:
    """Lists every simple path that a pair may take, or returns None if there are too many."""
    if len(problem.usable) > _MOST_ARCS or len(problem.sinks) > _MOST_PATHS:
        return None
    leaving = defaultdict(list)
    for arc in problem.usable:
        leaving[problem.tails[arc]].append(arc)
    sinks_at = defaultdict(list)
    for sink in problem.sinks:
        sinks_at[problem.location[sink], problem.commodity[sink]].append(sink)
    paths, walks = [], [ScaledPath(s, problem.location[s], 0, ()) for s in problem.sources]
    for source, end, _, arcs in walks:
        for sink in sinks_at[end, problem.commodity[source]]:
            if problem.pairs.routes.get((source, sink), arcs) == arcs:
                paths.append(ScaledPath(source, sink, 0, arcs))
        visited = {end, *(problem.tails[arc] for arc in arcs)}
        for arc in leaving[end]:
            if problem.heads[arc] not in visited:
                walks.append(ScaledPath(source, problem.heads[arc], 0, (*arcs, arc)))
        if len(paths) > _MOST_PATHS or len(walks) > _MOST_STEPS:
            return None
    return paths


def _branches(problem: Problem, paths: list[ScaledPath]) -> list[Row]:
    """Returns rows of which every routing keeps one, but these paths none; or else nothing."""
    limits, used = problem.pairs, [n for n, path in enumerate(paths) if path.amount]
    for number in used:
        source, sink, amount, _ = paths[number]
        rivals = [n for n in used if paths[n].sink == sink]
        real = [n for n in rivals if paths[n].source not in limits.shortfall_sources]
        if limits.one_source and number in real and any(paths[n].source != source for n in real):
            of_sink = [n for n, path in enumerate(paths) if path.sink == sink]
            of_sink = [n for n in of_sink if paths[n].source not in limits.shortfall_sources]
            own = {n: 1 for n in of_sink if paths[n].source == source}
            return [(own, 0), ({n: 1 for n in of_sink if n not in own}, 0)]
        of_pair = [n for n in rivals if paths[n].source == source]
        if len(of_pair) > (most := limits.paths_for(sink)):
            return [({n: 1}, 0) for n in of_pair[: most + 1]]
        if limits.step and (rest := amount % limits.step):
            return [({number: 1}, amount - rest), ({number: -1}, rest - amount - limits.step)]
    return []


class _Model:
    """The linear relaxation. Its first variables are the amounts of the paths."""

    def __init__(self, best: Incumbent, paths: list[ScaledPath]) -> None:
        self._best, self._problem, self._paths = best, best.problem, paths
        self.new_variables: Iterator[int] = count(len(paths))
        self.rows: list[Row] = []
        problem = best.problem
        for node in problem.sources + problem.sinks:
            terms = {n: 1 for n, path in enumerate(paths) if node in path[:2]}
            is_limit = problem.surplus and problem.demand[node] < 0
            self._keep_within(terms, 0 if is_limit else None, abs(problem.demand[node]))
        for pair, amount in problem.pairs.amounts.items():
            terms = {n: 1 for n, path in enumerate(paths) if path[:2] == pair}
            self._keep_within(terms, None, amount)
        self._openings = {arc: next(self.new_variables) for arc in problem.fixed_cost}
        for arc, least in problem.minimum.items():
            if arc in self._openings:
                self.rows.append(({**_negated(self._load(arc)), self._openings[arc]: least}, 0))
            else:
                self.rows.append((_negated(self._load(arc)), -least))
        if limit := problem.open_limit:
            self.rows.append(({self._openings[arc]: 1 for arc in limit.arcs}, limit.most))

    def _load(self, arc: int) -> Terms:
        return {n: 1 for n, path in enumerate(self._paths) if arc in path.arcs}

    def design_branches(self, program: ExactProgram) -> list[Row]:
        """Returns the rows that close or open an arc which is used but not open, if any is."""
        for arc, opening in self._openings.items():
            if program.value(opening) < 1 and any(map(program.value, self._load(arc))):
                return [(self._load(arc), 0), ({opening: -1}, -1)]
        return []

    def _keep_within(self, terms: Terms, least: int | None, most: int) -> None:
        """Adds the rows that bound a sum. A `least` of None makes it an equation."""
        self.rows.append((terms, most))
        self.rows.append((_negated(terms), -(most if least is None else least)))

    def objective(self, goal: Goal) -> tuple[Terms, Amount]:
        """Adds the rows that a goal needs. Its value is the sum of the terms plus the offset."""
        problem = self._problem
        if goal == "cost":
            costs = [
                sum(problem.costs_for(t)[arc] for arc in arcs) for _, t, _, arcs in self._paths
            ]
            least = min(costs)  # is paid on all demand, and leaves no cost negative
            terms = {n: problem.unscaled_cost(cost - least) for n, cost in enumerate(costs)}
            terms |= {
                v: problem.unscaled_cost(problem.fixed_cost[a]) for a, v in self._openings.items()
            }
            return terms, problem.unscaled_cost(least * problem.total_demand)
        return self._moved() if goal == "moved" else (self._overload(goal), 0)

    def _moved(self) -> tuple[Terms, Amount]:
        terms, offset = {}, self._best.score_of([]).moved
        for planned in self._best.plan:
            lost = next(self.new_variables)
            same = {n: -1 for n, own in enumerate(self._paths) if own == planned._replace(amount=0)}
            self.rows.append(({lost: -1, **same}, -planned.amount))
            terms[lost] = self._problem.unscaled(1)
            offset -= self._problem.unscaled(planned.amount)
        return terms, offset

    def _overload(self, goal: Goal) -> Terms:
        problem, flow, level = self._problem, self._best.flow, next(self.new_variables)
        terms = {} if goal == "upgrade" else {level: 1}
        for arc, capacity in enumerate(problem.capacity):
            load = self._load(arc)
            if goal == "deviation" and arc < problem.real_arc_count:
                split = ratio(flow.on.get(arc, 0), flow.unit)
                self.rows.append(({**load, level: -problem.scale}, split))
                self.rows.append(({**_negated(load), level: -problem.scale}, -split))
            elif goal == "congestion" and capacity:
                self.rows.append(({**load, level: -capacity}, 0))
            elif goal == "violation" and capacity:
                self.rows.append(({**load, level: -problem.scale}, capacity))
            elif goal == "upgrade" and capacity:
                excess = next(self.new_variables)
                terms[excess] = problem.upgrade_cost[arc]  # type: ignore[assignment]
                self.rows.append(({**load, excess: -problem.scale}, capacity))
        return terms


def _negated(terms: Terms) -> Terms:
    return {variable: -factor for variable, factor in terms.items()}
