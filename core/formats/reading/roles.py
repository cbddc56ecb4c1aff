"""Gives each column of a table its role: by the user's choice, by its name, or by its values."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal

from core.formats.native.versions import NEW_NAMES, bare
from core.formats.reading import words
from core.formats.reading.cells import could_be_amount, is_number
from core.formats.reading.choices import UNUSED, Choices
from core.formats.reading.columns import (
    ATTRIBUTES,
    BALANCE_ROLES,
    FIELD_OF_ROLE,
    IN_TABLES,
    LINK_ROLES,
    MEANINGS_IN_GRAPHS,
    MEANINGS_IN_TABLES,
    NODE_ROLES,
    ORDER_NAME,
    ORDER_ROLES,
    OWN,
    PINNED_AMOUNT,
    PRODUCT,
    STATED_ROLES,
    TABLE_NAMES,
    TEXT_ROLES,
)
from core.formats.reading.ids import loose
from core.formats.reading.kinds_in_rows import direction_column, type_column
from core.formats.reading.product_columns import ProductColumn, looks_like_one, product_columns
from core.formats.reading.records import PRODUCTS_VERSION, Records, Rows
from core.formats.reading.units import is_mass, is_money
from core.formats.reading.words import in_brackets, plain_name
from core.model.amounts import quoted
from core.model.errors import ColumnQuestionError, InputError
from core.model.fields import COSTS, DEMANDS
from core.model.network import require_within_limits
from core.model.wording import listed

TableKind = Literal["nodes", "links", "orders"]
_ROLES_OF: dict[TableKind, Mapping[str, str]] = {
    "nodes": NODE_ROLES,
    "links": LINK_ROLES,
    "orders": ORDER_ROLES,
}
_SAMPLE = 500  # rows
_MOST_COLUMNS_COMPARED = 50
_FLAGS = {"cost": "--cost NAME", "capacity": "--capacity NAME"}


@dataclass
class ColumnMapping:
    """A table, with the column that plays each role.

    `doubts` are questions for the user where several columns fit a role. `guesses` are questions
    about columns of numbers whose names suggest no role.
    """

    rows: Rows
    kind: TableKind
    roles: dict[str, str] = field(default_factory=dict)
    doubts: list[ColumnQuestionError] = field(default_factory=list)
    guesses: list[ColumnQuestionError] = field(default_factory=list)  # no name points to them
    spoken_for: set[str] = field(default_factory=set)  # columns that are read without a role
    by_product: dict[str, ProductColumn] = field(default_factory=dict)

    def free_columns(self) -> list[str]:
        """The columns that have no role yet."""
        taken = {*self.roles.values(), *self.spoken_for}
        return [column for column in self.rows.columns if column not in taken]

    def holds_numbers(self, column: str) -> bool:
        """Whether a column has numbers, and most of its cells could be amounts.

        A majority is enough, so that a typo in one cell is reported and does not hide the column.
        """
        cells = self.rows.values(column, _SAMPLE) or self.rows.values(column)[:_SAMPLE]
        return any(map(is_number, cells)) and 2 * sum(map(could_be_amount, cells)) > len(cells)

    def unused_numbers(self) -> list[str]:
        """The columns of numbers that have no role, other than keys and ids."""
        others = (c for c in self.free_columns() if c not in ("key", "id", "original_id"))
        return [column for column in others if self.holds_numbers(column)]

    def ids(self, *roles: str) -> set[str]:
        """The normalised ids in the columns of these roles."""
        columns = (self.roles[role] for role in roles if role in self.roles)
        return set(map(loose, {str(id) for column in columns for id in self.rows.values(column)}))


def column_mappings(records: Records, choices: Choices) -> list[ColumnMapping]:
    """Returns a mapping for each table: of the nodes, the links and the orders, in that order."""
    _require_known(records, choices)
    kinds: dict[TableKind, list[Rows]] = {
        "nodes": records.nodes,
        "links": records.links,
        "orders": records.orders,
    }
    made = [
        _RoleAssigner(ColumnMapping(r, k), records, choices).assign()
        for k in kinds
        for r in kinds[k]
    ]
    if records.typed_by_people:
        _match_ids(made, choices)
        for mapping in made:
            _ask_about_unused_columns(mapping, made, choices)
    return made


def _require_known(records: Records, choices: Choices) -> None:
    """Raises `InputError` if the user has named a role or a column that does not exist."""
    tables = [*records.nodes, *records.links, *records.orders]
    for role in choices.columns:
        if role not in TABLE_NAMES and role != UNUSED:
            known = listed([*TABLE_NAMES, UNUSED], most=30)
            raise InputError(f"{quoted(role)} is not a role; the roles are {known}")
        own = records.nodes if role in NODE_ROLES else tables
        columns = list(dict.fromkeys(column for rows in own for column in rows.columns))
        for name in filter(None, choices.names(role)):
            if _spelled(name, columns) is None:
                known = listed([quoted(column) for column in columns], most=20) or "none"
                raise InputError(
                    f"there is no column or attribute {quoted(name)}; there are {known}"
                )


def _spelled(name: str, columns: Collection[str]) -> str | None:
    """The column of this name as the file spells it, ignoring case, or None."""
    if name in columns:
        return name
    return next((c for c in columns if str(c).casefold() == name.casefold()), None)


class _RoleAssigner:
    """Assigns roles to the columns of one table, using the strongest evidence first."""

    def __init__(self, mapping: ColumnMapping, records: Records, choices: Choices) -> None:
        self._mapping, self._records, self._choices = mapping, records, choices
        self._rows, self._roles = mapping.rows, mapping.roles
        self._unused = {_spelled(name, self._rows.columns) for name in choices.names(UNUSED)}
        self._names = {
            role: names
            for role, names in _ROLES_OF[mapping.kind].items()
            if role not in FIELD_OF_ROLE or FIELD_OF_ROLE[role].since <= records.version
        }
        self._settled: set[str] = set()

    def assign(self) -> ColumnMapping:
        if self._rows.roles is not None:
            self._roles.update(self._rows.roles)
            return self._mapping
        if self._records.version >= PRODUCTS_VERSION:
            self._reserve_columns()
        self._take_choices()
        for role, names in self._names.items():
            self._by_name(role, names)
        if not self._records.own:
            is_table = self._records.typed_by_people
            for role, meanings in (MEANINGS_IN_TABLES if is_table else MEANINGS_IN_GRAPHS).items():
                for meaning in meanings:
                    self._by_words(role, meaning)
        if self._records.typed_by_people:
            self._by_values()
        return self._mapping

    def _reserve_columns(self) -> None:
        """Keeps the columns that the file's version explains from being guessed at."""
        mapping, columns = self._mapping, self._rows.columns
        if mapping.kind == "orders":
            for column in columns:
                if plain_name(column) == plain_name(PINNED_AMOUNT):
                    self._roles["amount"] = column  # even if no cell is a number
            mapping.spoken_for = {
                c for c in columns if plain_name(c) in (ORDER_NAME, ATTRIBUTES, PRODUCT)
            }
            return
        names, of_nodes = NEW_NAMES[self._records.version], mapping.kind == "nodes"
        own, amounts = (names.node, DEMANDS) if of_nodes else (names.arc, COSTS)
        set_aside = (name for name in columns if bare(name) in own and bare(name) != name)
        mapping.spoken_for = {amounts.key, *set_aside}
        if self._records.typed_by_people:
            mapping.spoken_for.update(filter(looks_like_one, columns))
            mapping.by_product = product_columns(
                columns, ("supply", "demand") if of_nodes else ("cost",)
            )
            require_within_limits(
                products=len({one.product for one in mapping.by_product.values()})
            )

    def _is_open(self, role: str) -> bool:
        """Whether this role still needs a column. A balance excludes a supply and a demand."""
        has_balance = not self._roles.keys().isdisjoint(BALANCE_ROLES)
        if has_balance and role in BALANCE_ROLES and "balance" in (role, *self._roles):
            return False
        return role in self._names and role not in self._roles and role not in self._settled

    def _free(self) -> list[str]:
        return [column for column in self._mapping.free_columns() if column not in self._unused]

    def _take_choices(self) -> None:
        """Assigns the columns that the user has named."""
        for role in _ROLES_OF[self._mapping.kind].keys() & self._choices.columns.keys():
            names = self._choices.names(role)
            own = (_spelled(name, self._rows.columns) for name in names if name)
            if column := next(filter(None, own), None):
                self._roles[role] = column
            elif "" in names:
                self._settled.add(role)
        if not self._roles.keys().isdisjoint(BALANCE_ROLES):
            self._settled.update(BALANCE_ROLES)

    def _by_name(self, role: str, names: str) -> None:
        """Gives the role to a column whose whole name is one of `names`. Earlier names win."""
        if not self._is_open(role):
            return
        free = self._free()
        if self._records.own or role in STATED_ROLES:
            matches = [OWN[role]] if OWN.get(role) in free else []
        else:
            spelled = {plain_name(str(column)): column for column in reversed(free)}
            wanted = (
                IN_TABLES.get(role, names) if self._records.typed_by_people else names
            ).split()
            matches = [
                name if name in free else spelled[name] for name in wanted if name in spelled
            ]
        is_vague = role == "balance" and self._records.typed_by_people
        if matches and not (is_vague and self._has_supply_or_demand()):
            self._roles[role] = matches[0]

    def _has_supply_or_demand(self) -> bool:
        return any(m.holds_for(c) for c in self._free() for m in (words.SUPPLY, words.DEMAND))

    def _by_words(self, role: str, meaning: words.Meaning) -> None:
        """Gives the role to a column whose name has a word with this meaning."""
        if self._is_open(role):
            self._take_one(role, [column for column in self._free() if meaning.holds_for(column)])

    def _take_one(self, role: str, columns: list[str]) -> None:
        """Gives the role to the only suitable column, or records a question if there are several.

        A role that holds text takes the first column without asking.
        """
        if role not in TEXT_ROLES:
            columns = list(filter(self._mapping.holds_numbers, columns))
        if len(columns) == 1 or (columns and role in TEXT_ROLES):
            self._roles[role] = columns[0]
        elif columns:
            self._settled.add(role)
            names = " or ".join(map(quoted, columns[:8]))
            text = f"the {role_name(role)} could be {names}. Say which it is ({_flag(role)})"
            self._mapping.doubts.append(ColumnQuestionError(text, role, columns))

    def _by_values(self) -> None:
        """Assigns the roles that cells, units or position suggest: type, id, direction and cost."""
        rows, kind = self._rows, self._mapping.kind
        if kind == "nodes":
            if column := type_column(rows, self._free()):
                self._roles["type"] = column
            first = rows.header[:1]
            if self._is_open("id") and first and first[0] not in self._roles.values():
                self._roles["id"] = first[0]
        if kind != "links":
            return
        if column := direction_column(rows, self._free()):
            self._roles["direction"] = column
        flows = rows.values(self._roles.get("flow", ""))
        if (
            not any(str(flow).strip("0.,") for flow in flows)
            and "flow" not in self._choices.columns
        ):
            self._roles.pop("flow", None)  # an empty column for a solver to fill in

        def unit(column: str) -> str:
            return rows.units.get(column) or in_brackets(column)

        for suits in (
            lambda column: is_money(unit(column)) and not words.NO_AMOUNT.holds_for(column),
            lambda column: plain_name(column) == "weight" and not is_mass(unit(column)),
            words.LENGTH.holds_for,
        ):
            if self._is_open("cost"):
                self._take_one("cost", list(filter(suits, self._free())))


