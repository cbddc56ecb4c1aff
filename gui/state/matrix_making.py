"""Makes a traffic matrix beside the window, and commits it as one edit."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal

from core.model.items import Order
from gui.state.document import Document, Edit
from gui.state.made_up_traffic import MatrixRequest
from gui.state.side_job import SideJob
from gui.state.whole_units import has_fraction
from gui.state.worker import Job

_NO_PAIRS = "No open route joins two of these nodes"


class MatrixMaking(SideJob):
    """A background job whose orders replace those of the document."""

    made = Signal()
    _request: MatrixRequest

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document

    def start(self, request: MatrixRequest) -> None:
        self._request = request
        self._run(Job(request, replace(self._document.snapshot(), orders=[]), lambda _, made: made))

    def _take(self, found: Any, is_final: bool) -> None:
        if not found:
            self.failure = _NO_PAIRS
            return
        self._document.commit(self._edit(found))
        self.made.emit()

    def _edit(self, orders: tuple[Order, ...]) -> Edit:
        document, capacity = self._document, self._request.capacity
        edit = Edit("Make a traffic matrix", orders=dict.fromkeys(document.orders.filled()))
        edit.orders.update(enumerate(orders, len(document.orders.slots)))
        for slot, arc in enumerate(document.arcs if capacity else ()):
            if arc and arc.capacity is None:
                edit.arcs[slot] = replace(arc, capacity=capacity)
        if document.header.whole_units and any(map(has_fraction, orders)):
            return replace(edit, header=replace(document.header, whole_units=False))
        return edit
