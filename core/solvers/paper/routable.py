"""Applies the paper's constructions for routable demand, and keeps the one that serves most.

If a split flow fits, they serve 0.226 of the demand when no demand exceeds a capacity or a supply,
and 1/14 when none exceeds a capacity or half the average supply. The fullest round of a schedule of
k rounds serves 1/k.
"""

import contextlib
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from core.model.amounts import Amount, percent_text, ratio
from core.model.errors import NoRoutingError, NotApplicableError
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow, least_congestion
from core.solvers.paper.copies import round_copies
from core.solvers.paper.first_fit import first_fit
from core.solvers.paper.rounds import construction
from core.solvers.paper.thresholds import best_over_thresholds
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.parts import Part, parts_of
from core.solvers.problem.problem import Problem, carried
from core.solvers.runtime.control import Control

_ONE_SOURCE_SHARE = Fraction(226, 1000)
_MOST_ARCS_FOR_ALL_CASES = 30_000  # beyond this, the first case with a guarantee is enough


class Case(NamedTuple):
    """One construction, with the share of the demand that it guarantees, if any."""

    guarantee: Amount | None
    explanation: str
    build: Callable[[Control], list[ScaledPath]]


def cases_of(problem: Problem) -> list[Case]:
    """Returns the cases that apply, or raises `NotApplicableError` if there is none."""
    failures: list[str] = []
    cases = list((_cases_of_a_part if problem.placements else _cases)(problem, failures))
    if not cases:
        raise NotApplicableError(" ".join(["No case of the paper applies.", *failures]))
    return cases


def built(problem: Problem, cases: list[Case], control: Control) -> list[ScaledPath]:
    """Builds the cases, and returns the paths that serve the most demand."""
    best: list[ScaledPath] = []
    for case in cases:
        with contextlib.suppress(NotApplicableError):  # too many copies
            best = max(best, case.build(control), key=carried)
        if case.guarantee and len(problem.tails) > _MOST_ARCS_FOR_ALL_CASES:
            break
    return best


def guarantee(problem: Problem, cases: list[Case], routed: Amount) -> tuple[Amount | None, str]:
    """Returns the best guarantee that the `routed` demand meets, and the reason for it."""
    share = ratio(routed, problem.total_demand)
    proved = [(case.guarantee, case.explanation) for case in cases if case.guarantee]
    if not (kept := [(least, reason) for least, reason in proved if least <= share]):
        return None, "The paper's guarantees need a split flow that fits."
    least, reason = max(kept, key=lambda entry: entry[0])
    return least, f"{reason} So at least {percent_text(least)} of the demand is served."


def _cases_of_a_part(problem: Problem, failures: list[str]) -> Iterator[Case]:
    """Yields the cases of the largest commodity to which any applies, with shares of all demand."""
    parts = [part for part in parts_of(problem) if part.problem.sinks and part.problem.sources]
    for part in sorted(parts, key=lambda part: -part.problem.total_demand):
        reasons: list[str] = []
        if cases := list(_cases(part.problem, reasons)):
            break
        failures[:] = failures or [f"{part.name}:", *reasons]
    else:
        return
    share = ratio(part.problem.total_demand, problem.total_demand)
    subject = f"{part.name}, taken alone: {percent_text(share)} of the demand."
    for case in cases:
        build = partial(_lifted, part, case.build)
        yield Case(
            case.guarantee and case.guarantee * share, f"{subject} {case.explanation}", build
        )


def _lifted(
    part: Part, build: Callable[[Control], list[ScaledPath]], control: Control
) -> list[ScaledPath]:
    return part.lifted(build(control))


def _cases(problem: Problem, failures: list[str]) -> Iterator[Case]:
    largest, smallest = problem.largest_demand, problem.least_capacity
    demand = f"The largest demand, {problem.text(largest)},"
    if smallest is not None and largest > smallest:
        failures.append(f"{demand} exceeds the smallest capacity, {problem.text(smallest)}.")
        return
    times = _times_over(problem, failures)
    supply = min((-problem.demand[source] for source in problem.sources), default=0)
    if largest <= supply:
        share = _ONE_SOURCE_SHARE if times == 1 else None
        build = partial(
            best_over_thresholds, problem, math.ceil((share or 0) * problem.total_demand)
        )
        yield Case(share, f"{demand} is at most every capacity and every supply.", build)
    else:
        failures.append(f"{demand} exceeds the smallest supply, {problem.text(supply)}.")
    if not times:
        return
    average = ratio(problem.total_demand, len(problem.sources))
    halved = f"half the average supply of {problem.text(average)}."
    if 2 * largest > average:
        failures.append(f"It exceeds {halved}")
    elif times == 1:
        reason = f"{demand} is at most every capacity and {halved}"
        yield Case(Fraction(1, 14), reason, partial(_small_or_large, problem))
    try:
        schedule = construction(problem, times)
    except NotApplicableError as error:
        failures.append(str(error))
    else:
        most, reason = schedule.guarantee(0)
        reason += " One of them is the fullest."
        yield Case(
            ratio(1, most or 1), reason, lambda control: max(schedule.build(control), key=carried)
        )


def _times_over(problem: Problem, failures: list[str]) -> int:
    """Returns the least congestion rounded up, or 0 if no flow meets all demand."""
    try:
        if problem.total_supply >= problem.total_demand:
            return max(math.ceil(least_congestion(FlowGraph(problem)).value), 1)
    except NoRoutingError:
        pass
    failures.append("The other cases need a flow that meets all demand, and there is none.")
    return 0


def _small_or_large(problem: Problem, control: Control) -> list[ScaledPath]:
    """Returns the fullest among six rounds of the small demands and four of the large ones."""
    small = [t for t in problem.sinks if 3 * problem.demand[t] < problem.largest_demand]
    rounds = construction(problem.serving(small), 1).build(control) if small else []
    large = problem.serving(set(problem.sinks).difference(small))
    flow = cheap_flow(FlowGraph(large), Limits())
    copies: dict[int, list[ScaledPath]] = defaultdict(list)
    for ((copy, path),) in round_copies(large, flow, 4, control, joined=True).values():
        copies[copy].append(path)
    for paths in copies.values():
        rounds += first_fit(problem, _within_supplies(problem, paths))
    return max(rounds, key=carried, default=[])


def _within_supplies(problem: Problem, paths: list[ScaledPath]) -> Iterator[ScaledPath]:
    shipped: Counter[int] = Counter()
    for path in sorted(paths, key=lambda path: -path.amount):
        if shipped[path.source] + path.amount <= -problem.demand[path.source]:
            shipped[path.source] += int(path.amount)
            yield path
