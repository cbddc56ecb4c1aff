"""The network being edited, with its undo stack. Nothing else writes to it.

Nodes, arcs and orders live in numbered slots that never shift: deleting leaves None behind, and
undo refills the same slot. So an edit costs the same in any size of network, and order is kept.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from operator import attrgetter
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.model.amounts import Amount
from core.model.fields import arc_terms, network_terms, node_terms
from core.model.items import Arc, Node, NodeId, Order
from core.model.network import Network
from core.model.settings import question
from core.model.tasks import TaskName
from core.model.wording import arrowed, counted, listed
from gui.state.balances import SAVED_PRODUCTS, Totals, products_of
from gui.state.kept import KeptPlan
from gui.state.local_edits import with_edits_recorded
from gui.state.order_book import Followed, OrderBook
from gui.state.snapshot import Pair, Snapshot

Item = TypeVar("Item", Node, Arc, Order)
Kind = Literal["node", "arc", "order"]
BLANK = Network(whole_units=True)
_MOST_ORDERS_NAMED = 2
_order_terms = attrgetter("source", "sink", "amount", "arcs")


@dataclass(frozen=True)
class Edit:
    """One undoable change, given as the new contents of some slots. None deletes an item.

    `header` is a network without items, which holds the name, the settings and the rules.
    Its pins, and the pinned routes of `orders`, name arcs by slot.
    """

    name: str
    nodes: dict[int, Node | None] = field(default_factory=dict)
    arcs: dict[int, Arc | None] = field(default_factory=dict)
    header: Network | None = None
    orders: dict[int, Order | None] = field(default_factory=dict)
    merges: bool = False  # with the previous edit of the same name and nodes, as nudges do
    drops_plan: bool = False
    is_from_source: bool = False  # it brings in the imported file's values, not the person's
    warning: str = ""  # a side effect that the person may not expect
    renamed_products: Mapping[str, str] = field(default_factory=dict)  # for the plans to follow

    @classmethod
    def of(cls, name: str, kind: Kind, items: dict[int, Any]) -> "Edit":
        """Returns an edit of items of one kind."""
        changes: dict[str, Any] = {f"{kind}s": items}
        return cls(name, **changes)

    def items(self, kind: Kind) -> Mapping[int, Any]:
        return self.nodes if kind == "node" else self.arcs if kind == "arc" else self.orders


class _Solved(NamedTuple):
    """The revision of the problem and the plans that go with it. Undo restores both."""

    revision: int
    plans: Mapping[TaskName, KeptPlan]


class Document(QObject):
    """The network being edited, with its plans and its undo stack. Edits go through `commit`."""

    changed = Signal(Edit)  # carries what the changed slots held before
    replaced = Signal()
    renamed = Signal()  # follows `changed`, if a node, an order or the currency has another name
    plan_changed = Signal()
    warned = Signal(str)  # follows `changed`, if the edit has a warning

    def __init__(self) -> None:
        super().__init__()
        self.undo_stack = QUndoStack(self)
        self._revisions = count()
        self.replace(BLANK)

    def replace(self, network: Network, path: Path | None = None) -> None:
        """Starts over with `network`, whose nodes must all have positions. Save writes `path`."""
        self.path = path
        self.header = replace(network, nodes=(), arcs=(), orders=(), plan=None)
        self.nodes: list[Node | None] = list(network.nodes)
        self.arcs: list[Arc | None] = list(network.arcs)
        self.orders = OrderBook(network.orders)
        self.slot_of = dict(network.positions)
        self.incident: dict[int, set[int]] = defaultdict(set)
        for slot, arc in enumerate(network.arcs):
            self.incident[self.slot_of[arc.source]].add(slot)
            self.incident[self.slot_of[arc.target]].add(slot)
        self.arc_count = len(network.arcs)
        self._former_ends: dict[int, tuple[NodeId, NodeId]] = {}  # of the arcs that were deleted
        self.name_counts = Counter(node.name for node in network.nodes)
        self.totals = Totals()
        for node in network.nodes:
            self.totals.count(node, 1)
        for arc in network.arcs if network.products else ():
            self.totals.count(arc, 1)
        self.came_with_arcs = bool(network.arcs)
        self.revision = next(self._revisions)  # another one for each change that alters a result
        self.plans: Mapping[TaskName, KeptPlan] = {}
        if plan := network.plan:
            self.plans = {plan.task: KeptPlan(self.snapshot(), plan)}
        self.undo_stack.clear()
        self.mark_saved()
        self.replaced.emit()

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean() or self._paths() != self._saved_paths

    @property
    def has_demand(self) -> bool:
        """Whether there is anything to route."""
        return bool(self.orders.total) or any(self.totals.demand.values())

    @property
    def products(self) -> tuple[str, ...]:
        """The names of the products that have been added, or that any node or arc mentions."""
        saved = self.header.display.get(SAVED_PRODUCTS)
        added = [n for n in saved if n and isinstance(n, str)] if isinstance(saved, list) else []
        return tuple(dict.fromkeys([*added, *+self.totals.mentions]))

    @property
    def has_commodities(self) -> bool:
        """Whether there is an order or a named product to route."""
        return bool(self.orders.total) or any(map(self.totals.has_amounts, self.totals.mentions))

    def mark_saved(self) -> None:
        self._saved_paths = self._paths()
        self.undo_stack.setClean()
        self.plan_changed.emit()

    @property
    def plan(self) -> KeptPlan | None:
        """The plan for the task that the settings name."""
        return self.plans.get(self.header.settings.task)

    @property
    def plan_to_save(self) -> KeptPlan | None:
        """The one plan that a file can hold: the current task's, or else another task's."""
        return self.plan or next(iter(self.plans.values()), None)

    def keep(self, kept: KeptPlan, from_opening: bool = False) -> None:
        """Stores a task's plan. With `from_opening`, that does not count as an unsaved change."""
        self.plans = {**self.plans, kept.plan.task: kept}
        if from_opening:
            self._saved_paths = self._paths()
        self.plan_changed.emit()

    def _paths(self) -> object:
        kept = self.plan_to_save
        return kept.plan.rounds if kept else None

    def node(self, slot: int) -> Node:
        return _present(self.nodes[slot])

    def arc(self, slot: int) -> Arc:
        return _present(self.arcs[slot])

    def order(self, slot: int) -> Order:
        return _present(self.orders.slots[slot])

    def slots(self, kind: Kind) -> list[Any]:
        """Returns all slots of one kind, the empty ones too."""
        return self.nodes if kind == "node" else self.arcs if kind == "arc" else self.orders.slots

    def pair_of(self, slot: int) -> Pair:
        """Returns the pair of the order in this slot."""
        order = self.order(slot)
        return Pair(self.slot_of[order.source], self.slot_of[order.sink], slot)

    def order_name(self, order: Order) -> str:
        """Names an order by its own name, or else by its ends."""
        ends = (order.source, order.sink)
        names = (self.name(self.slot_of[id]) if id in self.slot_of else str(id) for id in ends)
        return order.name or arrowed(names)

    def node_slots(self) -> list[int]:
        return [slot for slot, node in enumerate(self.nodes) if node]

    def arc_slots(self) -> list[int]:
        return [slot for slot, arc in enumerate(self.arcs) if arc]

    def ends(self, slot: int) -> tuple[int, int]:
        arc = self.arc(slot)
        return self.slot_of[arc.source], self.slot_of[arc.target]

    def arc_name(self, slot: int) -> str:
        return arrowed(map(self.name, self.ends(slot)))

    def name(self, slot: int) -> str:
        node = self.node(slot)
        return node.full_name if self.name_counts[node.name] > 1 else node.name

    def arcs_at(self, nodes: Iterable[int]) -> set[int]:
        return set().union(*(self.incident[node] for node in nodes))

    def given_flow(self) -> dict[int, Amount]:
        return {slot: arc.flow for slot, arc in enumerate(self.arcs) if arc and arc.flow}

    def snapshot(self) -> Snapshot:
        items = list(self.nodes), list(self.arcs), list(self.orders.slots)
        return Snapshot(*items, self.header, self.revision)

    def commit(self, edit: Edit) -> None:
        """Makes an edit as one undo step, unless it changes nothing.

        An order goes with either of its ends, and is unpinned if its route no longer holds.
        """
        nodes, arcs = _differing(edit.nodes, self.nodes), _differing(edit.arcs, self.arcs)
        followed = self._orders_after(edit.orders, nodes, arcs)
        orders = _differing(followed.changes, self.orders.slots)
        warning = " ".join(filter(None, [edit.warning, *self._side_effects(followed)]))
        edited_nodes = _before_and_after(self.nodes, nodes)
        edited_arcs = _before_and_after(self.arcs, arcs)
        header = edit.header or self._with_products_kept([*edited_nodes, *edited_arcs])
        header = self._with_heirs(header, arcs)
        if not edit.is_from_source:
            edited_orders = _before_and_after(self.orders.slots, orders)
            header = with_edits_recorded(
                self.header, header, edited_nodes, edited_arcs, edited_orders
            )
        is_same = header == self.header and header.imported == self.header.imported
        if nodes or arcs or orders or not is_same or edit.drops_plan:
            edit = replace(
                edit, nodes=nodes, arcs=arcs, orders=orders, header=None if is_same else header
            )
            self.undo_stack.push(_Command(self, edit))
            if warning:
                self.warned.emit(warning)

    def _orders_after(
        self,
        orders: dict[int, Order | None],
        nodes: dict[int, Node | None],
        arcs: dict[int, Arc | None],
    ) -> Followed:
        def arc_after(slot: int) -> Arc | None:
            return arcs[slot] if slot in arcs else self.arcs[slot]

        gone = {old.id for old, new in _before_and_after(self.nodes, nodes) if old and not new}
        return self.orders.followed(orders, gone, arcs, arc_after)

    def _side_effects(self, followed: Followed) -> Iterator[str]:
        """Yields a sentence on the orders that an edit deletes, and one on those it unpins."""
        if lost := followed.lost:
            yield f"{self._orders_text(lost)} went with the deleted source or sink."
        if unpinned := followed.unpinned:
            verb = "is" if len(unpinned) == 1 else "are"
            yield f"{self._orders_text(unpinned)} {verb} no longer pinned: the route is broken."

    def _orders_text(self, orders: list[Order]) -> str:
        if len(orders) > _MOST_ORDERS_NAMED:
            return counted(len(orders), "order")
        names = listed([self.order_name(order) for order in orders])
        return f"The {'order' if len(orders) == 1 else 'orders'} {names}"

    def _with_products_kept(self, edited: list[tuple[Any, Any]]) -> Network:
        """Returns the header, which lists the products if one would go with its last value."""
        left = self.totals.mentions.copy()
        for old, new in edited if left else ():
            left.subtract(list(products_of(old)))
            left.update(list(products_of(new)))
        if all(left[name] for name in +self.totals.mentions):
            return self.header
        display = {**self.header.display, SAVED_PRODUCTS: list(self.products)}
        return replace(self.header, display=display)

    def _with_heirs(self, header: Network, arcs: dict[int, Arc | None]) -> Network:
        """Replaces each deleted arc in a pinned route by a new arc with the same ends, if any."""
        if not header.pins or not self._former_ends:
            return header
        new = {(a.source, a.target): s for s, a in arcs.items() if a and s >= len(self.arcs)}
        gone = ((slot, ends) for slot, ends in self._former_ends.items() if not self.arcs[slot])
        heirs = {slot: new[ends] for slot, ends in gone if ends in new}
        routes = (pin.arcs and tuple(heirs.get(a, a) for a in pin.arcs) for pin in header.pins)
        pins = (replace(pin, arcs=route) for pin, route in zip(header.pins, routes))
        return replace(header, pins=tuple(pins))

    def _apply(self, edit: Edit, solved: _Solved | None) -> tuple[Edit, _Solved | None]:
        """Applies an edit and returns its inverse. `solved` is the state to restore, if any."""
        self.nodes += [None] * (max(edit.nodes, default=-1) + 1 - len(self.nodes))
        self.arcs += [None] * (max(edit.arcs, default=-1) + 1 - len(self.arcs))
        before = replace(
            edit,
            nodes={slot: self.nodes[slot] for slot in edit.nodes},
            arcs={slot: self.arcs[slot] for slot in edit.arcs},
            orders={slot: self.orders.get(slot) for slot in edit.orders},
            header=edit.header and self.header,
        )
        for slot in edit.arcs:
            self._put_arc(slot, None)
        for slot, node in edit.nodes.items():
            self._put_node(slot, node)
        for slot, arc in edit.arcs.items():
            self._put_arc(slot, arc)
        for slot, order in edit.orders.items():
            self.orders.put(slot, order)
        self.header = edit.header or self.header
        earlier = self._follow_problem(before, edit, solved)
        self.changed.emit(before)
        if _gives_new_names(before, edit):
            self.renamed.emit()
        return before, earlier

    def _follow_problem(self, before: Edit, edit: Edit, solved: _Solved | None) -> _Solved | None:
        """Returns the earlier revision and plans, if undoing the edit must bring them back."""
        earlier = _Solved(self.revision, self.plans)
        if solved:
            self.revision, self.plans = solved
        elif edit.drops_plan:
            self.revision, self.plans = next(self._revisions), {}
        elif names := edit.renamed_products:
            self.revision = next(self._revisions)
            self.plans = {
                task: kept.with_products_renamed(names) for task, kept in self.plans.items()
            }
        elif _alters_problem(before, edit):
            self.revision = next(self._revisions)
        elif not _differ(before.header, edit.header, lambda header: question(header.settings)):
            return None
        return earlier

    def _put_node(self, slot: int, node: Node | None) -> None:
        if old := self.nodes[slot]:
            del self.slot_of[old.id]
            self._count(old, -1)
        self.nodes[slot] = node
        if node:
            self.slot_of[node.id] = slot
            self._count(node, 1)

    def _count(self, node: Node, sign: int) -> None:
        self.name_counts[node.name] += sign
        self.totals.count(node, sign)

    def _put_arc(self, slot: int, arc: Arc | None) -> None:
        if old := self.arcs[slot]:
            self._former_ends[slot] = old.source, old.target
            self.arc_count -= 1
            self.totals.count(old, -1)
            for end in self.ends(slot):
                self.incident[end].discard(slot)
        self.arcs[slot] = arc
        if arc:
            self.arc_count += 1
            self.totals.count(arc, 1)
            for end in self.ends(slot):
                self.incident[end].add(slot)


