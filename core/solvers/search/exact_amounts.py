"""Turns amounts in floats into exact amounts that meet every balance exactly.

The largest paths form a spanning forest of the sources and sinks. The other paths are rounded,
and the balances then fix what each path of the forest carries.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from scipy.cluster.hierarchy import DisjointSet

from core.model.amounts import Amount, ratio, simplest
from core.solvers.problem import ScaledPath, merged
from core.solvers.search.draft import TOLERANCE, Strand
from core.solvers.search.roads import Roads

_SPARE = -1  # a sink for the supply that is not shipped


def exact_versions(
    roads: Roads, strands: Sequence[Strand], denominator: int = 1
) -> Iterator[list[ScaledPath]]:
    """The plainest amounts come first. `denominator` is one that the amounts are likely to have."""
    links = [(strand.source, strand.sink, strand.amount) for strand in strands]
    balance = {v: abs(roads.problem.demand[v]) for v in roads.problem.sources + roads.problem.sinks}
    if roads.problem.surplus:
        spare = {source: roads.inexact(balance[source]) for source in roads.problem.sources}
        for source, _, amount in links:
            spare[source] -= amount
        links += [(source, _SPARE, left) for source, left in spare.items() if left > TOLERANCE]
    joined = DisjointSet([*balance, _SPARE])
    order = sorted(range(len(links)), key=lambda link: -links[link][2])
    outside = [link for link in order if not joined.merge(*links[link][:2])]
    ways = [roads.arcs_of(strand.way) for strand in strands]
    for rounded in _roundings(denominator) if outside else [round]:
        known = {link: rounded(Fraction(links[link][2]) * roads.unit) for link in outside}
        if amounts := _completed(links, known, balance):
            paths = zip(strands, amounts, ways)
            yield merged(ScaledPath(s.source, s.sink, amount, way) for s, amount, way in paths)


def _roundings(denominator: int) -> list[Callable[[Fraction], Amount]]:
    def on_grid(steps: int, amount: Fraction) -> Amount:
        return ratio(round(amount * steps), steps)

    def nearest_simple(amount: Fraction) -> Amount:
        return ratio((amount * denominator).limit_denominator(10**4), denominator)

    def nearest(amount: Fraction) -> Amount:
        return simplest(amount.limit_denominator(10**5))

    grids = (partial(on_grid, steps) for steps in dict.fromkeys([1, denominator, 100]))
    return [*grids, nearest_simple, nearest, partial(on_grid, 10**6)]


def _completed(
    links: list[tuple[int, int, float]], known: dict[int, Amount], balance: dict[int, int]
) -> list[Amount] | None:
    """None if a path would carry less than nothing, or a part of the forest does not balance."""
    amounts = dict(known)
    if known and len({amount.denominator for amount in known.values()}) > 12:
        return None  # guesses that agree on no denominator are noise, and slow to add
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
    if any(left[node] for node in balance) or min(amounts.values()) < 0:
        return None
    return [amounts[link] for link in range(len(links))]


def on_full_roads(
    roads: Roads, strands: Sequence[Strand], full: dict[int, Amount]
) -> list[ScaledPath]:
    """Solves for the amounts that meet the balances and put exactly these loads on these roads.

    For numbers too long to be guessed from floats. Empty if there are no such amounts.
    """
    problem = roads.problem
    members: dict[int, dict[int, Fraction]] = defaultdict(dict)  # a node v is ~v
    for number, strand in enumerate(strands):
        for key in (~strand.source, ~strand.sink, *filter(full.__contains__, strand.way.tolist())):
            members[key][number] = Fraction(1)
    totals: dict[int, Amount] = {
        ~v: abs(problem.demand[v]) for v in problem.sinks + problem.sources
    }
    for source in problem.sources if problem.surplus else ():
        shipped = sum(strands[number].amount for number in members[~source])
        if shipped < roads.inexact(totals[~source]) - TOLERANCE:
            del totals[~source]
    solved: list[tuple[int, dict[int, Fraction], Fraction]] = []
    for key, total in (totals | full).items():
        row, rest = dict(members[key]), Fraction(total)
        for pivot, other, value in solved:
            if factor := row.pop(pivot, 0):
                row.update((n, row.get(n, 0) - factor * part) for n, part in other.items())
                rest -= factor * value
        if row := {number: part for number, part in row.items() if part}:
            pivot, lead = row.popitem()
            solved.append((pivot, {n: part / lead for n, part in row.items()}, rest / lead))
    amounts = [Fraction(round(Fraction(strand.amount) * roads.unit)) for strand in strands]
    for pivot, other, value in reversed(solved):
        amounts[pivot] = value - sum(part * amounts[number] for number, part in other.items())
    for node in problem.sinks + problem.sources:
        spare = abs(problem.demand[node]) - sum(amounts[number] for number in members[~node])
        if min(spare, *amounts) < 0 or (spare and ~node in totals):
            return []
    paths = zip(strands, map(simplest, amounts))
    return merged(ScaledPath(s.source, s.sink, amount, roads.arcs_of(s.way)) for s, amount in paths)
