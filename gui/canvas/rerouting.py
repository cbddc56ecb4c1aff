"""Lets the user choose a pair's route: by clicking through nodes, or by dragging its path."""

import contextlib

import numpy as np

from core.model.errors import InputError
from gui.canvas.drawing import Drawing
from gui.canvas.gestures import Gesture, Modifiers
from gui.canvas.hits import Hit
from gui.canvas.surface import Surface
from gui.canvas.viewport import Point
from gui.state import pins
from gui.state.routes import route_through
from gui.state.snapshot import Pair

_HINT = "Click the nodes that the route should pass, then the sink or Enter. Esc cancels."


class RouteDraft:
    """A route being chosen for a pair: its stops so far, and a preview through the pointer."""

    def __init__(self, canvas: Drawing, pair: Pair) -> None:
        self._canvas, self._workspace, self._pair = canvas, canvas.workspace, pair
        traffic = self._workspace.view.traffic
        self._favoured = traffic.arcs_of([pair]) if traffic else set()
        self.stops: list[int] = []
        self._pointed: int | None = None
        self._shown: tuple[int, ...] = ()

    def start(self) -> None:
        self._workspace.selection.clear()
        self._workspace.noted.emit(_HINT)
        self._preview()

    def point_at(self, node: int | None) -> None:
        """Previews the route with the node under the pointer as its next stop."""
        if node != self._pointed:
            self._pointed = node
            self._preview()

    def take(self, node: int) -> bool:
        """Adds a stop, and tells whether that finished the route."""
        if node == self._pair.sink:
            return self.finish()
        try:
            self._route([*self.stops, node])
        except InputError as error:
            self._workspace.noted.emit(f"Not through that node: {error}.")
            return False
        self.stops.append(node)
        self._preview()
        return False

    def finish(self) -> bool:
        """Pins the route, or says why it cannot be pinned. Either way the draft is over."""
        document = self._workspace.document
        try:
            document.commit(pins.set_route(document, self._pair, self._route(self.stops)))
        except InputError as error:
            self._workspace.noted.emit(f"No route was pinned: {error}.")
        else:
            what = "whatever this pair carries" if self._pair.order is None else "this order"
            self._workspace.noted.emit(f"The route is pinned: {what} takes it.")
        return True

    def draw(self, surface: Surface) -> None:
        canvas, theme = self._canvas, self._canvas.renderer.theme
        shapes = canvas.renderer.shapes(surface, canvas.viewport, smooth=True)
        surface.plate(canvas.viewport.box, theme.paper, 0.45)
        shapes.arcs(np.array(self._shown, dtype=int), theme.accent, 6)
        stops = np.array([*self._pair.ends, *self.stops])
        shapes.nodes(np.union1d(stops, canvas.geometry_.ends[list(self._shown)]).astype(int))
        shapes.rings(stops, theme.accent)

    def _route(self, stops: list[int]) -> tuple[int, ...]:
        source, sink = self._pair.ends
        return route_through(self._workspace.document, [source, *stops, sink], self._favoured)

    def _preview(self) -> None:
        self._shown = ()
        pointed = [] if self._pointed is None else [self._pointed]
        for stops in (self.stops, self.stops + pointed):
            with contextlib.suppress(InputError):
                self._shown = self._route(stops)
        self._canvas.update()


class DragPath(Gesture):
    """Drags a path onto a node, which pins its pair to a route through that node."""

    def __init__(self, canvas: Drawing, start: Point, hit: Hit, pair: Pair) -> None:
        super().__init__(canvas, start, hit)
        self._draft, self._pair = RouteDraft(canvas, pair), pair
        self._node: int | None = None

    def move(self, point: Point, modifiers: Modifiers) -> None:
        hit = self.canvas.hit(point)
        self._node = hit.rim_of if hit.node is None else hit.node
        self._draft.point_at(self._node)

    def end(self, point: Point, modifiers: Modifiers) -> None:
        self.move(point, modifiers)
        if self._node is None or self._node in self._pair.ends:
            self.canvas.workspace.noted.emit("Drop a path on a node to send it through there.")
            return
        self._draft.take(self._node)
        if self._draft.stops:
            self._draft.finish()

    def draw(self, surface: Surface) -> None:
        self._draft.draw(surface)
