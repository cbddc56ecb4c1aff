"""Defines the overlay: plain data about what is drawn on top of the bare network."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from core.model.amounts import Amount, brief_text, simplest
from gui.canvas.geometry import slots_of
from gui.canvas.ribbons import Ribbons
from gui.canvas.viewport import Floats, Slots
from gui.state.display import Display
from gui.state.snapshot import Pair
from gui.theme import Theme

_WIDEST_STROKE = 15.0  # pixels, at full glyph size
_WIDTH_STEPS = 10

Sample = Literal[
    "line", "dashed", "dotted", "source", "sink", "ring", "dashed ring", "cross", "none"
]


def _no_slots() -> Slots:
    return np.zeros(0, dtype=int)


class Stroke(NamedTuple):
    """Arcs drawn in one colour and width. A `casing` is an outline around what else is there."""

    arcs: Slots
    colour: str
    width: float
    dashed: bool = False
    casing: bool = False


class LegendEntry(NamedTuple):
    """One entry of the legend: a sample of a shape, and what it means."""

    text: str
    colour: str
    shape: Sample = "line"
    optional: bool = False  # left out where the legend would take a second line


def terminals(theme: Theme) -> list[LegendEntry]:
    """Returns the legend's entries for sources and sinks."""
    return [
        LegendEntry("Source", theme.source, "source", True),
        LegendEntry("Sink", theme.sink, "sink", True),
    ]


def over_capacity(amount: Amount, capacity: Amount | None, rounds: bool = False) -> str:
    """Formats an amount as "load / capacity", with "of" if the capacity is a fraction.

    With `rounds`, an amount that fits keeps one decimal, as suits a sum of many small orders.
    """
    if capacity == 0:
        return "closed"
    limit = "∞" if capacity is None else brief_text(capacity)
    if "/" in limit:
        return f"{brief_text(amount)} of {limit}"
    if rounds and amount > 1 and (capacity is None or amount < capacity) and amount * 100 % 1:
        rounded = brief_text(simplest(round(Fraction(amount), 1)), False)
        return f"≈{rounded.removeprefix('≈')} / {limit}"
    return f"{brief_text(amount, False)} / {limit}"


def by_amount(arcs: Slots, shares: Floats, colour: str, thinnest: float = 2.2) -> list[Stroke]:
    """Groups arcs into strokes whose widths are proportional to `shares`, from 0 to 1."""
    steps = np.round(shares * _WIDTH_STEPS).astype(int)
    widths = {
        step: max(step / _WIDTH_STEPS * _WIDEST_STROKE, thinnest)
        for step in np.unique(steps).tolist()
    }
    return [Stroke(arcs[steps == step], colour, width) for step, width in widths.items()]


@dataclass
class Overlay:
    """The ribbons, strokes, texts and marks of one view. It is built once for each result."""

    ribbons: Ribbons | None = None
    strokes: list[Stroke] = field(default_factory=list)
    arc_text: Callable[[int], str | None] | None = None  # None leaves an arc its capacity
    busy_arcs: Collection[int] = ()  # they are labelled first, in this order, and stand out
    most_busy_labels: int | None = None  # how many of those in view get a try at a label
    alarms: Collection[int] = ()  # their labels come before those, in the alarm colour
    peaks: dict[int, str] = field(default_factory=dict)  # the fullest arcs, each with its caption
    node_peaks: dict[int, str] = field(default_factory=dict)  # the same for a node
    node_notes: dict[int, str] = field(default_factory=dict)  # instead of supply or demand
    product: str | None = None  # the only one whose supplies and demands are labelled
    node_loads: dict[int, str] = field(default_factory=dict)  # instead of a node's capacity
    node_alarms: Collection[int] = ()
    node_colours: dict[int, str] = field(default_factory=dict)  # of sources
    pin_notes: dict[int, list[str]] = field(default_factory=dict)
    pinned: Slots | None = None  # the arcs of pinned routes
    rings: dict[str, Slots] = field(default_factory=dict)  # marked nodes, by colour
    statuses: dict[int, list[tuple[str, str]]] = field(default_factory=dict)  # texts and colours
    open_sites: Collection[int] = ()
    closed_sites: Collection[int] = ()  # they are crossed out
    closed_arcs: Slots = field(default_factory=_no_slots)  # unused, and so spared their fixed cost
    idle_nodes: Collection[int] = ()
    legend: list[LegendEntry] = field(default_factory=list)
    faded: bool = False
    lightable: Callable[[frozenset[Pair]], Ribbons] | None = None  # ribbons to light these pairs
    display: Display = field(default_factory=Display)
    hidden_arcs: Slots = field(default_factory=_no_slots)
    hidden_nodes: Slots = field(default_factory=_no_slots)
    _widths: Floats | None = None

    @property
    def quiet_arcs(self) -> bool:
        """Whether unmarked arcs are drawn faintly, so that the marked ones stand out."""
        return bool(self.ribbons or self.strokes) and not self.faded

    @cached_property
    def alarm_slots(self) -> Slots:
        return slots_of(self.alarms)

    @cached_property
    def busy_slots(self) -> Slots:
        return slots_of(self.busy_arcs)

    @cached_property
    def idle_slots(self) -> Slots:
        return slots_of(self.idle_nodes)

    def add_rings(self, colour: str, nodes: Collection[int]) -> None:
        self.rings[colour] = slots_of([*self.rings.get(colour, ()), *nodes])

    def widths(self, count: int) -> Floats:
        """Returns the width drawn along each of `count` arcs at full size, or 0 for a bare arc."""
        if self._widths is None or len(self._widths) != count:
            self._widths = widths = np.zeros(count)
            if self.ribbons:
                widths[self.ribbons.arcs] = self.ribbons.bundles
            for stroke in self.strokes:
                if not stroke.casing:
                    widths[stroke.arcs] = np.maximum(widths[stroke.arcs], stroke.width)
        return self._widths
