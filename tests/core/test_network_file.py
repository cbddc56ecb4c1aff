import json
import os
from fractions import Fraction

import networkx as nx
import pytest

from core import InputError, from_networkx, load, save, solve, to_networkx
from tests.networks import network, random_flow

VERSION_1 = """{"directed": true, "multigraph": true, "notes": ["kept"],
 "graph": {"format": "unsplit", "version": 1, "name": "Two ways", "surplus": true, "owner": "ops"},
 "nodes": [{"id": "s", "demand": -0.3, "x": 0, "y": 1.5, "label": "Depot", "tags": {"a": [1]}},
           {"id": 7, "demand": "1/7"}],
 "edges": [{"source": "s", "target": 7, "capacity": 0.1000000000000000000001, "flow": "1/7"},
           {"source": "s", "target": 7, "capacity": null, "weight": -2, "road": "A1"},
           {"source": 7, "target": 7, "capacity": 0}]}"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "network.json"


def test_a_version_1_file_opens_whole_and_survives_saving(file):
    file.write_text(VERSION_1)
    opened = load(file)
    assert (opened.name, opened.surplus, opened.attributes) == ("Two ways", True, {"owner": "ops"})
    assert opened.file_attributes == {"notes": ["kept"]}
    assert [(n.id, n.demand, n.y, n.name) for n in opened.nodes] == [
        ("s", Fraction(-3, 10), 1.5, "Depot"),
        (7, Fraction(1, 7), None, "7"),
    ]
    assert [(a.capacity, a.cost, a.flow) for a in opened.arcs] == [
        (Fraction(10**21 + 1, 10**22), 1, Fraction(1, 7)),
        (None, -2, None),
        (0, 1, None),
    ]
    assert opened.nodes[0].attributes == {"tags": {"a": [1]}}
    assert opened.arcs[1].attributes == {"road": "A1"}
    save(opened, file)
    assert load(file) == opened


def test_networkx_opens_a_saved_file_and_runs_its_simplex(file):
    save(network({"s": -5, "t": 5}, ("s", "t", 4), ("s", "t", 3, 2)), file)
    graph = nx.node_link_graph(json.loads(file.read_text()), edges="edges")
    assert nx.network_simplex(graph)[0] == 6


def test_networkx_graphs_convert_both_ways():
    given = random_flow(3)
    back = from_networkx(to_networkx(given))
    assert sorted(map(repr, back.arcs)) == sorted(map(repr, given.arcs))
    assert back.nodes == given.nodes
    grid = nx.grid_2d_graph(2, 2)
    nx.set_node_attributes(grid, {(0, 0): -2, (1, 1): 2}, "demand")
    assert solve(from_networkx(grid)).cost == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty|ends too early"),
        ('{"nodes": [\n{"id": 1},\n{"id": 2,}]}', "line 3"),
        ('{"nodes": [{"id": 1}, {"id": 1}]}', 'two nodes have the id "1"'),
        ('{"nodes": [{"id": 1, "demand": "lots"}]}', r'nodes\[0\]: demand: "lots" is not a number'),
        ('{"nodes": [{"id": 1, "demand": Infinity}]}', r"nodes\[0\]: demand"),
        ('{"nodes": [{"id": 1}], "edges": [{"source": 1, "target": 2}]}', r'edges\[0\]: "2" is'),
        ('{"nodes": [{"id": 1}], "edges": [{"source": 1, "target": 1, "capacity": -2}]}', "negat"),
        ('{"graph": {"format": "unsplit", "version": 4}, "nodes": []}', "version 4"),
        ("[" * 100_000, "nested"),
    ],
    ids=lambda value: value[:30],
)
def test_a_damaged_file_names_the_place_and_the_cause(file, text, message):
    file.write_text(text)
    with pytest.raises(InputError, match=message) as caught:
        load(file)
    assert str(file) in str(caught.value)


def test_a_failed_save_leaves_the_old_file_whole(file, monkeypatch):
    file.write_text(VERSION_1)

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        save(random_flow(1), file)
    assert file.read_text() == VERSION_1
    assert list(file.parent.iterdir()) == [file]
