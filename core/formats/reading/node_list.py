"""Gathers the nodes of any number of tables. A node may stand in several, if they agree."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from core.formats.native.versions import NEW_NAMES, put_back
from core.formats.reading import words
from core.formats.reading.columns import NODE_AMOUNT_ROLES
from core.formats.reading.ids import Spellings, loose, without_point
from core.formats.reading.kinds_in_rows import side_of
from core.formats.reading.positions import Positions
from core.formats.reading.products import take_amounts
from core.formats.reading.records import Row
from core.formats.reading.roles import ColumnMapping
from core.formats.reading.signs import positive_side
from core.formats.reading.values import Reading, Values, naming
from core.formats.reading.words import plain_name
from core.model.amounts import Amount, full_text, magnitude, quoted
from core.model.errors import InputError, TableQuestionError
from core.model.fields import DEMANDS, NODE_AMOUNTS
from core.model.items import Arc, Node, NodeId
from core.model.wording import listed


class NodeList:
    """The nodes that have been read so far, by id."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self.nodes: dict[NodeId, Node] = {}
        self.spellings = Spellings()
        self.notes: list[str] = []
        self._unsigned: dict[NodeId, Amount] = {}  # balances whose sign is not known yet
        self._unsigned_column = ""
        self._may_supply: list[NodeId] = []  # they have a capacity, in a table without supplies
        self._first_table: dict[NodeId, str] = {}

    def read(self, mapping: ColumnMapping) -> None:
        values, own = Values(mapping, self._reading), dict[NodeId, Node]()
        positions = Positions(mapping, values, self._reading.records)
        mapping.rows.each(partial(self._add, mapping, values, positions, own))
        self.spellings.learn(own)
        has_supplies = "supply" in mapping.roles or any(n.demand < 0 for n in own.values())
        if self._reading.records.typed_by_people and not has_supplies:
            self._may_supply += [id for id, node in own.items() if node.capacity]
        if positions.in_degrees:
            self.notes.append("The positions were read as longitude and latitude.")

    def _add(
        self,
        mapping: ColumnMapping,
        values: Values,
        positions: Positions,
        own: dict[NodeId, Node],
        row: Row,
        number: int,
    ) -> None:
        """Adds the node of one row. `own` holds the nodes of the same table."""
        id, column = values.id(row, "id"), mapping.roles.get("label", "")
        if id not in self.nodes and (known := self.spellings.meant_by(id)) is not None:
            id = known
        if id in own:
            raise InputError(f"two nodes have the id {quoted(id)}")
        label = row.pop(column, None) if plain_name(column) == "label" else row.get(column)
        demand = self._demand(mapping, values, row, id)
        try:
            amounts = values.amounts(row, NODE_AMOUNT_ROLES)
        except InputError as error:
            raise naming(error, f"node {quoted(id)}") from None
        amounts[DEMANDS.name], row = take_amounts(row, DEMANDS, mapping, values, self._reading)
        x, y = positions.of(row)
        attributes = put_back(row, NEW_NAMES[self._reading.records.version].node)
        own[id] = node = Node(id, demand, x, y, label, attributes, **amounts)
        table = self._first_table.setdefault(id, mapping.rows.name)
        self.nodes[id] = (
            self._joined(node, [table, mapping.rows.name]) if id in self.nodes else node
        )

    def _demand(self, mapping: ColumnMapping, values: Values, row: Row, id: NodeId) -> Amount:
        """Returns a row's net demand, which is negative for a supply.

        A balance whose sign is not known yet counts as 0 until `settle_signs`.
        """
        roles, positive = mapping.roles, self._reading.choices.positive
        given = values.amount(row, "demand"), values.amount(row, "supply")
        is_blank, demand, supply = given == (None, None), given[0] or 0, given[1] or 0
        if "demand" in roles and "supply" in roles:
            if min(demand, supply) < 0:
                raise InputError("with both a supply and a demand column, neither may be negative")
            self._reading.events["netted"] += bool(demand and supply)
            return demand - supply
        amount = demand or supply or values.amount(row, "balance") or 0
        side = positive or ("demand" if "demand" in roles else "supply")
        if "balance" not in roles or not amount:
            has_several = len(self._reading.records.nodes) > 1
            is_alone = (
                has_several and "balance" not in roles and roles.keys() & {"supply", "demand"}
            )
            self._reading.events["no amount at all"] += bool(is_alone and is_blank)
            is_demand = "demand" in roles if has_several else side == "demand"
            return amount if is_demand else -amount
        if "type" in roles:
            if not (own_side := side_of(kind := row.get(roles["type"], ""))):
                raise InputError(f"{roles['type']}: {quoted(kind)} is neither a source nor a sink")
            return magnitude(amount) if own_side == "demand" else -magnitude(amount)
        titles = (roles.get("id", ""), *mapping.rows.titles)
        if len(self._reading.records.nodes) > 1 and (
            titled := words.first_meant(titles, words.SIDES)
        ):
            return amount if titled == "demand" else -amount
        if positive:
            return amount if positive == "demand" else -amount
        self._unsigned[id], self._unsigned_column = amount, roles["balance"]
        return 0

    def _joined(self, new: Node, tables: list[str]) -> Node:
        """Merges a node with the one of the same id from an earlier table.

        A supply and a demand are netted. Amounts that conflict raise `TableQuestionError`.
        """
        old = self.nodes[new.id]
        values: Row = {"attributes": {**new.attributes, **old.attributes}}
        for name in ("x", "y", "label"):
            values[name] = getattr(new if getattr(old, name) is None else old, name)
        for field in NODE_AMOUNTS:
            first, second = getattr(old, field.name), getattr(new, field.name)
            if field.default not in (first, second):
                _require_equal(new, field.name.replace("_", " "), first, second, tables)
            values[field.name] = second if first == field.default else first
        for product in old.demands.keys() & new.demands.keys():
            amounts = old.demands[product], new.demands[product]
            _require_equal(new, f"demand for {product}", *amounts, tables)
        values[DEMANDS.name] = {**old.demands, **new.demands}
        if old.demand * new.demand > 0:
            kind = "demand" if new.demand > 0 else "supply"
            _require_equal(new, kind, magnitude(old.demand), magnitude(new.demand), tables)
            return replace(old, **values)
        self._reading.events["netted"] += bool(old.demand and new.demand)
        return replace(old, demand=old.demand + new.demand, **values)

    def end(self, id: NodeId) -> NodeId:
        """Returns the id of the node that an arc names, allowing for another spelling.

        An unknown node is added if the file lists no nodes or `_may_add` allows it. Otherwise, it
        raises `InputError`.
        """
        records = self._reading.records
        if id in self.nodes:
            return id
        is_listed = any(not rows.is_matrix for rows in records.nodes)
        if not records.own and is_listed and (known := self.spellings.meant_by(id)) is not None:
            return known
        if not records.node_link and str(id) in self.nodes:
            return str(id)
        if is_listed and not self._may_add(id):
            advice = ". To add such nodes, say so (--add-nodes)" if records.typed_by_people else ""
            raise InputError(f"{quoted(id)} is not a node{advice}")
        id = without_point(id) if isinstance(id, str) else id
        return self.add(id, is_noted=is_listed)

    def add(self, id: NodeId, is_noted: bool = False) -> NodeId:
        if id not in self.nodes:
            self._reading.events["added"] += is_noted
            self.nodes[id] = Node(id)
            self.spellings.learn([id])
        return id

    def _may_add(self, id: NodeId) -> bool:
        """Whether a node that the node tables lack may be added.

        The user can allow it. A transit node is also allowed if the tables list only sources and
        sinks, since they leave no place for the nodes between them.
        """
        if self._reading.choices.add_nodes:
            return True
        has_several = len(self._reading.records.nodes) > 1
        return (
            has_several
            and loose(str(id)) in self._reading.transit_ids
            and self._lists_only_terminals
        )

    @cached_property
    def _lists_only_terminals(self) -> bool:
        listed_nodes = (self.nodes[id] for id in self._first_table)
        return all(node.demand or node.capacity for node in listed_nodes)

    def settle_signs(self, arcs: Sequence[Arc]) -> None:
        """Turns the balances of unknown sign into supplies and demands, judging by the arcs."""
        if self._unsigned:
            column, records = self._unsigned_column, self._reading.records
            side = positive_side(column, self._unsigned, arcs, records.typed_by_people, self.notes)
            for id, amount in self._unsigned.items():
                demand = amount if side == "demand" else -amount
                self.nodes[id] = replace(self.nodes[id], demand=demand)

    def supply_from_capacities(self, arcs: Sequence[Arc]) -> bool:
        """Reads the capacity of each plant as its supply, and returns whether there was a plant.

        A plant has a capacity, no supply, and no arc into it. If that leaves the network without
        any supply, the nodes that are called plants or the like count instead.
        """
        entered = {arc.target for arc in arcs}
        has_supply = any(node.demand < 0 for node in self.nodes.values())
        free = [id for id in self._may_supply if not self.nodes[id].demand]
        plants = [id for id in free if id not in entered]
        if not plants and not has_supply:  # links that run both ways enter the plants too
            plants = [id for id in free if self._is_called_a_plant(id)]
        for id in plants:
            node = self.nodes[id]
            self.nodes[id] = replace(node, demand=-(node.capacity or 0), capacity=None)
        if plants:
            names = listed([self.nodes[id].name for id in plants], most=4)
            self.notes.append(f"The capacity of {names} was read as the most that each supplies.")
        return bool(plants)

    def _is_called_a_plant(self, id: NodeId) -> bool:
        """Whether the node's attributes, or its table's header or titles, call it a supplier."""
        records = self._reading.records
        rows = next(rows for rows in records.nodes if rows.name == self._first_table[id])
        kinds = [str(value) for value in self.nodes[id].attributes.values()]
        return words.first_meant([*kinds, *rows.header[:1], *rows.titles], words.SIDES) == "supply"

    def all_notes(self) -> Iterator[str]:
        yield from self.notes
        if not self._reading.records.own:
            yield from self.spellings.notes()


def _require_equal(node: Node, what: str, first: Amount, second: Amount, tables: list[str]) -> None:
    if first != second:
        raise TableQuestionError(
            f"the {what} of {quoted(node.name)} is {full_text(second)} here, but "
            f"{full_text(first)} in {tables[0]}. Say which table does not count "
            f"(--range unused={tables[1]})",
            tables,
        )
