"""The widget that paints a workspace. Input is handled by its subclass `Canvas`."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from core.layout.skeleton import SPACING
from gui.canvas.frame import Frame
from gui.canvas.geometry import Geometry, along, slots_of
from gui.canvas.hits import Hit, hit_test
from gui.canvas.legend import LegendStrip
from gui.canvas.renderer import Renderer
from gui.canvas.result_overlays import build_overlay, faded
from gui.canvas.surface import Lettering, PainterSurface, Surface
from gui.canvas.viewport import Box, Floats, Point, Viewport, box_around, grown
from gui.state import commands
from gui.state.document import Edit
from gui.state.workspace import Workspace

_CLOSEST_ZOOM = 1.6  # times the scale at which shapes have their full size
_EDGE_MARGIN = 60  # pixels that a node needs for its label and the legend
_SURROUNDINGS = 0.35  # of the selection's size, on each side of it


class Drawing(QWidget):
    """A read-only picture of the workspace, which owns the viewport and follows every change."""

    looked = Signal()  # the viewport has changed

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.geometry_ = Geometry(workspace.document)  # QWidget has a `geometry` of its own
        self.renderer = Renderer(self.geometry_, workspace.view.theme, Lettering(self.font()))
        self.frame = Frame(self.renderer)
        self.viewport = Viewport()
        self.snaps = False
        self.is_fitted = False  # the view keeps fitting until it is moved or the drawing is edited
        self._area = QSize()  # of the parent widget, at the last resize
        self._legend = LegendStrip()
        self._overlay_outdated = True
        self._selected = slots_of(()), slots_of(())
        self._refine = QTimer(self, singleShot=True, interval=140)
        self._refine.timeout.connect(self.redraw)
        self._fading = QTimer(self, singleShot=True, interval=250)
        self._fading.timeout.connect(self._fade)
        self.setMinimumSize(320, 160)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("Network drawing")
        workspace.document.changed.connect(self._follow_edit)
        workspace.document.replaced.connect(self._start_over)
        workspace.view.changed.connect(self._follow_view)
        workspace.selection.changed.connect(self._follow_selection)
        workspace.selection.pointed.connect(self.update)
        workspace.outages.case_shown.connect(self._reveal)
        workspace.reveal_requested.connect(self.reveal_selection)
        workspace.zoom_requested.connect(self.zoom_to_selection)
        workspace.fit_requested.connect(self.fit)

    def set_snaps(self, snaps: bool) -> None:
        self.snaps = snaps
        self.redraw()

    def hit(self, point: Point) -> Hit:
        """Returns what is drawn at a point on the screen."""
        return hit_test(self.current_renderer(), self.viewport, *point)

    def screen_point(self, node: int) -> Point:
        x, y = self.viewport.to_screen(self.geometry_.points[node]).tolist()
        return x, y

    def arc_point(self, arc: int, step: float = 0.5) -> Point:
        """Returns the screen point at the fraction `step` along an arc."""
        self.current_renderer()  # the overlay decides whether opposite arcs share a line
        curve = self.geometry_.curves(np.array([arc]), self.viewport)
        x, y = along(curve, np.array([step]))[0].ravel().tolist()
        return x, y

    @property
    def grid(self) -> float:
        """The spacing of the snapping grid, in network coordinates."""
        return 20 * 10.0 ** round(math.log10(self.geometry_.spacing / SPACING))

    def snapped(self, point: Point | Floats) -> Point:
        """Rounds a point to the grid if snapping is on, and otherwise to about one pixel."""
        digits = max(0, math.ceil(math.log10(self.viewport.scale) - 0.3))
        x, y = (float(round(v / self.grid) * self.grid if self.snaps else v) for v in point)
        return (x, y) if self.snaps else (round(x, digits), round(y, digits))

    def world_point(self, point: Point) -> Point:
        """Converts a screen point to snapped network coordinates."""
        return self.snapped(self.viewport.to_world(*point))

    def add_node(self, point: Point, kind: commands.NodeKind = "node") -> None:
        edit = commands.add_node(self.workspace.document, self.world_point(point), kind)
        self.workspace.document.commit(edit)
        self.workspace.selection.set(edit.nodes)

    def pan(self, dx: float, dy: float) -> None:
        self.look(self.viewport.panned(round(dx), round(dy)))

    def zoom(self, factor: float, about: Point | None = None) -> None:
        """Zooms about a screen point, or about the centre, within limits that suit the network."""
        natural, bounds = SPACING / self.geometry_.spacing, self.geometry_.bounds()
        smallest = self.viewport.fitted(bounds, natural).scale / 8 if bounds else natural / 8
        current = self.viewport.scale
        scale = min(max(current * factor, min(smallest, current)), max(natural * 40, current))
        self.look(self.viewport.zoomed(scale, *(about or (self.width() / 2, self.height() / 2))))

    def fit(self) -> None:
        """Shows the whole network, and refits it on resizing until the view or an item changes."""
        renderer = self.current_renderer()
        self.look(renderer.fitted(self.viewport))
        self.is_fitted = renderer.bounds() is not None
        self.looked.emit()
        self.redraw()

    def reveal_selection(self) -> None:
        selection, arcs = self.workspace.selection, self.workspace.related_arcs()
        unrouted = () if arcs else (end for pair in selection.pairs for end in pair.ends)
        self._reveal(arcs, selection.nodes.union(unrouted))

    def zoom_to_selection(self) -> None:
        """Centres the selection, at a readable size and with some of its surroundings."""
        selection = self.workspace.selection
        if not (box := self._box_of(selection.arcs, selection.nodes)):
            return
        size = max(box[2] - box[0], box[3] - box[1])
        largest = max(_CLOSEST_ZOOM * SPACING / self.geometry_.spacing, self.viewport.scale)
        self.look(self.viewport.fitted(grown(box, _SURROUNDINGS * size), largest))
        self.redraw()

    def _box_of(self, arcs: Collection[int], nodes: Collection[int]) -> Box | None:
        lines = self.geometry_.lines[slots_of(arcs)].reshape(-1, 2)
        points = np.concatenate([self.geometry_.points[slots_of(nodes)], lines])
        points = points[~np.isnan(points[:, 0])]
        return box_around(points) if len(points) else None

    def _reveal(self, arcs: Collection[int], nodes: Collection[int] = ()) -> None:
        """Moves the view to these items, but only if they are outside it or too small to see."""
        geometry, viewport = self.geometry_, self.viewport
        if not (box := self._box_of(arcs, nodes)):
            return
        left, top, right, bottom = grown(viewport.screen_box(box), 20)
        in_view = min(left, top, self.width() - right, self.height() - bottom) >= 0
        tiny = not self.renderer.detail.is_roomy and max(right - left, bottom - top) < 80
        if tiny or not in_view:
            scale = 0.8 * SPACING / geometry.spacing if tiny else viewport.scale
            self.look(viewport.fitted(box, scale))
            self.redraw()

    def redraw(self) -> None:
        """Discards the cached frame and schedules a full repaint."""
        self.frame.discard()
        self.update()

    def current_renderer(self) -> Renderer:
        """Returns the renderer, after rebuilding its overlay if that is out of date."""
        self.renderer.grid = self.grid if self.snaps else None
        if self._overlay_outdated:
            self._overlay_outdated = False
            self.renderer.show(build_overlay(self.workspace), self.workspace.view.theme)
        return self.renderer

    def paintEvent(self, event: QPaintEvent) -> None:
        renderer, selection = self.current_renderer(), self.workspace.selection
        with QPainter(self) as painter:
            self.frame.paint(painter, self.viewport, self.devicePixelRatioF())
            surface = PainterSurface(painter, renderer.lettering)
            lit = {selection.pointed_pair} if selection.pointed_pair else selection.pairs
            if lit:
                renderer.draw_lit(surface, self.viewport, lit)
            renderer.draw_selection(surface, self.viewport, *self._selected)
            self.draw_on_top(surface)
            self._legend.paint(
                painter, renderer.legend(), self.viewport, renderer.lettering, renderer.theme
            )
        if self.frame.rough:
            self._refine.start()

    def draw_on_top(self, surface: Surface) -> None:
        """Lets a subclass draw above the selection and below the legend."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        # The top left corner stays, so that nothing shifts under the pointer when a bar appears.
        self.viewport = replace(self.viewport, width=self.width(), height=self.height())
        before, self._area = self._area, (self.parentWidget() or self).size()
        if self.is_fitted or self._is_cut_off_since(before):
            self.fit()
        self.looked.emit()

    def _is_cut_off_since(self, before: QSize) -> bool:
        """Tells whether shrinking from the area `before` hides part of a drawing that was whole.

        The area includes the bars above and below, so only a dock or the window can shrink it.
        """
        if not (bounds := self.renderer.bounds()):
            return False
        left, top, right, bottom = self.viewport.screen_box(bounds)
        was_whole = min(left, top, before.width() - right, before.height() - self.y() - bottom) >= 0
        cuts_side = self._area.width() < before.width() and right > self.width() - _EDGE_MARGIN
        cuts_foot = self._area.height() < before.height() and bottom > self.height() - _EDGE_MARGIN
        return was_whole and (cuts_side or cuts_foot)

    def look(self, viewport: Viewport) -> None:
        """Switches to another viewport, which ends automatic fitting."""
        self.viewport, self.is_fitted = viewport, False
        self.update()
        self.looked.emit()

    def _follow_edit(self, before: Edit) -> None:
        """Updates the picture after an edit. `before` holds the items as they were."""
        self.is_fitted = self.is_fitted and not before.nodes and not before.arcs
        self.frame.damage(self.geometry_.update(before))
        if before.name == commands.LAYOUT:  # or its undoing: either may change the drawing's scale
            self.geometry_.measure_spacing()
            self.fit()
        solving, selection = self.workspace.solving, self.workspace.selection
        if selection.pairs and selection.holds_items() and not solving.current:
            # These paths were highlighted for loading the selected item in the result before.
            selection.set(selection.nodes, selection.arcs)
        if (self.workspace.document.header.pins or before.orders) and not solving.answer:
            self._follow_view()
        elif self.workspace.view.mode in ("flow", "harm") or self.renderer.overlay.rings:
            if before.arcs or solving.out_of_date or not solving.answer:
                self._follow_view()
        elif solving.busy:
            self._fading.start()  # a new result usually comes sooner, and then nothing flickers
        else:
            self._fade()
        self.update()

    def _fade(self) -> None:
        """Fades the result on show if it no longer answers the network."""
        if self.workspace.solving.out_of_date and not self.renderer.overlay.faded:
            self.renderer.overlay = faded(self.renderer.overlay, self.renderer.theme)
            self.redraw()

    def _follow_view(self) -> None:
        self._overlay_outdated = True
        self.redraw()

    def _follow_selection(self) -> None:
        selection = self.workspace.selection
        self._selected = slots_of(selection.nodes), slots_of(selection.arcs)
        self.update()

    def _start_over(self) -> None:
        self.geometry_.joins_links = self.workspace.view.display.links == "joined"
        self.geometry_.reset()
        self.renderer.labels = []
        self._overlay_outdated = True
        self.fit()
