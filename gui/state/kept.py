"""The plan that the document keeps for a task, and how it follows the network through edits."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

from core.model.items import NodeId
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Path
from core.model.tasks import task_named
from core.plans import keep
from gui.state.answer import Answer
from gui.state.changes import Carried, still_carried
from gui.state.product_names import Renames, renamed_among, renamed_in
from gui.state.snapshot import Snapshot


@dataclass(frozen=True, eq=False)
class KeptPlan:
    """A plan with the snapshot whose positions it uses. One from a file has no `answer`."""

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
        return self.answer.carried if self.answer else still_carried(self.snapshot, self.plan.paths)

    def with_products_renamed(self, renames: Renames) -> "KeptPlan":
        """Returns the paths under the products' new names, without the result that has the old."""
        then = self.snapshot
        nodes = [renamed_in(node, renames) for node in then.nodes]
        rounds = tuple(renamed_among(paths, renames) for paths in self.plan.rounds)
        return KeptPlan(replace(then, nodes=nodes), Plan(self.plan.task, rounds))

    def followed(self, now: Snapshot) -> Plan:
        """Returns the plan in the positions of `now`, less the paths that lost an arc or order."""
        plan, then = self.plan, self.snapshot
        if now.order_slots[: len(then.order_slots)] != then.order_slots:
            position_of = {slot: position for position, slot in enumerate(now.order_slots)}
            orders = {n: position_of[s] for n, s in enumerate(then.order_slots) if s in position_of}
            plan = _mapped(plan, partial(_with_order_at, orders))
        if now.arc_slots != then.arc_slots:
            plan = _mapped(plan, partial(_with_arcs_at, self._positions_in(now)))
        return plan

    def _positions_in(self, now: Snapshot) -> dict[int, int]:
        """Maps old arc positions to new. A deleted arc maps to a newer one with the same ends."""
        then = self.snapshot
        position_of = {slot: position for position, slot in enumerate(now.arc_slots)}
        newer: dict[tuple[NodeId, NodeId], list[int]] = {}
        for slot in range(len(then.arcs), len(now.arcs)):
            if arc := now.arcs[slot]:
                newer.setdefault((arc.source, arc.target), []).append(position_of[slot])
        positions = {}
        for position, (slot, arc) in enumerate(zip(then.arc_slots, filter(None, then.arcs))):
            if slot in position_of:
                positions[position] = position_of[slot]
            elif heirs := newer.get((arc.source, arc.target)):
                positions[position] = heirs.pop(0)
        return positions


def _mapped(plan: Plan, change: Callable[[Path], Path | None]) -> Plan:
    rounds = (tuple(filter(None, map(change, paths))) for paths in plan.rounds)
    return Plan(plan.task, tuple(filter(None, rounds)))


def _with_order_at(positions: dict[int, int], path: Path) -> Path | None:
    if path.order is None:
        return path
    return replace(path, order=positions[path.order]) if path.order in positions else None


def _with_arcs_at(positions: dict[int, int], path: Path) -> Path | None:
    if not all(arc in positions for arc in path.arcs):
        return None
    return replace(path, arcs=tuple(positions[arc] for arc in path.arcs))


def network_to_solve(snapshot: Snapshot, kept: KeptPlan | None) -> Network:
    return replace(snapshot.network, plan=kept.followed(snapshot)) if kept else snapshot.network


def network_to_save(snapshot: Snapshot, kept: KeptPlan | None) -> Network:
    """Returns the network with the whole result if that is current, or else with only its paths."""
    if kept and kept.answer and kept.snapshot.asks_the_same(snapshot.revision, snapshot.header):
        return keep(snapshot.network, kept.answer.result)
    return network_to_solve(snapshot, kept)
