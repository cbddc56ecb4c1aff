"""The plan that the document keeps for a task, and how it follows its arcs through edits."""

from dataclasses import dataclass, replace
from functools import cached_property

from core.model.items import NodeId
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Path
from core.model.tasks import task_named
from core.plans import keep
from gui.state.answer import Answer
from gui.state.changes import Carried, carried, still_carried
from gui.state.snapshot import Snapshot


@dataclass(frozen=True, eq=False)
class KeptPlan:
    """A plan with the snapshot whose arc positions it uses. One from a file has no `answer`."""

    snapshot: Snapshot
    plan: Plan
    answer: Answer | None = None
    finished: bool = True  # the search behind it was not cut short by an edit

    @classmethod
    def of(cls, answer: Answer, finished: bool = True) -> "KeptPlan":
        rounds = tuple(paths for paths in answer.parts if paths)
        plan = Plan(task_named(answer.result.task).name, rounds)
        return cls(answer.snapshot, plan, answer, finished)

    @cached_property
    def carried(self) -> Carried:
        add_up = carried if self.answer else still_carried
        return add_up(self.snapshot, self.plan.paths)

    def followed(self, now: Snapshot) -> Plan:
        """Returns the plan in the arc positions of `now`, without paths that have lost an arc."""
        if now.arc_slots == self.snapshot.arc_slots:
            return self.plan
        positions = self._positions_in(now)

        def moved(paths: tuple[Path, ...]) -> tuple[Path, ...]:
            whole = (path for path in paths if all(arc in positions for arc in path.arcs))
            return tuple(replace(p, arcs=tuple(positions[arc] for arc in p.arcs)) for p in whole)

        return Plan(self.plan.task, tuple(filter(None, map(moved, self.plan.rounds))))

    def _positions_in(self, now: Snapshot) -> dict[int, int]:
        """Maps old arc positions to new. A deleted arc maps to a newer one with the same ends."""
        then = self.snapshot
        position_of = {slot: position for position, slot in enumerate(now.arc_slots)}
        newer: dict[tuple[NodeId, NodeId], list[int]] = {}
        for slot in range(len(then.arcs), len(now.arcs)):
            if arc := now.arcs[slot]:
                newer.setdefault((arc.source, arc.target), []).append(position_of[slot])
        positions = {}
        for position, (slot, arc) in enumerate(zip(then.arc_slots, then.network.arcs)):
            if slot in position_of:
                positions[position] = position_of[slot]
            elif heirs := newer.get((arc.source, arc.target)):
                positions[position] = heirs.pop(0)
        return positions


def network_to_solve(snapshot: Snapshot, kept: KeptPlan | None) -> Network:
    return replace(snapshot.network, plan=kept.followed(snapshot)) if kept else snapshot.network


def network_to_save(snapshot: Snapshot, kept: KeptPlan | None) -> Network:
    """Returns the network with the whole result if that is current, or else with only its paths."""
    if kept and kept.answer and kept.snapshot.asks_the_same(snapshot.revision, snapshot.header):
        return keep(snapshot.network, kept.answer.result)
    return network_to_solve(snapshot, kept)
