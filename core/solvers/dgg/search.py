"""Finds what an iteration works on: a nice alternating cycle, or else a singular digraph."""

from typing import NamedTuple

from core.solvers.dgg.state import State


class Cycle(NamedTuple):
    forward: list[int]
    backward: list[int]


class SingularDigraph(NamedTuple):
    """The in-tree `arcs`, dummy arcs included, at the junction that `entry` (a') reached."""

    junction: int
    entry: int
    arcs: list[int]


class Search:
    def __init__(self, state: State) -> None:
        self.state = state
        # Funnel vertices from which every backward path leads to the super-source. They stay so.
        self._barren = {state.super_source}

    def walk_from(self, arc: int) -> Cycle | SingularDigraph:
        """Alternates forward and backward paths, starting along `arc`, until a vertex repeats."""
        tails, heads, out_of = self.state.tails, self.state.heads, self.state.out_of
        walk: list[int] = []  # a backward arc is stored as ~arc
        reached_after = {tails[arc]: 0}
        while True:
            walk.append(arc)
            node = heads[arc]
            if node in reached_after:
                return _cycle(walk[reached_after[node] :])
            reached_after[node] = len(walk)
            if out := out_of[node]:
                arc = next(iter(out))
                continue
            way_back = self._to_non_funnel(node, arc)
            if not way_back:
                return SingularDigraph(node, arc, self._in_tree(node, arc))
            for back in way_back:
                walk.append(~back)
                node = tails[back]
                if node in reached_after:
                    return _cycle(walk[reached_after[node] :])
                reached_after[node] = len(walk)
            arc = next(other for other in out_of[node] if other != way_back[-1])

    def _to_non_funnel(self, junction: int, entry: int) -> list[int]:
        """Backward depth-first search that ignores `entry`; empty if it finds no such vertex."""
        tails, into, out_of = self.state.tails, self.state.into, self.state.out_of
        barren = self._barren
        way: list[int] = []
        choices = [iter(into[junction])]
        while choices:
            for arc in choices[-1]:
                tail = tails[arc]
                if arc != entry and tail not in barren:
                    way.append(arc)
                    if len(out_of[tail]) > 1:
                        return way
                    choices.append(iter(into[tail]))
                    break
            else:
                choices.pop()
                if way:
                    barren.add(tails[way.pop()])
        return way

    def _in_tree(self, junction: int, entry: int) -> list[int]:
        arcs = [arc for arc in self.state.into[junction] if arc != entry]
        for arc in arcs:
            arcs.extend(self.state.into[self.state.tails[arc]])
        return arcs


def _cycle(walk: list[int]) -> Cycle:
    return Cycle([arc for arc in walk if arc >= 0], [~arc for arc in walk if arc < 0])
