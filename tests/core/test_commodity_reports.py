"""Reports on networks with orders and products say what is true of them."""

import io
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

from core import Arc, Case, Network, Node, Order, Pin, outages, rounds, routable, solve
from core.formats.results.result_tables import result_workbook, table_as_csv
from core.model.results import Price, Tolls
from core.reports import bound_text, full_report, headline
from core.reports.facts import tolls_text, unserved_sinks
from core.reports.listings import MOST_ROWS, ROWS_OF_A_LONG_LIST
from core.reports.outages import cause
from core.reports.remarks import unused_routes
from core.reports.summary import summary
from core.reports.tables import result_tables, round_totals

STEPS = {"iterations": 200}


def chain(capacity):
    """Returns a → h → c, on which every route is forced. 18 must cross the first arc."""
    return Network(
        [
            Node("a", -4, demands={"=Sand": -6, "Glass": -3}),
            Node("h", capacity=40),
            Node("c", 4, demands={"=Sand": 6, "Glass": 3}),
        ],
        [Arc("a", "h", capacity, costs={"Glass": 5}), Arc("h", "c", 50)],
        orders=[Order("a", "c", 5, "=Rush"), Order("h", "c", 2, arcs=[1]), Order("c", "a", 0)],
    )


ROOMY, TIGHT = chain(20), chain(10)


@pytest.fixture(scope="module")
def routing():
    return solve(ROOMY, **STEPS)


