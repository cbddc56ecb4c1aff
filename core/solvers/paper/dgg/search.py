"""Finds what an iteration works on: a nice alternating cycle, or else a singular digraph."""

from typing import NamedTuple

from core.solvers.paper.dgg.state import State


class Cycle(NamedTuple):
    """An alternating cycle, as the arcs that it follows forwards and those it follows backwards."""

    forward: list[int]
    backward: list[int]


class SingularDigraph(NamedTuple):
    """The in-tree `arcs`, dummy arcs included, at the junction that `entry` (a') reached."""

    junction: int
    entry: int
    arcs: list[int]


class Search:
    """Walks forward and backward paths in turn, resuming what is left of the last walk."""

    def __init__(self, state: State) -> None:
        self.state = state
        # Funnel vertices from which every backward path leads to the super-source. They stay so.
        self._dead_ends = {state.super_source}
        self._walk: list[int] = []  # a backward arc is stored as ~arc
        self._reached_after: dict[int, int] = {}  # in the order of the walk

    def find(self, first_arc: int | None = None) -> Cycle | SingularDigraph:
        """Walks until a vertex repeats. A new walk starts along `first_arc` if that remains."""
        tails, heads, out_of = self.state.tails, self.state.heads, self.state.out_of
        walk, reached_after = self._walk, self._reached_after
        arc = self._resume(first_arc)
        while True:
            node = heads[arc]
            if node in reached_after:
                return _cycle([*walk[reached_after[node] :], arc])
            walk.append(arc)
            reached_after[node] = len(walk)
            if out := out_of[node]:
                arc = next(iter(out))
                continue
            way_back = self._to_non_funnel(node, arc)
            if not way_back:
                return SingularDigraph(node, arc, self._in_tree(node, arc))
            for back in way_back:
                node = tails[back]
                if node in reached_after:
                    return _cycle([*walk[reached_after[node] :], ~back])
                walk.append(~back)
                reached_after[node] = len(walk)
            arc = next(other for other in out_of[node] if other != way_back[-1])

    def _resume(self, first_arc: int | None) -> int:
        """Takes the walk back to just before its last forward arc that is ahead of any gap."""
        state, walk, reached_after = self.state, self._walk, self._reached_after
        whole = len(walk)
        for arc in state.deleted:
            for end, step in ((state.heads[arc], arc), (state.tails[arc], ~arc)):
                if (after := reached_after.get(end)) and walk[after - 1] == step:
                    whole = min(whole, after - 1)
        state.deleted.clear()
        while walk:
            reached_after.popitem()
            if (arc := walk.pop()) >= 0 and len(walk) < whole:
                return arc
        if first_arc is None or first_arc not in state.flow:
            node = next(reversed(state.travelling)).node
            first_arc = next(arc for arc in state.into[node] if arc < state.first_dummy)
        reached_after.clear()
        reached_after[state.tails[first_arc]] = 0
        return first_arc

    def _to_non_funnel(self, junction: int, entry: int) -> list[int]:
        """Returns a backward path to a non-funnel vertex that avoids `entry`, or [] if none."""
        tails, into, out_of = self.state.tails, self.state.into, self.state.out_of
        dead_ends = self._dead_ends
        way: list[int] = []
        choices = [iter(into[junction])]
        while choices:
            for arc in choices[-1]:
                tail = tails[arc]
                if arc != entry and tail not in dead_ends:
                    way.append(arc)
                    if len(out_of[tail]) > 1:
                        return way
                    choices.append(iter(into[tail]))
                    break
            else:
                choices.pop()
                if way:
                    dead_ends.add(tails[way.pop()])
        return way

    def _in_tree(self, junction: int, entry: int) -> list[int]:
        arcs = [arc for arc in self.state.into[junction] if arc != entry]
        for arc in arcs:
            arcs.extend(self.state.into[self.state.tails[arc]])
        return arcs


def _cycle(walk: list[int]) -> Cycle:
    return Cycle([arc for arc in walk if arc >= 0], [~arc for arc in walk if arc < 0])
