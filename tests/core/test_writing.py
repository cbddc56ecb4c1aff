from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from core import Arc, InputError, Network, Node
from core.formats.reading.choices import Choices
from core.formats.registry import WRITTEN, open_network, write_network
from tests.networks import JOINED, network

amounts = st.one_of(
    st.integers(0, 10**20),
    st.fractions(0, 10**4, max_denominator=999),
    st.decimals(0, 10**4, places=3),
)
names = st.text("ab Zé北=+-@'\",;<>&#\\[]1", min_size=1, max_size=6).map(str.strip).filter(bool)


@st.composite
def networks(draw):
    ids = draw(st.lists(names, min_size=1, max_size=5, unique=True))
    places, ends = st.none() | st.integers(-9999, 9999).map(lambda v: v / 8), st.sampled_from(ids)
    signed = st.tuples(amounts, st.sampled_from([-1, 1])).map(lambda pair: pair[0] * pair[1])
    nodes = [
        Node(id, draw(signed), draw(places), draw(places), draw(st.none() | names)) for id in ids
    ]
    arcs = st.builds(Arc, ends, ends, st.none() | amounts, signed, st.none() | amounts.filter(bool))
    return Network(nodes, draw(st.lists(arcs, max_size=6)))


def round_trip(given, path):
    notes = write_network(given, path)
    return open_network(path, Choices()).network, " ".join(notes)


@pytest.mark.parametrize("ending", [ending for ending in WRITTEN if ending != ".min"])
@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(networks())
def test_a_round_trip_keeps_the_network(tmp_path, ending, given):
    back, notes = round_trip(given, tmp_path / f"out{ending}")
    assert (back.nodes, back.arcs) == (given.nodes, given.arcs)
    assert "does not keep" not in notes


@pytest.mark.parametrize(("ending", "read"), [(".graphml", nx.read_graphml), (".gml", nx.read_gml)])
@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(networks())
def test_networkx_opens_what_is_written(tmp_path, ending, read, given):
    write_network(given, tmp_path / f"out{ending}")
    graph = read(tmp_path / f"out{ending}")
    assert {id: Fraction(str(d)) for id, d in graph.nodes(data="demand")} == {
        n.id: n.demand for n in given.nodes
    }
    assert graph.number_of_edges() == len(given.arcs)


@pytest.mark.parametrize(("ending", "read"), [(".graphml", nx.read_graphml), (".gml", nx.read_gml)])
def test_networkx_solves_what_is_written(tmp_path, ending, read):
    given = network({"s": -5, "t": 5}, ("s", "t", 4), ("s", "t", None, 2), name="Two", surplus=True)
    assert round_trip(given, tmp_path / f"out{ending}") == (given, "")
    assert nx.network_simplex(read(tmp_path / f"out{ending}"))[0] == 6


def test_dimacs_says_what_it_scales_and_drops(tmp_path):
    given = network({"s": "-1/3", "t": "1/3"}, ("s", "t", "1/2", 0.5), ("s", "t"), name="Thirds")
    back, notes = round_trip(given, tmp_path / "out.min")
    assert [(arc.capacity, arc.cost) for arc in back.arcs] == [(3, 1), (2, 2)]
    assert [node.demand for node in back.nodes] == [-2, 2]
    for part in (
        "multiplied by 6",
        "costs are multiplied by 2",
        "no unlimited",
        "positions",
        "name",
    ):
        assert part in notes


def test_attributes_that_a_format_cannot_hold_are_named(tmp_path):
    nodes = [
        replace(node, attributes={"zone": "north", "tags": {"a": [1]}}) for node in JOINED.nodes
    ]
    back, notes = round_trip(replace(JOINED, nodes=nodes), tmp_path / "out.graphml")
    assert back.nodes[0].attributes["zone"] == "north"
    assert notes.endswith("the attribute tags.")


def test_a_network_that_a_format_would_garble_is_not_written(tmp_path):
    with pytest.raises(InputError, match=r'cannot hold the network.*two nodes have the id "1"'):
        write_network(Network([Node(1), Node("1")]), tmp_path / "out.graphml")
    with pytest.raises(InputError, match="must end in"):
        write_network(JOINED, tmp_path / "out.doc")
    assert list(tmp_path.iterdir()) == []
