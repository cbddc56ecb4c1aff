"""The roles that a column or an attribute can play, and what its name says about that."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from core.formats.reading import words
from core.formats.reading.cells import is_number
from core.formats.reading.records import UNSTATED_VERSION
from core.formats.reading.words import plain_name
from core.model.fields import ARC_AMOUNTS, NODE_AMOUNTS

NODE_AMOUNT_ROLES = {f"node_{field.name}": field for field in NODE_AMOUNTS}
ARC_AMOUNT_ROLES = {field.name: field for field in ARC_AMOUNTS}
FIELD_OF_ROLE = NODE_AMOUNT_ROLES | ARC_AMOUNT_ROLES
# Only a file that states its version has these by name. In any other, the user must choose them.
STATED_ROLES = {role for role, field in FIELD_OF_ROLE.items() if field.since > UNSTATED_VERSION}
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
ORDER_ROLES = {
    "from": LINK_ROLES["from"],
    "to": LINK_ROLES["to"],
    "amount": "amount quantity qty order ordered orderedamount",
    "arcs": "arcs",
    "route": "route via",
}
# Columns of Unsplit's own tables of orders and pins. Only a table of pins has a pinned amount.
ORDER_NAME, ATTRIBUTES, PRODUCT, PINNED_AMOUNT = "name", "attributes", "product", "pinned amount"
# In a table, a weight may well be tonnes, and a vague name may well be the balance.
IN_TABLES = {
    "cost": "cost unitcost costperunit costs price",
    "balance": f"{NODE_ROLES['balance']} b net amount quantity qty value rhs volume",
}
# Where no name is known whole, its words decide. Earlier meanings win.
MEANINGS_IN_TABLES = {
    "from": [words.FROM],
    "to": [words.TO],
    "upgrade_cost": [words.UPGRADE],
    "minimum": [words.MINIMUM],
    "cost": [words.COST],
    "capacity": [words.CAPACITY],
    "supply": [words.SUPPLY],
    "demand": [words.DEMAND],
    "balance": [words.Meaning(frozenset({"balance", "imbalance", "net"})), words.AMOUNT],
    "node_upgrade_cost": [words.UPGRADE],
    "node_capacity": [words.CAPACITY],
    "longitude": [words.LONGITUDE],
    "latitude": [words.LATITUDE],
    "amount": [words.AMOUNT],
}
MEANINGS_IN_GRAPHS = {"cost": [words.STRICTLY_COST], "capacity": [words.STRICTLY_CAPACITY]}

BALANCE_ROLES = ("demand", "supply", "balance")
AMOUNT_ROLES = (*BALANCE_ROLES, *FIELD_OF_ROLE)
TEXT_ROLES = ("id", "label", "pos", "from", "to", "arcs", "route", "direction", "type")
_OWN_ROLES = ("id", "label", "demand", "x", "y", "from", "to", *FIELD_OF_ROLE)
OWN = {role: (NODE_ROLES | LINK_ROLES)[role].split()[0] for role in _OWN_ROLES}
_OWN_NAMES = frozenset(name for role, name in OWN.items() if role not in STATED_ROLES)
TABLE_NAMES = {
    role: frozenset(() if role in STATED_ROLES else names.split())
    for role, names in (ORDER_ROLES | NODE_ROLES | LINK_ROLES | IN_TABLES).items()
}
_MOST_WORDS = 5  # in a header; more make a sentence
_WIDEST_HEADER = 200


def is_own_name(role: str, column: str) -> bool:
    """Whether the column of this role has a name that Unsplit's own files use."""
    return column in _OWN_NAMES or column == OWN.get(role)


@lru_cache(maxsize=4096)
def roles_named_by(name: str) -> frozenset[str]:
    """Every role that a table's column of this name might have."""
    known = {role for role, names in TABLE_NAMES.items() if plain_name(name) in names}
    if known or len(words.words_of(name)) > _MOST_WORDS:
        return frozenset(known)
    meant = MEANINGS_IN_TABLES.items()
    return frozenset(role for role, own in meant if any(one.holds_for(name) for one in own))


def header_kind(cells: Sequence[object]) -> Literal["arcs", "nodes"] | None:
    """Whether a row is the header of a table of "arcs" or of "nodes", judged by its words."""
    names = [str(cell) for cell in cells[:_WIDEST_HEADER]]
    if len(names) < 2 or any(map(is_number, cells[:_WIDEST_HEADER])):
        return None
    roles = [roles_named_by(name) for name in names]
    starts, ends = ({n for n, own in enumerate(roles) if end in own} for end in ("from", "to"))
    if starts and ends and len(starts | ends) > 1:
        return "arcs"
    present = frozenset().union(*roles)
    described = sum(not own.isdisjoint(NODE_ROLES) for own in roles)
    is_place = any(kind.holds_for(names[0]) for kind in (words.SUPPLIER, words.CUSTOMER))
    identified = described > 1 if "id" in present else described and (is_place or not names[0])
    several = sum(map(bool, names)) > 1 or not names[0]
    return "nodes" if several and (identified or present & {"demand", "supply"}) else None
