"""Which column or attribute plays which role, going by its name."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from core.formats.reading.records import Records, Rows, number
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.fields import ARC_AMOUNTS, NODE_AMOUNTS
from core.model.wording import listed

NODE_AMOUNT_ROLES = {f"node_{field.name}": field for field in NODE_AMOUNTS}
ARC_AMOUNT_ROLES = {field.name: field for field in ARC_AMOUNTS}
FIELD_OF_ROLE = NODE_AMOUNT_ROLES | ARC_AMOUNT_ROLES
# The first name of each role is the one in Unsplit's own files. Earlier names win.
NODE_ROLES = {
    "id": "id nodeid node nodename nodes vertex name location site city",
    "label": "label name nodename displayname title",
    "demand": "demand demands netdemand consumption requirement",
    "supply": "supply supplies netsupply production",
    "balance": "balance supplydemand supplyordemand imbalance demandsupply netflow",
    "x": "x posx xpos xcoord xcoordinate positionx",
    "y": "y posy ypos ycoord ycoordinate positiony",
    "pos": "pos position",
    "longitude": "longitude lon lng long",
    "latitude": "latitude lat",
    **{role: f"{field.key} {field.other_names}" for role, field in NODE_AMOUNT_ROLES.items()},
}
LINK_ROLES = {
    "from": "source from fromnode tail start origin src sourcenode sourceid fromid startnode "
    "node1 nodea u i",
    "to": "target to tonode head end destination dst dest targetnode targetid toid endnode "
    "sink node2 nodeb v j",
    **{role: f"{field.key} {field.other_names}" for role, field in ARC_AMOUNT_ROLES.items()},
}
# In a table, a weight may well be tonnes, and a vague name may well be the balance.
_IN_TABLES = {
    "cost": "cost unitcost costperunit costs price weight",
    "balance": f"{NODE_ROLES['balance']} b net amount quantity qty value rhs volume",
}
BALANCE_ROLES = ("demand", "supply", "balance")
AMOUNT_ROLES = (*BALANCE_ROLES, *FIELD_OF_ROLE)
_OWN_ROLES = ("id", "label", "demand", "x", "y", "from", "to", *FIELD_OF_ROLE)
_OWN = {role: (NODE_ROLES | LINK_ROLES)[role].split()[0] for role in _OWN_ROLES}
OWN_NAMES = frozenset(_OWN.values())
_TABLE_NAMES = {r: frozenset(n.split()) for r, n in (NODE_ROLES | LINK_ROLES | _IN_TABLES).items()}
_UNIT = re.compile(r"[(\[].{0,40}[)\]]\s*$")


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """Drops the case, the punctuation and a unit in brackets."""
    return "".join(filter(str.isalnum, _UNIT.sub("", name[:200]).casefold()))


def roles_in(records: Records, chosen: Mapping[str, str]) -> dict[str, str]:
    """The column of each role that has one. An empty name in `chosen` leaves a role without."""
    if unknown := chosen.keys() - _TABLE_NAMES.keys():
        known = listed(list(_TABLE_NAMES), most=20)
        raise InputError(f"{quoted(min(unknown))} is not a role; the roles are {known}")
    nodes = records.nodes or Rows()
    roles = _roles(NODE_ROLES, nodes.columns, chosen, records)
    if nodes.header and nodes.header[0] not in roles.values():
        roles.setdefault("id", nodes.header[0])
    return roles | _roles(LINK_ROLES, records.links.columns, chosen, records)


def _roles(
    roles: Mapping[str, str], columns: Sequence[str], chosen: Mapping[str, str], records: Records
) -> dict[str, str]:
    found = {role: _named(name, columns) for role, name in chosen.items() if role in roles and name}
    settled = {*chosen, *(BALANCE_ROLES if found.keys() & set(BALANCE_ROLES) else ())}
    spelled = {plain_name(str(column)): column for column in reversed(columns)}
    for role, names in roles.items():
        if role in FIELD_OF_ROLE and FIELD_OF_ROLE[role].since > records.version:
            continue
        if role in settled or (role == "balance" and found.keys() & set(BALANCE_ROLES)):
            continue
        if records.own:
            matches = [_OWN[role]] if _OWN.get(role) in columns else []
        else:
            wanted = (_IN_TABLES.get(role, names) if records.typed_by_people else names).split()
            matches = [
                name if name in columns else spelled[name] for name in wanted if name in spelled
            ]
        if free := [column for column in matches if column not in found.values()]:
            found[role] = free[0]
    return found


def _named(name: str, columns: Sequence[str]) -> str:
    for column in (name, *columns):
        if column in columns and column.casefold() == name.casefold():
            return column
    known = listed([quoted(column) for column in columns], most=20) or "none"
    raise InputError(f"there is no column or attribute {quoted(name)}; there are {known}")


def header_kind(cells: Sequence[object]) -> str | None:
    """Whether a row is the header of a table of "arcs", of "nodes", or of neither."""
    names = [plain_name(str(cell)) for cell in cells[:200]]
    present = {role for role, own in _TABLE_NAMES.items() if not own.isdisjoint(names)}
    if len(names) < 2 or any(name.isdigit() for name in names):
        return None
    if {"from", "to"} <= present:
        return "arcs"
    described = sum(any(name in _TABLE_NAMES[role] for role in NODE_ROLES) for name in names)
    identified = ("id" in present and described > 1) or (not names[0] and described > 0)
    several = sum(map(bool, names)) > 1 or not names[0]
    return "nodes" if several and (identified or present & {"demand", "supply"}) else None


def numeric_columns(rows: Rows, roles: Mapping[str, str]) -> list[str]:
    """The columns without a role whose first values are all numbers."""
    numeric: dict[str, bool] = {}
    for row in rows.rows[:500]:
        for name, value in row.items():
            parsed = number(str(value)[:50].replace(",", "."))
            numeric[name] = numeric.get(name, True) and not isinstance(parsed, str)
    taken = {*roles.values(), "key", "id", "original_id"}
    return [name for name, all_are in numeric.items() if all_are and name not in taken]