def role_name(role: str) -> str:
    return role.replace("_", " ")


def _flag(role: str) -> str:
    """The command-line flag that names the column of this role."""
    return _FLAGS.get(role, f"--column {role}=NAME")


def _match_ids(made: list[ColumnMapping], choices: Choices) -> None:
    """Finds the columns of node ids and of link ends by the names that they have in common."""
    nodes = [mapping for mapping in made if mapping.kind == "nodes"]
    links = [mapping for mapping in made if mapping.kind != "nodes"]
    declared = set().union(*(mapping.ids("id", "label") for mapping in nodes))
    for mapping in links if nodes else ():
        if not {"from", "to"} <= mapping.roles.keys():
            _ends_by_values(mapping, declared)
    ends = set().union(*(mapping.ids("from", "to") for mapping in links)) if nodes else set()
    for mapping in nodes:
        if mapping.rows.roles is None and not any(choices.names("id")):
            _id_by_values(mapping, ends)


def _shared(mapping: ColumnMapping, column: str, ids: set[str]) -> int:
    """Counts the `ids` that occur in a sample of this column."""
    return len({loose(str(cell)) for cell in mapping.rows.values(column, 20 * _SAMPLE)} & ids)


def _ends_by_values(mapping: ColumnMapping, declared: set[str]) -> None:
    """Takes the first free columns that mostly hold known nodes as the missing link ends."""
    for role in ("from", "to"):
        for column in mapping.free_columns()[:_MOST_COLUMNS_COMPARED]:
            cells = mapping.rows.values(column, _SAMPLE)
            is_of_nodes = 2 * sum(loose(str(cell)) in declared for cell in cells) > len(cells)
            if is_of_nodes and role not in mapping.roles:
                mapping.roles[role] = column


