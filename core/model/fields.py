"""The values of nodes and arcs, and the switches of a network, each declared once.

Readers, writers, flags, editors and tables follow from these, and so does what outdates a result.
"""

from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Field:
    """Describes one attribute of a node or an arc.

    If it `alters_problem`, a change to its value makes a result out of date.
    """

    name: str  # of the attribute
    key: str  # in Unsplit's own files
    plural: str  # as in "this format does not keep the capacities"
    alters_problem: bool = True
    default: Any = field(default=None, hash=False)
    since: int = 1  # the version of Unsplit's file in which its key got this meaning


@dataclass(frozen=True, kw_only=True)
class AmountField(Field):
    """A field that holds one number, and needs no code of its own to be read, written or typed."""

    title: str
    hint: str
    other_names: str  # in other programs' files; earlier names win
    signed: bool = False
    is_limit: bool = False  # then no value means unlimited


@dataclass(frozen=True, kw_only=True)
class Switch:
    """A yes-or-no rule for a whole network. Its name is also its key and its keyword."""

    name: str
    title: str
    hint: str
    since: int = 1


CAPACITY = AmountField(
    name="capacity",
    key="capacity",
    plural="the capacities",
    title="Capacity",
    hint="The most this arc should carry. Empty or inf is unlimited; 0 is closed",
    other_names="cap capacities maxcapacity upperbound upper ub maxflow bandwidth",
    is_limit=True,
)
COST = AmountField(
    name="cost",
    key="weight",
    plural="the costs",
    title="Cost",
    hint="The cost of each unit carried",
    other_names="cost unitcost costperunit costs price",
    default=1,
    signed=True,
)
FLOW = AmountField(
    name="flow",
    key="flow",
    plural="the given flow",
    title="Given flow",
    hint="Optional: your own split flow, to be rounded instead of the computed one",
    other_names="givenflow",
)
SURPLUS = Switch(
    name="surplus",
    title="Supplies are upper limits",
    hint="Sources may keep what the sinks do not need",
)

MINIMUM = AmountField(
    name="minimum",
    key="minimum",
    plural="the minimums",
    title="Minimum",
    hint="A load below this is reported, or avoided if minimums are kept",
    other_names="min lowerbound lower lb minflow mincapacity",
    since=2,
)
UPGRADE_COST = AmountField(
    name="upgrade_cost",
    key="upgrade_cost",
    plural="the upgrade costs",
    title="Upgrade cost",
    hint="The price of each unit of added capacity; 1 if empty",
    other_names="upgradecost expansioncost",
    since=2,
)
THROUGHPUT = AmountField(
    name="capacity",
    key="capacity",
    plural="the capacities of nodes",
    title="Capacity",
    hint="The most that may start, pass or end here. Empty or inf is unlimited; 0 is closed",
    other_names="throughput cap maxcapacity",
    is_limit=True,
    since=2,
)
WHOLE_UNITS = Switch(
    name="whole_units", title="Whole units", hint="Every path carries a whole number", since=2
)
SINGLE_SOURCE = Switch(
    name="single_source",
    title="One source for each sink",
    hint="No sink is served by two sources",
    since=2,
)

DEMANDS = Field(name="demands", key="demands", plural="the products", default={}, since=3)
COSTS = Field(name="costs", key="weights", plural="the costs by product", default={}, since=3)

NODE_COST = AmountField(
    name="cost",
    key="cost",
    plural="the costs at nodes",
    title="Handling cost",
    hint="The cost of each unit that starts, passes or ends here",
    other_names="",
    default=0,
    signed=True,
    since=3,
)
FIXED_COST = AmountField(
    name="fixed_cost",
    key="fixed_cost",
    plural="the fixed costs",
    title="Fixed cost",
    hint="Paid once if anything uses it",
    other_names="",
    since=3,
)
SHORTFALL_COST = AmountField(
    name="shortfall_cost",
    key="shortfall_cost",
    plural="the shortfall costs",
    title="Shortfall cost",
    hint="The price of each unit of demand left unmet. If empty, all demand must be met",
    other_names="",
    since=3,
)
NODE_MINIMUM = replace(MINIMUM, plural="the minimums of nodes", other_names="", since=3)
KEEP_MINIMUMS = Switch(
    name="keep_minimums",
    title="Keep minimums",
    hint="Each minimum is a rule. With a fixed cost, it binds only if the item is used",
    since=3,
)

NODE_AMOUNTS = (THROUGHPUT, UPGRADE_COST, NODE_COST, FIXED_COST, SHORTFALL_COST, NODE_MINIMUM)
ARC_AMOUNTS = (CAPACITY, COST, FLOW, MINIMUM, UPGRADE_COST, FIXED_COST)
SWITCHES = (SURPLUS, WHOLE_UNITS, SINGLE_SOURCE, KEEP_MINIMUMS)

NODE_FIELDS = (
    Field(name="label", key="label", plural="the labels", alters_problem=False),
    Field(name="x", key="x", plural="the positions", alters_problem=False),
    Field(name="y", key="y", plural="the positions", alters_problem=False),
    Field(name="demand", key="demand", plural="the supplies and demands"),
    *NODE_AMOUNTS,
    DEMANDS,
)
ARC_FIELDS = (*ARC_AMOUNTS, COSTS)

# What a result depends on, as one tuple for each node, arc or network.
node_terms = attrgetter("id", *(one.name for one in NODE_FIELDS if one.alters_problem))
arc_terms = attrgetter("source", "target", *(one.name for one in ARC_FIELDS if one.alters_problem))
network_terms = attrgetter("pins", "orders", "max_open", *(switch.name for switch in SWITCHES))
