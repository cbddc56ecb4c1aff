"""Chooses sizes that fill a room as tightly as possible."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.solvers.runtime.control import Control

_FIRST_CORE = 32  # sizes whose choice is open; halves of so many can be listed whole
_MOST_TABLE_BITS = 4 * 10**9  # sizes times room
_MOST_ROOM = 10**8  # for the memory's sake
_INT64_ROOM = 2**62


def tightest(sizes: Sequence[int], room: int, control: Control) -> list[int]:
    """Returns the positions of the chosen sizes, which are the best if a table is affordable.

    Earlier sizes are preferred: only a core around the first that does not fit is left open, and
    that grows until the room is full.
    """
    usable = [position for position, size in enumerate(sizes) if size <= room]
    measure = math.gcd(*(sizes[position] for position in usable)) or 1
    own, room = [sizes[position] // measure for position in usable], room // measure
    fitting = total = 0
    while fitting < len(own) and total + own[fitting] <= room:
        total += own[fitting]
        fitting += 1
    best, core = list(range(fitting)), _FIRST_CORE
    while total < room and fitting < len(own):
        start = max(min(fitting - core // 2, len(own) - core), 0)
        chosen = _best_of(own[start : start + core], room - sum(own[:start]))
        if chosen is None:
            break
        best = [*range(start), *(start + position for position in chosen)]
        total = sum(own[position] for position in best)
        if core >= len(own) or not control.remaining:
            break
        core *= 4
    return [usable[position] for position in best]


def _best_of(sizes: list[int], room: int) -> list[int] | None:
    if room <= _MOST_ROOM // 100 or len(sizes) > _FIRST_CORE:
        is_affordable = room <= _MOST_ROOM and room * len(sizes) <= _MOST_TABLE_BITS
        return _by_table(sizes, room) if is_affordable else None
    return _by_halves(sizes, room)


def _by_table(sizes: list[int], room: int) -> list[int]:
    """Chooses by dynamic programming on rows of bits, of which only some are kept."""
    mask, stride = (2 << room) - 1, math.isqrt(len(sizes))

    def rows_from(sums: int, start: int) -> list[int]:
        rows = [sums]
        for size in sizes[start : start + stride]:
            rows.append((rows[-1] | rows[-1] << size) & mask)
        return rows

    kept = [1]
    for start in range(0, len(sizes), stride):
        kept.append(rows_from(kept[-1], start)[-1])
    left, chosen = kept.pop().bit_length() - 1, []
    for start in reversed(range(0, len(sizes), stride)):
        before = rows_from(kept.pop(), start)[:-1]
        for position, sums in reversed(list(enumerate(before, start))):
            if not sums >> left & 1:
                chosen.append(position)
                left -= sizes[position]
    return chosen


def _by_halves(sizes: list[int], room: int) -> list[int]:
    """Joins each sum of the first half with the largest of the second that still fits."""
    kind, half = np.int64 if sum(sizes) + room < _INT64_ROOM else object, len(sizes) // 2
    first, second = _all_sums(sizes[:half], kind), _all_sums(sizes[half:], kind)
    order = np.argsort(second, kind="stable")
    partners = order[np.searchsorted(second[order], room - first, side="right") - 1]
    best = int(np.where(first <= room, first + second[partners], -1).argmax())
    bits = best | int(partners[best]) << half
    return [position for position in range(len(sizes)) if bits >> position & 1]


def _all_sums(sizes: list[int], kind: type) -> NDArray[np.int64]:
    """Lists all sums. The bits of a sum's position tell which sizes it has."""
    sums: NDArray[np.int64] = np.zeros(1, dtype=kind)
    for size in sizes:
        sums = np.concatenate([sums, sums + size])
    return sums
