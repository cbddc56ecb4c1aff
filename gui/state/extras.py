"""Keeps what few networks need out of sight, until a network uses it or the person asks for it.

Orders are such an extra, and so is each value and switch declared since `fields.EXTRAS_SINCE`.
Products need no entry, since asking for them means adding one. The currency comes along with any
extra cost, and the limit on open sites with their fixed costs.
"""

from collections.abc import Iterable, Iterator
from typing import Literal

from PySide6.QtCore import QObject, Signal

from core.model.fields import SWITCHES, Switch
from gui.state import fields
from gui.state.document import Document, Edit
from gui.state.fields import Field
from gui.state.network_values import CURRENCY, MAX_OPEN, NETWORK_VALUES, NetworkValue

Value = Field | Switch | NetworkValue
Extra = Value | Literal["orders"]
ORDERS: Extra = "orders"


def is_extra(one: Extra) -> bool:
    if isinstance(one, Switch):
        return one.since >= fields.EXTRAS_SINCE
    return one.extra is not None if isinstance(one, Field) else True


def extra_values() -> list[Value]:
    """Returns the values and switches that are hidden at first."""
    declared: list[Value] = [*fields.NODE_FIELDS, *fields.ARC_FIELDS, *SWITCHES, *NETWORK_VALUES]
    return list(filter(is_extra, declared))


def _with_companions(extra: Extra) -> Iterator[Extra]:
    yield extra
    if isinstance(extra, Field) and extra.is_cost:
        yield CURRENCY
    if extra is fields.SITE_COST:
        yield MAX_OPEN


class Extras(QObject):
    """The extras that are shown. One stays until another network is opened, even if emptied."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: set[Extra] = set()
        document.changed.connect(self._show_used)
        document.replaced.connect(self._start_over)

    def shows(self, one: Extra) -> bool:
        return one in self._shown or not is_extra(one)

    def ask_for(self, extra: Extra) -> None:
        if not self.shows(extra):
            self._shown.update(_with_companions(extra))
            self.changed.emit()

    def _start_over(self) -> None:
        used = (extra for extra in (ORDERS, *extra_values()) if self._is_used(extra, None))
        self._shown = {one for extra in used for one in _with_companions(extra)}
        self.changed.emit()

    def _show_used(self, before: Edit) -> None:
        for extra in (ORDERS, *extra_values()):
            if not self.shows(extra) and self._is_used(extra, before):
                self.ask_for(extra)

    def _is_used(self, extra: Extra, edit: Edit | None) -> bool:
        """Tells whether the network uses an extra. After an edit, only its items are looked at."""
        document = self._document
        if isinstance(extra, Switch):
            return bool(getattr(document.header, extra.name))
        if isinstance(extra, NetworkValue):
            return bool(extra.text(document.header))
        if not isinstance(extra, Field) or not (declared := extra.extra):
            return bool(document.orders.count)
        slots = document.slots(extra.kind)
        items: Iterable[object] = (slots[n] for n in edit.items(extra.kind)) if edit else slots
        return any(item and getattr(item, declared.name) != declared.default for item in items)
