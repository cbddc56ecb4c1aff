"""Makes a network of a file's records, and notes everything that it drops or assumes."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from core.formats.native.pins_entry import read_pins
from core.formats.native.plan_entry import with_plan
from core.formats.native.settings_entry import with_settings
from core.formats.native.versions import NEW_NAMES, put_back
from core.formats.reading.columns import (
    AMOUNT_ROLES,
    ARC_AMOUNT_ROLES,
    NODE_AMOUNT_ROLES,
    OWN_NAMES,
    numeric_columns,
    plain_name,
    roles_in,
)
from core.formats.reading.records import Choices, Records, Row, Rows
from core.formats.reading.values import Values
from core.model.amounts import Amount, quoted
from core.model.bulk import collector_paused
from core.model.errors import AmbiguousSignError, InputError
from core.model.fields import SWITCHES
from core.model.items import Arc, Node, NodeId
from core.model.network import Network
from core.model.settings import changed
from core.model.wording import counted, listed

_EVENTS = {
    "two-way": ("undirected link", "became two opposite arcs, each with the full capacity"),
    "minimum": ("link", "had a minimum. A load below it is reported, but not solved for"),
    "minus one": ("link", "had a capacity of -1, taken as unlimited"),
    "netted": ("node", "had both a supply and a demand, and kept the difference"),
    "added": ("node", "that only the arcs name had to be added"),
}


class Opened(NamedTuple):
    """`native` tells that saving over the file would keep its format and its names."""

    network: Network
    notes: list[str]
    native: bool


def interpret(records: Records, choices: Choices) -> Opened:
    with collector_paused():
        return _Importer(records, choices).opened()


class _Importer:
    def __init__(self, records: Records, choices: Choices) -> None:
        self._records, self._choices = records, choices
        self._roles = roles_in(records, choices.columns)
        self._values = Values(records, self._roles, choices)
        self._notes = list(records.notes)
        self._new = NEW_NAMES[records.version]
        self._events: Counter[str] = Counter()
        self._nodes: dict[NodeId, Node] = {}
        self._arcs: list[Arc] = []
        self._require_ends()
        self._sign = 1 if self._positive() == "demand" else -1

    def opened(self) -> Opened:
        records = self._records
        _each(records.nodes or Rows(), self._add_node)
        _each(records.links, self._add_link)
        network = self._network()
        names = (self._roles.get(role, "id") for role in ("id", "from", "to", *AMOUNT_ROLES))
        native = records.node_link and set(names) <= OWN_NAMES and not self._events["two-way"]
        for event, (noun, text) in _EVENTS.items():
            if self._events[event] and not (records.own and event == "minimum"):
                self._notes.append(f"{counted(self._events[event], noun)} {text}.")
        if not native and not records.own:
            self._notes += self._assumptions(network)
        return Opened(network, self._notes, native)

    def _network(self) -> Network:
        graph = dict(self._records.graph)
        name = str(graph.pop("name", None) or "")
        switches: Row = {
            s.name: graph.pop(s.name, False) in (True, "true")
            for s in SWITCHES
            if s.since <= self._records.version
        }
        settings, plan = (
            graph.pop(key, None) if key in self._new.graph else None for key in ("settings", "plan")
        )
        has_rules = "pins" in self._new.graph
        pins = read_pins(graph.pop("pins", None), self._nodes) if has_rules else ()
        unit = str(graph.pop("unit", None) or "") if has_rules else ""
        network = Network(
            self._nodes.values(),
            self._arcs,
            name,
            attributes=put_back(graph, self._new.graph),
            file_attributes=self._records.rest,
            pins=pins,
            unit=unit,
            **switches,
        )
        if settings is not None:
            network = with_settings(network, settings, self._notes)
        if plan is not None:
            network = with_plan(network, plan, self._notes)
        names_a_task = isinstance(settings, dict) and "task" in settings
        if network.plan and not names_a_task:
            network = replace(network, settings=changed(network.settings, task=network.plan.task))
        return network

    def _require_ends(self) -> None:
        links = self._records.links
        if links.header and not {"from", "to"} <= self._roles.keys():
            raise InputError(
                f"no header names the two ends of the arcs, such as From and To; the columns are "
                f"{listed([quoted(name) for name in links.columns])}. "
                "Say which they are (--column from=NAME --column to=NAME)"
            )

    def _positive(self) -> str:
        """What a positive number is, where one column holds both supplies and demands."""
        roles = self._roles
        if self._choices.positive or "balance" not in roles:
            return self._choices.positive or ("demand" if "demand" in roles else "supply")
        column, name = quoted(roles["balance"]), plain_name(roles["balance"])
        # Programs write the textbooks' balance. In a spreadsheet the word could mean either.
        textbook = name == "balance" and not self._records.typed_by_people
        if not textbook and name not in ("supplydemand", "supplyordemand"):
            raise AmbiguousSignError(
                f"the name {column} does not say whether a positive number is a supply or a "
                "demand. Say which it is (--positive supply, or --positive demand)"
            )
        self._notes.append(
            f"A positive {column} was taken as a supply, as textbooks have it. "
            "If it is a demand, say so (--positive demand)."
        )
        return "supply"

    def _add_node(self, row: Row, position: int) -> None:
        values, column = self._values, self._roles.get("label", "")
        id = values.id(row, "id")
        if id in self._nodes:
            raise InputError(f"two nodes have the id {quoted(id)}")
        label = row.pop(column, None) if plain_name(column) == "label" else row.get(column)
        demand, amounts = self._demand(row), values.amounts(row, NODE_AMOUNT_ROLES)
        x, y = values.position(row)
        self._nodes[id] = Node(id, demand, x, y, label, put_back(row, self._new.node), **amounts)

    def _demand(self, row: Row) -> Amount:
        amount = self._values.amount
        demand, supply = amount(row, "demand") or 0, amount(row, "supply") or 0
        if "demand" not in self._roles or "supply" not in self._roles:
            return self._sign * (demand or supply or amount(row, "balance") or 0)
        if min(demand, supply) < 0:
            raise InputError("with both a supply and a demand column, neither may be negative")
        self._events["netted"] += bool(demand and supply)
        return demand - supply

    def _end(self, row: Row, role: str) -> NodeId:
        id, records = self._values.id(row, role), self._records
        if id in self._nodes:
            return id
        if not records.node_link and str(id) in self._nodes:
            return str(id)
        if records.nodes is not None and not self._choices.add_nodes:
            advice = ". To add such nodes, say so (--add-nodes)" if records.typed_by_people else ""
            raise InputError(f"{quoted(id)} is not a node{advice}")
        self._events["added"] += records.nodes is not None
        self._nodes[id] = Node(id)
        return id

    def _add_link(self, row: Row, position: int) -> None:
        values, events = self._values, self._events
        tail, head = self._end(row, "from"), self._end(row, "to")
        amounts = values.amounts(row, ARC_AMOUNT_ROLES)
        if amounts.get("capacity") == -1 and self._records.typed_by_people:
            del amounts["capacity"]
            events["minus one"] += 1
        events["minimum"] += bool(amounts.get("minimum"))
        row = put_back(row, self._new.arc)
        self._arcs.append(Arc(tail, head, attributes=row, **amounts))
        if (self._choices.two_way or position in self._records.two_way) and tail != head:
            events["two-way"] += 1
            amounts.pop("flow", None)
            self._arcs.append(Arc(head, tail, attributes=row, **amounts))

    def _assumptions(self, network: Network) -> Iterator[str]:
        records, roles, missing = self._records, self._roles, self._values.missing
        amounts = ((role, roles[role]) for role in AMOUNT_ROLES if role in roles)
        if read := [f"{quoted(c)} as the {role}" for role, c in amounts if plain_name(c) != role]:
            yield f"Read {listed(read)}."
        for role, usual in (("capacity", "unlimited"), ("cost", "1")):
            if missing[role]:
                yield f"{counted(missing[role], 'link')} had no {role}, which was taken as {usual}."
        if network.arcs and "capacity" not in roles:
            others = listed([quoted(name) for name in numeric_columns(records.links, roles)])
            advice = f" These hold numbers: {others} (--capacity NAME)." if others else ""
            yield f"No capacity was found, so every arc is unlimited.{advice}"
        if network.nodes and not any(node.demand for node in network.nodes):
            advice = " Add a node table (--nodes TABLE)." if records.nodes is None else ""
            yield f"No supplies or demands were found.{advice}"
        if records.typed_by_people:  # a remark under a node table looks just like a node
            linked = {end for arc in network.arcs for end in (arc.source, arc.target)}
            if alone := [quoted(node.id) for node in network.nodes if node.id not in linked]:
                yield f"No arc touches {listed(alone)}."
        if network.has_flow:
            yield f"{quoted(roles['flow'])} was taken as the given flow, which is the one rounded."


def _each(rows: Rows, add: Callable[[Row, int], None]) -> None:
    for position, row in enumerate(rows.rows):
        try:
            add(dict(row), position)
        except InputError as error:
            raise InputError(f"{rows.place(position)}: {error}") from None
