"""Builds the paper's schedules: 4, 5 or 6 rounds, or the grid grouping.

Each rounds several copies of a split flow, and groups the sinks by the copies that serve them. The
ratio of the largest demand to the smallest capacity decides which case applies. If the least
congestion is above 1, the guaranteed number of rounds grows with it.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import chain

from core.model.amounts import Amount
from core.model.errors import NotApplicableError
from core.solvers.exact.measures import Loads
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow, least_congestion
from core.solvers.paper.copies import round_copies
from core.solvers.paper.first_fit import first_fit
from core.solvers.problem.pair_limits import Rounds, ScaledPath
from core.solvers.problem.parts import parts_of, pinned_orders
from core.solvers.problem.problem import Problem
from core.solvers.runtime.control import Control

_MOST_COPIED_ARCS = 400_000
_MOST_COPIES_COUNTED = 64  # with more, the count of the grid's groups is astronomical
_LARGEST_STATED = 2**53  # what any JSON reader keeps exactly

Shares = dict[int, Fraction]  # the part of a sink's demand in each copy
Grouping = Callable[[int, Shares], Hashable]  # from a critically split sink's label and shares


@dataclass(frozen=True)
class Construction:
    """One of the paper's schedules, which makes at most `each` * `times` groups of sinks."""

    problem: Problem
    reason: str
    each: int
    times: int
    copies: int  # of the flow, as a measure of the work
    groups: Callable[[Control], Rounds]

    def build(self, control: Control) -> Rounds:
        """Builds the rounds, splitting any group that overloads. None does if a split flow fits."""
        groups = self.groups(control)
        return [part for group in groups for part in first_fit(self.problem, group, control)]

    def guarantee(self, count: int) -> tuple[int | None, str]:
        """Returns the proved most rounds, or None if `count` exceeds that, and the reason."""
        most = self.each * self.times
        if count > most:
            return None, f"{self.reason}, but the paper's proof needs a split flow that fits."
        text = f"{self.reason}: at most {most:,} rounds"
        if self.times > 1:
            text += f" ({self.each} for each of the {self.times} that split flow needs)"
        return most, f"{text}."


