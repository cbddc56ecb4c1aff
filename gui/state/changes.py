"""Compares a plan with the one before it, pair by pair."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from core.model.amounts import Amount
from core.model.results import Path
from core.verifier.traffic import path_fault
from gui.state.snapshot import Pair, Snapshot

Routes = dict[tuple[int, ...], Amount]  # what travels along each sequence of arc slots
Kind = Literal["added", "dropped", "rerouted", "more", "less"]


class Carried(NamedTuple):
    """The routes and amounts of each pair in a plan, in the slots of `snapshot`."""

    snapshot: Snapshot
    by_pair: dict[Pair, Routes]


class PathChange(NamedTuple):
    """The routes and amounts of one pair, before and after the plan changed."""

    pair: Pair
    before: Routes
    after: Routes
    then: Snapshot  # it has the arcs and nodes that were deleted since

    @property
    def kind(self) -> Kind:
        if not self.before or not self.after:
            return "added" if self.after else "dropped"
        if self.before.keys() != self.after.keys():
            return "rerouted"
        return "more" if sum(self.after.values()) > sum(self.before.values()) else "less"


def carried(snapshot: Snapshot, paths: Iterable[Path]) -> Carried:
    by_pair: dict[Pair, Routes] = {}
    slots = snapshot.arc_slots
    has_gaps = len(slots) < len(snapshot.arcs)  # otherwise positions are slots
    for path in paths:
        routes = by_pair.setdefault(snapshot.pair_of(path), {})
        route = tuple(slots[arc] for arc in path.arcs) if has_gaps else path.arcs
        routes[route] = routes.get(route, 0) + path.amount
    return Carried(snapshot, by_pair)


def still_carried(snapshot: Snapshot, paths: Iterable[Path]) -> Carried:
    """Does what `carried` does, but skips broken paths, which a plan from a file may have."""
    return carried(snapshot, (path for path in paths if not path_fault(snapshot.network, path)))


def changes(earlier: Carried, now: Carried) -> list[PathChange]:
    before, after = earlier.by_pair, now.by_pair
    differing = [pair for pair in {**before, **after} if before.get(pair) != after.get(pair)]
    return [
        PathChange(pair, before.get(pair, {}), after.get(pair, {}), earlier.snapshot)
        for pair in sorted(differing, key=lambda pair: pair.ends)
    ]
