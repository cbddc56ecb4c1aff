"""Matches ids that differ only in case, spacing or a trailing ".0"."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from core.model.amounts import quoted
from core.model.items import NodeId
from core.model.wording import listed

_WHOLE_AS_FLOAT = re.compile(r"([+-]?\d+)\.0+")
_MOST_NAMED = 4


def without_point(id: str) -> str:
    """Drops the ".0" from a whole number that was written as a float."""
    return found[1] if id.endswith("0") and (found := _WHOLE_AS_FLOAT.fullmatch(id)) else id


def loose(id: str) -> str:
    """Normalises an id for comparison, by dropping its case, its spaces and a trailing ".0"."""
    return without_point("".join(id.split()).casefold())


def as_tuple(id: Any) -> Any:
    """Turns nested lists back into the tuples that networkx had before it wrote JSON."""
    return tuple(map(as_tuple, id)) if isinstance(id, list) else id


class Spellings:
    """Finds the one known id that another spelling means."""

    def __init__(self) -> None:
        self._known: dict[str, list[NodeId]] = {}
        self._joined: dict[NodeId, NodeId] = {}

    def learn(self, ids: Iterable[NodeId]) -> None:
        for id in ids:
            alike = self._known.setdefault(loose(str(id)), [])
            if id not in alike:
                alike.append(id)

    def meant_by(self, id: NodeId) -> NodeId | None:
        """The known id that matches this spelling, or None if none or several do."""
        alike = self._known.get(loose(str(id)), [])
        if len(alike) != 1:
            return None
        if str(alike[0]) != str(id):
            self._joined[id] = alike[0]
        return alike[0]

    def notes(self) -> Iterator[str]:
        """Yields notes on the spellings that were merged, and on similar ids that were not."""
        if self._joined:
            pairs = [f"{quoted(other)} as {quoted(id)}" for other, id in self._joined.items()]
            yield f"Read {listed(pairs, _MOST_NAMED)}."
        twins = [" and ".join(map(quoted, ids)) for ids in self._known.values() if len(ids) > 1]
        if twins:
            more = f", and {len(twins) - _MOST_NAMED:,} more" if len(twins) > _MOST_NAMED else ""
            yield (
                f"These differ only in spelling, and were kept as separate nodes: "
                f"{'; '.join(twins[:_MOST_NAMED])}{more}."
            )
