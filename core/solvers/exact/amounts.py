"""Turns amounts in floats into exact amounts that meet every balance exactly.

The largest paths form a spanning forest of the sources and sinks. The other paths are rounded,
and the balances then fix what each path of the forest carries.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

import numpy as np

from core.model.amounts import Amount, ratio, simplest
from core.solvers.problem.arrays import Arrays, PathTable
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.problem.problem import Problem, merged

TOLERANCE = 1e-9  # of the largest demand
_SPARE = -1  # a sink for the supply that is not shipped
_MOST_DENOMINATORS = 12  # more than this are float noise, and slow to add

Link = tuple[int, int, float]  # a source, a sink and an amount


def exact_versions(
    arrays: Arrays, table: PathTable, denominator: int = 1, problem: Problem | None = None
) -> Iterator[list[ScaledPath]]:
    """Yields exact versions of the table's paths, those with the simplest amounts first.

    `denominator` is one that the amounts are likely to have. `problem` may serve only some of the
    arrays' sinks.
    """
    problem = problem or arrays.problem
    sources, sinks, routes = table.sources.tolist(), table.sinks.tolist(), table.routes()
    if problem.pairs.orders and problem.sinks_are_whole and not problem.has_choice_of_amounts:
        # The forest would take long for many orders, whose amounts are known anyway.
        shipped: Counter[int] = Counter()
        for source, sink in zip(sources, sinks):
            shipped[source] += problem.demand[sink]
        is_supplied = all(shipped[source] <= -problem.demand[source] for source in shipped)
        if is_supplied and sorted(sinks) == problem.sinks:
            yield list(map(ScaledPath, sources, sinks, [problem.demand[t] for t in sinks], routes))
        return
    links: list[Link] = list(zip(sources, sinks, table.amounts.tolist()))
    balance = {v: abs(problem.demand[v]) for v in problem.sources + problem.sinks}
    if problem.surplus:
        links += _spare_links(arrays, table)
    outside = _outside_the_forest(problem, links)
    for rounded in _roundings(denominator, problem.pairs.step) if outside else [round]:
        known = {link: rounded(arrays.exact(links[link][2])) for link in outside}
        if (amounts := _completed(links, known, balance)) is not None:
            yield merged(map(ScaledPath, sources, sinks, amounts, routes))


def _spare_links(arrays: Arrays, table: PathTable) -> list[Link]:
    spare = arrays.sizes - np.bincount(table.sources, table.amounts, len(arrays.sizes))
    is_exact = arrays.unit == 1 and not (table.amounts % 1).any()
    least = 0 if is_exact else TOLERANCE * arrays.sizes
    has_spare = (spare > least)[arrays.sources]
    # A source that ships nothing must balance too, however small it is.
    return [(source, _SPARE, float(spare[source])) for source in arrays.sources[has_spare].tolist()]


def _outside_the_forest(problem: Problem, links: list[Link]) -> list[int]:
    """Returns the links that Kruskal's algorithm leaves out of a maximum spanning forest."""
    parent: dict[int, int] = {}

    def root(node: int) -> int:
        while node in parent:
            parent[node] = parent.get(parent[node], parent[node])
            node = parent[node]
        return node

    outside = []
    # Unused supply comes first, since a supply may be too large for its float to be exact.
    for link in sorted(range(len(links)), key=lambda n: (links[n][1] != _SPARE, -links[n][2])):
        source, sink = map(root, links[link][:2])
        if source == sink or links[link][:2] in problem.pairs.amounts:
            outside.append(link)
        else:
            parent[source] = sink
    return outside


def _roundings(denominator: int, step: int | None) -> list[Callable[[Fraction], Amount]]:
    def on_grid(steps: Amount, amount: Fraction) -> Amount:
        return ratio(round(amount * steps), steps)

    def nearest_simple(amount: Fraction) -> Amount:
        return ratio((amount * denominator).limit_denominator(10**4), denominator)

    def nearest(amount: Fraction) -> Amount:
        return simplest(amount.limit_denominator(10**5))

    if step:
        return [partial(on_grid, Fraction(1, step))]
    grids = (partial(on_grid, steps) for steps in dict.fromkeys([1, denominator, 100]))
    return [*grids, nearest_simple, nearest, partial(on_grid, 10**6)]


def _completed(
    links: list[Link], known: dict[int, Amount], balance: dict[int, int]
) -> list[Amount] | None:
    """Solves for the forest's amounts leaf by leaf, or returns None if no valid ones result."""
    amounts = dict(known)
    if len({amount.denominator for amount in known.values()}) > _MOST_DENOMINATORS:
        return None
    left: dict[int, Amount] = {**balance, _SPARE: 0}
    open_links: dict[int, set[int]] = defaultdict(set)
    for link, (source, sink, _) in enumerate(links):
        for end in (source, sink):
            left[end] -= known.get(link, 0)
            if link not in known:
                open_links[end].add(link)
    leaves = [node for node, own in open_links.items() if len(own) == 1]
    for leaf in leaves:
        if leaf != _SPARE and open_links[leaf]:
            (link,) = open_links[leaf]
            amounts[link] = left[leaf]
            for end in links[link][:2]:
                left[end] -= amounts[link]
                open_links[end].remove(link)
                if len(open_links[end]) == 1:
                    leaves.append(end)
    if any(left[node] for node in balance) or min(amounts.values(), default=0) < 0:
        return None
    return [amounts[link] for link in range(len(links))]
