"""The gestures, one class for each thing that a drag can do.

A gesture edits the document only when it ends, so cancelling it needs no undo.
"""

import numpy as np
from PySide6.QtCore import Qt

from core.model.errors import InputError
from gui.canvas.drawing import Drawing
from gui.canvas.geometry import normals, slots_of
from gui.canvas.hits import ArcEnd, Hit
from gui.canvas.surface import Surface
from gui.canvas.tools import ToolName
from gui.canvas.viewport import Floats, Point, box_around
from gui.state import commands

Modifiers = Qt.KeyboardModifier
ADDS_TO_SELECTION = Modifiers.ShiftModifier | Modifiers.ControlModifier


class Gesture:
    """One press, drag and release of the mouse. All points are in screen coordinates.

    If the pointer does not move, `click` is called instead of `move` and `end`.
    """

    follows_edges = True  # the view scrolls when the pointer leaves it

    def __init__(self, canvas: Drawing, start: Point, hit: Hit) -> None:
        self.canvas, self.start, self.hit = canvas, start, hit
        self.origin = canvas.viewport.to_world(*start)
        self.document, self.selection = canvas.workspace.document, canvas.workspace.selection

    def click(self, modifiers: Modifiers) -> None:
        """Selects what was clicked. Shift or Ctrl toggles it, and Alt picks a path."""
        hit, selection = self.hit, self.selection
        nodes = set() if hit.node is None else {hit.node}
        arcs = set() if hit.arc is None else {hit.arc}
        if modifiers & ADDS_TO_SELECTION:
            selection.set(selection.nodes ^ nodes, selection.arcs ^ arcs)
        elif modifiers & Modifiers.AltModifier and hit.pair:
            selection.set(pairs=[hit.pair])
        else:
            selection.set(nodes, arcs)

    def move(self, point: Point, modifiers: Modifiers) -> None: ...
    def end(self, point: Point, modifiers: Modifiers) -> None: ...
    def cancel(self) -> None: ...
    def draw(self, surface: Surface) -> None: ...


class Pan(Gesture):
    """Drags the view."""

    follows_edges = False

    def move(self, point: Point, modifiers: Modifiers) -> None:
        self.canvas.pan(point[0] - self.start[0], point[1] - self.start[1])
        self.start = point


class RubberBand(Gesture):
    """Selects the nodes within a dragged rectangle, and the arcs between them."""

    _corner: Point | None = None

    def move(self, point: Point, modifiers: Modifiers) -> None:
        self._corner = self.canvas.viewport.to_world(*point)

    def end(self, point: Point, modifiers: Modifiers) -> None:
        geometry = self.canvas.geometry_
        box = box_around(np.array([self.origin, self.canvas.viewport.to_world(*point)]))
        nodes, near = geometry.nodes_in(box), np.flatnonzero(geometry.arcs_near(box))
        arcs = near[np.isin(geometry.ends[near], nodes).all(axis=1)]
        if modifiers & ADDS_TO_SELECTION:
            kept = self.selection
            kept.set(kept.nodes.union(nodes.tolist()), kept.arcs.union(arcs.tolist()))
        else:
            self.selection.set(nodes.tolist(), arcs.tolist())

    def draw(self, surface: Surface) -> None:
        if self._corner:
            box = self.canvas.viewport.screen_box(box_around(np.array([self.origin, self._corner])))
            accent = self.canvas.renderer.theme.accent
            surface.plate(box, accent, 0.12)
            corners = np.array(box)[[0, 1, 2, 1, 2, 3, 0, 3]].reshape(1, 4, 2)
            surface.polygons(corners, None, accent, 1)


class PlaceNode(Gesture):
    """Adds a source, a sink or a transit node where the button is released."""

    def __init__(self, canvas: Drawing, start: Point, hit: Hit, kind: commands.NodeKind) -> None:
        super().__init__(canvas, start, hit)
        self._kind = kind

    def click(self, modifiers: Modifiers) -> None:
        self.canvas.add_node(self.start, self._kind)

    def end(self, point: Point, modifiers: Modifiers) -> None:
        self.canvas.add_node(point, self._kind)


class DrawArc(Gesture):
    """Draws an arc from a node to another, or to a new node. Shift adds the opposite arc."""

    def __init__(self, canvas: Drawing, start: Point, hit: Hit, tail: int) -> None:
        super().__init__(canvas, start, hit)
        self.tail = tail
        self.head: int | None = None
        self._tip: Point | None = None
        self._two_way = False

    def move(self, point: Point, modifiers: Modifiers) -> None:
        hit = self.canvas.hit(point)
        self.head = hit.rim_of if hit.node is None else hit.node
        self._tip, self._two_way = point, bool(modifiers & Modifiers.ShiftModifier)

    def end(self, point: Point, modifiers: Modifiers) -> None:
        self.move(point, modifiers)
        if self.head == self.tail:
            return
        head = self.canvas.world_point(point) if self.head is None else self.head
        edit = commands.add_arc(self.document, self.tail, head, self._two_way)
        self.document.commit(edit)
        self.selection.set(arcs=edit.arcs)

    def draw(self, surface: Surface) -> None:
        if self._tip is None or self.head == self.tail:
            return
        canvas, accent = self.canvas, self.canvas.renderer.theme.accent
        tip = self._tip if self.head is None else canvas.screen_point(self.head)
        line = np.array([canvas.screen_point(self.tail), tip])
        surface.strokes(line[None], accent, 2, dashed=self.head is None)
        surface.discs(line[1:], 11 if self.head is None else 22, None, accent, 2)
        for start, end in (line, line[::-1])[: 1 + self._two_way]:
            surface.polygons(arrowhead(start, end)[None], accent, None, 0)


