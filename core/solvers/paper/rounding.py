"""Rounds a fractional flow with the Modified DGG algorithm, from either side."""

from typing import NamedTuple

from core.model.amounts import Amount, ratio
from core.model.terms import Side, SideChoice
from core.solvers.flows.flow_graph import Flow
from core.solvers.flows.split_flow import SplitFlow
from core.solvers.paper.dgg.algorithm import ModifiedDgg, Observer
from core.solvers.paper.dgg.state import State
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.parts import pinned_orders
from core.solvers.problem.problem import Problem, merged

_SIDES: tuple[Side, Side] = ("sources", "sinks")


class Rounding(NamedTuple):
    """The paths of a rounding, with the side that it started from and its guaranteed slack."""

    paths: list[ScaledPath]
    side: Side
    slack: Amount  # each load is strictly within this of the flow, in the method's direction


def largest_amounts(problem: Problem, flow: Flow) -> dict[Side, Amount]:
    """Returns the largest demand and the largest supply that the flow uses, by side."""
    received = flow.received(problem)
    return {
        "sinks": ratio(max(received.values(), default=0), flow.unit),
        "sources": ratio(-min(received.values(), default=0), flow.unit),
    }


def round_flow(
    problem: Problem,
    flow: Flow,
    *,
    side: SideChoice = "auto",
    lower: bool = False,
    paths_per_pair: int = 1,
    observer: Observer | None = None,
) -> Rounding:
    """Rounds an acyclic flow to paths. The side "auto" is the one with the smaller slack."""
    largest = largest_amounts(problem, flow)
    if side == "auto":
        side = "sources" if largest["sources"] < largest["sinks"] else "sinks"
    ends = (problem.tails, problem.heads) if side == "sinks" else (problem.heads, problem.tails)
    amounts = {arc: amount * paths_per_pair for arc, amount in flow.on.items()}
    unit = flow.unit * paths_per_pair
    if observer:
        observer.measured_in(unit, side == "sources")
    paths = ModifiedDgg(State(*ends, amounts, paths_per_pair), lower, observer).run()
    if side == "sources":
        paths = [path.reversed() for path in paths]
    paths = [path._replace(amount=ratio(path.amount, unit)) for path in merged(paths)]
    return Rounding(paths, side, ratio(largest[side], paths_per_pair))


def round_parts(
    split: SplitFlow,
    side: SideChoice = "auto",
    lower: bool = False,
    observer: Observer | None = None,
) -> Rounding:
    """Rounds each part alone, so that the slack is the sum of theirs.

    All products are rounded from the same side. Orders are always rounded from their sinks.
    """
    if side == "auto":
        products = [largest_amounts(p.problem, flow) for p, flow in split.flows if not p.is_orders]
        by_sources, by_sinks = (sum(own[end] for own in products) for end in _SIDES)
        side = "sources" if by_sources < by_sinks else "sinks"
    paths = pinned_orders(split.problem)
    slack: Amount = 0
    for part, flow in split.flows:
        own = round_flow(
            part.problem,
            flow,
            side="sinks" if part.is_orders else side,
            lower=lower,
            paths_per_pair=part.problem.pairs.most_paths,
            observer=observer,
        )
        paths += part.lifted(own.paths)
        slack += own.slack
    return Rounding(paths, side, slack)
