"""Decides which labels a frame gets, by placing them in order of importance.

The fullest arc and the overloads always show. Then come the names, from the largest source down
to the transit nodes; then the nodes' amounts; then the loaded arcs; and last the empty ones.
"""

import numpy as np

from gui.canvas.arc_labels import ArcLabels
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import arc_text
from gui.canvas.labels import Label, LabelSheet
from gui.canvas.node_labels import ANY_PLACE, CLEAR_PLACE, FAIR_PLACE, NodeLabels
from gui.canvas.shapes import FAR
from gui.canvas.spots import Leader
from gui.canvas.viewport import Slots

_ALWAYS_LABELLED = 3  # this many sources and overloads get a leader line if they need one
_MOST_WITH_A_SHORT_LEADER = 8
_FEW_NODES, _FEW_ARCS = 80, 60
_MOST_NODES = 400  # with more in view, the drawing is crowded at any size
_PIXELS_PER_LABEL = {"few": 40_000, "some": 14_000, "many": 3500}  # in a crowded drawing
_TRIES_PER_LABEL = 3
_MOST_ALARMS = 100
_HEAVY_ARCS = 5
_CLOSE_UP, _NEAR = 1.05, 0.7  # glyph sizes


def place_labels(sheet: LabelSheet, nodes: Slots, arcs: Slots, is_dense: bool) -> list[Label]:
    """Returns the labels of a full frame that shows these nodes and arcs.

    With `is_dense` there are too many items to keep clear of, so only a few labels are placed.
    """
    order = _LabelPlacer(sheet, nodes, arcs)
    if is_dense:
        order.label_dense_view()
    else:
        order.label_everything()
    return list(sheet.labels.values())


def place_again(
    sheet: LabelSheet, nodes: list[int], arcs: list[int], obstacles: Slots, leader: Leader = "none"
) -> list[Label]:
    """Places a few labels between full frames, keeping them clear of the nodes in `obstacles`."""
    on_nodes = NodeLabels(sheet, sheet.geometry.glyph(sheet.viewport) < FAR)
    if nodes and len(obstacles):
        on_nodes.avoid(np.union1d(obstacles, nodes))
    on_nodes.place_whole(slots_of(nodes), leader)
    ArcLabels(sheet).place(slots_of(arcs))
    return list(sheet.labels.values())


