"""The paper's cases for routable demand: 0.226, 1/14, and the fullest round of a schedule."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from core.model.amounts import Amount, percent_text, ratio
from core.model.errors import NoRoutingError, NotApplicableError
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow, least_congestion
from core.solvers.paper.copies import round_copies
from core.solvers.paper.first_fit import first_fit
from core.solvers.paper.rounds import paper_rounds
from core.solvers.paper.thresholds import best_over_thresholds
from core.solvers.problem import Problem, ScaledPath, carried

_ONE_SOURCE_SHARE = Fraction(226, 1000)
_MOST_ARCS_FOR_ALL_CASES = 30_000  # beyond this, the first case with a guarantee is enough


class Case(NamedTuple):
    paths: list[ScaledPath]
    guarantee: Amount | None
    explanation: str


def paper_routable(problem: Problem) -> Case:
    """The best paths of all cases that apply, with the best of their guarantees."""
    failures: list[str] = []
    cases = []
    for case in _cases(problem, failures):
        cases.append(case)
        if case.guarantee and len(problem.tails) > _MOST_ARCS_FOR_ALL_CASES:
            break
    if not cases:
        raise NotApplicableError(" ".join(["No case of the paper applies.", *failures]))
    paths = max((case.paths for case in cases), key=carried)
    share = ratio(carried(paths), problem.total_demand)
    proved = [case for case in cases if case.guarantee and case.guarantee <= share]
    if not proved:
        return Case(paths, None, "The paper's guarantees need a split flow that fits.")
    _, guarantee, reason = max(proved, key=lambda case: case.guarantee or 0)
    text = f"{reason} So at least {percent_text(guarantee or 0)} of the demand is served."
    return Case(paths, guarantee, text)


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
        paths = best_over_thresholds(problem, math.ceil((share or 0) * problem.total_demand))
        yield Case(paths, share, f"{demand} is at most every capacity and every supply.")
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
        yield Case(_small_or_large(problem), Fraction(1, 14), reason)
    try:
        rounds, most, reason, _ = paper_rounds(problem, times)
    except NotApplicableError as error:
        failures.append(str(error))
    else:
        share = Fraction(1, most) if most else None
        yield Case(max(rounds, key=carried), share, f"{reason} One of them is the fullest.")


def _times_over(problem: Problem, failures: list[str]) -> int:
    """The least congestion rounded up, or 0 if no flow meets all demand."""
    try:
        if problem.network.total_supply >= problem.network.total_demand:
            return max(math.ceil(least_congestion(FlowGraph(problem)).value), 1)
    except NoRoutingError:
        pass
    failures.append("The other cases need a flow that meets all demand, and there is none.")
    return 0


def _small_or_large(problem: Problem) -> list[ScaledPath]:
    """The fullest of six rounds for the small demands, and of four for the large ones."""
    small = [t for t in problem.sinks if 3 * problem.demand[t] < problem.largest_demand]
    rounds = paper_rounds(problem.serving(small), 1).rounds if small else []
    large = problem.serving(set(problem.sinks).difference(small))
    flow = cheap_flow(FlowGraph(large), Limits())
    copies: dict[int, list[ScaledPath]] = defaultdict(list)
    for ((copy, path),) in round_copies(large, flow, 4, joined=True).values():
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
