"""Limits the shortfall to what the supplies cannot cover, for every objective but the cost."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import TypeVar

from core.model.amounts import Amount
from core.model.items import Arc, Node
from core.model.network import Network
from core.model.settings import changed
from core.solvers.flows.flow_graph import FlowGraph, Limits
from core.solvers.problem.features import stated
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.parts import parts_of
from core.solvers.problem.problem import Problem, Start
from core.solvers.runtime.control import Control, Listeners
from core.solvers.tasks import solve

_SHARE_OF_TIME = 0.25
Item = TypeVar("Item", Arc, Node)


def with_least_unmet(problem: Problem, control: Control) -> tuple[Problem, list[ScaledPath]]:
    """Returns the problem with that limit, and a routing within it if finding the limit gave one.

    Maximum flows tell the limit. Where rules can keep supply from being used, a search does.
    """
    if not problem.shortfall_arcs or not problem.surplus:
        return problem, []
    pairs = problem.pairs
    if not (pairs.one_source or pairs.amounts or problem.has_design_rules):
        return _limited(problem, _uncovered(problem)), []
    network = _only_shortfall_costs(problem.network)
    simpler = stated(network, problem.ignored)
    quiet = replace(control.share(_SHARE_OF_TIME), listeners=Listeners())
    found = solve.answer(simpler, network.settings, Start(), quiet)
    paths = problem.with_shortfall(problem.scaled_paths(found.paths))
    return allowing(problem, paths), paths


def allowing(problem: Problem, paths: list[ScaledPath], at_least: Problem | None = None) -> Problem:
    """Returns the problem in which as much may be unmet as by these paths, or in `at_least`."""
    if not problem.shortfall_arcs or not problem.surplus:
        return problem
    unmet: dict[int, Amount] = defaultdict(int)
    for path in problem.with_shortfall(paths):
        unmet[path.source] += path.amount
    floor = at_least.demand if at_least else [0] * len(problem.demand)
    return _limited(problem, {s: max(unmet[s], -floor[s]) for s in problem.pairs.shortfall_sources})


def _limited(problem: Problem, most: dict[int, Amount]) -> Problem:
    demand = list(problem.demand)
    for source in problem.pairs.shortfall_sources:
        demand[source] = max(demand[source], -math.ceil(most.get(source, 0)))
    return replace(problem, demand=demand)


def _uncovered(problem: Problem) -> dict[int, Amount]:
    """Finds, for each shortfall source, the demand that the other sources cannot reach."""
    real, uncovered = _limited(problem, {}).with_whole_supplies(), {}
    sources = {problem.commodity[source]: source for source in problem.pairs.shortfall_sources}
    for part in (part for part in parts_of(real) if part.terminals and not part.is_orders):
        total = part.problem.total_demand
        reached = FlowGraph(part.problem).maximum(Limits(total + 1)).value
        uncovered[sources[problem.commodity[part.terminals[0]]]] = total - reached
    return dict(uncovered)


def _only_shortfall_costs(network: Network) -> Network:
    """Returns the network whose cheapest routing leaves the least unmet, whatever it overloads."""

    def plain(item: Item) -> Item:
        fixed_cost = None if item.fixed_cost is None else 0
        return replace(
            item, capacity=0 if item.capacity == 0 else None, cost=0, fixed_cost=fixed_cost
        )

    nodes = [
        replace(plain(n), shortfall_cost=None if n.shortfall_cost is None else 1)
        for n in network.nodes
    ]
    arcs = [replace(plain(arc), costs={}, flow=None) for arc in network.arcs]
    per_pair = network.settings.paths_per_pair if network.settings.task == "solve" else 1
    settings = changed(
        network.settings, task="solve", method="best", objective="cost", paths_per_pair=per_pair
    )
    return replace(network, nodes=tuple(nodes), arcs=tuple(arcs), settings=settings, plan=None)
