"""Repairs an earlier result after the network has changed, for use as a warm start."""

from collections import Counter
from dataclasses import replace

from core.model.amounts import Amount, ratio, simplest
from core.model.errors import NoRoutingError, NotFoundError
from core.solvers.construction.starting import keeping_rules
from core.solvers.exact.measures import Loads, common_unit
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.flows.fractional import cheap_flow, least_congestion
from core.solvers.paper.rounding import round_flow
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.parts import parts_of, pinned_orders
from core.solvers.problem.problem import Problem, by_sink, carried
from core.solvers.runtime.control import Control


def mended(problem: Problem, paths: list[ScaledPath], control: Control) -> list[ScaledPath] | None:
    """Keeps the paths greedily within the balances and routes the rest, or returns None."""
    left: list[Amount] = list(problem.demand)
    kept, step = [], problem.pairs.step
    for path in sorted(paths, key=lambda path: -path.amount):
        amount = simplest(min(path.amount, -left[path.source], left[path.sink]))
        if path.sink in problem.pairs.orders:
            amount = min(-left[path.source], left[path.sink])  # an order goes whole
        if amount := amount // step * step if step else amount:
            left[path.source] += amount
            left[path.sink] -= amount
            kept.append(path._replace(amount=amount))
    try:
        rest = _routed_beside(problem, kept, left) if max(left) > 0 else []
        return keeping_rules(problem, kept + rest, control)
    except (NoRoutingError, NotFoundError):
        return None


def _routed_beside(
    problem: Problem, kept: list[ScaledPath], left: list[Amount]
) -> list[ScaledPath]:
    """Routes the demand that is `left` in the capacity that the kept paths leave."""
    unit = common_unit(kept)
    loads = Counter(Loads.of(problem, kept, unit).on)
    pairs = replace(problem.pairs, most_paths=1, step=None, one_source=False, amounts={})
    rest = replace(problem, demand=[int(amount * unit) for amount in left], pairs=pairs)
    paths = pinned_orders(rest)
    for part in parts_of(rest):
        # A full arc stays open, since it may be the only way.
        room = [c and max(c * unit - loads[a], 1) for a, c in enumerate(part.problem.capacity)]
        graph = FlowGraph(replace(part.problem, capacity=room))
        flow = cheap_flow(graph, Limits(least_congestion(graph, above=1).value))
        paths += (own := part.lifted(round_flow(graph.problem, flow).paths))
        for path in own:
            loads.update(dict.fromkeys(path.arcs, int(path.amount)))
    return [path._replace(amount=ratio(path.amount, unit)) for path in paths]


def still_fitting(problem: Problem, paths: list[ScaledPath]) -> list[ScaledPath]:
    """Keeps the paths of the sinks that are still served whole and still fit, largest first."""
    kept: list[ScaledPath] = []
    loads: Counter[int] = Counter()
    shipped: Counter[int] = Counter()
    unit = common_unit(paths)
    for sink, own in sorted(by_sink(paths).items(), key=lambda entry: -carried(entry[1])):
        need = Loads.of(problem, own, unit).on
        ships = {path.source: int(path.amount * unit) for path in own}
        whole = carried(own) == problem.demand[sink] and len(ships) == len(own)
        limits = ((loads[arc] + load, problem.capacity[arc]) for arc, load in need.items())
        has_room = all(limit is None or load <= limit * unit for load, limit in limits)
        has_supply = all(shipped[s] + ships[s] <= -problem.demand[s] * unit for s in ships)
        if whole and has_room and has_supply and problem.pairs.kept_by(own):
            kept += own
            loads.update(need)
            shipped.update(ships)
    return kept
