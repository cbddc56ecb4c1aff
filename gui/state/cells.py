"""Turns text typed or pasted into the Nodes and Arcs tables into one edit."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

from core.formats.files import errors_at
from core.layout.skeleton import SPACING
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.items import Arc, Node, NodeId
from gui.state import fields
from gui.state.commands import unused_id, with_turned_nodes_named, with_typed
from gui.state.document import Document, Edit

NEW = -1  # the key of the empty last row
Row = tuple[int, Mapping[str, str]]  # a slot or NEW, and texts by column title
ENDS = {"From": "source", "To": "target"}


def node_columns(document: Document) -> list[fields.Field]:
    own = fields.with_products(fields.NODE_FIELDS, document.products)
    return [*own, fields.X, fields.Y, *fields.DEGREES]


def arc_columns(document: Document) -> list[fields.Field]:
    return fields.with_products(fields.ARC_FIELDS, document.products)


def node_edit(document: Document, rows: Iterable[Row]) -> Edit:
    """Returns the edit for these rows of the Nodes table, or raises `InputError`."""
    edit, free_slot = Edit("Edit nodes"), len(document.nodes)
    columns, products = node_columns(document), (None, *document.products)
    taken: set[NodeId] = set()
    corner: tuple[float, float] | None = None
    for number, (slot, texts) in enumerate(rows, 1):
        if slot == NEW:
            corner = corner or _below_everything(document)
            row, column = divmod(free_slot - len(document.nodes), 10)
            id = texts.get(fields.NAME.title, "").strip()
            while not id or id in document.slot_of or id in taken:
                id = unused_id("n", taken.union(document.slot_of), free_slot + 1)
            taken.add(id)
            node = Node(id, 0, corner[0] + column * SPACING, corner[1] + row * SPACING)
            slot, free_slot = free_slot, free_slot + 1
        else:
            node = document.node(slot)
        for own in map(fields.of_product, products):
            with errors_at(f"Row {number}, {own.demand.title}"):
                _refuse_both_amounts(texts, own)
        for field in columns:
            text = texts.get(field.title)
            if text is not None and (text.strip() or field not in (fields.X, fields.Y)):
                node = with_typed(document, field, node, text, f"Row {number}, {field.title}")
        edit.nodes[slot] = node
    return with_turned_nodes_named(document, edit)


def _refuse_both_amounts(texts: Mapping[str, str], own: fields.ProductFields) -> None:
    amounts = (texts.get(field.title, "").strip() for field in (own.supply, own.demand))
    if all(text.strip("0.,") for text in amounts):
        raise InputError("a node has a supply or a demand, not both")


def _below_everything(document: Document) -> tuple[float, float]:
    nodes = list(filter(None, document.nodes))
    left = min((node.x or 0 for node in nodes), default=100)
    return left, max((node.y or 0 for node in nodes), default=-40) + SPACING


def arc_edit(document: Document, rows: Iterable[Row], adds_nodes: bool = False) -> Edit:
    """Returns the edit for these rows of the Arcs table, or raises `InputError`.

    With `adds_nodes`, an unknown name makes a new node. Otherwise it is refused, since in pasted
    rows it is more likely a typing error.
    """
    edit, free_slot = Edit("Edit arcs"), len(document.arcs)
    names, columns = Names(document, edit if adds_nodes else None), arc_columns(document)
    for number, (slot, texts) in enumerate(rows, 1):
        ends = {}
        for title, end in ENDS.items():
            if title in texts or slot == NEW:
                with errors_at(f"Row {number}, {title}"):
                    ends[end] = names.find(texts.get(title, "").strip())
        if slot == NEW:
            arc, slot, free_slot = Arc(ends["source"], ends["target"]), free_slot, free_slot + 1
        else:
            arc = document.arc(slot)
            arc = replace(
                arc, source=ends.get("source", arc.source), target=ends.get("target", arc.target)
            )
        for field in columns:
            if field.title in texts:
                place = f"Row {number}, {field.title}"
                arc = with_typed(document, field, arc, texts[field.title], place)
        edit.arcs[slot] = arc
    return edit


class Names:
    """Finds a node by its name or its id. Given an edit, it adds unknown nodes to that edit."""

    def __init__(self, document: Document, adding_to: Edit | None) -> None:
        self._document, self._adding_to = document, adding_to
        self._latest: Node | None = None

    @cached_property
    def _ids(self) -> dict[str, set[NodeId]]:
        nodes = list(filter(None, self._document.nodes))
        named: dict[str, set[NodeId]] = {}
        for node in nodes:
            named.setdefault(node.name, set()).add(node.id)
            named.setdefault(node.full_name, set()).add(node.id)
        return {str(node.id): {node.id} for node in nodes} | named

    def knows(self, name: str) -> bool:
        return name in self._ids

    def find(self, name: str) -> NodeId:
        if name and name not in self._ids and self._adding_to:
            return self._add(name, self._adding_to)
        ids = self._ids.get(name, set())
        if len(ids) != 1:
            cause = f"{len(ids)} nodes are" if ids else "no node is"
            raise InputError(f"{cause} named {quoted(name)}" if name else "name a node")
        (id,) = ids
        if id in self._document.slot_of:
            self._latest = self._document.node(self._document.slot_of[id])
        return id

    def _add(self, name: str, edit: Edit) -> NodeId:
        """Adds a node to the right of the arc's other end, or lower if that place is taken."""
        document, beside = self._document, self._latest
        x, y = _below_everything(document)
        if beside:
            x, y = (beside.x or 0) + 1.5 * SPACING, beside.y or 0
        in_column = [n.y or 0 for n in document.nodes if n and abs((n.x or 0) - x) < SPACING / 2]
        for taken in sorted(in_column):
            if abs(taken - y) < SPACING / 2:
                y = taken + SPACING
        self._latest = edit.nodes[len(document.nodes) + len(edit.nodes)] = Node(name, 0, x, y)
        self._ids[name] = {name}
        return name
