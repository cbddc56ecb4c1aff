"""Builds a first routing that keeps the rules, though it may overload arcs.

It rounds a split flow. If that breaks a rule, a transportation problem reassigns the amounts among
nearby pairs, and each new pair takes a shortest route.
"""

import contextlib
import math
from collections import Counter
from dataclasses import replace

from core.model.errors import NoRoutingError, NotFoundError
from core.model.terms import SideChoice
from core.model.wording import listed
from core.solvers.construction.nearness import Nearness
from core.solvers.construction.single_sourcing import one_source_each
from core.solvers.flows.decomposition import on_few_routes
from core.solvers.flows.flow_graph import Flow, FlowGraph, Limits
from core.solvers.flows.split_flow import SplitFlow
from core.solvers.mip.any_routing import any_routing
from core.solvers.paper.rounding import round_flow
from core.solvers.problem.arrays import Arrays
from core.solvers.problem.pair_limits import Pair, ScaledPath
from core.solvers.problem.parts import parts_of, pinned_orders
from core.solvers.problem.problem import Problem
from core.solvers.runtime.control import Control

_FIRST_NEIGHBOURS = 6  # the sources tried for each sink, and the other way round
_SECONDS_FOR_A_FIRST = 0.8
_ONE_SOURCE_OR_SHORT = "one source for each sink, even where some demand goes short"


def first_routing(split: SplitFlow, control: Control, side: SideChoice) -> list[ScaledPath]:
    """Rounds each part's flow, and changes the result as far as the limits on pairs require."""
    try:
        return _part_by_part(split, control, side)
    except NotFoundError:
        if not split.problem.shortfall_arcs:
            raise
        relaxed = replace(split.problem, minimum={}, open_limit=None)
        paths, is_impossible = any_routing(Arrays(relaxed), control.at_least(_SECONDS_FOR_A_FIRST))
        if is_impossible:
            raise NoRoutingError(f"No routing exists with {_ONE_SOURCE_OR_SHORT}.") from None
        if paths is None:
            raise
        return paths


def _part_by_part(split: SplitFlow, control: Control, side: SideChoice) -> list[ScaledPath]:
    paths = pinned_orders(split.problem)
    for part, flow in split.flows:
        own, most = part.problem, part.problem.pairs.most_paths
        rounded = (
            whole_rounding(own, flow) or round_flow(own, flow, side=side, paths_per_pair=most).paths
        )
        with part.named_in_errors():
            paths += part.lifted(_keeping_rules(own, rounded, control))
    return paths


