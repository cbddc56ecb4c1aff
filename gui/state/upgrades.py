"""Finds and applies the cheapest capacity to add, for the network as it is or in a what-if."""

from dataclasses import replace
from typing import Any, NamedTuple

from core import running
from core.model.amounts import Amount, short_text
from core.model.items import upgrade_cost_of
from core.model.results import Routing
from core.model.settings import changed
from core.model.wording import listed
from core.reports.lines import cost_text
from gui.state import commands
from gui.state.answer import Answer
from gui.state.document import Document, Edit
from gui.state.kept import KeptPlan
from gui.state.limits import key_of_node
from gui.state.side_job import SideJob
from gui.state.solving import Solving
from gui.state.what_if import WhatIf
from gui.state.worker import Job


class Addition(NamedTuple):
    """One arc or node to upgrade, with its old and its raised capacity and the cost."""

    name: str
    capacity: Amount
    raised: Amount
    price: Amount


class Upgrading(SideJob):
    """A background job that searches for the cheapest upgrade, and can apply it as an edit."""

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.answer: Answer | None = None
        self.what_if: WhatIf | None = None
        self._revision = document.revision
        document.changed.connect(self._drop_if_outdated)
        document.replaced.connect(self._drop_if_outdated)

    def start(self) -> None:
        solving, snapshot = self._solving, self._solving.snapshot()
        settings = changed(solving.settings, task="solve", method="best", objective="upgrade")
        snapshot = replace(snapshot, header=replace(snapshot.header, settings=settings))
        plan = KeptPlan.of(solving.current) if solving.current else self._document.plan
        self.answer, self.what_if, self._revision = None, solving.what_if, snapshot.revision
        self._run(Job(running.searched, snapshot, Answer, plan))

    def additions(self) -> dict[int, Addition]:
        """Returns the capacities to raise, under the keys that `Limits` uses."""
        document, edit = self._document, self._edit()
        items: list[tuple[int, str, Any, Any]] = [
            (slot, document.arc_name(slot), document.arc(slot), new)
            for slot, new in edit.arcs.items()
        ]
        items += [
            (key_of_node(slot), f"{document.name(slot)} (node)", document.node(slot), new)
            for slot, new in edit.nodes.items()
        ]
        return {
            key: Addition(
                name,
                old.capacity,
                new.capacity,
                (new.capacity - old.capacity) * upgrade_cost_of(old),
            )
            for key, name, old, new in items
        }

    def summary(self) -> str:
        assert self.answer and isinstance(self.answer.result, Routing)
        additions, bound = self.additions().values(), self.answer.result.lower_bound
        where = f" {self.what_if.text(self._document)}" if self.what_if else ""
        if not additions:
            return f"No capacity is lacking{where}: another routing fits."
        currency = self._document.header.currency
        price = sum(addition.price for addition in additions)
        text = f"To fit{where}, add this for a price of {cost_text(price, currency)}"
        if price == bound:
            text += ", the least possible"
        elif bound:
            text += f"; no upgrade costs less than {cost_text(bound, currency)}"
        if any(item.upgrade_cost is not None for item in self.answer.network.items):
            return f"{text}."
        return f"{text}. No upgrade cost is set, so each unit counts 1."

    def apply(self) -> str:
        """Raises the capacities in one undo step, adopts the routing, and says what was raised."""
        answer, what_if, solving = self.answer, self.what_if, self._solving
        assert answer
        raised = [f"{one.name} to {short_text(one.raised)}" for one in self.additions().values()]
        self._document.commit(self._edit())
        self._forget()
        if what_if:
            solving.show_what_if(what_if, answer.parts[0])
        else:
            solving.end_what_if()
            self._document.keep(KeptPlan(answer.snapshot, KeptPlan.of(answer).plan))
            solving.solve()
        return f"Raised {listed(raised, most=3)}." if raised else "Took the routing that fits."

    def _edit(self) -> Edit:
        assert self.answer
        return commands.raise_capacities(self._document, self.answer.traffic())

    def _take(self, found: Any, is_final: bool) -> None:
        self.answer = found

    def _drop_if_outdated(self) -> None:
        if self.progress and self._revision != self._document.revision:
            self._forget()

    def _forget(self) -> None:
        self.close()
        self.answer, self.what_if, self.progress, self.failure = None, None, "", ""
        self.changed.emit()
