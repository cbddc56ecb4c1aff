"""Places labels in order of importance. The largest sources and the worst overloads get one."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gui.canvas import spots
from gui.canvas.geometry import Geometry, along, normals, slots_of
from gui.canvas.label_texts import Line, arc_text, node_lines
from gui.canvas.occupancy import OccupancyGrid, visible_span
from gui.canvas.overlay import Overlay
from gui.canvas.shapes import CURVE_STEPS, FAR, line_weight, sidesteps
from gui.canvas.spots import Effort, Spot, Stretch
from gui.canvas.surface import Lettering, Surface
from gui.canvas.viewport import Box, Floats, Point, Slots, Viewport, box_around, grown
from gui.theme import Theme

SURE_SOURCES, SURE_ALARMS = 6, 12  # so many always have a label
_SURE_IN_A_BLUR = 3  # of each, where the drawing is only hairlines
_FEW_NODES, _FEW_ARCS = 30, 60
_MOST_NODES = 400  # with more in view, the drawing is crowded at any size
_PIXELS_PER_LABEL = {"few": 40_000, "some": 10_000, "many": 3500}  # in a crowded drawing
_TRIES_PER_LABEL = 3
_HEAVY_ARCS = 5
_ARC_STEPS = np.array([0.5, 0.38, 0.62, 0.27, 0.72])


class Label(NamedTuple):
    on_node: bool
    slot: int
    box: Box
    lines: list[Line]
    plate: str | None
    leader: Point | None = None

    def moved(self, dx: float, dy: float) -> "Label":
        left, top, right, bottom = self.box
        leader = self.leader and (self.leader[0] + dx, self.leader[1] + dy)
        return self._replace(box=(left + dx, top + dy, right + dx, bottom + dy), leader=leader)

    @property
    def extent(self) -> Box:
        """With its leader and its rim."""
        box = box_around(np.reshape([*self.box, *self.leader], (3, 2))) if self.leader else self.box
        return grown(box, 3)


class LabelPlacer:
    def __init__(
        self,
        geometry: Geometry,
        viewport: Viewport,
        overlay: Overlay,
        theme: Theme,
        lettering: Lettering,
        height: int,
    ) -> None:
        """Labels keep above `height`, where the legend begins."""
        self._geometry, self._viewport, self._overlay = geometry, viewport, overlay
        self._theme, self._lettering, self._height = theme, lettering, height
        self._room = OccupancyGrid(viewport.width, height)
        self._weight = line_weight(geometry, viewport, overlay)
        self._widths = overlay.widths(len(geometry.lines))
        self._labels: dict[tuple[bool, int], Label] = {}
        self._is_crowded = self._is_blurred = False
        self._most = len(geometry.points) + len(geometry.lines)

    def place(self, nodes: Slots, arcs: Slots, is_blurred: bool = False) -> list[Label]:
        """`is_blurred` tells that there are too many items to keep clear of."""
        geometry, overlay, glyph = (
            self._geometry,
            self._overlay,
            self._geometry.glyph(self._viewport),
        )
        self._is_blurred = is_blurred
        self._is_crowded = len(nodes) > _MOST_NODES or (glyph < FAR and len(nodes) > _FEW_NODES)
        in_view = np.zeros(len(geometry.lines), dtype=bool)
        in_view[arcs] = True
        alarms = self._visible(overlay.alarm_slots[in_view[overlay.alarm_slots]][:100])
        sources = self._largest(nodes[geometry.kinds[nodes] < 0], 300)
        if is_blurred:
            self._place_arcs(alarms[:_SURE_IN_A_BLUR], "any")
            self._place_nodes(sources[:_SURE_IN_A_BLUR], "any")
            return list(self._labels.values())
        labels_idle = self._labels_idle_arcs(arcs)
        self._survey(
            nodes, arcs if labels_idle or not overlay.quiet_arcs else arcs[self._widths[arcs] > 0]
        )
        self._place_nodes(sources[:SURE_SOURCES], "any")
        self._place_nodes(nodes[np.isin(nodes, slots_of(overlay.node_alarms))][:SURE_ALARMS], "any")
        self._place_arcs(alarms[:SURE_ALARMS], "any")
        if self._is_crowded or overlay.display.labels == "few":
            area = self._viewport.width * self._height
            self._most = area // _PIXELS_PER_LABEL[overlay.display.labels]
        self._place_the_rest(nodes, sources, alarms, in_view)
        if labels_idle:
            self._place_arcs(self._idle(arcs), "some" if len(arcs) <= _FEW_ARCS else "little")
        return list(self._labels.values())

    def place_again(self, nodes: list[int], arcs: list[int]) -> list[Label]:
        """A few labels, without regard to the others, until the next whole frame."""
        self._is_crowded = self._geometry.glyph(self._viewport) < FAR
        self._place_nodes(slots_of(nodes), "little")
        self._place_arcs(slots_of(arcs), "little")
        return list(self._labels.values())

    def _place_the_rest(
        self, nodes: Slots, sources: Slots, alarms: Slots, in_view: NDArray[np.bool_]
    ) -> None:
        geometry, overlay, share = self._geometry, self._overlay, self._most // 4
        is_small = len(nodes) <= 2 * _FEW_NODES
        effort: Effort = "any" if len(nodes) <= _FEW_NODES else "some" if is_small else "little"
        busy = overlay.busy_slots[in_view[overlay.busy_slots]]
        marked = [
            *overlay.pin_notes,
            *(slot for own in overlay.rings.values() for slot in own[:20]),
        ]
        self._place_nodes(
            sources[: share // 2 if self._is_crowded else None],
            "some" if effort == "little" else effort,
        )
        self._place_arcs(alarms[:share], "some")
        self._place_nodes(nodes[np.isin(nodes, marked)][:share], effort)
        if self._is_crowded:
            self._place_arcs(self._visible(busy[:_HEAVY_ARCS]), "some")
        sinks = self._largest(nodes[geometry.kinds[nodes] > 0], _MOST_NODES)
        self._place_nodes(np.setdiff1d(sinks, overlay.idle_slots, assume_unique=True), effort)
        if not self._is_crowded or is_small or not len(busy):
            transit = nodes[geometry.kinds[nodes] == 0]
            self._place_nodes(np.concatenate([sinks, self._best_linked(transit)]), effort)
        if not self._is_crowded or is_small or overlay.display.labels == "many":
            self._place_arcs(
                busy, "some" if len(busy) <= _FEW_ARCS and not self._is_crowded else "little"
            )

    def _labels_idle_arcs(self, arcs: Slots) -> bool:
        overlay, glyph = self._overlay, self._geometry.glyph(self._viewport)
        if self._is_crowded or overlay.display.labels == "few":
            return False
        if overlay.busy_arcs and overlay.display.labels != "many":
            return overlay.display.unused == "shown" or glyph >= 1.05
        return len(arcs) <= _FEW_ARCS or glyph >= 0.7

    def _idle(self, arcs: Slots) -> Slots:
        """Of a line that two arcs share, the second only if it has something else to say."""
        overlay, document = self._overlay, self._geometry.document

        def is_wanted(arc: int, twin: int) -> bool:
            if twin == arc or twin in overlay.busy_arcs:
                return twin == arc
            return arc < twin or arc_text(document, arc, overlay) != arc_text(
                document, twin, overlay
            )

        idle = [arc for arc in arcs.tolist() if arc not in overlay.busy_arcs]
        twins = self._geometry.twins[idle].tolist()
        return slots_of([arc for arc, twin in zip(idle, twins) if is_wanted(arc, twin)])

    def _largest(self, nodes: Slots, most: int) -> Slots:
        """Of those whose middle is in view. Idle ones come last."""
        x, y = self._viewport.to_screen(self._geometry.points[nodes]).T
        nodes = nodes[(x >= 0) & (y >= 0) & (x <= self._viewport.width) & (y <= self._height)]
        sizes = self._geometry.sizes[nodes]
        if self._overlay.idle_nodes:
            sizes = np.where(np.isin(nodes, self._overlay.idle_slots), 0, sizes)
            nodes, sizes = (own[sizes > 0] if self._is_crowded else own for own in (nodes, sizes))
        return nodes[np.argsort(-sizes, kind="stable")[:most]]

    def _best_linked(self, nodes: Slots) -> Slots:
        incident = self._geometry.document.incident
        return slots_of(sorted(nodes.tolist(), key=lambda node: -len(incident[node])))

    def _visible(self, arcs: Slots) -> Slots:
        enter, leave = self._spans(arcs)
        return arcs[enter <= leave]

    def _spans(self, arcs: Slots) -> tuple[Floats, Floats]:
        lines = self._geometry.screen_lines(arcs, self._viewport)
        return visible_span(lines, self._viewport.width, self._height)

    def _radii(self, nodes: Slots) -> Floats:
        corners = np.where(self._geometry.kinds[nodes] > 0, 1.18, 1)
        radii: Floats = self._geometry.radii(nodes, self._viewport) * corners
        ringed = [slot for own in self._overlay.rings.values() for slot in own.tolist()]
        return radii + np.where(np.isin(nodes, ringed), 6, 0) if ringed else radii

    def _line_of(self, arcs: Slots) -> Slots:
        return np.minimum(arcs, self._geometry.twins[arcs])

    def _survey(self, nodes: Slots, arcs: Slots) -> None:
        """Tells the room where the nodes are, and the middle and the edges of each line."""
        geometry, viewport = self._geometry, self._viewport
        self._room.add_nodes(nodes, viewport.to_screen(geometry.points[nodes]), self._radii(nodes))
        is_bent = (geometry.lanes[arcs] != 0) | (geometry.ends[arcs, 0] == geometry.ends[arcs, 1])
        segments, owners = [np.zeros((0, 4))], [arcs[:0]]
        for group, steps in (
            (arcs[~is_bent], CURVE_STEPS[[0, -1]]),
            (arcs[is_bent], CURVE_STEPS[::2]),
        ):
            points, tangents = along(geometry.curves(group, viewport), steps)
            middles = sidesteps(geometry, self._overlay, group) * self._weight
            halves = self._widths[group] * self._weight / 2
            for side in (0, -1, 1):
                own = halves > 1.5 if side else halves >= 0
                offsets = (middles + side * halves)[own, None, None]
                line = points[own] + normals(tangents[own]) * offsets
                segments.append(np.concatenate([line[:, :-1], line[:, 1:]], axis=2).reshape(-1, 4))
                owners.append(np.repeat(group[own], len(steps) - 1))
        all_owners = np.concatenate(owners)
        self._room.add_lines(
            np.concatenate(segments), self._line_of(all_owners), self._widths[all_owners] > 0
        )

    def _to_try(self, slots: Slots, on_node: bool) -> Slots:
        most = _TRIES_PER_LABEL * max(self._most - len(self._labels), 0)
        return slots_of(
            [
                s
                for s in slots[: most + len(self._labels)].tolist()
                if (on_node, s) not in self._labels
            ][:most]
        )

    def _place_nodes(self, nodes: Slots, effort: Effort) -> None:
        geometry, nodes = self._geometry, self._to_try(nodes, on_node=True)
        centres = self._viewport.to_screen(geometry.points[nodes]).tolist()
        for slot, (x, y), radius in zip(nodes.tolist(), centres, self._radii(nodes).tolist()):
            if len(self._labels) >= self._most or (True, slot) in self._labels:
                continue
            lines = node_lines(
                geometry.document, slot, self._overlay, self._theme, self._is_crowded
            )
            if self._is_blurred:
                spot = spots.anywhere_around(self._room, (x, y), radius, self._size(lines))
            else:
                spot = spots.for_node(self._room, slot, (x, y), radius, self._size(lines), effort)
            self._add(True, slot, spot, lines)

    def _place_arcs(self, arcs: Slots, effort: Effort) -> None:
        overlay, theme, arcs = self._overlay, self._theme, self._to_try(arcs, on_node=False)
        middles = sidesteps(self._geometry, overlay, arcs) * self._weight
        places = zip(
            arcs.tolist(), self._line_of(arcs).tolist(), self._stretches(arcs, middles), middles
        )
        for slot, line, stretches, is_shared in places:
            text = arc_text(self._geometry.document, slot, overlay)
            if not text or len(self._labels) >= self._most:
                continue
            is_alarm = slot in overlay.alarms
            is_quiet = overlay.busy_arcs and slot not in overlay.busy_arcs
            colour = theme.paper if is_alarm else theme.muted if is_quiet else theme.text
            size = self._size(lines := [Line(text, colour, is_alarm)])
            if self._is_blurred:
                spot = spots.anywhere_around(self._room, stretches[0].point, 0, size)
            else:
                sides = (1,) if is_shared else (-1, 1) if stretches[0].normal[1] > 0 else (1, -1)
                spot = spots.for_arc(self._room, line, stretches, sides, size, effort)
            self._add(False, slot, spot, lines, theme.alarm if is_alarm else None)

    def _stretches(self, arcs: Slots, middles: Floats) -> list[list[Stretch]]:
        """A few places along the part of each arc that is in view."""
        enter, leave = self._spans(arcs)
        enter, leave = np.where(enter < leave, enter, 0), np.where(enter < leave, leave, 1)
        steps = enter[:, None] + (leave - enter)[:, None] * _ARC_STEPS
        curves = self._geometry.curves(arcs, self._viewport)
        points, tangents = along(curves, steps)
        is_straight = (self._geometry.lanes[arcs] == 0) & (curves[:, 0] != curves[:, 3]).any(axis=1)
        straight = curves[:, :1] + (curves[:, 3:] - curves[:, :1]) * steps[..., None]
        sides = normals(tangents)
        points = (
            np.where(is_straight[:, None, None], straight, points) + sides * middles[:, None, None]
        )
        casings = np.where(np.isin(arcs, self._overlay.alarm_slots), 2.5, 0)
        halves = (self._widths[arcs] * self._weight / 2 + casings).tolist()
        return [
            [Stretch(point, side, half) for point, side in zip(own_points, own_sides)]
            for own_points, own_sides, half in zip(points.tolist(), sides.tolist(), halves)
        ]

    def _size(self, lines: list[Line]) -> tuple[float, float]:
        width = max(self._lettering.width(line.text, line.bold) for line in lines)
        return width + 4, self._lettering.height * len(lines)

    def _add(
        self,
        on_node: bool,
        slot: int,
        spot: Spot | None,
        lines: list[Line],
        plate: str | None = None,
    ) -> None:
        if spot:
            self._room.take(spot.box, spot.leader)
            plate = plate or (self._theme.paper if spot.covers else None)
            self._labels[on_node, slot] = Label(on_node, slot, spot.box, lines, plate, spot.leader)


def draw_labels(surface: Surface, labels: list[Label], lettering: Lettering, theme: Theme) -> None:
    for label in labels:
        if label.leader:
            is_alarm = label.plate == theme.alarm
            line = np.array([label.leader, np.clip(label.leader, label.box[:2], label.box[2:])])
            surface.strokes(line[None], theme.alarm if is_alarm else theme.text, 1, opacity=0.8)
    for label in labels:
        left, top, right, _ = label.box
        if label.plate:
            surface.plate(label.box, label.plate, 0.86 if label.plate == theme.paper else 1)
        for row, (text, colour, bold) in enumerate(label.lines):
            x = (left + right - lettering.width(text, bold)) / 2
            surface.text(x, top + row * lettering.height, text, colour, bold)
