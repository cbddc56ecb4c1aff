"""Gives each pair or source a colour that it keeps between results, and in the saved file."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from core.model.items import NodeId
from gui.state.snapshot import Snapshot

Owner = tuple[int, ...]  # the slot of a source, or those of a source and a sink
SAVED_COLOURS = "colours"  # in the display: rows of an owner's ids, followed by its colour


class Palette:
    """Remembers the colour of each source or pair, as an index into the theme's list."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._given: dict[Owner, int] = {}

    def colours(self, owners: Iterable[Owner]) -> dict[Owner, int]:
        """Returns each owner's colour. New owners get the least used one, in the order given."""
        owners = list(dict.fromkeys(owners))
        uses = Counter(self._given[owner] for owner in owners if owner in self._given)
        for owner in owners:
            if owner not in self._given:
                self._given[owner] = colour = min(range(self._size), key=uses.__getitem__)
                uses[colour] += 1
        return {owner: self._given[owner] for owner in owners}

    def rows_to_save(self, owners: list[Owner], snapshot: Snapshot) -> list[list[NodeId]]:
        """Returns the colours as rows to save, or none if a new palette would give the same."""
        given = self.colours(owners)
        if given == Palette(self._size).colours(owners):
            return []
        rows = []
        for owner, colour in given.items():
            if all(nodes := [snapshot.nodes[slot] for slot in owner]):
                rows.append([*(node.id for node in nodes if node), colour])
        return rows

    def restore(self, rows: Any, slot_of: Mapping[NodeId, int]) -> None:
        """Takes over the colours that were saved in a file, skipping any invalid row."""
        for row in rows if isinstance(rows, list) else ():
            if isinstance(row, list) and row and all(type(cell) in (int, str) for cell in row):
                *ids, colour = row
                if colour in range(self._size) and all(id in slot_of for id in ids):
                    self._given[tuple(slot_of[id] for id in ids)] = colour