def whole_rounding(problem: Problem, flow: Flow) -> list[ScaledPath] | None:
    """Rounds an integral flow that stays within this one rounded up, or returns None."""
    step = problem.pairs.step
    if not step or flow.unit * step == 1:
        return None
    arcs, received, whole_unit = list(flow.on), flow.received(problem), flow.unit * step

    def in_whole_units(node: int, demand: int) -> int:
        if demand >= 0:
            return demand // step
        shipped = -(received.get(node, 0) // whole_unit)  # rounded up
        return -min(-demand // step, shipped)

    near = replace(
        problem,
        tails=[problem.tails[arc] for arc in arcs],
        heads=[problem.heads[arc] for arc in arcs],
        capacity=[-(-flow.on[arc] // whole_unit) for arc in arcs],
        cost=[0] * len(arcs),
        demand=[in_whole_units(node, demand) for node, demand in enumerate(problem.demand)],
    )
    found = FlowGraph(near).maximum(Limits())
    if found.value < near.total_demand:
        return None
    whole = Flow({arcs[arc]: amount for arc, amount in found.flow.on.items()}, 1)
    return [path._replace(amount=path.amount * step) for path in round_flow(problem, whole).paths]


def keeping_rules(problem: Problem, paths: list[ScaledPath], control: Control) -> list[ScaledPath]:
    """Changes paths that meet the balances so that they keep the rules, or raises if it cannot."""
    pairs = problem.pairs
    orders = (path for path in paths if path.sink in pairs.orders)
    kept = [path._replace(arcs=pairs.routes.get(path.pair, path.arcs)) for path in orders]
    for part in (part for part in parts_of(problem) if not part.is_orders):
        with part.named_in_errors():
            kept += part.lifted(_keeping_rules(part.problem, part.own(paths), control))
    return kept


def _keeping_rules(problem: Problem, paths: list[ScaledPath], control: Control) -> list[ScaledPath]:
    """Does what `keeping_rules` does, for one commodity."""
    rules = problem.pairs
    paths = [path._replace(arcs=rules.routes.get(path[:2], path.arcs)) for path in paths]
    if rules.kept_by(paths := on_few_routes(paths, rules.most_paths)):
        return paths
    control = control.at_least(_SECONDS_FOR_A_FIRST)
    carried: Counter[Pair] = Counter()
    for path in paths:
        carried[path.source, path.sink] += math.ceil(path.amount)
    nearness, count = Nearness(Arrays(problem)), _FIRST_NEIGHBOURS
    while True:
        is_complete = count >= min(len(problem.sources), len(problem.sinks))
        distances = nearness.nearest(count, [*carried, *rules.amounts])
        try:
            amounts = _shared_out(problem, distances, carried)
            if rules.one_source and rules.shortfall_sources:
                amounts = _one_source_or_short(problem, distances, amounts, control)
            elif rules.one_source:
                amounts = one_source_each(problem, distances, amounts, control)
            break
        except (NoRoutingError, NotFoundError):
            if is_complete:
                raise
            count = count * 4 if control.remaining else len(problem.demand)
    routes = {(path.source, path.sink): path.arcs for path in paths} | dict(rules.routes)
    return [
        ScaledPath(*pair, amount, routes.get(pair) or nearness.route(*pair))
        for pair, amount in amounts.items()
        if amount
    ]


def _one_source_or_short(
    problem: Problem, distances: dict[Pair, int], split: dict[Pair, int], control: Control
) -> dict[Pair, int]:
    """Keeps each sink to its largest source, and leaves unmet what that cannot bring."""
    short, pinned = problem.pairs.shortfall_sources, problem.pairs.amounts
    real = sorted(
        (p for p in distances if p[0] not in short),
        key=lambda p: (pinned.get(p) or 0, split.get(p, 0)),
    )
    kept = {sink: (source, sink) for source, sink in real}.values()
    near = {pair: distances[pair] for pair in (*kept, *(p for p in distances if p[0] in short))}
    with contextlib.suppress(NoRoutingError):
        return _shared_out(problem, near, Counter(split))
    with contextlib.suppress(NoRoutingError):  # each sink then gets all or nothing
        return one_source_each(problem, distances, split, control)
    raise NotFoundError(
        f"No routing was found with {_ONE_SOURCE_OR_SHORT}. It is not proved that none exists."
    )


def _shared_out(
    problem: Problem, distances: dict[Pair, int], carried: Counter[Pair]
) -> dict[Pair, int]:
    """Solves a transportation problem that prefers the `carried` amounts, then short distances."""
    rules, step = problem.pairs, problem.pairs.step or 1
    left = list(problem.demand)
    for (source, sink), amount in rules.amounts.items():
        if amount and (source, sink) not in distances:
            cause = f"no open route leads from {problem.names([source])} to {problem.names([sink])}"
            raise NoRoutingError(
                f"No routing keeps the pins: {cause}.", problem.ids([source, sink])
            )
        left[source] += amount
        left[sink] -= amount
    free = [pair for pair in distances if pair not in rules.amounts]
    if rules.one_source:
        free = [(s, t) for s, t in free if -left[s] >= left[t] or problem.may_go_short(t)]
    staying = [pair for pair in free if carried[pair]]
    pairs = staying + free
    shares = replace(
        problem,
        tails=[source for source, _ in pairs],
        heads=[sink for _, sink in pairs],
        capacity=[*(-(-carried[pair] // step) for pair in staying), *[None] * len(free)],
        cost=[0] * len(staying) + [1 + distances[pair] for pair in free],
        demand=[amount // step if amount > 0 else -(-amount // step) for amount in left],
    )
    graph = FlowGraph(shares)
    if (found := graph.maximum(Limits())).value < shares.total_demand:
        raise _clash(problem, found.starved, left)
    amounts = Counter(rules.amounts)
    for arc, amount in graph.cheapest(Limits()).on.items():
        amounts[pairs[arc]] += amount * step
    return dict(amounts)


def _clash(problem: Problem, starved: list[int], left: list[int]) -> NoRoutingError:
    """Builds the error that names the rules under which the `starved` sinks cannot be served."""
    rules, inside = problem.pairs, set(starved)
    sinks, sources = [v for v in starved if left[v] > 0], [v for v in starved if left[v] < 0]
    pinned = [(s, t) for s, t in rules.amounts if t in inside or s in inside]
    pins = listed([f"{problem.names([s])} → {problem.names([t])}" for s, t in pinned], most=4)
    names = [f"the pins on {pins}"] if pins else []
    names += ["one source for each sink"] if rules.one_source else []
    names += (
        ["whole units"]
        if rules.step and any(left[source] % rules.step for source in sources)
        else []
    )
    need = problem.text(sum(left[sink] for sink in sinks))
    have = problem.text(-sum(left[source] for source in sources))
    cause = (
        f"only {have} is left at {problem.names(sources)}"
        if sources
        else "no source is left that may serve it"
    )
    return NoRoutingError(
        f"No routing exists with {listed(names) or 'these rules'}: a demand of "
        f"{need} remains at {problem.names(sinks)}, and {cause}.",
        problem.ids([*sinks, *(source for source, _ in pinned)]),
    )
