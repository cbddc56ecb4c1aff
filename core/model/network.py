"""A directed network with supplies, demands, capacities and costs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Any, get_args

from core.model.amounts import Amount, quoted
from core.model.errors import InputError
from core.model.imported import Imported
from core.model.items import Arc, Node, NodeId, Pin
from core.model.plan import Plan
from core.model.settings import DEFAULTS, Settings
from core.model.terms import Rule
from core.model.wording import arrowed

_ITEMS = ("nodes", "arcs")


@dataclass(frozen=True, init=False)
class Network:
    """An immutable network. Results name an arc by its position in `arcs`.

    With `surplus`, supplies are upper limits. `attributes` and `file_attributes` keep the unknown
    entries of a file's "graph" object and of its top level. `settings` say how to solve it, and
    `plan` is the result kept with it, from which solving starts. `whole_units`, `single_source`
    and `pins` are rules that no routing may break. `unit` names the amounts' unit.
    `imported` tells where it came from, and `display` how the window draws it.
    """

    nodes: tuple[Node, ...]
    arcs: tuple[Arc, ...]
    name: str
    surplus: bool
    attributes: Mapping[str, Any] = field(hash=False)
    file_attributes: Mapping[str, Any] = field(hash=False)
    settings: Settings
    plan: Plan | None
    whole_units: bool
    single_source: bool
    pins: tuple[Pin, ...]
    unit: str
    imported: Imported | None = field(compare=False)
    display: Mapping[str, Any] = field(hash=False)

    def __init__(
        self,
        nodes: Iterable[Node] = (),
        arcs: Iterable[Arc] = (),
        name: str = "",
        surplus: bool = False,
        attributes: Mapping[str, Any] | None = None,
        file_attributes: Mapping[str, Any] | None = None,
        *,
        settings: Settings = DEFAULTS,
        plan: Plan | None = None,
        whole_units: bool = False,
        single_source: bool = False,
        pins: Iterable[Pin] = (),
        unit: str = "",
        imported: Imported | None = None,
        display: Mapping[str, Any] | None = None,
    ) -> None:
        put = object.__setattr__
        put(self, "nodes", tuple(nodes))
        put(self, "arcs", tuple(arcs))
        put(self, "name", name)
        put(self, "surplus", surplus)
        put(self, "attributes", attributes or {})
        put(self, "file_attributes", file_attributes or {})
        put(self, "settings", settings)
        put(self, "plan", plan)
        put(self, "whole_units", whole_units)
        put(self, "single_source", single_source)
        put(self, "pins", tuple(pins))
        put(self, "unit", unit)
        put(self, "imported", imported)
        put(self, "display", display or {})
        if len({(pin.source, pin.sink) for pin in self.pins}) < len(self.pins):
            raise InputError("a source-sink pair has two pins")
        positions: dict[NodeId, int] = {}
        for position, node in enumerate(self.nodes):
            if positions.setdefault(node.id, position) != position:
                raise InputError(f"two nodes have the id {quoted(node.id)}")
        put(self, "_positions", positions)
        for position, arc in enumerate(self.arcs):
            for end in (arc.source, arc.target):
                if end not in positions:
                    raise InputError(f"arc {position} names {quoted(end)}, which is not a node")

    @property
    def positions(self) -> Mapping[NodeId, int]:
        """Each node's position in `nodes`, by id."""
        positions: dict[NodeId, int] = self.__dict__["_positions"]
        return positions

    def node(self, id: NodeId) -> Node:
        return self.nodes[self.positions[id]]

    def arc_name(self, position: int) -> str:
        arc = self.arcs[position]
        return arrowed(map(self.name_of, (arc.source, arc.target)))

    def name_of(self, id: NodeId) -> str:
        """Returns a node's name for the user, with its id if another node has the same name."""
        node = self.node(id)
        return node.full_name if self._name_counts[node.name] > 1 else node.name

    @cached_property
    def _name_counts(self) -> Counter[str]:
        return Counter(node.name for node in self.nodes)

    @property
    def items(self) -> Iterator[Arc | Node]:
        return chain(self.arcs, self.nodes)

    @cached_property
    def arc_counts(self) -> Counter[tuple[NodeId, NodeId]]:
        """The number of arcs from one node to another, by their ids."""
        return Counter((arc.source, arc.target) for arc in self.arcs)

    @cached_property
    def total_supply(self) -> Amount:
        return -sum(node.demand for node in self.nodes if node.demand < 0)

    @cached_property
    def total_demand(self) -> Amount:
        return sum(node.demand for node in self.nodes if node.demand > 0)

    @cached_property
    def has_flow(self) -> bool:
        return any(arc.flow is not None for arc in self.arcs)

    @cached_property
    def has_costs(self) -> bool:
        """Whether arcs differ in cost, so that the cost is more than a count of steps."""
        return any(arc.cost != self.arcs[0].cost for arc in self.arcs)

    @cached_property
    def limited_nodes(self) -> tuple[Node, ...]:
        return tuple(node for node in self.nodes if node.capacity is not None)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.imported.assumptions if self.imported else ()

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The names of the rules that are in force for this network."""
        return tuple(rule for rule in get_args(Rule) if getattr(self, rule))

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain rows cross to a worker process several times faster than objects do.
        nodes = list(map(attrgetter(*Node.__slots__), self.nodes))
        arcs = list(map(attrgetter(*Arc.__slots__), self.arcs))
        rest = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in _ITEMS}
        return _from_rows, (nodes, arcs, rest)


def _from_rows(nodes: list[Any], arcs: list[Any], rest: dict[str, Any]) -> Network:
    return Network((Node(*row) for row in nodes), (Arc(*row) for row in arcs), **rest)
