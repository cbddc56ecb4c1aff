"""Ruin and recreate: lifts a few paths at an overloaded road and lays them again.

Overload has a price on each road, which rises while the road stays overloaded and fades after.
A move that raises the priced overload is usually undone.
"""

from dataclasses import replace

import numpy as np

from core.solvers.control import Control
from core.solvers.search.draft import Draft, Strand
from core.solvers.search.roads import Floats

_PRICE_RISE, _PRICE_KEPT = 0.15, 0.98
_DETOUR_WEIGHT = 0.02
_NEVER = 1e6
_MOST_LAYERS_TRIED = 3


def reroute(draft: Draft, moves: int, control: Control) -> None:
    """Stops early once nothing is overloaded."""
    # Two temperaments take turns: one follows the amount of overload, the other shuns any.
    entry_fee, memory, heat = draft.random.choice([(0.0, 0.02, 0.1), (1.0, 0.2, 0.6)])
    while moves > 0 and (overloaded := draft.overloaded()):
        draft.price *= _PRICE_KEPT
        draft.price += 1 - _PRICE_KEPT
        draft.price[tuple(zip(*overloaded))] += _PRICE_RISE
        base = _DETOUR_WEIGHT * draft.roads.length + memory * np.maximum(draft.price - 1, 0)
        draft.random.shuffle(overloaded)
        for layer, road in overloaded[: min(len(overloaded) // 2 + 1, moves)]:
            if not control.remaining:
                return
            if draft.free[layer, road] < 0:
                company = 5 if len(overloaded) < 12 else 1
                _move(draft, _victims(draft, layer, road, company), base, entry_fee, heat)
            moves -= 1


def _victims(draft: Draft, layer: int, road: int, company: int) -> list[list[Strand]]:
    """Some paths on the road and some others that may make room, in groups that move together."""
    pick, roads = draft.random, draft.roads
    users = [strand for strand in draft.users[road] if strand.layer == layer]
    chosen = pick.sample(users, min(len(users), pick.randint(1, min(3, company + 1))))
    for _ in range(pick.randint(company > 1, company) if chosen else 0):
        if pick.random() < 0.5:
            near = road if pick.random() < 0.5 else pick.choice(chosen[0].way)
            others = draft.users[pick.choice(roads.beside(near))]
        else:
            others = draft.of_sink[pick.choice(draft.problem.sinks)]
        if others:
            chosen.append(pick.choice(list(others)))
    if len(draft.free) > 1:
        groups = [list(draft.of_sink[sink]) for sink in dict.fromkeys(s.sink for s in chosen)]
    else:
        groups = [[strand] for strand in dict.fromkeys(chosen)]
    return sorted(groups, key=lambda group: -sum(s.amount for s in group) * pick.uniform(0.5, 1))


def _priced_overload(draft: Draft) -> float:
    return -float(np.einsum("ij,ij", np.minimum(draft.free, 0), draft.price))


def _move(
    draft: Draft, groups: list[list[Strand]], base: Floats, entry_fee: float, heat: float
) -> None:
    before, free = _priced_overload(draft), draft.free.copy()
    old = [strand for group in groups for strand in group]
    at_stake = sum(
        float(np.clip(-free[s.layer].take(s.way), 0, s.amount) @ draft.price[s.layer].take(s.way))
        for s in old
    )
    for strand in old:
        draft.free[strand.layer][strand.way] += strand.amount
    noise = 1 + 0.5 * draft.noise.random(draft.roads.count)
    new = [strand for group in groups for strand in _place(draft, group, base, entry_fee, noise)]
    allowed = min(before, at_stake) * heat * draft.random.expovariate(1)
    accepted = _priced_overload(draft) <= before + allowed
    draft.free = free
    if accepted:
        draft.swap(old, new)


def _place(
    draft: Draft, group: list[Strand], base: Floats, entry_fee: float, noise: Floats
) -> list[Strand]:
    """The group in the best of a few layers. Only `draft.free` is changed."""
    layers = [group[0].layer]
    if len(draft.free) > 1:
        others = [layer for layer in range(len(draft.free)) if layer != layers[0]]
        layers += draft.random.sample(others, min(len(others), _MOST_LAYERS_TRIED - 1))
    options = []
    for layer in layers:
        placed, total = [], 0.0
        for strand in group:
            spill = draft.spill(layer, strand.amount)
            lengths = (base[layer] + draft.price[layer] * (spill + entry_fee * (spill > 0))) * noise
            if not draft.flexible:  # no amount will ever shrink to fit
                lengths[draft.limit < strand.amount * (1 - 1e-12)] += _NEVER
            way, length = draft.shortest(strand, lengths)
            draft.free[layer][way] -= strand.amount
            placed.append(replace(strand, way=way, layer=layer))
            total += length * strand.amount
        options.append((total, placed))
        for strand in placed:
            draft.free[layer][strand.way] += strand.amount
    best = min(options, key=lambda option: option[0])[1]
    for strand in best:
        draft.free[strand.layer][strand.way] -= strand.amount
    return best
