"""Finds what is under the pointer."""

from typing import NamedTuple

import numpy as np

from gui.canvas.geometry import Geometry, along, normals
from gui.canvas.renderer import Renderer
from gui.canvas.shapes import CURVE_STEPS, line_weight, sidesteps
from gui.canvas.viewport import Point, Viewport
from gui.state.snapshot import Pair

RIM = 10.0  # pixels around a node from which a drag starts an arc
_ARC_REACH = 6.0
_LEAST_RADIUS = 3.0
_END_LENGTH = 26.0  # pixels of an arc, beyond its node, by which its end is dragged


class ArcEnd(NamedTuple):
    """An end of an arc that can be dragged to another node."""

    arc: int
    node: int
    is_head: bool
    handle: Point  # on screen


class Hit(NamedTuple):
    """What lies at a point. `rim_of` is the node whose rim, where arcs start, contains it."""

    node: int | None = None
    arc: int | None = None
    pair: Pair | None = None
    rim_of: int | None = None
    end: ArcEnd | None = None


def hit_test(renderer: Renderer, viewport: Viewport, x: float, y: float) -> Hit:
    """Returns what is at a screen point. Nodes come before labels, and labels before arcs."""
    geometry = renderer.geometry
    nodes = renderer.shown_nodes(geometry.nodes_in(viewport.world_box((x, y, x, y), 32)))
    rim_of = None
    if len(nodes):
        distances = np.linalg.norm(viewport.to_screen(geometry.points[nodes]) - (x, y), axis=1)
        gaps = distances - np.maximum(geometry.radii(nodes, viewport), _LEAST_RADIUS) * 1.15
        nearest = int(gaps.argmin())
        if gaps[nearest] <= 1.5:
            return Hit(node=int(nodes[nearest]))
        if gaps[nearest] <= RIM and geometry.glyph(viewport) >= 0.4:
            rim_of = int(nodes[nearest])
    document = geometry.document
    for on_node, slot, (left, top, right, bottom), *_ in renderer.labels:
        alive = (document.nodes if on_node else document.arcs)[slot]
        if alive and left <= x <= right and top <= y <= bottom:
            if on_node:
                return Hit(node=slot, rim_of=rim_of)
            under = _arc_hit(renderer, viewport, x, y)
            return Hit(arc=slot, pair=under.pair if under.arc == slot else None, rim_of=rim_of)
    hit = _arc_hit(renderer, viewport, x, y)
    end = None if hit.arc is None else _end_hit(geometry, viewport, hit.arc, (x, y))
    return hit._replace(rim_of=rim_of, end=end)


def _end_hit(geometry: Geometry, viewport: Viewport, arc: int, point: Point) -> ArcEnd | None:
    """Returns the end of the arc that the point is near enough to drag, if any."""
    nodes = geometry.ends[arc]
    centres = viewport.to_screen(geometry.points[nodes])
    gaps = np.linalg.norm(centres - point, axis=1) - geometry.radii(nodes, viewport) * 1.15
    nearer = int(gaps[1] <= gaps[0])
    in_outer_third = 2 * gaps[nearer] < gaps[1 - nearer] or nodes[0] == nodes[1]
    if gaps[nearer] > _END_LENGTH or not in_outer_third or geometry.glyph(viewport) < 0.4:
        return None
    points = along(geometry.curves(np.array([arc]), viewport), np.linspace(0, 1, 200))[0][0]
    wanted = geometry.radii(nodes, viewport)[nearer] * 1.15 + _END_LENGTH / 2
    half = points[100:] if nearer else points[:100]
    x, y = half[np.abs(np.linalg.norm(half - centres[nearer], axis=1) - wanted).argmin()].tolist()
    return ArcEnd(arc, int(nodes[nearer]), bool(nearer), (x, y))


def _arc_hit(renderer: Renderer, viewport: Viewport, x: float, y: float) -> Hit:
    """Returns the nearest arc within reach, with the pair whose ribbon is under the point."""
    geometry = renderer.geometry
    world = viewport.world_box((x, y, x, y), geometry.reach(viewport))
    arcs = geometry.passing(np.flatnonzero(geometry.arcs_near(world)), world)
    arcs = renderer.shown_arcs(arcs[arcs % renderer.detail.arc_stride == 0])
    if not len(arcs):
        return Hit()
    points = along(geometry.curves(arcs, viewport), CURVE_STEPS)[0]
    starts, steps = points[:, :-1], np.diff(points, axis=1)
    towards = (x, y) - starts
    share = (towards * steps).sum(axis=2) / np.maximum((steps * steps).sum(axis=2), 1e-9)
    away = towards - steps * np.clip(share, 0, 1)[..., None]
    distances = np.linalg.norm(away, axis=2)
    row, segment = np.unravel_index(distances.argmin(), distances.shape)
    arc, distance = int(arcs[row]), distances[row, segment]
    overlay, aside = renderer.overlay, away[row, segment] @ normals(steps[row, segment])
    if _twin_is_meant(renderer, arc, aside):
        arc, aside = int(geometry.twins[arc]), -aside
    if (ribbons := overlay.ribbons) and not overlay.faded:
        legs = np.arange(*np.searchsorted(ribbons.arcs, [arc, arc + 1]))
        weight = line_weight(geometry, viewport, overlay)
        middle = sidesteps(geometry, overlay, np.array([arc]))[0]
        aside = aside / weight - middle
        if len(legs) and distance <= (middle + ribbons.bundles[legs[0]] / 2) * weight + 2:
            leg = legs[(np.abs(ribbons.offsets[legs] - aside) - ribbons.widths[legs] / 2).argmin()]
            return Hit(arc=arc, pair=ribbons.traffic.pairs[ribbons.paths[leg]])
    return Hit(arc=arc) if distance <= _ARC_REACH else Hit()


def _twin_is_meant(renderer: Renderer, arc: int, aside: float) -> bool:
    """Tells whether the pointer means the opposite arc, which shares this arc's line.

    If only one of the two carries a load, that one is meant. Otherwise each owns its right side.
    """
    twin = renderer.geometry.twins[arc]
    is_used = renderer.overlay.widths(len(renderer.geometry.lines))[[arc, twin]] > 0
    return bool(twin != arc and (aside < 0 if is_used[0] == is_used[1] else is_used[1]))
