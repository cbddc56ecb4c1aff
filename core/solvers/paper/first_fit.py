"""Packs sinks into rounds by first-fit decreasing, without changing their paths."""

from collections import Counter
from collections.abc import Iterable

from core.solvers.exact.measures import Loads, common_unit
from core.solvers.problem.pair_limits import Rounds, ScaledPath
from core.solvers.problem.problem import Problem, by_sink, carried
from core.solvers.runtime.control import Control

_ROUNDS_TRIED_IN_A_HURRY = 20


def first_fit(
    problem: Problem, paths: Iterable[ScaledPath], control: Control | None = None
) -> Rounds:
    """Puts each sink into the first round with room. One that overloads alone gets its own."""
    paths = list(paths)
    unit, capacity = common_unit(paths), problem.capacity
    rounds: list[tuple[list[ScaledPath], Counter[int]]] = []
    for own in sorted(by_sink(paths).values(), key=carried, reverse=True):
        need = Loads.of(problem, own, unit).on
        room = {arc: c * unit - load for arc, load in need.items() if (c := capacity[arc])}
        is_late = control is not None and not control.remaining
        blocking = None  # the arc that was too full in one round is often so in the next
        for members, loads in rounds[-_ROUNDS_TRIED_IN_A_HURRY:] if is_late else rounds:
            if blocking is not None and loads[blocking] > room[blocking]:
                continue
            blocking = next((arc for arc, most in room.items() if loads[arc] > most), None)
            if blocking is None:
                members += own
                loads.update(need)
                break
        else:
            rounds.append((list(own), Counter(need)))
    return [members for members, _ in rounds]
