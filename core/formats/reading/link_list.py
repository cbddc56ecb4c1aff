"""Gathers the arcs of any number of tables.

Two tables that give different attributes of the same arcs, such as costs and capacities, are
joined.
"""

from collections import Counter
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from core.formats.native.versions import NEW_NAMES, put_back
from core.formats.reading.columns import ARC_AMOUNT_ROLES
from core.formats.reading.kinds_in_rows import runs_both_ways
from core.formats.reading.node_list import NodeList
from core.formats.reading.products import take_amounts
from core.formats.reading.records import Row
from core.formats.reading.roles import ColumnMapping
from core.formats.reading.values import Reading, Values, naming
from core.model.amounts import quoted
from core.model.errors import ColumnQuestionError, InputError, TableQuestionError
from core.model.fields import COSTS
from core.model.items import Arc, NodeId
from core.model.wording import counted, listed

Lane = tuple[NodeId, NodeId]


class _Table(NamedTuple):
    """The arcs that were read from one table, or from several that were joined."""

    mapping: ColumnMapping
    arcs: list[Arc]
    given: set[str]  # the amounts that it has columns for

    def lanes(self) -> set[Lane]:
        return {(arc.source, arc.target) for arc in self.arcs}


class LinkList:
    """The arcs that have been read so far, table by table."""

    def __init__(self, reading: Reading, nodes: NodeList) -> None:
        self._reading, self._nodes = reading, nodes
        self._tables: list[_Table] = []
        self.notes: list[str] = []

    @property
    def arcs(self) -> list[Arc]:
        return [arc for table in self._tables for arc in table.arcs]

    def lacking(self, role: str) -> list[ColumnMapping]:
        """The tables that have arcs, but no column for this role."""
        return [table.mapping for table in self._tables if table.arcs and role not in table.given]

    def read(self, mapping: ColumnMapping) -> None:
        """Reads a table of arcs, and joins it to an earlier one that has mostly the same arcs."""
        _require_ends(mapping)
        table = _Table(mapping, [], mapping.roles.keys() & ARC_AMOUNT_ROLES.keys())
        mapping.rows.each(partial(self._add, table, Values(mapping, self._reading)))
        if mapping.rows.may_be_turned:
            self._orient_matrix(table)
        lanes = table.lanes() if self._tables else set()
        for earlier in self._tables:
            own = earlier.lanes()
            if 2 * len(lanes & own) > min(len(lanes), len(own)) and self._join(earlier, table):
                return
        self._tables.append(table)

    def _add(self, table: _Table, values: Values, row: Row, number: int) -> None:
        """Adds the arc of one row, and its opposite if the link is two-way."""
        reading, mapping, events = self._reading, table.mapping, self._reading.events
        tail, head = (self._end(mapping, values.id(row, end)) for end in ("from", "to"))
        try:
            amounts = values.amounts(row, ARC_AMOUNT_ROLES)
        except InputError as error:
            raise naming(error, f"the arc from {quoted(tail)} to {quoted(head)}") from None
        amounts[COSTS.name], row = take_amounts(row, COSTS, mapping, values, reading)
        if reading.records.typed_by_people:
            if amounts.get("capacity") == -1:
                del amounts["capacity"]
                events["minus one"] += 1
            if amounts.get("minimum") == -1:
                del amounts["minimum"]
        events["minimum"] += bool(amounts.get("minimum"))
        is_two_way = reading.choices.two_way or number in mapping.rows.two_way
        if column := mapping.roles.get("direction"):
            is_two_way |= runs_both_ways(column, row.pop(column, None))
        row = put_back(row, NEW_NAMES[reading.records.version].arc)
        table.arcs.append(Arc(tail, head, attributes=row, **amounts))
        if is_two_way and tail != head:
            events["two-way"] += 1
            amounts.pop("flow", None)
            table.arcs.append(Arc(head, tail, attributes=row, **amounts))

    def _end(self, mapping: ColumnMapping, id: NodeId) -> NodeId:
        """Returns the node that an end of an arc names.

        A matrix lists its own nodes in its first row and column, so its unknown names are added.
        """
        nodes = self._nodes
        if not mapping.rows.is_matrix or id in nodes.nodes:
            return nodes.end(id)
        known = nodes.spellings.meant_by(id)
        return nodes.add(id) if known is None else known

    def _orient_matrix(self, table: _Table) -> None:
        """Settles which way the arcs of a matrix run, and notes it.

        They run from its rows to its columns, unless the supplies and demands, or else the arcs of
        earlier tables, show the opposite.
        """
        nodes = self._nodes.nodes
        tails, heads = {arc.source for arc in table.arcs}, {arc.target for arc in table.arcs}
        fed = {arc.target for earlier in self._tables for arc in earlier.arcs}

        def leads(starts: set[NodeId], ends: set[NodeId]) -> bool:
            if any(nodes[id].demand for id in starts | ends):
                supplies = any(nodes[id].demand < 0 for id in starts)
                return supplies or any(nodes[id].demand > 0 for id in ends)
            return starts <= fed

        is_transposed = tails.isdisjoint(heads) and leads(heads, tails) and not leads(tails, heads)
        if is_transposed:
            table.arcs[:] = [replace(a, source=a.target, target=a.source) for a in table.arcs]
        way = "its columns to its rows" if is_transposed else "its rows to its columns"
        self.notes.append(f"The arcs of {table.mapping.rows.name} run from {way}.")

    def _join(self, first: _Table, second: _Table) -> bool:
        """Merges the second table's values into the first, and returns whether it did.

        Tables that give the same attribute are not merged. They raise `TableQuestionError`, unless
        the user has marked both.
        """
        tables = first.mapping.rows, second.mapping.rows
        if first.given & second.given or not (first.given or second.given):
            if all(rows.is_marked for rows in tables):
                return False
            names = [rows.name for rows in tables]
            raise TableQuestionError(
                f"{listed(names)} are about the same arcs, so one may be a copy or a solver's "
                f"decisions. Say what each range is (--range {_kind(first)}={names[0]})",
                names,
            )
        main, other = (second, first) if "cost" in second.given else (first, second)
        partners, unused = _partners(main.arcs, other.arcs)
        arcs = [
            replace(arc, **{name: getattr(more, name) for name in other.given}) if more else arc
            for arc, more in zip(main.arcs, partners)
        ]
        main_name, other_name = main.mapping.rows.name, other.mapping.rows.name
        if len(other.lanes()) < len(other.arcs):
            self.notes.append(
                f"The parallel arcs of {other_name} were matched with those of {main_name} "
                "in the order of their rows."
            )
        if lacking := sum(more is None for more in partners):
            what = listed(sorted(other.given)) or "values"
            self.notes.append(f"{other_name} has no {what} for {counted(lacking, 'arc')}.")
        if left := sum(arc.capacity != 0 for arc in unused):
            self.notes.append(
                f"{counted(left, 'arc')} of {other_name} had to be left out, "
                f"since {main_name} has no such arc."
            )
        first.arcs[:] = arcs
        first.given.update(second.given)
        return True


