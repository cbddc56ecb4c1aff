"""Makes a network of a file's records, and notes everything that it drops or assumes."""

from dataclasses import replace
from typing import NamedTuple

from core.formats.native.imported_entry import with_imported
from core.formats.native.orders_entry import read_orders
from core.formats.native.pins_entry import read_pins
from core.formats.native.plan_entry import with_plan
from core.formats.native.settings_entry import with_settings
from core.formats.native.versions import HELD_SCENARIOS, NEW_NAMES, SCENARIOS, put_back
from core.formats.reading import noise
from core.formats.reading.assumptions import about_columns, about_events, about_network
from core.formats.reading.choices import Choices
from core.formats.reading.columns import AMOUNT_ROLES, is_own_name
from core.formats.reading.link_list import LinkList
from core.formats.reading.node_list import NodeList
from core.formats.reading.order_list import OrderList
from core.formats.reading.records import Records, Row
from core.formats.reading.roles import ColumnMapping, column_mappings
from core.formats.reading.units import Units
from core.formats.reading.values import Reading, proved_mark
from core.model.amounts import quoted
from core.model.bulk import collector_paused
from core.model.errors import InputError
from core.model.fields import SWITCHES
from core.model.network import Network
from core.model.settings import changed


class Opened(NamedTuple):
    """A network that was read, with notes for the user.

    `native` says that saving over the file would keep its format and its names. The `assumptions`
    are those of the notes that bear on every result.
    """

    network: Network
    notes: list[str]
    native: bool
    assumptions: tuple[str, ...] = ()


def interpret(records: Records, choices: Choices) -> Opened:
    """Builds a network from a file's records.

    Raises `InputError` for invalid data, and a `QuestionError` if the user must choose between two
    readings.
    """
    with collector_paused():
        return _Importer(records, choices).opened()


class _Importer:
    """Holds the state of one call of `interpret`."""

    def __init__(self, records: Records, choices: Choices) -> None:
        self._records, self._choices = records, choices
        self._mappings = column_mappings(records, choices)
        self._reading = Reading(records, choices, Units(choices.units))
        if records.typed_by_people:
            self._reading.usual_mark = next(filter(None, map(proved_mark, self._mappings)), None)
        if len(records.nodes) > 1:
            links = [mapping for mapping in self._mappings if mapping.kind == "links"]
            tails, heads = ({id for one in links for id in one.ids(end)} for end in ("from", "to"))
            self._reading.transit_ids = tails & heads
        self._nodes = NodeList(self._reading)
        self._links = LinkList(self._reading, self._nodes)
        self._assumed = list(records.notes)
        self._graph = dict(records.graph)

    def opened(self) -> Opened:
        records, events = self._records, self._reading.events
        network = self._with_orders(self._items())
        self._ask()
        roles = ("id", "from", "to", *AMOUNT_ROLES)
        has_own_names = all(
            is_own_name(role, mapping.roles.get(role, "id"))
            for mapping in self._mappings
            for role in roles
        )
        native = records.node_link and has_own_names and not events["two-way"]
        assumed = [*self._assumed, *self._nodes.all_notes(), *self._links.notes]
        assumed += [*about_events(events, records.own), *self._reading.units.notes()]
        notes: list[str] = []
        if not records.own and (not native or any(c.unused_numbers() for c in self._incomplete)):
            assumed += about_columns(self._mappings, self._links, events)
            notes += about_network(network, records)
        network = self._with_graph_entries(network, notes)
        if HELD_SCENARIOS in network.attributes:
            notes.append(f"Kept, but not used in solving: {quoted(SCENARIOS)}.")
        return Opened(network, assumed + notes, native, tuple(assumed))

    def _ask(self) -> None:
        """Raises the first open question about a column or about units, if there is one."""
        for mapping in self._mappings:
            for question in mapping.doubts + (mapping.guesses if self._choices.asks else []):
                if self._is_open(mapping):
                    where = f"in {mapping.rows.name}, " if mapping.rows.name else ""
                    question.args = (f"{where}{question}",)
                    raise question
        self._reading.units.require_alike()

    def _is_open(self, mapping: ColumnMapping) -> bool:
        """Whether the questions about this table's columns still need an answer.

        Another table may have given the same arcs what this one lacks.
        """
        if mapping.kind != "links" or mapping.doubts:
            return True
        return any(mapping is one for one in self._incomplete)

    @property
    def _incomplete(self) -> list[ColumnMapping]:
        """The tables of arcs that lack costs or capacities."""
        return self._links.lacking("cost") + self._links.lacking("capacity")

    def _items(self) -> Network:
        """Reads the nodes, the arcs and the orders into a network."""
        nodes, links = self._nodes, self._links
        for mapping in self._mappings:
            if mapping.kind != "orders":
                (nodes if mapping.kind == "nodes" else links).read(mapping)
        arcs = links.arcs
        nodes.settle_signs(arcs)
        has_plants = nodes.supply_from_capacities(arcs)
        orders = OrderList(self._reading, nodes, arcs)
        for mapping in self._mappings:
            if mapping.kind == "orders":
                orders.read(mapping)
        if orders.set_balances():
            self._assumed.append("The supplies and demands are the totals of the orders.")
        if self._reading.events["long"] and (source := noise.balance(nodes.nodes)):
            self._assumed.append(
                f"The totals differed only by rounding, which the supply of {source.name} takes up."
            )
        return Network(
            nodes.nodes.values(),
            arcs,
            surplus=has_plants,
            file_attributes=self._records.rest,
            pins=orders.pins.values(),
            orders=orders.orders,
            unit=self._reading.units.of_amounts,
        )

    def _with_orders(self, network: Network) -> Network:
        """Adds the orders among the file's entries for the whole graph."""
        if "orders" not in NEW_NAMES[self._records.version].graph:
            return network
        entry = self._graph.pop("orders", None)
        return network if entry is None else replace(network, orders=read_orders(entry, network))

    def _with_graph_entries(self, network: Network, notes: list[str]) -> Network:
        """Adds the file's entries for the whole graph, such as its name, settings and plan."""
        graph, records = self._graph, self._records
        known = NEW_NAMES[records.version].graph
        name = str(graph.pop("name", None) or "")
        changes: Row = {
            switch.name: True
            for switch in SWITCHES
            if switch.since <= records.version and graph.pop(switch.name, False) in (True, "true")
        }
        settings, plan, pins, unit, currency, max_open = (
            graph.pop(key, None) if key in known else None
            for key in ("settings", "plan", "pins", "unit", "currency", "max_open")
        )
        if isinstance(currency, bool | list | dict):
            raise InputError(f"currency: {quoted(currency)} is not text")
        imported, display = (
            graph.pop(key)
            if key in known and records.own and isinstance(graph.get(key), dict)
            else None
            for key in ("imported", "display")
        )
        network = replace(
            network,
            name=name,
            attributes=put_back(graph, known),
            pins=read_pins(pins, network.positions, records.version) or network.pins,
            unit=str(unit or network.unit),
            currency=str(currency or network.currency),
            max_open=network.max_open if max_open is None else max_open,
            display=display or {},
            **changes,
        )
        if imported is not None:
            network = with_imported(network, imported, notes)
        if settings is not None:
            network = with_settings(network, settings, records.version, notes)
        if plan is not None:
            network = with_plan(network, plan, records.version, notes)
        names_a_task = isinstance(settings, dict) and "task" in settings
        if network.plan and not names_a_task:
            network = replace(network, settings=changed(network.settings, task=network.plan.task))
        return network
