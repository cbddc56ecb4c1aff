"""Holds which part of the answer is shown, and how."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import cycle
from typing import Any, Literal

from PySide6.QtCore import QObject, Signal

from core.model.steps import Step
from gui.state.answer import Traffic
from gui.state.colours import SAVED_COLOURS, Owner, Palette
from gui.state.display import display_of
from gui.state.document import Document
from gui.state.focus import Focus
from gui.state.snapshot import Snapshot
from gui.state.solving import Solving
from gui.theme import LIGHT, Theme

ViewMode = Literal["paths", "congestion", "flow", "changes", "harm"]
_MOST_ORDERS_AS_RIBBONS = 500


def _largest_sources_first(snapshot: Snapshot) -> list[Owner]:
    """Lists the sources by falling supply, so that the largest get the most distinct colours."""
    sources = [(-supply, slot) for slot, supply in snapshot.supplies.items()]
    return [(slot,) for _, slot in sorted(sources)]


class View(QObject):
    """The theme, the view mode, the round, the step and the colours that the window shows."""

    changed = Signal()
    theme_changed = Signal()

    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.theme = LIGHT
        self.mode: ViewMode = "paths"
        self.show_bottleneck = False
        self.round_number = 0
        self.step_number = 0
        self.focus: Focus | None = None
        self.display = display_of(document)
        self._palette = self._new_palette()
        self._products = document.products
        document.changed.connect(self._follow_edit)
        solving.answered.connect(self._follow_answer)

    @property
    def traffic(self) -> Traffic | None:
        answer = self._solving.answer
        return answer.traffic(self.round_number) if answer else None

    @property
    def step(self) -> Step | None:
        answer = self._solving.current
        return answer.steps[self.step_number] if answer and answer.steps else None

    def shown_paths(self, traffic: Traffic) -> Sequence[int]:
        return self.focus.paths(traffic) if self.focus else range(len(traffic.paths))

    def source_colours(self, snapshot: Snapshot) -> dict[int, str]:
        places = self._palette.colours(_largest_sources_first(snapshot))
        return {slot: self.theme.pairs[place] for (slot,), place in places.items()}

    def shows_loads(self, traffic: Traffic, numbers: Sequence[int]) -> bool:
        """Tells whether these paths carry too many orders for their ribbons to be told apart."""
        return int(traffic.of_orders[list(numbers)].sum()) > _MOST_ORDERS_AS_RIBBONS

    def product_colours(self) -> dict[str, str]:
        """Returns each product's colour, which follows from its place in the list."""
        return dict(zip(self._document.products, cycle(self.theme.pairs)))

    def path_colours(self, traffic: Traffic) -> list[str]:
        """Returns a colour for each path. By product, orders and the unnamed product are grey."""
        if self.display.colour == "source":
            colours = self.source_colours(traffic.snapshot)
            return [colours[pair.source] for pair in traffic.pairs]
        if self.display.colour == "product":
            named = self.product_colours()
            return [named.get(pair.product or "", self.theme.arc) for pair in traffic.pairs]
        places = self._palette.colours(pair.ends for pair in traffic.pairs)
        return [self.theme.pairs[places[pair.ends]] for pair in traffic.pairs]

    def with_colours(self, snapshot: Snapshot) -> Snapshot:
        """Returns the snapshot with the colours to save, since they depend on earlier results."""
        owners = _largest_sources_first(snapshot)
        if self.display.colour == "pair":
            owners = [pair.ends for pair in self.traffic.pairs] if self.traffic else []
        display = {**snapshot.header.display}
        display.pop(SAVED_COLOURS, None)
        if rows := self._palette.rows_to_save(owners, snapshot):
            display[SAVED_COLOURS] = rows
        return replace(snapshot, header=replace(snapshot.header, display=display))

    @contextmanager
    def borrowed(self, **changes: Any) -> Iterator[None]:
        """Sets attributes for the length of a block without any signal, for exporting a picture."""
        before = {name: getattr(self, name) for name in changes}
        vars(self).update(changes)
        try:
            yield
        finally:
            vars(self).update(before)

    def set(self, **changes: Any) -> None:
        if any(getattr(self, name) != value for name, value in changes.items()):
            for name, value in changes.items():
                setattr(self, name, value)
            self.changed.emit()

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.theme_changed.emit()
        self.changed.emit()

    def start_over(self) -> None:
        mode = "congestion" if self.mode == "congestion" else "paths"  # the others are temporary
        self._palette, self.display = self._new_palette(), display_of(self._document)
        self._products = self._document.products
        self.set(mode=mode, round_number=0, focus=None, show_bottleneck=False)

    def _follow_edit(self) -> None:
        """Follows the display options, and the products that the colours and a focus go by."""
        before, self._products = self._products, self._document.products
        self.set(display=display_of(self._document))
        if before != self._products:
            if self.focus and self.focus.product not in (None, *self._products):
                self.focus = None
            self.changed.emit()

    def _new_palette(self) -> Palette:
        palette, document = Palette(len(LIGHT.pairs)), self._document
        palette.restore(document.header.display.get(SAVED_COLOURS), document.slot_of)
        return palette

    def _follow_answer(self) -> None:
        if answer := self._solving.answer:
            self.round_number = min(self.round_number, len(answer.parts) - 1)
            if self.focus and len(answer.parts) == 1 and not self.focus.paths(answer.traffic()):
                self.focus = None
        self.step_number = 0
        self.changed.emit()
