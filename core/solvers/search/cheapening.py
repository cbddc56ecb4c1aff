"""Makes a draft cheaper and simpler without taking any road past its limit."""

from dataclasses import replace

from core.solvers.control import Control
from core.solvers.search.amounts import least_cost, new_paths
from core.solvers.search.draft import TOLERANCE, Draft, Strand

_NEVER = 1e9


def _cheapest_fitting(draft: Draft, strand: Strand) -> Strand | None:
    """For a strand whose amount is not on the roads at present."""
    blocked = draft.free[strand.layer] < strand.amount - TOLERANCE
    way, length = draft.shortest(strand, draft.roads.length + _NEVER * blocked)
    return replace(strand, way=way) if length < _NEVER else None


def _exchange(draft: Draft, old: list[Strand], allowance: float = 0) -> None:
    """Lays these strands again, in this order, and keeps that if it costs less."""
    free, new = draft.free.copy(), []
    for strand in old:
        draft.free[strand.layer][strand.way] += strand.amount
    for strand in old:
        if not (moved := _cheapest_fitting(draft, strand)):
            break
        draft.free[moved.layer][moved.way] -= moved.amount
        new.append(moved)
    draft.free = free
    if len(new) == len(old) and _weight(draft, new) < _weight(draft, old) + allowance - TOLERANCE:
        draft.swap(old, new)


def _weight(draft: Draft, strands: list[Strand]) -> float:
    """The cost; where arcs are free of charge, fewer arcs are still better."""
    return draft.cost(strands) + 1e-7 * sum(len(strand.way) for strand in strands)


def straighten(draft: Draft, control: Control) -> None:
    """Gives each path the cheapest way that has room for it."""
    for strand in sorted(draft.strands, key=lambda strand: -strand.amount):
        if not control.remaining:
            return
        if len(strand.way) > 1 or draft.roads.length.take(strand.way)[0] > draft.roads.shortest:
            _exchange(draft, [strand])


def make_way(draft: Draft, moves: int, heat: float, control: Control) -> None:
    """Lets a path take its ideal way, and sends the paths that block it elsewhere."""
    pick, roads = draft.random, draft.roads
    for _ in range(moves):
        if not control.remaining:
            return
        strand = pick.choice(list(draft.of_sink[pick.choice(draft.problem.sinks)]) or draft.strands)
        lengths = roads.length * (1 + pick.random() * draft.noise.random(roads.count))
        ideal, _ = draft.shortest(strand, lengths + _NEVER * (draft.limit < strand.amount - 1e-9))
        full = ideal[draft.free[strand.layer].take(ideal) < strand.amount].tolist()
        blockers = [s for road in full for s in draft.users[road] if s.layer == strand.layer]
        others = pick.sample(blockers, min(len(blockers), pick.randint(1, 4)))
        allowance = heat * abs(draft.cost([strand])) * pick.expovariate(1)
        _exchange(draft, list(dict.fromkeys([strand, *others])), allowance)


def rebalance(draft: Draft, searches: int, control: Control) -> None:
    """The cheapest amounts, with new pairs where they pay."""
    prices = least_cost(draft, (), control)
    for _ in range(searches):
        if not prices or not (new := new_paths(draft, prices, 1.0, control, paying_only=True)):
            return
        prices = least_cost(draft, new, control)
