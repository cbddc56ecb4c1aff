"""Turns the canvas's mouse, wheel and key events into gestures and commands."""

import math

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QInputDevice,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from gui.canvas.drawing import Drawing
from gui.canvas.gestures import Gesture, Modifiers, gesture_for
from gui.canvas.hits import RIM, Hit
from gui.canvas.inline_editor import InlineEditor
from gui.canvas.rerouting import DragPath, RouteDraft
from gui.canvas.surface import Surface
from gui.canvas.tips import tip_lines
from gui.canvas.tools import ToolName
from gui.canvas.typed_text import NAMING_HINT, is_letter_on_a_node, starts_a_name, starts_an_amount
from gui.canvas.viewport import Point, grown
from gui.state import commands, fields
from gui.state.snapshot import Pair
from gui.widgets.plain import plain_tip

_Type, _Key, _Cursor = QEvent.Type, Qt.Key, Qt.CursorShape
_HANDLE_RADIUS = 5
_ARROWS = {
    _Key.Key_Left: (-1, 0),
    _Key.Key_Right: (1, 0),
    _Key.Key_Up: (0, -1),
    _Key.Key_Down: (0, 1),
}


def _point(event: QMouseEvent | QWheelEvent | QNativeGestureEvent) -> Point:
    return event.position().x(), event.position().y()


