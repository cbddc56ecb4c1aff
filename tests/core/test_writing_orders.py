"""Orders and products in the formats other than Unsplit's own file."""

import csv
import io
from dataclasses import replace

import networkx as nx
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from core import Arc, InputError, Network, Node, Order, from_networkx, to_networkx
from core.formats.graphs import node_link
from core.formats.reading.choices import Choices
from core.formats.registry import open_network, write_network
from core.formats.results.result_tables import table_as_csv
from tests.core.test_version_3 import MIXED, ROUTING, saved, text_of
from tests.core.test_writing import amounts, names, round_trip

each_format = pytest.mark.parametrize("ending", [".graphml", ".gml", ".csv", ".tsv", ".xlsx"])
products = names | st.sampled_from(["Total", "max", "Max", "to", "lat", "upgrade", "Sand (kg)"])


@st.composite
def networks(draw):
    signed = st.tuples(amounts, st.sampled_from([-1, 1])).map(lambda pair: pair[0] * pair[1])
    by_product = st.dictionaries(products, signed, max_size=3)
    ids = draw(st.lists(names, min_size=2, max_size=4, unique=True))
    ends = st.permutations(ids).map(lambda order: order[:2])
    return Network(
        [Node(id, demands=draw(by_product)) for id in ids],
        [Arc(*pair, costs=draw(by_product)) for pair in draw(st.lists(ends, max_size=3))],
        orders=[
            Order(*pair, draw(amounts), draw(st.none() | products))
            for pair in draw(st.lists(ends, max_size=4))
        ],
    )


def opened(path):
    return open_network(path, Choices()).network


@each_format
def test_orders_products_and_their_pins_come_back(tmp_path, ending):
    back, notes = round_trip(MIXED, tmp_path / f"out{ending}")
    assert back == MIXED
    assert "does not keep" not in notes


@each_format
@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(networks())
def test_any_names_and_amounts_come_back(tmp_path, ending, network):
    assert round_trip(network, tmp_path / f"out{ending}")[0] == network


@pytest.mark.parametrize("name", ['a" ,b', '" ;', 'a" |"', "a;b,1"])
def test_quotes_and_separators_inside_a_name_are_not_taken_for_the_files_own(tmp_path, name):
    network = Network([Node(name, demands={name: 1}), Node("b;")], [Arc(name, "b;")])
    assert round_trip(network, tmp_path / "out.csv")[0] == network


@each_format
def test_a_node_whose_id_looks_like_a_comment_comes_back(tmp_path, ending):
    network = Network([Node("a", -1), Node("# 1")], [Arc("a", "# 1")])
    assert round_trip(network, tmp_path / f"out{ending}")[0] == network


@each_format
def test_attributes_under_the_new_names_stay_attributes(tmp_path, ending):
    named = {"cost": "1", "demands": "high", "minimum": "2", "fixed_cost": "3"}
    if ending != ".gml":
        named["demand: Sand"] = "4"
    nodes = [Node("a", attributes=named), Node("b")]
    network = Network(nodes, [Arc("a", "b", attributes={"weights": "5", "fixed_cost": "6"})])
    for orders in ([], [Order("a", "b", 1)]):
        given = replace(network, orders=orders)
        assert round_trip(given, tmp_path / f"out{ending}")[0] == given


@each_format
def test_the_other_values_of_version_3_come_back(tmp_path, ending):
    network = node_link.read(text_of({}, {"cost": 7, "minimum": 2}, {"fixed_cost": 5}))
    back = round_trip(network, tmp_path / f"out{ending}")[0]
    assert (back.nodes[0].cost, back.nodes[0].minimum, back.arcs[0].fixed_cost) == (7, 2, 5)
    assert saved(back)["graph"]["version"] == 3


def test_networkx_keeps_routes_though_it_reorders_the_arcs():
    back = from_networkx(to_networkx(MIXED))
    assert back.nodes == MIXED.nodes
    assert back.arcs != MIXED.arcs
    assert [back.arcs[arc] for arc in back.orders[0].arcs] == [MIXED.arcs[3], MIXED.arcs[0]]
    assert back.orders[1:] == MIXED.orders[1:]


@pytest.mark.parametrize(
    ("ending", "write"), [(".graphml", nx.write_graphml), (".gml", nx.write_gml)]
)
def test_another_programs_graph_has_no_orders_or_products(tmp_path, ending, write):
    graph = nx.DiGraph(orders="[1]")
    graph.add_node("a", demand=0, demands='{"Sand": 1}', cost=3)
    graph.add_edge("a", "b", weights='{"Sand": 1}')
    plain = from_networkx(graph)
    graph.graph["version"] = 3
    write(graph, tmp_path / f"in{ending}")
    for network in (plain, opened(tmp_path / f"in{ending}")):
        assert (network.orders, network.products, network.nodes[0].attributes["cost"]) == (
            (),
            (),
            3,
        )


def test_dimacs_says_that_it_drops_them(tmp_path):
    notes = " ".join(write_network(MIXED, tmp_path / "out.min"))
    assert all(what in notes for what in ("the orders", "the products", "the costs by product"))


def test_the_table_of_orders_counts_just_where_the_rules_name_it(tmp_path):
    path = tmp_path / "out.csv"
    assert "the orders in out.orders.csv" in " ".join(write_network(MIXED, path))
    without = replace(MIXED, orders=())
    assert round_trip(without, path)[0] == without

    write_network(MIXED, path)
    (tmp_path / "out.orders.csv").unlink()
    with pytest.raises(InputError, match=r"out\.orders\.csv: cannot be read"):
        opened(path)


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("orders", "c,a,2/7", "c,z,2/7", 'out.orders.csv, line 3: "z" is not a node'),
        ("orders", "c,a,2/7", "c,c,2/7", "line 3: both its ends"),
        ("orders", "2/7", "-2", "line 3: amount: .* is negative"),
        ("orders", "2/7", "", "line 3: the order has no amount"),
        ("orders", "4 1", "1 4", "line 2: .* breaks off at a"),
        ("nodes", "1/3", "-5", "line 2: supply: Sand: .* is negative"),
        ("rules", "a,c,2,", "a,c,#REF!,", "line 2: pinned amount: .* is not a number"),
        ("rules", "version,3", "version,4", "format version 4"),
    ],
)
def test_a_bad_cell_is_named(tmp_path, table, old, new, message):
    write_network(MIXED, tmp_path / "out.csv")
    file = tmp_path / f"out.{table}.csv"
    file.write_text(file.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        opened(tmp_path / "out.csv")


def test_the_name_of_an_order_is_never_a_formula(tmp_path):
    write_network(MIXED, tmp_path / "out.csv")
    assert ",'=1+1," in (tmp_path / "out.orders.csv").read_text()
    write_network(MIXED, tmp_path / "out.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx")["Orders"]["D2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_exported_paths_name_their_products_and_orders():
    def rows(result):
        return list(csv.DictReader(io.StringIO(table_as_csv(MIXED, result, "Paths").decode())))

    cells = [(row["Product"], row["Order"], row["Order name"]) for row in rows(ROUTING)]
    assert cells == [("", "", ""), ("Glass", "", ""), ("", "2", ""), ("", "1", "'=1+1")]
    assert (
        rows(replace(ROUTING, paths=ROUTING.paths[:1]))[0].keys().isdisjoint({"Product", "Order"})
    )
