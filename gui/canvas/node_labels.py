"""Places each node's label beside the node, and nearer to it than to any other node."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gui.canvas import spots
from gui.canvas.geometry import slots_of
from gui.canvas.label_texts import Line, name_line, node_lines
from gui.canvas.labels import LabelSheet
from gui.canvas.spots import Spot
from gui.canvas.viewport import Floats, Slots

_CORNER = 1.2  # how far a square or a diamond reaches, in radii
_RING = 6  # pixels that a ring adds to a node
_NAME_MARGIN = 2  # pixels by which other nodes must be farther from a name than its own node
_GENEROUS_CLEARANCE = 11  # pixels from other nodes, beyond which a spot gets no penalty
# A place's penalty adds these up. The places around a node are numbered from the best.
_PER_PLACE, _PER_LINE_CELL, _PER_RIBBON_CELL, _FOR_A_NEAR_NODE = 0.15, 0.12, 0.6, 5.0


class Standard(NamedTuple):
    """Limits how much ribbon a label may cover, and whether another node may be close by."""

    most_ribbon_cells: float
    allows_a_near_node: bool


ANY_PLACE = Standard(np.inf, True)
FAIR_PLACE = Standard(5, True)
CLEAR_PLACE = Standard(0, False)


class NodeLabels:
    """Places the node labels of one frame on a `LabelSheet`."""

    def __init__(self, sheet: LabelSheet, is_crowded: bool) -> None:
        self._sheet, self._geometry, self._is_crowded = sheet, sheet.geometry, is_crowded
        self._other_spots: dict[int, list[Spot]] = {}  # where each bare name could move to
        self._obstacles = slots_of(())
        marked = list(sheet.overlay.rings.values())
        self._is_ringed = self._geometry.off_the_map().copy()
        self._is_ringed[np.concatenate([slots_of(()), *marked])] = True

    def avoid(self, nodes: Slots) -> None:
        """Registers the nodes that labels must keep clear of. Call it once, before placing any."""
        self._obstacles = nodes
        self._sheet.grid.add_nodes(self.boxes(nodes))

    def boxes(self, nodes: Slots) -> Floats:
        """Returns the square that each node's shape and ring take up on the screen."""
        centres, radii = self._centres(nodes), self._radii(nodes)[:, None]
        return np.hstack([centres - radii, centres + radii])

    def place_names(self, nodes: Slots, standard: Standard, most: int, may_displace: bool) -> None:
        """Places up to `most` names without amounts. With `may_displace`, others make way."""
        sheet, nodes = self._sheet, self._unlabelled(nodes)
        texts = [
            [name_line(self._geometry.document, n, sheet.overlay, sheet.theme)]
            for n in nodes.tolist()
        ]
        for slot, lines, choices in zip(nodes.tolist(), texts, self._spots(nodes, texts, standard)):
            if most <= 0:
                return
            if may_displace:
                choices = iter(self._other_spots.setdefault(slot, list(choices)))
            if self._take_first(slot, choices, lines) or (
                may_displace and self._displace(slot, lines)
            ):
                most -= 1

    def place_whole(self, nodes: Slots, leader: spots.Leader, is_dense: bool = False) -> None:
        """Places labels with all their lines, using a leader line if allowed and needed."""
        sheet, nodes = self._sheet, self._unlabelled(nodes)
        texts = [self._lines(slot, with_unit=not self._is_crowded) for slot in nodes.tolist()]
        places = zip(self._centres(nodes).tolist(), self._radii(nodes).tolist())
        found = self._spots(nodes, texts, FAIR_PLACE if leader != "none" else ANY_PLACE)
        for slot, lines, choices, (centre, radius) in zip(nodes.tolist(), texts, found, places):
            if not is_dense and self._take_first(slot, choices, lines):
                continue
            if spot := spots.with_leader(sheet.grid, centre, radius, sheet.size(lines), leader):
                sheet.add(True, slot, spot, lines)

    def add_amounts(self, nodes: Slots, standard: Standard) -> None:
        """Adds the remaining lines to placed names where they fit, if need be without units."""
        sheet = self._sheet
        for with_unit in (True, False) if sheet.overlay.display.unit else (False,):
            names = (sheet.labels.get((True, slot)) for slot in nodes.tolist())
            bare = [name for name in names if name and len(name.lines) == 1 and not name.leader]
            texts = [self._lines(name.slot, with_unit) for name in bare]
            found = self._spots(slots_of([name.slot for name in bare]), texts, standard)
            for name, lines, choices in zip(bare, texts, found):
                if len(lines) > 1:
                    sheet.remove(name)
                    if not self._take_first(name.slot, choices, lines):
                        sheet.put(name)

    def _lines(self, slot: int, with_unit: bool) -> list[Line]:
        sheet = self._sheet
        return node_lines(self._geometry.document, slot, sheet.overlay, sheet.theme, with_unit)

    def _unlabelled(self, nodes: Slots) -> Slots:
        labels = self._sheet.labels
        return slots_of([n for n in dict.fromkeys(nodes.tolist()) if (True, n) not in labels])

    def _centres(self, nodes: Slots) -> Floats:
        return self._sheet.viewport.to_screen(self._geometry.points[nodes])

    def _radii(self, nodes: Slots) -> Floats:
        radii = self._geometry.radii(nodes, self._sheet.viewport)
        corners = np.where(self._geometry.kinds[nodes] == 0, 1, _CORNER)
        return radii * corners + _RING * self._is_ringed[nodes]

    def _spots(
        self, nodes: Slots, texts: list[list[Line]], standard: Standard
    ) -> Iterator[Iterator[Spot]]:
        """Yields, for each node, the acceptable spots for its label, the best first."""
        if not len(nodes):
            return
        grid, radii = self._sheet.grid, self._radii(nodes)
        sizes = np.array([self._sheet.size(lines) for lines in texts])
        boxes = spots.boxes_around(self._centres(nodes), radii, sizes)
        own, outward = self.boxes(nodes)[:, None], np.array([-1, -1, 1, 1])
        # A corner's reach exceeds the shape's own, so others must keep further off a large node.
        clearances = (spots.CLEARANCE + radii * (1 - 1 / _CORNER))[:, None, None]
        is_ambiguous = grid.touches_other_nodes(boxes + outward * clearances, own)
        is_ambiguous |= self._name_is_ambiguous(nodes, texts, boxes)
        has_near_node = grid.touches_other_nodes(boxes + outward * _GENEROUS_CLEARANCE, own)
        lines, ribbons = grid.cover(boxes)
        is_usable = grid.are_in_view(boxes) & ~is_ambiguous
        is_usable &= ribbons <= standard.most_ribbon_cells
        is_usable &= standard.allows_a_near_node | ~has_near_node
        penalties = (
            _PER_PLACE * np.arange(boxes.shape[1])
            + _PER_LINE_CELL * lines
            + _PER_RIBBON_CELL * ribbons
            + _FOR_A_NEAR_NODE * has_near_node
        )
        order = np.argsort(np.where(is_usable, penalties, np.inf), axis=1)
        for row, count in enumerate(is_usable.sum(axis=1).tolist()):
            yield _spots_in_order(boxes[row], lines[row], order[row, :count])

    def _name_is_ambiguous(
        self, nodes: Slots, texts: list[list[Line]], boxes: Floats
    ) -> NDArray[np.bool_]:
        """Tells, for each candidate box, whether its first line could be taken for another node's.

        That is so if another node is about as near to the name as its own node is. It is also so
        if another node is nearer to the middle of the name, and less than a line away from it.
        """
        sheet, geometry = self._sheet, self._geometry
        sizes = np.array([sheet.size(lines[:1]) for lines in texts])
        names, line = spots.first_lines(boxes, sizes), sizes[0, 1]

        def gaps(rows: Slots, others: Slots) -> tuple[Floats, Floats]:
            """Returns each node's distance from the edge and from the middle of its row's names."""
            centres, low, high = (
                self._centres(others)[:, None],
                names[rows, :, :2],
                names[rows, :, 2:],
            )
            radii = geometry.radii(others, sheet.viewport)[:, None]
            points = np.clip(centres, low, high), (low + high) / 2
            edge, middle = (np.linalg.norm(point - centres, axis=2) - radii for point in points)
            return edge, middle

        x, y = self._centres(self._obstacles).T
        reach = 2 * line + self._radii(self._obstacles).max(initial=0)
        left, top = (boxes[..., :2].min(axis=1) - reach).T[..., None]
        right, bottom = (boxes[..., 2:].max(axis=1) + reach).T[..., None]
        is_near = (x >= left) & (x <= right) & (y >= top) & (y <= bottom)
        rows, columns = np.nonzero(is_near & (nodes[:, None] != self._obstacles))
        own_edge, own_middle = gaps(np.arange(len(nodes)), nodes)
        edge, middle = gaps(rows, self._obstacles[columns])
        is_too_near = edge < own_edge[rows] + _NAME_MARGIN
        is_too_near |= (middle < own_middle[rows]) & (edge < line)
        is_ambiguous = np.zeros(boxes.shape[:2], dtype=bool)
        pairs, places = np.nonzero(is_too_near)
        is_ambiguous[rows[pairs], places] = True
        return is_ambiguous

    def _take_first(self, slot: int, choices: Iterator[Spot], lines: list[Line]) -> bool:
        """Puts the label at the first vacant spot, and tells whether there was one."""
        for spot in choices:
            if self._sheet.grid.is_vacant(spot.box):
                self._sheet.add(True, slot, spot, lines)
                return True
        return False

    def _displace(self, slot: int, lines: list[Line]) -> bool:
        """Takes the spot of a name that can move elsewhere, and tells whether that worked."""
        sheet = self._sheet
        for spot in self._other_spots[slot]:
            other = sheet.only_label_in(spot.box)
            if other and other.on_node and other.slot in self._other_spots:
                sheet.remove(other)
                sheet.add(True, slot, spot, lines)
                if self._take_first(other.slot, iter(self._other_spots[other.slot]), other.lines):
                    return True
                sheet.remove(sheet.labels[True, slot])
                sheet.put(other)
        return False


def _spots_in_order(boxes: Floats, line_cells: Slots, order: Slots) -> Iterator[Spot]:
    for place in order.tolist():
        yield Spot(
            tuple(boxes[place].tolist()), None, bool(line_cells[place]), spots.alignment(place)
        )