class _LabelPlacer:
    """Places the labels of one frame, the most important first."""

    def __init__(self, sheet: LabelSheet, nodes: Slots, arcs: Slots) -> None:
        geometry, overlay = sheet.geometry, sheet.overlay
        self._sheet, self._geometry, self._overlay = sheet, geometry, overlay
        self._nodes, self._arcs, self._glyph = nodes, arcs, geometry.glyph(sheet.viewport)
        self._is_small = len(nodes) <= _FEW_NODES
        self._is_crowded = len(nodes) > _MOST_NODES or (self._glyph < FAR and not self._is_small)
        self._on_nodes, self._on_arcs = NodeLabels(sheet, self._is_crowded), ArcLabels(sheet)
        self._in_view = np.zeros(len(geometry.lines), dtype=bool)
        self._in_view[arcs] = True
        self._peaks = self._visible(slots_of(overlay.peaks))
        self._alarms = self._visible(overlay.alarm_slots, _MOST_ALARMS)
        self._sources = self._largest(nodes[geometry.kinds[nodes] < 0])
        self._most = len(nodes) + len(arcs)
        if self._is_crowded or overlay.display.labels == "few":
            area = sheet.viewport.width * sheet.height
            self._most = area // _PIXELS_PER_LABEL[overlay.display.labels]

    def label_dense_view(self) -> None:
        """Labels only the worst arcs and the largest sources, each with a leader line."""
        self._on_arcs.place(
            np.r_[self._peaks, self._alarms[:_ALWAYS_LABELLED]], "any", is_dense=True
        )
        self._on_nodes.place_whole(self._sources[:_ALWAYS_LABELLED], "any", is_dense=True)

    def label_everything(self) -> None:
        """Places as many labels as fit, within the limit that the display options set."""
        on_nodes, arcs = self._on_nodes, self._arcs
        on_nodes.avoid(self._nodes)
        skips_idle = self._is_crowded and self._overlay.quiet_arcs
        self._on_arcs.survey(arcs[self._on_arcs.widths[arcs] > 0] if skips_idle else arcs)
        self._on_arcs.keep_clear(self._peaks)
        ranked = self._ranked_nodes()
        self._label_marked_nodes()
        if self._is_small:  # a name has few places to choose from, and an arc's label has many
            self._name_the_largest_sources()
            self._name_a_small_network(ranked)
            self._label_marked_arcs()
        else:
            self._label_marked_arcs()
            self._name_the_largest_sources()
            standard = CLEAR_PLACE if self._is_crowded else FAIR_PLACE
            tried = ranked[: _TRIES_PER_LABEL * self._labels_left]
            on_nodes.place_names(tried, standard, self._labels_left, may_displace=False)
        if self._is_crowded:
            on_nodes.add_amounts(self._sources, CLEAR_PLACE)
        else:
            on_nodes.add_amounts(ranked, FAIR_PLACE)
        self._label_other_arcs()

    @property
    def _labels_left(self) -> int:
        return max(self._most - len(self._sheet.labels), 0)

    def _name_the_largest_sources(self) -> None:
        """Names the largest sources, with leader lines if need be.

        In a crowded Congestion view they get no leader lines, which would distract from the arcs.
        """
        largest = self._sources[:_ALWAYS_LABELLED]
        self._on_nodes.place_names(
            largest, ANY_PLACE, _ALWAYS_LABELLED, may_displace=self._is_small
        )
        if self._overlay.ribbons or not self._overlay.peaks or not self._is_crowded:
            self._on_nodes.place_whole(largest, "any")

    def _name_a_small_network(self, ranked: Slots) -> None:
        """Names every node that has room. If there are many, transit names avoid ribbons."""
        is_lesser = (self._geometry.kinds[ranked] == 0) & (len(self._nodes) > _FEW_NODES // 2)
        for nodes, standard in ((ranked[~is_lesser], ANY_PLACE), (ranked[is_lesser], FAIR_PLACE)):
            self._on_nodes.place_names(nodes, standard, self._labels_left, may_displace=True)

    def _label_marked_nodes(self) -> None:
        """Gives marked nodes their full labels, whose notes explain the marks."""
        overlay, nodes = self._overlay, self._nodes
        alarms = nodes[np.isin(nodes, slots_of([*overlay.node_peaks, *overlay.node_alarms]))]
        self._on_nodes.place_whole(alarms[:_ALWAYS_LABELLED], "any")
        ringed = (slot for own in overlay.rings.values() for slot in own[:_FEW_NODES].tolist())
        noted = [*overlay.pin_notes, *(slot for slot in ringed if overlay.node_notes.get(slot))]
        noted += overlay.statuses
        marked = np.r_[alarms, nodes[np.isin(nodes, noted)]]
        self._on_nodes.place_whole(marked[:_MOST_WITH_A_SHORT_LEADER], "short")

    def _label_marked_arcs(self) -> None:
        self._on_arcs.place(
            np.r_[self._peaks[:_ALWAYS_LABELLED], self._alarms[:_ALWAYS_LABELLED]], "any"
        )
        self._on_arcs.place(np.r_[self._peaks, self._alarms[:_MOST_WITH_A_SHORT_LEADER]], "short")
        self._on_arcs.place(self._alarms[: self._most // 4])

    def _label_other_arcs(self) -> None:
        overlay = self._overlay
        busy = overlay.busy_slots[self._in_view[overlay.busy_slots]][: overlay.most_busy_labels]
        if self._is_crowded and overlay.display.labels != "many":
            self._on_arcs.place(self._visible(busy[:_HEAVY_ARCS]))
        elif not self._on_arcs.place(busy[: self._labels_left]) and self._wants_idle(len(busy)):
            self._on_arcs.place(self._idle()[: self._labels_left])

    def _wants_idle(self, busy_count: int) -> bool:
        """Tells whether to label the empty arcs once every loaded arc has its label."""
        overlay, count = self._overlay, len(self._arcs)
        if self._is_crowded or overlay.display.labels == "few":
            return False
        if not overlay.busy_arcs or overlay.display.labels == "many":
            return count <= _FEW_ARCS or self._glyph >= _NEAR
        are_few = count - busy_count <= busy_count and overlay.display.unused == "shown"
        return are_few or self._glyph >= _CLOSE_UP

    def _idle(self) -> Slots:
        """Returns the empty arcs to label. Two on one line get one label if their texts agree."""
        overlay, document = self._overlay, self._geometry.document

        def is_wanted(arc: int, twin: int) -> bool:
            if twin == arc or twin in overlay.busy_arcs:
                return twin == arc
            is_different = arc_text(document, arc, overlay) != arc_text(document, twin, overlay)
            return arc < twin or is_different

        idle = [arc for arc in self._arcs.tolist() if arc not in overlay.busy_arcs]
        twins = self._geometry.twins[idle].tolist()
        return slots_of([arc for arc, twin in zip(idle, twins) if is_wanted(arc, twin)])

    def _ranked_nodes(self) -> Slots:
        """Ranks the nodes: sources, sites, the fullest arc's ends, sinks, then transit nodes."""
        nodes, geometry, overlay = self._nodes, self._geometry, self._overlay
        marked = nodes[np.isin(nodes, slots_of(overlay.statuses))]
        closed = nodes[np.isin(nodes, slots_of(overlay.closed_sites))]
        ends = geometry.ends[self._peaks[:1]].ravel()
        sinks = self._largest(nodes[geometry.kinds[nodes] > 0])
        if self._is_crowded and len(self._overlay.busy_arcs):
            return np.concatenate([ends, self._sources[: self._most], marked, sinks])
        incident = geometry.document.incident
        transit = sorted(
            nodes[geometry.kinds[nodes] == 0].tolist(), key=lambda n: -len(incident[n])
        )
        ranked = np.concatenate([self._sources, marked, closed, ends, sinks, slots_of(transit)])
        return slots_of(dict.fromkeys(ranked.tolist()))

    def _largest(self, nodes: Slots) -> Slots:
        """Returns the nodes whose centre is in view, the largest first and idle ones last."""
        viewport = self._sheet.viewport
        x, y = viewport.to_screen(self._geometry.points[nodes]).T
        nodes = nodes[(x >= 0) & (y >= 0) & (x <= viewport.width) & (y <= self._sheet.height)]
        sizes = self._geometry.sizes[nodes]
        if self._overlay.idle_nodes:
            sizes = np.where(np.isin(nodes, self._overlay.idle_slots), 0, sizes)
            if self._is_crowded:
                nodes, sizes = nodes[sizes > 0], sizes[sizes > 0]
        largest_first: Slots = nodes[np.argsort(-sizes, kind="stable")]
        return largest_first[:_MOST_NODES]

    def _visible(self, arcs: Slots, most: int | None = None) -> Slots:
        return self._on_arcs.visible(arcs[self._in_view[arcs]][:most])
