"""Holds what is left of the flow while the sinks move back to the super-source."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Optional

from core.solvers.problem.pair_limits import ScaledPath

# The arcs from where a piece stands to its sink, as a linked list that its parts can share.
Trail = Optional[tuple[int, "Trail"]]  # noqa: UP045 (a recursive alias needs the quotes)


@dataclass(slots=True, eq=False)
class Piece:
    """A sink or sub-sink, standing at `node` with `amount` still to route."""

    sink: int
    amount: int
    node: int
    trail: Trail = None


class State:
    """An acyclic flow plus a dummy arc from the super-source to each source.

    Dummy arcs are numbered from `first_dummy`. An arc is singular when its head is in
    `singular_heads`; that set changes only in `relabel`, between iterations.
    """

    def __init__(
        self,
        tails: Sequence[int],
        heads: Sequence[int],
        flow: Mapping[int, int],
        parts: int = 1,
    ) -> None:
        """Each sink starts as `parts` equal pieces; the flow's amounts must divide by it."""
        received: dict[int, int] = defaultdict(int)
        for arc, amount in flow.items():
            received[heads[arc]] += amount
            received[tails[arc]] -= amount
        sources = [node for node, net in received.items() if net < 0]
        self.first_dummy = len(tails)
        self.super_source = -1
        self.tails = [*tails, *[self.super_source] * len(sources)]
        self.heads = [*heads, *sources]
        self.flow = dict(flow)
        self.flow.update(enumerate((-received[node] for node in sources), self.first_dummy))
        # Dicts serve as ordered sets, which keeps the result repeatable.
        self.out_of: dict[int, dict[int, None]] = defaultdict(dict)
        self.into: dict[int, dict[int, None]] = defaultdict(dict)
        for arc in self.flow:
            self.out_of[self.tails[arc]][arc] = None
            self.into[self.heads[arc]][arc] = None
        self.pieces_at: dict[int, dict[Piece, None]] = defaultdict(dict)
        self.travelling: dict[Piece, None] = {}
        for node, net in received.items():
            for _ in range(parts if net > 0 else 0):
                piece = Piece(node, net // parts, node)
                self.pieces_at[node][piece] = self.travelling[piece] = None
        self.paths: list[ScaledPath] = []
        self.deleted: list[int] = []  # since the search last looked
        self.singular_heads: set[int] = set()
        self._to_relabel = list(received)

    def add(self, arc: int, amount: int) -> None:
        """Changes an arc's flow, and deletes the arc when none is left."""
        self.flow[arc] += amount
        if not self.flow[arc]:
            tail = self.tails[arc]
            del self.flow[arc], self.out_of[tail][arc], self.into[self.heads[arc]][arc]
            self._to_relabel.append(tail)
            self.deleted.append(arc)

    def cross(self, piece: Piece, arc: int) -> None:
        """Moves a piece back over an arc. Over a dummy arc, its path is complete."""
        del self.pieces_at[piece.node][piece]
        self.add(arc, -piece.amount)
        if arc >= self.first_dummy:
            del self.travelling[piece]
            self.paths.append(
                ScaledPath(piece.node, piece.sink, piece.amount, arcs_of(piece.trail))
            )
            piece.node = self.super_source
        else:
            piece.node, piece.trail = self.tails[arc], (arc, piece.trail)
            self.pieces_at[piece.node][piece] = None

    def split_off(self, piece: Piece, amount: int) -> Piece:
        part = Piece(piece.sink, amount, piece.node, piece.trail)
        piece.amount -= amount
        self.pieces_at[part.node][part] = self.travelling[part] = None
        return part

    def relabel(self) -> None:
        """Marks the newly singular arcs. Labels never turn off, so it starts from deleted arcs."""
        pending, labelled = self._to_relabel, self.singular_heads
        while pending:
            node = pending.pop()
            out = self.out_of[node]
            if node in labelled or len(out) > 1 or node == self.super_source:
                continue
            if not out or self.heads[next(iter(out))] in labelled:
                labelled.add(node)
                pending.extend([self.tails[arc] for arc in self.into[node]])

    def real(self, arcs: Iterable[int]) -> list[int]:
        return [arc for arc in arcs if arc < self.first_dummy]


def arcs_of(trail: Trail) -> tuple[int, ...]:
    arcs = []
    while trail:
        arc, trail = trail
        arcs.append(arc)
    return tuple(arcs)
