"""What is drawn over the bare network: plain data, built once for each result and view."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from core.model.amounts import Amount, short_text
from gui.canvas.viewport import Floats, Slots
from gui.state.answer import Traffic
from gui.state.snapshot import Pair
from gui.theme import Theme

WIDEST_BUNDLE = 17.0  # pixels, at full glyph size
_THINNEST_RIBBON = 2.6


class Stroke(NamedTuple):
    """Arcs drawn in a colour of their own. A `casing` lies under and around what else is there."""

    arcs: Slots
    colour: str
    width: float
    dashed: bool = False
    casing: bool = False


class LegendEntry(NamedTuple):
    text: str
    colour: str
    shape: Literal["line", "dashed", "dotted", "source", "sink", "ring", "none"] = "line"
    optional: bool = False  # left out where the legend would take a second line


def terminals(theme: Theme) -> list[LegendEntry]:
    return [
        LegendEntry("Source", theme.source, "source", True),
        LegendEntry("Sink", theme.sink, "sink", True),
    ]


def over_capacity(amount: Amount, capacity: Amount | None) -> str:
    """A fraction's own slash would make "4/3 / 15" hard to read."""
    if capacity == 0:
        return "closed"
    limit = "∞" if capacity is None else short_text(capacity)
    return (
        f"{short_text(amount)} of {limit}"
        if "/" in limit
        else f"{short_text(amount, False)} / {limit}"
    )


class Ribbons:
    """One ribbon for each leg of the chosen paths, side by side on each arc."""

    def __init__(self, traffic: Traffic, numbers: Collection[int], colours: list[str]) -> None:
        """`colours` has one entry for each of the traffic's paths."""
        legs = np.isin(traffic.leg_paths, list(numbers))
        self.traffic, self.colours = traffic, colours
        self.palette = sorted(set(colours))
        self.inks: Slots = np.searchsorted(self.palette, colours)
        # Lanes follow the height of the sources, then the sinks, so that ribbons seldom cross.
        nodes = traffic.snapshot.nodes
        heights = [[(node.y if (node := nodes[end]) else 0) for end in p] for p in traffic.pairs]
        rank = np.argsort(np.lexsort(np.array(heights, dtype=float).reshape(-1, 2).T[::-1]))
        arcs, paths = traffic.leg_arcs[legs], traffic.leg_paths[legs]
        order = np.lexsort((rank[paths], arcs))
        self.arcs, self.paths = arcs[order], paths[order]
        amounts = traffic.amounts[self.paths]
        fullest = max(np.bincount(self.arcs, amounts).max(initial=0), amounts.max(initial=0) * 1.7)
        widths = np.maximum(amounts / (fullest or 1) * WIDEST_BUNDLE, _THINNEST_RIBBON)
        bundles = np.bincount(self.arcs, widths)[self.arcs]
        self.widths: Floats = widths * np.minimum(1, 1.3 * WIDEST_BUNDLE / bundles)
        self.bundles: Floats = np.minimum(bundles, 1.3 * WIDEST_BUNDLE)
        first = np.searchsorted(self.arcs, self.arcs)
        before = np.cumsum(self.widths) - self.widths
        self.offsets: Floats = before - before[first] + (self.widths - self.bundles) / 2
        self.leads = first == np.arange(len(first))  # one leg on each arc

    def legs_of(self, pairs: Collection[Pair]) -> Slots:
        chosen = np.zeros(len(self.colours), dtype=bool)
        chosen[self.traffic.numbers(pairs)] = True
        return np.flatnonzero(chosen[self.paths])


@dataclass
class Overlay:
    ribbons: Ribbons | None = None
    strokes: list[Stroke] = field(default_factory=list)
    arc_text: Callable[[int], str | None] | None = None  # None leaves an arc its capacity
    busy_arcs: Collection[int] = ()  # their labels come first, and stand out
    alarms: Collection[int] = ()  # their labels come before those, in the alarm colour
    node_notes: dict[int, str] = field(default_factory=dict)  # instead of supply or demand
    node_loads: dict[int, str] = field(default_factory=dict)  # instead of a node's capacity
    node_alarms: Collection[int] = ()
    pin_notes: dict[int, list[str]] = field(default_factory=dict)
    pinned: Slots | None = None  # the arcs of pinned routes
    rings: dict[str, Slots] = field(default_factory=dict)  # marked nodes, by colour
    idle_nodes: Collection[int] = ()
    legend: list[LegendEntry] = field(default_factory=list)
    faded: bool = False
    lightable: Ribbons | None = None  # what a pair lights up, even where ribbons are not shown

    @property
    def quiet_arcs(self) -> bool:
        """Whether unmarked arcs should recede."""
        return bool(self.ribbons or self.strokes) and not self.faded