def _partners(arcs: list[Arc], others: list[Arc]) -> tuple[list[Arc | None], list[Arc]]:
    """Returns each arc's partner among the others, and the others that are nobody's partner.

    Parallel arcs are matched in order. A lane's only row, as in a matrix, serves all its arcs.
    """
    rows: dict[Lane, list[Arc]] = {}
    for other in others:
        rows.setdefault((other.source, other.target), []).append(other)
    seen: Counter[Lane] = Counter()
    partners: list[Arc | None] = []
    for arc in arcs:
        lane = arc.source, arc.target
        own = rows.get(lane, [])
        rank = 0 if len(own) == 1 else seen[lane]
        partners.append(own[rank] if rank < len(own) else None)
        seen[lane] += 1
    return partners, [other for lane, own in rows.items() for other in own[seen[lane] :]]


def _kind(table: _Table) -> str:
    return "costs" if table.mapping.rows.is_matrix else "arcs"


def _require_ends(mapping: ColumnMapping) -> None:
    rows = mapping.rows
    if rows.header and not {"from", "to"} <= mapping.roles.keys():
        raise ColumnQuestionError(
            f"no header names the two ends of the arcs, such as From and To; the columns are "
            f"{listed([quoted(name) for name in rows.columns])}. "
            "Say which they are (--column from=NAME --column to=NAME)",
            "to" if "from" in mapping.roles else "from",
        )
