"""The schedules that the paper proves: 4, 5 or 6 rounds, or the grid grouping."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import NamedTuple

from core.model.amounts import Amount
from core.model.errors import NotApplicableError
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow
from core.solvers.paper.copies import CopyPath, round_copies
from core.solvers.paper.first_fit import first_fit
from core.solvers.problem import Problem, ScaledPath

MOST_COPIED_ARCS = 400_000
_LARGEST_STATED = 2**53  # what any JSON reader keeps exactly

Shares = dict[int, Fraction]  # the part of a sink's demand in each copy
Grouping = Callable[[int, Shares], Hashable]  # from a critically split sink's label and shares


class PaperRounds(NamedTuple):
    rounds: list[list[ScaledPath]]
    guarantee: int | None
    explanation: str
    critically_split: int


def paper_rounds(problem: Problem, times: int) -> PaperRounds:
    """`times` is the least congestion rounded up. Outside the proofs: `NotApplicableError`."""
    largest, smallest = problem.largest_demand, problem.least_capacity
    numbers = f"The largest demand, {problem.text(largest)}, "
    if smallest is None:
        reason = "No arc is limited"
        return _checked(problem, _grouped(problem, 1, 1, _by_label), 4, reason, 1)

    def compared(relation: str) -> str:
        return f"{numbers}{relation} the smallest capacity, {problem.text(smallest)}"

    if 4 * largest <= smallest:
        groups = _grouped(problem, times, 2, _by_label)
        return _checked(problem, groups, 4, compared("is at most a quarter of"), times)
    if len(problem.sources) == 1 and largest <= smallest:
        reason = f"{compared('is at most')}, and there is one source"
        return _checked(problem, _one_source(problem, times, smallest), 5, reason, times)
    if 3 * largest <= smallest:
        groups = _grouped(problem, times, 2, _by_label_and_type)
        return _checked(problem, groups, 6, compared("is at most a third of"), times)
    if largest < smallest:
        return _grid(problem, times, -(-smallest // (smallest - largest)), compared("is below"))
    fault = compared("exceeds")
    if largest == smallest:
        fault = f"{compared('equals')}, and there are several sources"
    raise NotApplicableError(f"{fault}: the paper proves no number of rounds for that.")


class _Groups(NamedTuple):
    members: list[list[ScaledPath]]
    critically_split: int


def _by_label(label: int, shares: Shares) -> Hashable:
    return label


def _by_label_and_type(label: int, shares: Shares) -> Hashable:
    return label, shares[label] <= Fraction(1, 2)


def _grouped(problem: Problem, times: int, copies: int, grouping: Grouping) -> _Groups:
    """One group for each copy's whole sinks, and one for each key of critically split sinks."""
    groups: dict[Hashable, list[ScaledPath]] = defaultdict(list)
    split = 0
    for sink, paths in _copied(problem, times, copies * times).items():
        amounts: dict[int, Amount] = defaultdict(int)
        for copy, path in paths:
            amounts[copy] += path.amount
        label = paths[-1].copy
        shares = {copy: Fraction(part, problem.demand[sink]) for copy, part in amounts.items()}
        key = grouping(label, shares) if len(shares) > 1 else None
        split += len(shares) > 1
        groups[label, key] += [path for _, path in paths]
    return _Groups(list(groups.values()), split)


def _copied(problem: Problem, times: int, copies: int) -> dict[int, list[CopyPath]]:
    flow = cheap_flow(FlowGraph(problem), Limits(times))
    if copies * len(flow.on) > MOST_COPIED_ARCS:
        raise NotApplicableError(
            f"The paper's construction would need {copies:,} copies of a flow on "
            f"{len(flow.on):,} arcs, and is limited to {MOST_COPIED_ARCS:,} arcs in all."
        )
    return round_copies(problem, flow, copies)


def _one_source(problem: Problem, times: int, smallest: int) -> _Groups:
    """Demands up to half the smallest capacity fit two copies, and the others three."""
    members = []
    for copies, large in ((2, False), (3, True)):
        sinks = [t for t in problem.sinks if (2 * problem.demand[t] > smallest) == large]
        members += _grouped(problem.serving(sinks), times, copies, _by_label).members
    return _Groups(members, 0)


def _grid(problem: Problem, times: int, n: int, reason: str) -> PaperRounds:
    copies = (n + 1) * times
    cells = (n * n - 1) * copies

    def by_cell(label: int, shares: Shares) -> Hashable:
        return frozenset((copy, k) for copy, share in shares.items() if (k := int(share * cells)))

    groups = _grouped(problem, times, n + 1, by_cell)
    # The sum of C(cells - j + copies - 1, copies - 1) over j = 0..copies, in closed form.
    most = _LARGEST_STATED
    if copies < 64:
        most = copies * (math.comb(cells + copies, copies) - math.comb(cells - 1, copies) + 1)
    reason += f", so the grid grouping applies with n = {n}"
    if most >= _LARGEST_STATED:
        reason += ". Its count of groups is astronomical, but each round holds a sink"
        most = len(problem.sinks)
    return _checked(problem, groups, most, reason, 1)


def _checked(problem: Problem, groups: _Groups, each: int, reason: str, times: int) -> PaperRounds:
    """Splits any group that overloads an arc, which the proofs rule out if a split flow fits."""
    rounds = [part for group in groups.members for part in first_fit(problem, group)]
    most = each * times
    if len(rounds) > most:
        text = f"{reason}, but the paper's proof needs a split flow that fits."
        return PaperRounds(rounds, None, text, groups.critically_split)
    text = f"{reason}: at most {most:,} rounds"
    text += f" ({each} for each of the {times} that split flow needs)." if times > 1 else "."
    return PaperRounds(rounds, most, text, groups.critically_split)
