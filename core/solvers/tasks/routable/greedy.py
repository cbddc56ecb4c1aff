"""Adds sinks in exact arithmetic, which no amount is too small for."""

from collections import defaultdict

from core.model.amounts import Amount
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, by_sink
from core.solvers.runtime.control import Control


def with_more_sinks(
    problem: Problem, paths: list[ScaledPath], control: Control
) -> list[ScaledPath]:
    """Adds, largest first, each sink that a single path can serve in the room that is left."""
    paths, served = list(paths), by_sink(paths)
    entering: dict[int, list[int]] = defaultdict(list)
    for arc in problem.usable:
        entering[problem.heads[arc]].append(arc)
    room: dict[int, Amount] = {arc: c for arc, c in enumerate(problem.capacity) if c}
    spare: dict[int, Amount] = {source: -problem.demand[source] for source in problem.sources}

    def lay(path: ScaledPath) -> None:
        spare[path.source] -= path.amount
        for arc in room.keys() & path.arcs:
            room[arc] -= path.amount

    def path_to(sink: int) -> ScaledPath | None:
        demand, end = problem.demand[sink], problem.location[sink]
        sources = {problem.location[s]: s for s in problem.sources_of(sink) if spare[s] >= demand}
        onward, queue = {end: -1}, [end]
        for node in queue if sources else ():
            if node in sources:
                arcs = [onward[node]]
                while problem.heads[arcs[-1]] != end:
                    arcs.append(onward[problem.heads[arcs[-1]]])
                return ScaledPath(sources[node], sink, demand, tuple(arcs))
            for arc in entering[node]:
                if problem.tails[arc] not in onward and room.get(arc, demand) >= demand:
                    onward[problem.tails[arc]] = arc
                    queue.append(problem.tails[arc])
        return None

    for path in paths:
        lay(path)
    for sink in sorted(problem.sinks, key=lambda sink: -problem.demand[sink]):
        if sink not in served and control.remaining:
            found = path_to(sink)
            if found and problem.pairs.kept_by([found]):
                lay(found)
                paths.append(found)
    return paths