def _id_by_values(mapping: ColumnMapping, ends: set[str]) -> None:
    """Takes the column that has the most names in common with the links' ends as the id."""
    roles = mapping.roles
    named = [roles[role] for role in ("id", "label") if role in roles]
    others = [c for c in mapping.free_columns()[:_MOST_COLUMNS_COMPARED] if c not in named]
    best = max(named + others, key=lambda column: _shared(mapping, column, ends), default=None)
    if best is not None and best != roles.get("id") and _shared(mapping, best, ends):
        if roles.get("label") == best:
            del roles["label"]
        roles["id"] = best


def _ask_about_unused_columns(
    mapping: ColumnMapping, made: list[ColumnMapping], choices: Choices
) -> None:
    """Records a question if a role has no column, and an unused column of numbers might be it."""
    if mapping.kind == "nodes":
        has_any = any(role in one.roles for one in made for role in (*BALANCE_ROLES, "amount"))
        own = mapping.roles.keys() & {*BALANCE_ROLES, "node_capacity"}
        is_terminals = words.first_meant(mapping.rows.titles, words.SIDES) is not None
        empty = [] if own or (has_any and not is_terminals) else list(BALANCE_ROLES)
    else:
        wanted = ("cost", "capacity") if mapping.kind == "links" else ("amount",)
        empty = [role for role in wanted if role not in mapping.roles]
    empty = [role for role in empty if "" not in choices.names(role)]
    unused = {name.casefold() for name in choices.names(UNUSED)}
    candidates = [
        column
        for column in (mapping.unused_numbers() if empty and not mapping.doubts else ())
        if column.casefold() not in unused and _might_be_an_amount(mapping, column)
    ]
    if candidates:
        roles = " or the ".join(empty)
        text = (
            f"{listed([quoted(name) for name in candidates])} might be the {roles}. Say what "
            f"{'it is' if len(candidates) == 1 else 'they are'} "
            f"({', '.join(map(_flag, empty))}, or --column {UNUSED}=NAME)"
        )
        mapping.guesses.append(ColumnQuestionError(text, empty[0], candidates))


def _might_be_an_amount(mapping: ColumnMapping, column: str) -> bool:
    """Whether nothing shows the column to be something else, like row numbers or a second cost."""
    cells = [str(cell) for cell in mapping.rows.values(column, _SAMPLE)]
    counts = ([str(n) for n in range(first, first + len(cells))] for first in (0, 1))
    numbers_the_rows = column == mapping.rows.columns[0] and cells in counts
    is_other = any(m.holds_for(column) for m in (words.NO_AMOUNT, words.DECISIONS, words.LENGTH))
    is_second = "cost" in mapping.roles and (
        words.COST.holds_for(column) or plain_name(column) == "weight"
    )
    return not (numbers_the_rows or is_other or is_second)
