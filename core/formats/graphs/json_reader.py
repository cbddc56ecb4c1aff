"""Reads node-link JSON, Unsplit's own format among its dialects, and Cytoscape JSON."""

from typing import Any

from core.formats import exact_json
from core.formats.files import errors_at
from core.formats.native.versions import take_own_marks
from core.formats.reading.limits import MAX_ITEMS, require_at_most
from core.formats.reading.records import Records, Row, Rows, merge
from core.model.errors import InputError
from core.model.wording import counted

_LINK_LISTS = ("edges", "links", "arcs")


def read(text: str) -> Records:
    # Before the parser spends time on them. Links may have ids too.
    require_at_most(text.count('"id"') // 2, MAX_ITEMS, "nodes or links")
    require_at_most(
        max(map(text.count, ('"source"', '"tail"', '"from"'))), MAX_ITEMS, "nodes or links"
    )
    data = exact_json.parse(text)
    exact_json.require_shallow(data)
    if isinstance(data, list) or (
        isinstance(data, dict) and "elements" in data and "nodes" not in data
    ):
        return _cytoscape(data if isinstance(data, dict) else {"elements": data})
    return node_link_records(data)


def node_link_records(data: Any) -> Records:
    """Converts parsed node-link JSON to records. Raises `InputError` if it has another shape."""
    if not isinstance(data, dict) or "nodes" not in data:
        raise InputError('this is not a network: it has no "nodes" list')
    rest = {key: value for key, value in data.items() if key not in ("directed", "multigraph")}
    with errors_at("graph"):
        graph = graph_entries(rest.pop("graph", None))
    records = Records([], [], graph=graph, rest=rest)
    take_own_marks(records, is_json=True)  # first, since a newer version may have another shape
    own = records.own
    nodes = _rows("nodes", rest.pop("nodes"))
    lists = [name for name in _LINK_LISTS if name in rest]
    if not lists and "adjacency" in rest:
        raise InputError("this is adjacency JSON; write it as node-link JSON")
    links = _rows(lists[0], rest.pop(lists[0])) if lists else Rows()
    records.nodes, records.links = [nodes], [links]
    records.node_link = lists[:1] in ([], ["edges"])
    if lists[1:] and not own:
        records.notes.append(f'The arcs were read from "{lists[0]}", and not from "{lists[1]}".')
    if nodes.rows and not own and not any("id" in row for row in nodes.rows):
        by_position = all(type(row.get("source")) is int for row in links.rows)
        if by_position and links.rows:  # as D3 has it
            nodes.rows = [{"id": position, **row} for position, row in enumerate(nodes.rows)]
    _mark_undirected(records, data)
    return records


def graph_entries(value: Any) -> Row:
    """Returns a copy of the graph's own attributes, as a dict."""
    try:
        return dict(value or {})  # networkx once wrote these as a list of pairs
    except (TypeError, ValueError):
        raise InputError("this is not an object") from None


def _rows(name: str, items: Any) -> Rows:
    if not isinstance(items, list):
        raise InputError(f'"{name}" is not a list')
    require_at_most(len(items), MAX_ITEMS, name)
    for position, item in enumerate(items):
        if not isinstance(item, dict):
            raise InputError(f"{name}[{position}]: this is not an object")
    return Rows(f"{name}[{{}}]", items, list(range(len(items))))


def _mark_undirected(records: Records, data: Row) -> None:
    """Marks every link as two-way if the file says that the graph is not directed."""
    directed = data.get("directed", True)
    if directed not in (True, False, None):
        raise InputError('"directed" is neither true nor false')
    if directed is not None and not directed:
        (links,) = records.links
        links.two_way = set(range(len(links.rows)))


def _cytoscape(data: Row) -> Records:
    """Converts Cytoscape JSON to records. Its elements may be grouped by kind, or in one list."""
    elements, nodes, links = data["elements"], Rows("nodes[{}]"), Rows("edges[{}]")
    if isinstance(elements, dict):
        groups = [_rows(name, elements.get(name, [])) for name in ("nodes", "edges")]
    else:
        groups = [_rows("elements", elements)]
        nodes.place_name = links.place_name = groups[0].place_name
    for group in groups:
        for position, element in enumerate(group.rows):
            if not isinstance(row := element.get("data"), dict):
                raise InputError(f'{group.place(position)}: "data" is missing')
            has_ends = "source" in row and "target" in row
            kind = element.get("group") or ("edges" if has_ends else "nodes")
            mixed_link = len(groups) == 1 and kind == "edges"
            if mixed_link or group is not groups[0]:
                links.add(row, position)
            else:
                place = element.get("position")
                place = {axis: place.get(axis) for axis in "xy"} if isinstance(place, dict) else {}
                nodes.add(merge(place, row), position)
    with errors_at("data"):
        records = Records([nodes], [links], graph=graph_entries(data.get("data")))
    if parents := {str(row["parent"]) for row in nodes.rows if row.get("parent") is not None}:
        records.notes.append(f"{counted(len(parents), 'group')} became plain nodes.")
    _mark_undirected(records, data)
    return records
