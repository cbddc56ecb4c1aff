"""The small files in tests/data/files, each with its right result."""

from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

from core import FormatWarning, InputError, from_networkx, save, solve
from core.formats.reading.choices import Choices
from core.formats.registry import open_network
from core.reports import full_report

FILES = Path(__file__).parents[1] / "data" / "files"
NODE_TABLES = {
    "c5-lanes": ("c5-plants.csv", "c5-customers.csv"),
    "c16-one-column-nodes.arcs": ("c16-one-column-nodes.list.csv",),
}
COSTS = {
    **dict.fromkeys(["a1", "a2", "c7", "c8", "c9", "c10", "c11", "c12", "c14", "c15"], 8),
    **dict.fromkeys(["d3", "d4", "d5-nan.gml", "d5-nan.graphml", "d6"], 8),
    **dict.fromkeys(["c1", "c2", "c3", "c4", "c5-lanes"], 14),
    **{"a3": 32, "a4": 4, "a7": 12, "a8": 36, "c6": 18, "d1": 10, "d2": 10},
    **{"b1": 100, "b2": 100, "b3": 1, "b4": Fraction(3, 10)},
}


def opened(name):
    (path,) = FILES.glob(f"{name}{'*' if '-' in name else '-*'}")
    return open_network(path, Choices(tuple(FILES / table for table in NODE_TABLES.get(name, ()))))


@pytest.mark.parametrize(("name", "cost"), COSTS.items())
def test_the_least_cost(name, cost):
    routing = solve(opened(name).network, objective="cost")
    assert (routing.cost, routing.optimal) == (cost, True)
    assert routing.violation == 0


@pytest.mark.parametrize(
    ("name", "nodes", "arcs"),
    [
        *(("a4", 2, 3), ("a6", 3, 2), ("a7", 3, 2), ("c1", 4, 4), ("c2", 4, 4), ("c3", 4, 4)),
        *(("c6", 3, 3), ("c13", 3, 2), ("c16-one-column-nodes.arcs", 3, 1), ("e2", 3, 2)),
        *(("f2", 2, 1), ("f3", 2, 1)),
    ],
)
def test_the_size(name, nodes, arcs):
    network = opened(name).network
    assert (len(network.nodes), len(network.arcs)) == (nodes, arcs)


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("a1", '"shipping_cost" as the cost'),
        ("a8", 'Not used in A1:E2: "weight (kg)"'),
        ("a9", '"Hub" and "hub"'),
        *((name, "floating-point noise") for name in ("b1", "b2", "b3", "b4")),
        ("c8", "Not used: Rates!A1:B2"),
        ("c14", '"Flow"'),
    ],
)
def test_what_is_assumed_is_noted_and_printed_with_the_result(name, note):
    found = opened(name)
    assert any(note in text for text in found.notes)
    if not found.native:
        assert note in full_report(found.network, solve(found.network))


@pytest.mark.parametrize("name", ["a5", "e1"])
def test_a_minimum_is_reported(name):
    assert solve(opened(name).network, objective="cost").below_minimum == (1,)


def test_degrees_have_north_at_the_top():
    assert min(opened("a10").network.nodes, key=lambda node: node.y).id == "north"


def test_a_maximum_flow_file_asks_for_its_maximum():
    assert [node.demand for node in opened("e2").network.nodes] == [-4, 0, 4]


def test_a_formula_that_gives_a_blank_is_a_blank():
    assert [arc.capacity for arc in opened("f1").network.arcs] == [None, 4]


@pytest.mark.parametrize(("name", "format"), [("e3", "LEMON"), ("e4", "AMPL")])
def test_another_format_is_named_with_a_way_in(name, format):
    with pytest.raises(InputError, match=f"{format}.*CSV tables"):
        opened(name)


def test_long_integers_are_quoted_in_gml(tmp_path):
    save(opened("f4").network, tmp_path / "out.gml")
    assert '"3000000000"' in (tmp_path / "out.gml").read_text()


def test_noise_is_cleaned_in_networkx_graphs_but_not_in_unsplits_own_files(tmp_path):
    graph = nx.DiGraph([("s", sink) for sink in "abc"])
    nx.set_node_attributes(graph, {"s": -1, **dict.fromkeys("abc", 1 / 3)}, "demand")
    with pytest.warns(FormatWarning, match="noise"):
        assert from_networkx(graph).node("a").demand == Fraction(1, 3)
    text = (FILES / "b3-thirds.json").read_text()
    own = text.replace("{", '{"graph": {"format": "unsplit", "version": 2},', 1)
    (tmp_path / "own.json").write_text(own)
    demand = open_network(tmp_path / "own.json", Choices()).network.node("a").demand
    assert demand == Fraction("0.3333333333333333")
