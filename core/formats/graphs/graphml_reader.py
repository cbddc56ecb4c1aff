"""Reads GraphML as networkx, yEd, Gephi and the Topology Zoo write it, in one pass."""

from typing import Any, NamedTuple
from xml.parsers import expat

from core.formats.native.versions import take_own_marks
from core.formats.reading.limits import (
    MAX_ITEMS,
    MAX_NESTING,
    MAX_VALUES,
    require_at_most,
    too_deep,
)
from core.formats.reading.records import Records, Row, Rows, merge, number
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.wording import counted

_NUMERIC = ("int", "long", "float", "double", "integer")
_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")
_MOST_KEYS = 10_000


class _Key(NamedTuple):
    """A <key> element, which declares the name and the type of an attribute."""

    name: str | None  # None for yEd's drawing data
    kind: str
    applies_to: str

    def value(self, text: str) -> Any:
        if self.kind in _NUMERIC:
            return number(text.strip())
        return text.strip().lower() in ("true", "1") if self.kind == "boolean" else text


def read(text: str) -> Records:
    require_at_most(text.count("<") - text.count("</"), MAX_VALUES, "elements")
    for tag in ("<node", "<edge"):
        require_at_most(text.count(tag), MAX_ITEMS, "nodes or links")
    return _Reader().read(text.lstrip(), text[: len(text) - len(text.lstrip())].count("\n"))


class _Reader:
    """Collects nodes and edges from the events of a streaming XML parser."""

    def __init__(self) -> None:
        self._parser = expat.ParserCreate("utf-8")
        self._nodes, self._links = Rows(), Rows()
        self._records = Records([self._nodes], [self._links])
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[_Key, Any] = {}
        self._open: list[tuple[str, dict[str, str]]] = []
        self._owners: list[tuple[Row, Row]] = []  # the values and the drawing of each open item
        self._undirected: list[bool] = []  # for each open graph
        self._text: list[str] = []
        self._graphs = self._groups = self._hyperedges = self._skipped_lines = self._values = 0

    def read(self, text: str, skipped_lines: int) -> Records:
        parser, records = self._parser, self._records
        self._skipped_lines = skipped_lines
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = (
            _refuse_entity
        )
        try:
            parser.Parse(text.encode("utf-8", "replace"), True)
        except expat.ExpatError as error:
            cause = f"not valid XML ({expat.ErrorString(error.code)})"
            raise InputError(f"line {error.lineno + skipped_lines}: {cause}") from None
        except InputError as error:
            raise InputError(f"line {self._line}: {error}") from None
        if not self._graphs:
            raise InputError("the file holds no <graph>")
        take_own_marks(records)
        for count, noun, fate in (
            (self._groups, "group", "became plain nodes, and their members were kept"),
            (self._hyperedges, "hyperedge", "had to be left out"),
            (self._graphs - 1, "further graph", "in the file had to be left out"),
        ):
            if count:
                records.notes.append(f"{counted(count, noun)} {fate}.")
        return records

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def _start(self, full_name: str, attributes: dict[str, str]) -> None:
        tag = full_name.rpartition(":")[2]
        if not self._open and tag != "graphml":
            raise InputError(f"this XML file is {quoted(tag)}, not GraphML")
        if len(self._open) > MAX_NESTING:
            raise too_deep()
        parent = self._open[-1][0] if self._open else ""
        self._open.append((tag, attributes))
        if parent in _LABELS:  # yEd writes a label's text before the label's own elements
            self._take_label("".join(self._text))
        self._text.clear()
        if tag == "data":
            return
        if tag in ("node", "edge") and parent == "graph":
            self._start_item(tag, attributes)
        elif tag == "graph":
            self._graphs += parent == "graphml"
            self._groups += parent == "node"
            self._undirected.append(attributes.get("edgedefault", "").lower() == "undirected")
            self._owners.append(({}, {}))
        elif tag == "key" and parent == "graphml":
            require_at_most(len(self._keys), _MOST_KEYS, "keys")
            id, drawing = attributes.get("id", ""), "yfiles.type" in attributes
            name = None if drawing else attributes.get("attr.name", id)
            self._keys[id] = _Key(
                name, attributes.get("attr.type", ""), attributes.get("for", "all")
            )
        elif tag in ("Geometry", "RectD") and self._owners:
            self._take_position({name.lower(): number(v) for name, v in attributes.items()})
        elif tag == "Label" and "Text" in attributes:
            self._take_label(attributes["Text"])
        self._hyperedges += tag == "hyperedge"

    def _start_item(self, tag: str, attributes: dict[str, str]) -> None:
        names = ("id",) if tag == "node" else ("source", "target")
        row: Row = {name: attributes.get(name) for name in names}
        self._owners.append((row, {}))
        if self._graphs > 1:
            return
        if tag == "node":
            self._nodes.add(row, self._line)
            return
        directed = attributes.get("directed", "false" if self._undirected[-1] else "true")
        if directed.lower() in ("false", "0"):
            self._links.two_way.add(len(self._links.rows))
        self._links.add(row, self._line)

    def _take_label(self, text: str) -> None:
        if self._owners and text.strip():
            self._owners[-1][1].setdefault("label", text.strip())

    def _take_position(self, box: Row) -> None:
        """Takes the centre of a yEd bounding box as the position of the current item."""
        drawing = self._owners[-1][1]
        for axis, size in (("x", "width"), ("y", "height")):
            start, length = box.get(axis), box.get(size, 0)
            if isinstance(start, int | float) and isinstance(length, int | float):
                drawing.setdefault(axis, start + length / 2)

    def _end(self, full_name: str) -> None:
        tag, attributes = self._open.pop()
        parent = self._open[-1][0] if self._open else ""
        text = "".join(self._text)
        self._text.clear()
        if tag == "data" and parent in ("node", "edge", "graph") and self._owners:
            name = attributes.get("key", "")
            key = self._keys.get(name) or _Key(name, "", "all")
            if key.name is not None and (text.strip() or key.name == "label"):
                merge(self._owners[-1][0], {key.name: key.value(text)})
        elif tag == "default" and parent == "key":
            key = self._keys.get(self._open[-1][1].get("id", ""), _Key(None, "", ""))
            if key.name is not None and text.strip():
                self._defaults[key] = key.value(text)
        elif tag == "graph" or (tag in ("node", "edge") and parent == "graph"):
            self._end_owner(tag, parent)
        elif tag in _LABELS:
            self._take_label(text)

    def _end_owner(self, tag: str, parent: str) -> None:
        """Finishes a node, edge or graph, filling in its drawing data and the keys' defaults."""
        row, drawing = self._owners.pop()
        self._values += len(self._defaults)
        require_at_most(self._values, MAX_VALUES, "default values")
        for key, value in self._defaults.items():
            if key.applies_to in (tag, "all") and key.name:
                drawing.setdefault(key.name, value)
        for name, value in drawing.items():
            row.setdefault(name, value)
        if tag == "graph":
            self._undirected.pop()
            if parent == "graphml" and self._graphs == 1:
                self._records.graph = row


def _refuse_entity(name: str, *rest: object) -> None:
    raise InputError(f"XML entities and declarations such as {quoted(name)} are not expanded")