class Input(QObject):
    """The canvas's event filter. It holds the tool, the running gesture and the hovered item."""

    tool_changed = Signal(str)
    menu_requested = Signal(QPoint, object)  # with the pair whose path is there, if any

    def __init__(self, canvas: Drawing, editor: InlineEditor) -> None:
        super().__init__(canvas)
        self._canvas, self._workspace = canvas, canvas.workspace
        self._editor = editor
        self.tool: ToolName = "select"
        self._gesture: Gesture | None = None
        self._route: RouteDraft | None = None
        self._dragging = False
        self._hover = Hit()
        self._modifiers = Modifiers.NoModifier
        self.pointer: Point | None = None
        self.space_held = False
        # A pair lights up after a short rest, so that crossing the drawing does not flicker.
        self._hover_delay = QTimer(self, singleShot=True, interval=120)
        self._hover_delay.timeout.connect(
            lambda: self._workspace.selection.point_at(self._hover.pair)
        )
        self._edge_scroll = QTimer(self, interval=16)
        self._edge_scroll.timeout.connect(self._scroll_at_edge)
        canvas.installEventFilter(self)
        canvas.workspace.route_requested.connect(self._pick_route)

    def _pick_route(self, pair: Pair) -> None:
        """Starts letting the user click out a route for this pair."""
        self.set_tool("select")
        self._route = RouteDraft(self._canvas, pair)
        self._route.start()
        self._canvas.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent):
            self.pointer, self._modifiers = _point(event), event.modifiers()
            handlers = {
                _Type.MouseButtonPress: self._press,
                _Type.MouseButtonDblClick: self._double_click,
                _Type.MouseMove: self._move,
                _Type.MouseButtonRelease: self._release,
            }
            if kind in handlers:
                handlers[kind](event)
        elif isinstance(event, QWheelEvent):
            self._wheel(event)
        elif isinstance(event, QKeyEvent) and kind == _Type.ShortcutOverride:
            if self._gesture or not starts_a_name(event, self._workspace.selection):
                return False
            event.accept()
        elif isinstance(event, QKeyEvent):
            return self._key(event, kind == _Type.KeyPress)
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self._canvas.zoom(1 + event.value(), _point(event))
        elif isinstance(event, QContextMenuEvent):
            self._context_menu(event)
        elif isinstance(event, QHelpEvent) and kind == _Type.ToolTip:
            node = self._hover.node
            is_off_the_map = node is not None and self._canvas.geometry_.off_the_map()[node]
            tip = plain_tip(*tip_lines(self._workspace, self._hover, is_off_the_map))
            QToolTip.showText(event.globalPos(), tip, self._canvas)
        else:
            if kind == _Type.Leave:
                self.pointer = None
                self._set_hover(Hit())
            elif kind == _Type.FocusOut:
                self.space_held = False
            return False
        return True

    def set_tool(self, tool: ToolName) -> None:
        self.cancel()
        self.tool = tool
        self.show_cursor()
        self.tool_changed.emit(tool)

    def cancel(self) -> bool:
        """Cancels the gesture or the route under way, and tells whether there was one."""
        gesture, route = self._gesture, self._route
        self.forget()
        if gesture:
            gesture.cancel()
        if gesture or route:
            self._canvas.update()
        return bool(gesture or route)

    def forget(self) -> None:
        """Drops the gesture or route without undoing its preview, as when the file is replaced."""
        self._route = None
        self._end_gesture()

    def _end_gesture(self) -> None:
        self._gesture, self._dragging = None, False
        self._edge_scroll.stop()
        self._set_hover(Hit())

    def draw(self, surface: Surface) -> None:
        """Draws the preview of the gesture or route, or else the handle under the pointer."""
        canvas = self._canvas
        node = self._hover.rim_of if self._hover.node is None else self._hover.node
        if self._route:
            self._route.draw(surface)
        elif self._gesture and self._dragging:
            self._gesture.draw(surface)
        elif end := self._hover.end:
            theme = canvas.renderer.theme
            surface.discs(np.array([end.handle]), _HANDLE_RADIUS, theme.paper, theme.accent, 2)
        elif node is not None and self.tool != "pan":
            theme = canvas.renderer.theme
            radius = float(canvas.geometry_.radii(np.array([node]), canvas.viewport)[0]) * 1.15
            colour = theme.faint_arc if self._hover.rim_of is None else theme.accent
            x, y = canvas.screen_point(node)
            surface.discs(np.array([(x, y)]), radius + RIM - 2, None, colour, 1.5)
            canvas.renderer.draw_labels_over(surface, grown((x, y, x, y), radius + RIM))

    def show_cursor(self) -> None:
        tool, hover = self.tool, self._hover
        if tool == "pan" or self.space_held:
            cursor = _Cursor.OpenHandCursor
        elif hover.end:
            cursor = _Cursor.PointingHandCursor
        elif hover.rim_of is not None or tool in ("arc", "order"):
            cursor = _Cursor.CrossCursor
        elif hover.node is not None:
            cursor = _Cursor.SizeAllCursor
        else:
            cursor = _Cursor.ArrowCursor if tool == "select" else _Cursor.CrossCursor
        self._canvas.setCursor(cursor)

    def _set_hover(self, hit: Hit) -> None:
        if hit.arc in self._workspace.selection.arcs:
            hit = hit._replace(pair=None)  # a highlight would dim the other overloads
        if self.tool != "select":
            hit = hit._replace(end=None)
        if hit == self._hover:
            return
        before, self._hover = self._hover, hit
        if hit.pair is None:
            self._hover_delay.stop()
            self._workspace.selection.point_at(None)
        elif hit.pair != before.pair:
            self._hover_delay.start()
        if (hit.node, hit.rim_of, hit.end) != (before.node, before.rim_of, before.end):
            self.show_cursor()
            self._canvas.update()

    def _press(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            self.cancel()
        elif self._editor.accept() and not self._gesture:
            self._canvas.setFocus()
            pans = event.button() == Qt.MouseButton.MiddleButton or self.space_held
            self._start_gesture(_point(event), "pan" if pans else self.tool)

    def _start_gesture(self, point: Point, tool: ToolName) -> None:
        canvas = self._canvas
        hit = canvas.hit(point)
        is_on_path = hit.end is None and hit.rim_of is None and canvas.workspace.solving.current
        if self._route and tool != "pan":
            if hit.node is not None and self._route.take(hit.node):
                self.cancel()
        elif tool == "select" and hit.pair and is_on_path:
            self._gesture = DragPath(canvas, point, hit, hit.pair)
        else:
            self._gesture = gesture_for(canvas, point, hit, tool)

    def _double_click(self, event: QMouseEvent) -> None:
        canvas = self._canvas
        if event.button() != Qt.MouseButton.LeftButton or self._route:
            return
        hit = canvas.hit(_point(event))
        if hit.node is not None or hit.arc is not None:
            Gesture(canvas, _point(event), hit).click(Modifiers.NoModifier)
            self._editor.open()
        elif self.tool in ("select", "arc"):
            canvas.add_node(_point(event))

    def _move(self, event: QMouseEvent) -> None:
        point, gesture = _point(event), self._gesture
        if self._route and not gesture:
            self._route.point_at(self._canvas.hit(point).node)
        elif not gesture:
            self._set_hover(self._canvas.hit(point))
        elif (
            self._dragging
            or math.dist(point, gesture.start) >= QApplication.startDragDistance() / 2
        ):
            if not self._dragging and gesture.follows_edges:
                self._edge_scroll.start()
            self._dragging = True
            self._set_hover(Hit())
            self._continue_drag()

    def _continue_drag(self) -> None:
        if self._gesture and self._dragging and self.pointer:
            self._gesture.move(self.pointer, self._modifiers)
            self._canvas.update()

    def _release(self, event: QMouseEvent) -> None:
        gesture, dragged = self._gesture, self._dragging
        self._end_gesture()
        if gesture and dragged:
            gesture.end(_point(event), event.modifiers())
        elif gesture:
            gesture.click(event.modifiers())
        self._canvas.update()

    def _scroll_at_edge(self) -> None:
        """Pans the view while a drag is outside the canvas, faster the farther out it is."""
        if not self.pointer:
            return
        sizes = self._canvas.width(), self._canvas.height()
        beyond = [min(max(v, 0), size) - v for v, size in zip(self.pointer, sizes)]
        if any(beyond):
            self._canvas.pan(
                *(math.copysign(min(abs(v) / 4 + 1, 20), v) if v else 0 for v in beyond)
            )
            self._continue_drag()

    def _wheel(self, event: QWheelEvent) -> None:
        """Zooms for a mouse wheel. On a touchpad, two fingers pan, or zoom with Ctrl."""
        pixels, angle = event.pixelDelta(), event.angleDelta()
        touchpad = (
            event.device().type() == QInputDevice.DeviceType.TouchPad
            or event.phase() != Qt.ScrollPhase.NoScrollPhase
            or angle.x() != 0
            or (not pixels.isNull() and angle.y() % 120 != 0)
        )
        if touchpad and not event.modifiers() & Modifiers.ControlModifier:
            step = angle / 2 if pixels.isNull() else pixels
            self._canvas.pan(step.x(), step.y())
        else:
            self._canvas.zoom(1.2 ** (angle.y() / 120), _point(event))
        self._continue_drag()

    def _key(self, event: QKeyEvent, pressed: bool) -> bool:
        """Handles a key press or release, and tells whether it was used."""
        key, selection = _Key(event.key()), self._workspace.selection
        if key == _Key.Key_Space:
            if not event.isAutoRepeat():
                self.space_held = pressed
                self.show_cursor()
        elif not pressed:
            return False
        elif key == _Key.Key_Escape:
            if not self.cancel():
                selection.clear()
                self.set_tool("select")
        elif self._route and key in (_Key.Key_Return, _Key.Key_Enter):
            self._route.finish()
            self.cancel()
        elif self._gesture or self._route:
            return False
        elif key in _ARROWS:
            self._nudge(*_ARROWS[key], far=bool(event.modifiers() & Modifiers.ShiftModifier))
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self._editor.open()
        elif starts_a_name(event, selection):
            self._editor.open(event.text(), fields.NAME)
        elif starts_an_amount(event, selection):
            self._editor.open(event.text())
        elif is_letter_on_a_node(event, selection):
            self._workspace.noted.emit(NAMING_HINT)
        else:
            return False
        return True

    def _nudge(self, dx: int, dy: int, far: bool) -> None:
        """Moves the selected nodes by a small step, or pans if none is selected."""
        canvas, document = self._canvas, self._workspace.document
        nodes = sorted(self._workspace.selection.nodes)
        if not nodes:
            canvas.pan(-dx * 60, -dy * 60)
            return
        step = canvas.grid if far or canvas.snaps else canvas.grid / 10
        points = np.round(canvas.geometry_.points[nodes] + (dx * step, dy * step), 12).tolist()
        document.commit(commands.nudge(document, dict(zip(nodes, points))))

    def _context_menu(self, event: QContextMenuEvent) -> None:
        canvas, selection = self._canvas, self._workspace.selection
        hit = Hit()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self.pointer = event.pos().x(), event.pos().y()
            hit = canvas.hit(self.pointer)
            if hit.node not in selection.nodes and hit.arc not in selection.arcs:
                Gesture(canvas, self.pointer, hit).click(Modifiers.NoModifier)
        self.menu_requested.emit(QPoint(event.pos()), hit.pair)