def _present(item: Item | None) -> Item:
    if item is None:
        raise KeyError("the slot is empty")
    return item


def _differing(new: dict[int, Item | None], old: list[Item | None]) -> dict[int, Item | None]:
    return {slot: item for slot, item in new.items() if slot >= len(old) or old[slot] != item}


def _before_and_after(
    old: list[Item | None], new: dict[int, Item | None]
) -> list[tuple[Item | None, Item | None]]:
    return [(old[slot] if slot < len(old) else None, item) for slot, item in new.items()]


def _alters_problem(before: Edit, after: Edit) -> bool:
    """Tells whether an edit outdates a result, which moving or renaming a node does not."""
    return (
        any(_differ(before.nodes[slot], new, node_terms) for slot, new in after.nodes.items())
        or any(_differ(before.arcs[slot], new, arc_terms) for slot, new in after.arcs.items())
        or any(_differ(before.orders[s], new, _order_terms) for s, new in after.orders.items())
        or _differ(before.header, after.header, network_terms)
    )


def _gives_new_names(before: Edit, after: Edit) -> bool:
    kinds: tuple[Kind, ...] = ("node", "order")
    edited = ((before.items(k)[slot], new) for k in kinds for slot, new in after.items(k).items())
    is_renamed = any(old and new and old.name != new.name for old, new in edited)
    return is_renamed or _differ(before.header, after.header, attrgetter("currency"))


def _differ(old: object, new: object, terms: Callable[[Any], object]) -> bool:
    if old is None or new is None:
        return old is not new
    return terms(old) != terms(new)


class _Command(QUndoCommand):
    """An undo step. Applying its edit yields the inverse, so undo and redo are the same."""

    def __init__(self, document: Document, edit: Edit) -> None:
        super().__init__(edit.name)
        self._document, self._next = document, edit
        self._solved: _Solved | None = None

    def redo(self) -> None:
        self._next, self._solved = self._document._apply(self._next, self._solved)

    def undo(self) -> None:
        self.redo()

    def id(self) -> int:
        return 1 if self._next.merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        # Both are applied by now, and this one already holds the state before either.
        return isinstance(other, _Command) and other._next.nodes.keys() == self._next.nodes.keys()