class DrawOrder(DrawArc):
    """Draws an order from a node to another. Shift adds one the other way."""

    def end(self, point: Point, modifiers: Modifiers) -> None:
        self.move(point, modifiers)
        noted = self.canvas.workspace.noted
        if self.head is None or self.head == self.tail:
            noted.emit("No order was added: drop it on another node.")
            return
        try:
            edit = commands.add_order(self.document, self.tail, self.head, self._two_way)
        except InputError as error:
            noted.emit(f"No order was added: {error}.")
            return
        self.document.commit(edit)
        self.selection.set(pairs=map(self.document.pair_of, edit.orders))


class Reconnect(Gesture):
    """Moves one end of an arc to another node. Dropping it elsewhere changes nothing."""

    def __init__(self, canvas: Drawing, start: Point, hit: Hit, end: ArcEnd) -> None:
        super().__init__(canvas, start, hit)
        self._end = end
        self._anchor = self.document.ends(end.arc)[0 if end.is_head else 1]
        self._node: int | None = None
        self._tip = start

    def move(self, point: Point, modifiers: Modifiers) -> None:
        hit = self.canvas.hit(point)
        node = hit.rim_of if hit.node is None else hit.node
        self._tip, self._node = point, None if node == self._anchor else node
        self.selection.set(arcs=[self._end.arc])

    def end(self, point: Point, modifiers: Modifiers) -> None:
        self.move(point, modifiers)
        if self._node is not None:
            end = self._end
            self.document.commit(
                commands.reconnect(self.document, end.arc, end.is_head, self._node)
            )

    def draw(self, surface: Surface) -> None:
        canvas, accent = self.canvas, self.canvas.renderer.theme.accent
        tip = self._tip if self._node is None else canvas.screen_point(self._node)
        line = np.array([canvas.screen_point(self._anchor), tip])
        surface.strokes(line[None], accent, 2, dashed=self._node is None)
        if self._node is not None:
            surface.discs(line[1:], 22, None, accent, 2)
        tail, head = line if self._end.is_head else line[::-1]
        surface.polygons(arrowhead(tail, head)[None], accent, None, 0)


def arrowhead(start: Floats, end: Floats) -> Floats:
    side = normals(end - start)
    ahead = side[::-1] * (1, -1)
    return np.array([end - ahead * 20, end - ahead * 33 + side * 5, end - ahead * 33 - side * 5])


class MoveNodes(Gesture):
    """Drags the selected nodes. Dropping a single node on another draws an arc instead."""

    def __init__(self, canvas: Drawing, start: Point, hit: Hit, grabbed: int) -> None:
        super().__init__(canvas, start, hit)
        self._grabbed = grabbed
        moving = self.selection.nodes if grabbed in self.selection.nodes else {grabbed}
        self._nodes = slots_of(moving)
        self._attached = slots_of(self.document.arcs_at(moving))
        self._start_points = canvas.geometry_.points[self._nodes]
        self._grabbed_start = canvas.geometry_.points[grabbed].copy()
        self._link: DrawArc | None = None

    def move(self, point: Point, modifiers: Modifiers) -> None:
        if self._grabbed not in self.selection.nodes:
            self.selection.set([self._grabbed])
        self._link = None
        if len(self._nodes) == 1 and self._over_another_node(point):
            self._show(self._start_points)
            self._link = DrawArc(self.canvas, self.start, self.hit, self._grabbed)
            self._link.move(point, modifiers)
            return
        wanted = self._grabbed_start + self.canvas.viewport.to_world(*point) - self.origin
        self._show(
            self._start_points + (np.array(self.canvas.snapped(wanted)) - self._grabbed_start)
        )

    def end(self, point: Point, modifiers: Modifiers) -> None:
        self.move(point, modifiers)
        points = self.canvas.geometry_.points[self._nodes].tolist()
        self.cancel()
        if self._link:
            self._link.end(point, modifiers)
        else:
            self.document.commit(
                commands.move(self.document, dict(zip(self._nodes.tolist(), points)))
            )

    def cancel(self) -> None:
        self._show(self._start_points)

    def draw(self, surface: Surface) -> None:
        if self._link:
            self._link.draw(surface)

    def _over_another_node(self, point: Point) -> bool:
        geometry, viewport = self.canvas.geometry_, self.canvas.viewport
        near = geometry.nodes_in(viewport.world_box((*point, *point), 20))
        near = near[near != self._grabbed]
        distances = np.linalg.norm(viewport.to_screen(geometry.points[near]) - point, axis=1)
        over = (distances <= geometry.radii(near, viewport) * 1.15).any()
        # Far out, nodes are too close together for a drop on one to be meant.
        return bool(over) and self.canvas.renderer.detail.is_roomy

    def _show(self, points: Floats) -> None:
        self.canvas.frame.damage(self.canvas.geometry_.move(self._nodes, points, self._attached))


def gesture_for(canvas: Drawing, point: Point, hit: Hit, tool: ToolName) -> Gesture:
    """Returns the gesture that a press starts, given the tool and what is under the pointer."""
    if tool == "pan":
        return Pan(canvas, point, hit)
    if hit.end and tool == "select":
        return Reconnect(canvas, point, hit, hit.end)
    tail = hit.node if tool in ("arc", "order") and hit.node is not None else hit.rim_of
    if tail is not None:
        return (DrawOrder if tool == "order" else DrawArc)(canvas, point, hit, tail)
    if hit.node is not None:
        return MoveNodes(canvas, point, hit, hit.node)
    if tool == "select" or tool == "arc" or tool == "order":
        return RubberBand(canvas, point, hit)
    return PlaceNode(canvas, point, hit, tool)
