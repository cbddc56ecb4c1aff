"""Everything that one window's canvas and panels share."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from core.model.amounts import quoted
from core.model.network import Network
from core.model.wording import arrowed
from gui.state.answer import Answer, Traffic, names_in
from gui.state.cargo import Cargo
from gui.state.document import Document, Edit
from gui.state.extras import Extras
from gui.state.notices import Notice, Offer
from gui.state.outages import OutageStudy
from gui.state.selection import Selection
from gui.state.site_curve import SiteCurve
from gui.state.snapshot import Pair, Snapshot
from gui.state.solving import Solving
from gui.state.unused_routes import unused_routes_notice
from gui.state.upgrades import Upgrading
from gui.state.view import View
from gui.state.whole_units import FractionWatch


class Workspace(QObject):
    """One window's document, selection, solver and view, with the signals between its parts."""

    noted = Signal(str)  # a passing message for the status bar
    notified = Signal(object)  # a `Notice`
    panel_requested = Signal(str)  # by its title
    route_requested = Signal(object)  # asks the canvas to let the user pick a pair's route
    matrix_requested = Signal()  # asks the window for the dialog that makes a traffic matrix
    lanes_requested = Signal()  # asks the window for the dialog that makes lanes
    reveal_requested = Signal()  # asks the canvas to bring the selection into view
    zoom_requested = Signal()  # asks the canvas to zoom in on the selection
    fit_requested = Signal()  # asks the canvas to show the whole network

    def __init__(self) -> None:
        super().__init__()
        self.document = Document()
        self.selection = Selection(self.document)
        self.extras = Extras(self.document)
        self.fractions = FractionWatch(self.document)  # before the solver, which asks for a verdict
        self.solving = Solving(self.document)
        self._worded: Answer | None = None  # the answer whose sentences use the current names
        self.view = View(self.document, self.solving)
        self.outages = OutageStudy(self.document, self.solving, self.view)
        self.upgrading = Upgrading(self.document, self.solving)
        self.curve = SiteCurve(self.document, self.solving)
        self.document.replaced.connect(self.view.start_over)
        self.document.changed.connect(self._notice_twins)
        self.document.warned.connect(self._offer_undo)
        self.solving.answered.connect(self._notice_unused_routes)
        self.document.renamed.connect(self._follow_renaming)

    @property
    def busy(self) -> bool:
        return any(part.busy for part in (self.solving, self.outages, self.upgrading, self.curve))

    def stop(self) -> None:
        for part in (self.outages, self.upgrading, self.curve, self.solving):
            part.stop()

    def close(self) -> None:
        for part in (self.solving, self.outages, self.upgrading, self.curve):
            part.close()

    def show(
        self, nodes: Iterable[int] = (), arcs: Iterable[int] = (), pairs: Iterable[Pair] = ()
    ) -> None:
        """Selects these, and brings them into view."""
        self.selection.set(nodes, arcs, pairs)
        self.reveal_requested.emit()

    def fix(self, edit: Callable[[], Edit]) -> None:
        """Makes an edit that the verdict offered, and solves even if solving is not live."""
        self.document.commit(edit())
        self.solving.solve()

    def _follow_renaming(self) -> None:
        self._worded = None
        self.view.changed.emit()

    def sentences(self, answer: Answer) -> list[str]:
        """Returns the answer's headline and remarks, with the names that the nodes have now."""
        if answer is not self._worded:
            self._worded = answer
            document = self.document
            if names_in(document.nodes, document.orders.slots, document.header) != answer.names:
                answer.put_into_words(self.named(answer))
        return [answer.headline, *answer.remarks]

    def _offer_undo(self, warning: str) -> None:
        self.notified.emit(Notice(warning, [Offer("Undo", self.document.undo_stack.undo)]))

    def _notice_unused_routes(self) -> None:
        answer = self.solving.current
        is_final = answer and not self.solving.what_if and not self.solving.worker.busy
        if answer and is_final and (notice := unused_routes_notice(self.document, answer)):
            self.notified.emit(notice)

    def _notice_twins(self, before: Edit) -> None:
        document = self.document
        for slot, old in before.nodes.items() if len(before.nodes) == 1 else ():
            if old and (new := document.nodes[slot]) and new.name != old.name:
                twins = document.name_counts[new.name]
                if twins > 1:
                    self.noted.emit(f"{twins} nodes are now named {quoted(new.name)}.")

    def named(self, answer: Answer | OutageStudy) -> Network:
        """Returns the network that a result answers, with its current names and positions."""
        nodes = [
            replace(then, label=now.label, x=now.x, y=now.y) if now and now is not then else then
            for then, now in zip(answer.snapshot.nodes, self.document.nodes)
            if then
        ]
        network, slots = answer.snapshot.network, answer.snapshot.order_slots
        orders = [
            replace(then, name=now.name) if now and now.name != then.name else then
            for then, now in zip(network.orders, map(self.document.orders.get, slots))
        ]
        header, what_if = self.document.header, self.solving.what_if
        name = header.name
        if what_if and answer is self.solving.answer:
            name = f"{name or 'Plan'}, {what_if.text(self.document)}"
        return replace(
            network,
            nodes=tuple(nodes),
            orders=tuple(orders),
            name=name,
            unit=header.unit,
            currency=header.currency,
            imported=header.imported,
        )

    def node_name(self, snapshot: Snapshot, slot: int) -> str:
        """Returns a node's current name, or its name in the snapshot if it has been deleted."""
        nodes = self.document.nodes
        if slot < len(nodes) and nodes[slot]:
            return self.document.name(slot)
        return node.name if (node := snapshot.nodes[slot]) else ""

    def arc_name(self, snapshot: Snapshot, slot: int) -> str:
        arc = snapshot.arcs[slot]
        ends = (arc.source, arc.target) if arc else ()
        return arrowed(self.node_name(snapshot, snapshot.node_slots[end]) for end in ends)

    def order_name(self, snapshot: Snapshot, slot: int) -> str:
        """Returns an order's own name, or its name in the snapshot if it has been deleted."""
        order = self.document.orders.get(slot) or snapshot.orders[slot]
        return (order and order.name) or ""

    def cargo_name(self, snapshot: Snapshot, pair: Pair) -> str:
        """Says what a pair carries: a product or an order, or "" for the plain demand."""
        if pair.order is None:
            return pair.product or ""
        return self.order_name(snapshot, pair.order) or "an order"

    def cargo_title(self, traffic: Traffic, cargo: Cargo) -> str:
        """Names a product, or an order by its own name or else by its ends."""
        pair, snapshot = cargo.pairs[0], traffic.snapshot
        if pair.order is None:
            return pair.product or "No product"
        ends = (self.node_name(snapshot, end) for end in pair.ends)
        return self.order_name(snapshot, pair.order) or arrowed(ends)

    def pair_name(self, snapshot: Snapshot, pair: Pair) -> str:
        """Returns a phrase such as "Flour from Mill to Ashford" or "Path from s to t"."""
        what = pair.product or "Path"
        if pair.order is not None:
            what = f"Order {self.order_name(snapshot, pair.order)}".strip()
        source, sink = (self.node_name(snapshot, end) for end in pair.ends)
        return f"{what} from {source} to {sink}"

    def route_name(self, snapshot: Snapshot, route: Iterable[int]) -> str:
        """Returns the names of the nodes along these arcs, joined by arrows."""
        arcs = [arc for slot in route if (arc := snapshot.arcs[slot])]
        stops = [arcs[0].source, *(arc.target for arc in arcs)] if arcs else []
        return arrowed(self.node_name(snapshot, snapshot.node_slots[id]) for id in stops)

    def related_pairs(self) -> set[Pair]:
        """Returns the selected pairs, or else those on the selected arcs or ending at the nodes."""
        selection, traffic = self.selection, self.view.traffic
        if selection.pairs or not traffic:
            return set(selection.pairs)
        pairs = traffic.pairs_over(selection.arcs) if selection.arcs else set()
        if selection.nodes:
            pairs.update(traffic.pairs[number] for number in traffic.numbers_at(selection.nodes))
        return pairs

    def related_arcs(self) -> set[int]:
        """Returns the selected arcs, or else the arcs of the selected pairs' paths."""
        selection, traffic = self.selection, self.view.traffic
        if selection.arcs or not selection.pairs or not traffic:
            return set(selection.arcs)
        return traffic.arcs_of(selection.pairs)