def words(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_totals_by_product_use_the_costs_by_product(routing):
    assert result_tables(ROOMY, routing)["Products"].rows == [
        ["=Sand", 6, 6, 6, 1, 12, 2],
        ["Glass", 3, 3, 3, 1, 18, 6],
        ["(no product)", 4, 4, 4, 1, 8, 2],
        ["(orders)", 7, 7, 7, 2, 12, Fraction(12, 7)],
    ]
    made = summary(ROOMY, routing)
    assert made.totals[:5] == [
        ("Supply", 13),
        ("Demand", 13),
        ("Ordered", 7),
        ("Paths", 5),
        ("Cost", 50),
    ]
    assert dict(made.terms)["Network"] == "3 nodes, 2 arcs, 2 products and 3 orders"
    assert dict(made.terms)["Rules"] == "The pinned route of 1 order"


def test_sources_and_sinks_are_listed_by_product_without_the_orders(routing):
    tables = result_tables(ROOMY, routing)
    assert tables["Sources"].rows == [
        ["a", None, 4, 4, 0, 8, "c"],
        ["a", "=Sand", 6, 6, 0, 12, "c"],
        ["a", "Glass", 3, 3, 0, 18, "c"],
    ]
    assert tables["Sinks"].rows[2] == ["c", "Glass", 3, 3, 18, 6, "a"]


def test_every_order_has_a_row(routing):
    assert result_tables(ROOMY, routing)["Orders"].rows == [
        [1, "=Rush", "a", "c", 5, "a → h → c", 10, None],
        [2, None, "h", "c", 2, "h → c", 2, "yes"],
        [3, None, "c", "a", 0, "needs no route", None, None],
    ]


def test_a_node_load_counts_the_paths_that_start_there(routing):
    assert result_tables(ROOMY, routing)["Node loads"].rows == [["h", 40, 20, 0, 0.5]]


def test_the_text_names_products_orders_and_tolled_arcs(routing):
    lines = words(full_report(ROOMY, routing))
    assert {"Glass a c 3 a → h → c", "1 =Rush a c 5 a → h → c", "Split flow at least 0.9"} <= {
        *lines
    }
    assert (
        "Scarcest: Capacity is tightest on 1 arc, as tolls on a split flow show: a → h (20)."
        in lines
    )


def test_tolled_places_go_by_what_they_collect():
    tolls = Tolls(arc_tolls=(Price(0, 1), Price(1, 0)), node_tolls=(Price("h", 1),))
    assert tolls_text(ROOMY, tolls).endswith(
        "1 arc and 1 node, as tolls on a split flow show: h (40) and a → h (20)."
    )
    assert tolls_text(ROOMY, Tolls()) is None


def test_a_bound_on_the_split_flow_is_not_called_its_peak():
    assert headline(TIGHT, solve(TIGHT, **STEPS)).endswith("the peak is at least 180%.")
    for fit in ("proved-not-to-fit", "none-found"):
        assert "Split flow fits" not in cause(TIGHT, Case(arcs=(0,), fit=fit))


def test_the_order_that_decides_the_bound_is_named():
    arcs = [Arc("a", "b", 10), Arc("a", "b", 10)]
    network = Network(map(Node, "ab"), arcs, orders=[Order("a", "b", 15), Order("a", "b", 1)])
    found = solve(network, **STEPS)
    assert headline(network, found).endswith("proved not to fit on one path for each order.")
    assert bound_text(found, network).endswith("An order a → b decides it.")


def test_what_is_left_out_goes_by_product_and_order():
    # Within 10, only the plain demand of 4 and the 6 of sand fill the first arc.
    served = routable(TIGHT, **STEPS)
    assert headline(TIGHT, served).startswith(
        "12 of 20 (60%) served at once, 1 order and 1 product demand left out"
    )
    tables = result_tables(TIGHT, served)
    assert tables["Left out"].rows == [
        ["Glass", None, None, None, "c", 3],
        [None, 1, "=Rush", "a", "c", 5],
    ]
    assert tables["Orders"].rows[0][5] == "not served"
    assert [node.id for node in unserved_sinks(TIGHT, served.paths)] == ["c"]
    assert words(full_report(TIGHT, served))[-2:] == ["Product Source Unused supply", "Glass a 3"]


def test_rounds_count_orders_apart_from_sinks():
    schedule = rounds(ROOMY, **STEPS)
    assert round_totals(ROOMY, schedule).rows == [[1, 1, 2, 20, "a → h", 0.9]]
    assert result_tables(ROOMY, schedule)["Orders"].rows[0][5] == 1


def test_another_product_does_not_use_a_pinned_route(routing):
    network = replace(ROOMY, pins=[Pin("a", "c", arcs=(0, 1), product="Glass")])
    others = tuple(path for path in routing.paths if path.product != "Glass")
    assert unused_routes(network, routing) == []
    assert unused_routes(network, replace(routing, paths=others)) == list(network.pins)


def test_an_outage_names_the_orders_that_it_cuts_off():
    first, second = outages(ROOMY, **STEPS).cases
    assert cause(ROOMY, first) == "Cuts off 1 order: =Rush (5). A supply of 13 is lacking for c."
    assert cause(ROOMY, second).startswith("Cuts off 2 orders, 7 in all: =Rush (5) and h → c (2).")
    last = outages(ROOMY, of="nodes", **STEPS).cases[2]
    assert cause(ROOMY, last).startswith("Its own demand lapses. 2 orders to it lapse.")


@pytest.mark.parametrize("task", [solve, rounds, routable])
def test_a_report_of_many_orders_is_short(task):
    orders = [Order("a", "b", amount) for amount in range(1, MOST_ROWS + 2)]
    network = Network(map(Node, "ab"), [Arc("a", "b")], orders=orders)
    result = task(network, **STEPS)
    lines = words(full_report(network, result))
    assert len(lines) < 2 * ROWS_OF_A_LONG_LIST and "--json" in lines[-1]
    assert task is rounds or lines[-1 - ROWS_OF_A_LONG_LIST] == "151 a b 151 a → b"
    book = openpyxl.load_workbook(io.BytesIO(result_workbook(network, result)))
    assert book["Orders"].max_row == len(orders) + 1 and "Sources" not in book.sheetnames


def test_names_stay_text_in_spreadsheets(routing):
    book = openpyxl.load_workbook(io.BytesIO(result_workbook(ROOMY, routing)))
    cells = book["Products"]["A2"], book["Orders"]["B2"], book["Sinks"]["B3"]
    assert [(c.value, c.data_type) for c in cells] == [
        ("=Sand", "s"),
        ("=Rush", "s"),
        ("=Sand", "s"),
    ]
    assert b",'=Rush," in table_as_csv(ROOMY, routing, "Orders")