def construction(problem: Problem, times: int) -> Construction:
    """Picks the case that applies, or raises `NotApplicableError`.

    `times` is the least congestion of a split flow, rounded up.
    """
    if problem.placements:
        return _each_part_alone(problem)
    largest, smallest = problem.largest_demand, problem.least_capacity
    if smallest is None:
        groups = partial(_grouped, problem, 1, 1, _by_label)
        return Construction(problem, "No arc is limited", 4, 1, 1, groups)

    def compared(relation: str) -> str:
        sizes = problem.text(largest), problem.text(smallest)
        return f"The largest demand, {sizes[0]}, {relation} the smallest capacity, {sizes[1]}"

    if 4 * largest <= smallest:
        groups = partial(_grouped, problem, times, 2, _by_label)
        reason = compared("is at most a quarter of")
        return Construction(problem, reason, 4, times, 2 * times, groups)
    if len(problem.sources) == 1 and largest <= smallest:
        groups = partial(_one_source, problem, times, smallest)
        reason = f"{compared('is at most')}, and there is one source"
        return Construction(problem, reason, 5, times, 3 * times, groups)
    if 3 * largest <= smallest:
        groups = partial(_grouped, problem, times, 2, _by_label_and_type)
        reason = compared("is at most a third of")
        return Construction(problem, reason, 6, times, 2 * times, groups)
    if largest < smallest:
        return _grid(problem, times, -(-smallest // (smallest - largest)), compared("is below"))
    fault = compared("exceeds")
    if largest == smallest:
        fault = f"{compared('equals')}, and there are several sources"
    raise NotApplicableError(f"{fault}: the paper proves no number of rounds for that.")


def _each_part_alone(problem: Problem) -> Construction:
    """Schedules one commodity after another. Each order with a pinned route gets a round."""
    pinned, own = [[path] for path in pinned_orders(problem)], []
    if any(Loads.of(problem, paths).violation() for paths in pinned):
        raise NotApplicableError("An order is too large for its pinned route.")
    for part in (part for part in parts_of(problem) if part.problem.sinks):
        with part.named_in_errors():
            times = max(math.ceil(least_congestion(FlowGraph(part.problem)).value), 1)
            own.append((part, construction(part.problem, times)))

    def groups(control: Control) -> Rounds:
        rounds = pinned + [part.lifted(paths) for part, one in own for paths in one.build(control)]
        return min(rounds, first_fit(problem, chain.from_iterable(rounds), control), key=len)

    reason = "Each product, and each node's orders, is scheduled alone by the paper's construction"
    most = len(pinned) + sum(one.each * one.times for _, one in own)
    copies = sum(one.copies for _, one in own)
    return Construction(problem, reason, min(most, len(problem.sinks)), 1, copies, groups)


def _by_label(label: int, shares: Shares) -> Hashable:
    return label


def _by_label_and_type(label: int, shares: Shares) -> Hashable:
    return label, shares[label] <= Fraction(1, 2)


def _grouped(
    problem: Problem, times: int, copies_each: int, grouping: Grouping, control: Control
) -> Rounds:
    """Makes a group of each copy's whole sinks, and one for each key of critically split sinks."""
    flow, copies = cheap_flow(FlowGraph(problem), Limits(times)), copies_each * times
    if copies * len(flow.on) > _MOST_COPIED_ARCS:
        raise NotApplicableError(
            f"The paper's construction would need {copies:,} copies of a flow on "
            f"{len(flow.on):,} arcs, and is limited to {_MOST_COPIED_ARCS:,} arcs in all."
        )
    groups: dict[Hashable, list[ScaledPath]] = defaultdict(list)
    for sink, paths in round_copies(problem, flow, copies, control).items():
        amounts: dict[int, Amount] = defaultdict(int)
        for copy, path in paths:
            amounts[copy] += path.amount
        label = paths[-1].copy
        shares = {copy: Fraction(part, problem.demand[sink]) for copy, part in amounts.items()}
        key = grouping(label, shares) if len(shares) > 1 else None
        groups[label, key] += [path for _, path in paths]
    return list(groups.values())


def _one_source(problem: Problem, times: int, smallest: int, control: Control) -> Rounds:
    """Groups demands up to half the smallest capacity with two copies, and the rest with three."""
    groups = []
    for copies, large in ((2, False), (3, True)):
        sinks = [t for t in problem.sinks if (2 * problem.demand[t] > smallest) == large]
        groups += _grouped(problem.serving(sinks), times, copies, _by_label, control)
    return groups


def _grid(problem: Problem, times: int, n: int, reason: str) -> Construction:
    copies = (n + 1) * times
    cells = (n * n - 1) * copies
    reason += f", so the grid grouping applies with n = {n}"

    def by_cell(label: int, shares: Shares) -> Hashable:
        return frozenset((copy, k) for copy, share in shares.items() if (k := int(share * cells)))

    groups, most = partial(_grouped, problem, times, n + 1, by_cell), _LARGEST_STATED
    if copies < _MOST_COPIES_COUNTED:
        # The sum of C(cells - j + copies - 1, copies - 1) over j = 0..copies, in closed form.
        most = copies * (math.comb(cells + copies, copies) - math.comb(cells - 1, copies) + 1)
    elif n >= _MOST_COPIES_COUNTED:
        # Each sink fits alone, so a few copies suffice for the bound of one round per sink.
        groups, copies = partial(_grouped, problem, times, 1, _by_label), times
    if most >= _LARGEST_STATED:
        reason += ". Its count of groups is astronomical, but each round holds a sink"
        most = len(problem.sinks)
    return Construction(problem, reason, most, 1, copies, groups)
