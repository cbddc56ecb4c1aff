"""The paper's threshold algorithm for routable demand.

The sources are joined to one super-source. Each demand value is tried as a threshold, and the sinks
up to it give two candidates: `_in_slots` and `_small`. The best candidate serves 0.226 of the
demand if a split flow fits and no demand exceeds a capacity or a supply.
"""

from dataclasses import replace

from core.solvers.flows.acyclic import without_cycles
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.paper.dgg.algorithm import ModifiedDgg
from core.solvers.paper.dgg.state import State
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, carried
from core.solvers.runtime.control import Control

_ARCS_WORTH_TRYING = 60_000  # over all thresholds, once `enough` is reached


def best_over_thresholds(problem: Problem, enough: int, control: Control) -> list[ScaledPath]:
    """Returns the best candidate. On a large network it stops early once `enough` is served."""
    joined = _joined(problem)
    least = joined.least_capacity or 0
    values = sorted({problem.demand[sink] for sink in problem.sinks}, reverse=True)
    best: list[ScaledPath] = []
    for tried, threshold in enumerate(values):
        sinks = [sink for sink in problem.sinks if problem.demand[sink] <= threshold]
        part = joined.serving(sinks)
        spent = tried * len(joined.tails) > _ARCS_WORTH_TRYING
        if carried(best) >= (enough if spent else part.total_demand):
            break
        control.require_time()
        candidates = [best, _in_slots(part, threshold)]
        if 4 * threshold <= 3 * least:
            candidates.append(_small(part, threshold))
        best = max(candidates, key=carried)
    return [
        ScaledPath(joined.heads[arcs[0]], sink, amount, arcs[1:]) for _, sink, amount, arcs in best
    ]


def _joined(problem: Problem) -> Problem:
    sources, head = problem.sources, len(problem.demand)
    supplies = [-problem.demand[source] for source in sources]
    return replace(
        problem,
        tails=problem.tails + [head] * len(sources),
        heads=problem.heads + sources,
        capacity=[*problem.capacity, *supplies],
        cost=problem.cost + [0] * len(sources),
        demand=[*(max(amount, 0) for amount in problem.demand), -sum(supplies)],
    )


def _in_slots(problem: Problem, threshold: int) -> list[ScaledPath]:
    """Each arc takes as many sinks as it could take of the largest; larger sinks go first.

    The sets of sinks that fit form a matroid, so a cheapest flow that pays for each sink left
    out, by its rank, chooses as the greedy algorithm would.
    """
    (head,), sinks = problem.sources, sorted(problem.sinks, key=problem.demand.__getitem__)
    demand = [int(amount > 0) for amount in problem.demand]
    demand[head] = -len(sinks)
    slots = replace(
        problem,
        tails=problem.tails + [head] * len(sinks),
        heads=problem.heads + sinks,
        capacity=[*(c and c // threshold for c in problem.capacity), *[1] * len(sinks)],
        cost=[0] * len(problem.tails) + list(range(1, len(sinks) + 1)),
        demand=demand,
    )
    flow = without_cycles(slots, FlowGraph(slots).cheapest(Limits()))
    paths = ModifiedDgg(State(slots.tails, slots.heads, flow.on)).run()
    served = (path for path in paths if path.arcs[0] < len(problem.tails))
    return [path._replace(amount=problem.demand[path.sink]) for path in served]


def _small(problem: Problem, threshold: int) -> list[ScaledPath]:
    """Rounds a maximum flow that leaves `threshold` free on each arc; a dummy feeds the rest."""
    flow = without_cycles(problem, FlowGraph(problem).maximum(Limits(1, -threshold)).flow)
    received = flow.received(problem)
    short = {t: gap for t in problem.sinks if (gap := problem.demand[t] - received.get(t, 0))}
    dump, to_dump = len(problem.demand), len(problem.tails)
    tails = [*problem.tails, problem.sources[0], *[dump] * len(short)]
    heads = [*problem.heads, dump, *short]
    fed = enumerate([sum(short.values()), *short.values()], to_dump) if short else ()
    # Walks that start towards the dump only ever lower its flow, so it takes no more than that.
    paths = ModifiedDgg(State(tails, heads, {**flow.on, **dict(fed)})).run(first_arc=to_dump)
    return [path for path in paths if path.arcs[0] != to_dump]
