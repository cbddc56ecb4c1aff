"""Modified DGG, the paper's Algorithm 1, which makes an acyclic flow x unsplittable.

Sinks move backwards along arcs that carry their whole demand. When none can move, flow is shifted
around an alternating cycle, or else a singular digraph is emptied, which may split sinks.

Every load is below x + d_max, or with `lower` above x - d_max. The paths of each sink are
confluent, and the graph of source-sink pairs is a forest.
"""

from core.solvers.paper.dgg.search import Cycle, Search, SingularDigraph
from core.solvers.paper.dgg.state import Piece, State
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control


class Observer:
    """Receives each step of the algorithm as it happens. This base class ignores them."""

    def measured_in(self, unit: int, turned: bool) -> None: ...
    def started(self, state: State) -> None: ...
    def moved_at_first(self, piece: Piece) -> None: ...
    def found_cycle(self, cycle: Cycle) -> None: ...
    def augmented(self, cycle: Cycle, amount: int) -> None: ...
    def found_digraph(self, digraph: SingularDigraph, chosen: Piece) -> None: ...
    def split(self, piece: Piece, part: Piece) -> None: ...
    def emptied(self, digraph: SingularDigraph, chosen: Piece) -> None: ...
    def moved(self, pieces: list[Piece]) -> None: ...
    def finished(self) -> None: ...


class ModifiedDgg:
    """One run of the algorithm, which uses up its `state`."""

    def __init__(self, state: State, lower: bool = False, observer: Observer | None = None) -> None:
        self.state = state
        self.lower = lower
        self.observer = observer or Observer()

    def run(self, first_arc: int | None = None, control: Control | None = None) -> list[ScaledPath]:
        """Returns the paths in order of completion. Walks start on `first_arc` while it has flow.

        Raises `OutOfTimeError` if there is a `control`, and its time is up.
        """
        state = self.state
        self.observer.started(state)
        # Nothing is labelled singular yet, so the ordinary moving rule is the preliminary phase.
        for piece in sorted(state.travelling, key=lambda piece: -piece.amount):
            if self._advance(piece):
                self.observer.moved_at_first(piece)
        search = Search(state)
        while state.travelling:
            if control:
                control.require_time()
            state.relabel()
            found = search.find(first_arc)
            changed = self._augment(found) if isinstance(found, Cycle) else self._empty(found)
            self._move_pieces(changed)
        self.observer.finished()
        return state.paths

    def _augment(self, cycle: Cycle) -> list[int]:
        """Shifts flow around the cycle until an arc empties or carries exactly a piece's amount."""
        state, flow = self.state, self.state.flow
        self.observer.found_cycle(cycle)
        falling, rising = (cycle.backward, cycle.forward) if self.lower else cycle
        amount = min([flow[arc] for arc in falling])
        for arc in rising:
            for piece in state.pieces_at[state.heads[arc]]:
                if 0 < piece.amount - flow[arc] < amount:
                    amount = piece.amount - flow[arc]
        for arc in rising:
            flow[arc] += amount
        for arc in falling:
            state.add(arc, -amount)
        self.observer.augmented(cycle, amount)
        return rising + falling

    def _empty(self, digraph: SingularDigraph) -> list[int]:
        """Leaf by leaf, each source serves the first pieces on its way to the junction.

        Every path thus uses up a piece or a source, which keeps the pairs a forest. The chosen
        piece comes last, and is left with exactly the flow of the entry arc.
        """
        state = self.state
        waiting = state.pieces_at[digraph.junction]
        chosen = next(piece for piece in waiting if piece.amount > state.flow[digraph.entry])
        self.observer.found_digraph(digraph, chosen)
        del waiting[chosen]
        waiting[chosen] = None
        for dummy in reversed(digraph.arcs):
            while dummy >= state.first_dummy and dummy in state.flow:
                way = [dummy]
                while not state.pieces_at[state.heads[way[-1]]]:
                    way.append(next(iter(state.out_of[state.heads[way[-1]]])))
                piece = next(iter(state.pieces_at[state.heads[way[-1]]]))
                whole = piece
                if piece.amount > state.flow[dummy]:
                    piece = state.split_off(whole, state.flow[dummy])
                for arc in reversed(way):
                    state.cross(piece, arc)
                if piece is not whole:
                    self.observer.split(whole, piece)
        self.observer.emptied(digraph, chosen)
        return [digraph.entry]

    def _move_pieces(self, changed_arcs: list[int]) -> None:
        state, moved = self.state, []
        for arc in changed_arcs:
            if waiting := state.pieces_at[state.heads[arc]]:
                for piece in list(waiting):
                    if state.flow.get(arc, 0) >= piece.amount and self._advance(piece):
                        moved.append(piece)
        if moved:
            self.observer.moved(moved)

    def _advance(self, piece: Piece) -> bool:
        """Moves a piece as far as it may go; tells whether it moved at all."""
        start = piece.node
        while (arc := self._way_on(piece)) is not None:
            self.state.cross(piece, arc)
        return piece.node != start

    def _way_on(self, piece: Piece) -> int | None:
        """Picks an arc with exactly the piece's amount, else the fullest non-singular one."""
        flow, best, most = self.state.flow, None, piece.amount
        for arc in self.state.into[piece.node]:
            if flow[arc] == piece.amount:
                return arc
            if flow[arc] > most:
                best, most = arc, flow[arc]
        return None if piece.node in self.state.singular_heads else best
