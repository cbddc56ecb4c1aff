"""Costs at nodes, fixed costs, minimums, the limit on sites and the currency in each format."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from core import Arc, InputError, Network, Node, from_networkx, load, to_networkx
from core.formats.graphs import node_link
from core.formats.reading.choices import Choices
from core.formats.registry import open_network, write_network
from tests.core.test_version_3 import text_of
from tests.core.test_writing import amounts, round_trip

each_format = pytest.mark.parametrize("ending", [".json", ".graphml", ".gml", ".csv", ".xlsx"])
SITES = Network(
    [
        Node("a", -9, cost="-1/3", fixed_cost=0, minimum=2),
        Node("b", capacity=8, cost=1.5, fixed_cost=1200),
        Node("c", 4, shortfall_cost=0),
    ],
    [Arc("a", "b", 9, minimum=3, fixed_cost=7), Arc("b", "c", 9, fixed_cost=0)],
    max_open=0,
    keep_minimums=True,
    currency="£",
)
maybe = st.none() | amounts
values = {"cost": amounts, "fixed_cost": maybe, "shortfall_cost": maybe, "minimum": maybe}
networks = st.builds(
    Network,
    st.tuples(*(st.builds(Node, st.just(id), **values) for id in "ab")),
    st.tuples(st.builds(Arc, st.just("a"), st.just("b"), fixed_cost=maybe)),
    max_open=st.none() | st.integers(0, 5000),
    keep_minimums=st.booleans(),
    currency=st.sampled_from(["", "€", "$", "EUR", "zł", "kr."]),
)


@each_format
@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.just(SITES) | networks)
def test_all_values_come_back(tmp_path, ending, network):
    back, notes = round_trip(network, tmp_path / f"out{ending}")
    assert back == network
    assert "does not keep" not in notes


def test_they_come_back_from_a_folder_and_from_networkx(tmp_path):
    write_network(SITES, tmp_path / "out.csv")
    assert open_network(tmp_path, Choices()).network == SITES
    assert from_networkx(to_networkx(SITES)) == SITES


def test_dimacs_keeps_the_minimums_of_arcs_and_names_all_that_it_loses(tmp_path):
    back, notes = round_trip(SITES, tmp_path / "out.min")
    assert [arc.minimum for arc in back.arcs] == [3, None]
    lost = "costs at nodes; the fixed costs; the shortfall costs; the minimums of nodes"
    assert f"{lost}; the currency; the limit on open sites; the setting “Keep minimums”" in notes


def test_tables_that_state_no_version_give_these_names_no_meaning(tmp_path):
    write_network(SITES, tmp_path / "out.csv")
    rules = tmp_path / "out.rules.csv"
    rules.write_bytes(rules.read_bytes().replace(b"Unsplit format version,3", b"whole_units,no"))
    network, notes, *_ = open_network(tmp_path / "out.csv", Choices())
    assert (network.has_site_costs, network.rules, network.currency) == (False, (), "")
    assert str(network.node("b").attributes["fixed_cost"]) == "1200"
    assert '"max_open"' in " ".join(notes)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"node": {"fixed_cost": -5}}, 'fixed_cost: "-5" is negative, at node "a"'),
        ({"node": {"shortfall_cost": "x"}}, 'shortfall_cost: "x" is not a number, at node "a"'),
        ({"arc": {"fixed_cost": -0.5}}, '"-0.5" is negative, at the arc from "a" to "b"'),
        ({"graph": {"max_open": 2.5}}, 'max_open: "2.5" is not a whole number'),
        ({"graph": {"max_open": True}}, 'max_open: "True" is not a whole number'),
        ({"graph": {"currency": [1]}}, "currency: .* is not text"),
    ],
)
def test_a_bad_value_is_named_with_its_item(parts, message):
    with pytest.raises(InputError, match=message):
        node_link.read(text_of(**parts))


def test_a_bad_limit_in_a_table_is_named(tmp_path):
    write_network(SITES, tmp_path / "out.csv")
    rules = tmp_path / "out.rules.csv"
    rules.write_bytes(rules.read_bytes().replace(b"max_open,0", b"max_open,few"))
    with pytest.raises(InputError, match='max_open: "few" is not a whole number'):
        load(tmp_path / "out.csv")
