"""Orders, products and the reserved names in Unsplit's own file."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path as FilePath

import pytest

from core import (
    Arc,
    InputError,
    Network,
    Node,
    Order,
    Path,
    Pin,
    Plan,
    Routing,
    from_networkx,
    to_networkx,
)
from core.formats.graphs import node_link
from core.formats.reading.choices import Choices
from core.formats.registry import open_network
from core.formats.results import result_json
from core.model.network import MAX_ORDERS, MAX_PRODUCTS
from core.model.results import Price, Tolls
from resources import EXAMPLES

MIXED = Network(
    [
        Node("a", -2, demands={"Sand": "-1/3", "Glass": -4}),
        Node("b", demands={"Sand": 0}),
        Node("c", 2, demands={"Sand": "1/3", "Glass": 4}),
    ],
    [Arc("b", "c", 9, costs={"Glass": 2.5}), Arc("a", "b", 9), Arc("c", "a"), Arc("a", "b", 3)],
    pins=[Pin("a", "c", 2), Pin("a", "c", 4, (1, 0), "Glass")],
    orders=[
        Order("a", "c", 1.5, "=1+1", (3, 0), {"due": [5, "May"], "cost": 3, "name": "other"}),
        Order("c", "a", "2/7"),
        Order("c", "a", 0, "007"),
    ],
)
ON_GRAPH = {"orders": [1], "max_open": "x", "keep_minimums": True, "currency": 1, "scenarios": 2}
ON_NODE = {"demands": "high", "cost": 7, "fixed_cost": -1, "shortfall_cost": "x", "minimum": 2}
ON_ARC = {"weights": [1, 2], "fixed_cost": "x"}
ROUTING = Routing(
    method="best",
    paths=(
        Path("a", "c", 2, (1, 0)),
        Path("a", "c", 4, (1, 0), "Glass"),
        Path("c", "a", Fraction(2, 7), (2,), order=1),
        Path("a", "c", Fraction(3, 2), (3, 0), order=0),
    ),
    loads=(0,) * 4,
    fractional=(0,) * 4,
    congestion=1,
    violation=0,
    cost=1,
    fractional_congestion=1,
    side="sinks",
    paths_per_pair=1,
    optimal=False,
    seconds=0.0,
)


def text_of(graph=None, node=None, arc=None, version=3):
    marks = {"format": "unsplit", "version": version} if version else {}
    nodes = [{"id": "a", "demand": 0, **(node or {})}, {"id": "b"}, {"id": "c"}]
    edges = [
        {"source": "a", "target": "b", "weight": 1, **(arc or {})},
        {"source": "b", "target": "c"},
    ]
    return json.dumps({"graph": marks | (graph or {}), "nodes": nodes, "edges": edges})


def saved(network):
    return json.loads(node_link.write(network))


def reopened(network):
    return node_link.read(node_link.write(network).decode())


def test_orders_and_products_survive_with_the_plan():
    network = replace(MIXED, plan=Plan("solve", (ROUTING.paths,)))
    assert reopened(network) == network
    graph = saved(network)["graph"]
    assert (graph["version"], graph["orders"][1]) == (
        3,
        {"source": "c", "sink": "a", "amount": "2/7"},
    )
    assert ["product" in pin for pin in graph["pins"]] == [False, True]
    assert [list(path)[4:] for path in graph["plan"]["paths"]] == [
        [],
        ["product"],
        ["order"],
        ["order"],
    ]


def test_a_result_has_tolls_only_where_they_are_set():
    assert "tolls" not in result_json.to_entries(ROUTING)
    tolls = Tolls(node_prices=(Price("a", 2, "Sand"),), arc_tolls=(Price(0, Fraction(1, 3)),))
    result = replace(ROUTING, tolls=tolls)
    assert result_json.read(result_json.write(result)) == result


@pytest.mark.parametrize("version", [None, 1, 2])
def test_the_new_names_mean_nothing_in_an_older_file(version):
    network = node_link.read(text_of(ON_GRAPH, ON_NODE, ON_ARC, version))
    assert not network.orders
    assert not network.products
    assert network.attributes == ON_GRAPH
    assert (network.nodes[0].attributes, network.arcs[0].attributes) == (ON_NODE, ON_ARC)
    assert (saved(network)["graph"]["version"], saved(network)["nodes"][0]["cost"]) == (2, 7)
    assert reopened(network) == network

    newer = replace(network, orders=[Order("a", "c", 1)])
    assert saved(newer)["nodes"][0].keys().isdisjoint(ON_NODE)
    assert reopened(newer) == from_networkx(to_networkx(newer)) == newer


def test_older_pins_and_paths_have_no_products():
    path = {"source": "a", "sink": "b", "amount": 1, "arcs": [0], "product": "Sand", "order": "x"}
    graph = {"pins": [path], "plan": {"task": "solve", "paths": [path]}}
    network = node_link.read(text_of(graph, version=2))
    assert (network.pins[0].product, network.plan.paths[0].commodity) == (None, None)


def test_every_entry_of_version_3_is_saved_as_it_came():
    file = FilePath(__file__).parents[1] / "data/files/version-3.json"
    before, after = json.loads(file.read_text()), saved(open_network(file, Choices()).network)
    del after["graph"]["settings"]
    for node in before["nodes"]:
        if node.get("cost") == 0:  # the default, which is not written
            del node["cost"]
    assert after == before


def test_a_value_and_an_older_attribute_of_its_name_stay_apart():
    node = {"cost": 7, "original_cost": "dear"}
    data = saved(node_link.read(text_of({"currency": "€"}, node)))
    assert (data["graph"]["version"], data["graph"]["currency"]) == (3, "€")
    assert node.items() <= data["nodes"][0].items()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"amount": None}, '"amount" is missing'),
        ({"sink": "z"}, 'sink: "z" is not a node'),
        ({"source": ["a"]}, "source: .* is neither text"),
        ({"sink": "a"}, 'both its ends are "a"'),
        ({"amount": -1}, 'amount: "-1" is negative'),
        ({"amount": "much"}, 'amount: "much" is not a number'),
        ({"name": {}}, "name: .* is not text"),
        ({"arcs": [True]}, "arcs: .* is not a list of positions"),
        ({"arcs": [0, 2]}, ".* an arc that the file does not have"),
        ({"arcs": [1]}, "the order from a to c has a route that breaks off at a"),
        ({"arcs": [0]}, ".* ends at b"),
    ],
)
def test_a_bad_order_is_named_with_its_cause(change, message):
    order = {"source": "a", "sink": "c", "amount": 1}
    with pytest.raises(InputError, match=rf"^graph\.orders\[1\]: {message}"):
        node_link.read(text_of({"orders": [order, order | change]}))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"graph": {"orders": {}}}, "graph.orders: .* is not a list"),
        ({"graph": {"orders": [5]}}, r"orders\[0\]: .* is not an object"),
        ({"graph": {"orders": [0] * (MAX_ORDERS + 1)}}, "graph.orders: there are 500,001 orders"),
        ({"node": {"demands": [1]}}, r"nodes\[0\]: demands: .* is not an object of amounts"),
        ({"node": {"demands": {"Sand": None}}}, r'nodes\[0\]: demands of "Sand": .* not a number'),
        ({"arc": {"weights": "x"}}, r"edges\[0\]: weights: .* is not an object of amounts"),
        ({"arc": {"weights": {"": 1}}}, r"edges\[0\]: weights: .* not the name of a product"),
        ({"node": {"demands": dict.fromkeys(range(MAX_PRODUCTS + 1))}}, "than 1,000 products"),
    ],
)
def test_bad_lists_and_products_are_named(parts, message):
    with pytest.raises(InputError, match=message):
        node_link.read(text_of(**parts))


@pytest.mark.parametrize("name", ["traffic-matrix", "products"])
def test_the_examples_open_without_a_note_and_balance(name):
    network, notes, *_ = open_network(EXAMPLES / f"{name}.json", Choices())
    assert (notes, network.has_commodities) == ([], True)
    for product in network.products:
        assert sum(node.demand_for(product) for node in network.nodes) == 0
