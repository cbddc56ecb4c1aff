"""Packs sinks into rounds without changing their paths."""

from collections import Counter
from collections.abc import Iterable

from core.solvers.measures import Loads, common_unit
from core.solvers.problem import Problem, ScaledPath, by_sink, carried


def first_fit(problem: Problem, paths: Iterable[ScaledPath]) -> list[list[ScaledPath]]:
    """Largest demand first. A sink that overloads an arc even alone gets a round to itself."""
    paths = list(paths)
    unit, capacity = common_unit(paths), problem.capacity
    rounds: list[tuple[list[ScaledPath], Counter[int]]] = []
    for own in sorted(by_sink(paths).values(), key=carried, reverse=True):
        need = Loads.of(problem, own, unit).on
        room = {arc: c * unit - load for arc, load in need.items() if (c := capacity[arc])}
        for members, loads in rounds:
            if all(loads[arc] <= most for arc, most in room.items()):
                members += own
                loads.update(need)
                break
        else:
            rounds.append((list(own), Counter(need)))
    return [members for members, _ in rounds]
