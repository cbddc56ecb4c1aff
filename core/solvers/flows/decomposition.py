"""Randomised path decomposition, which tries to give each source-sink pair only one path.

The sinks take turns to walk back along the flow to a source that does not serve them yet. The paths
add up to the flow exactly, but a pair may still get several.
"""

import random
from collections import Counter, defaultdict

from core.model.amounts import ratio
from core.solvers.flows.flow_graph import Flow
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, merged
from core.solvers.runtime.control import Control

_TRIES = 12  # to find a source that does not serve the sink yet


def decomposed(problem: Problem, flow: Flow, control: Control) -> list[ScaledPath] | None:
    """Returns paths that add up to an acyclic flow, or None if the time runs out."""
    pick, left, net = random.Random(control.seed), dict(flow.on), Counter(flow.received(problem))
    entering: dict[int, list[int]] = defaultdict(list)
    for arc in left:
        entering[problem.heads[arc]].append(arc)
    used: set[tuple[int, int]] = set()

    def walk_back(sink: int) -> tuple[int, list[int]]:
        node, arcs = sink, []
        while entering[node] and (net[node] >= 0 or (node, sink) in used):
            ways = entering[node]
            arcs.append(
                ways[0]
                if len(ways) == 1
                else pick.choices(ways, [left[a] * 1000 // flow.on[a] + 1 for a in ways])[0]
            )
            node = problem.tails[arcs[-1]]
        return node, arcs

    paths, waiting = [], [node for node, amount in net.items() if amount > 0]
    for sink in waiting:  # each takes one path in turn, so that none is left without choice
        if not control.remaining:
            return None
        for _ in range(_TRIES):
            source, arcs = walk_back(sink)
            if (source, sink) not in used:
                break
        amount = min(net[sink], -net[source], *(left[arc] for arc in arcs))
        for arc in arcs:
            left[arc] -= amount
            if not left[arc]:
                entering[problem.heads[arc]].remove(arc)
        net[source] += amount
        net[sink] -= amount
        used.add((source, sink))
        paths.append(ScaledPath(source, sink, ratio(amount, flow.unit), tuple(reversed(arcs))))
        if net[sink]:
            waiting.append(sink)
    return merged(paths)


def on_few_routes(paths: list[ScaledPath], per_pair: int) -> list[ScaledPath]:
    """Keeps each pair's `per_pair` largest paths, and moves the rest onto its largest."""
    routes: dict[tuple[int, int], list[tuple[int, ...]]] = defaultdict(list)
    joined = []
    for path in sorted(merged(paths), key=lambda path: -path.amount):
        own = routes[path.source, path.sink]
        own.append(path.arcs)
        joined.append(path if len(own) <= per_pair else path._replace(arcs=own[0]))
    return merged(joined)
