import math
from dataclasses import replace
from itertools import combinations

import pytest

from core import Network, Node
from core.families import random_network
from core.layout import arrange, with_positions
from tests.networks import random_flow


def without_positions(given, every=1):
    nodes = (n if v % every else replace(n, x=None, y=None) for v, n in enumerate(given.nodes))
    return replace(given, nodes=tuple(nodes))


@pytest.mark.parametrize("style", ["layered", "force"])
def test_every_node_gets_a_place_of_its_own(style):
    for given in (*map(random_flow, range(40)), Network([Node(1)]), Network(map(Node, range(9)))):
        points = arrange(given, style)
        assert len(points) == len(given.nodes)
        assert all(math.dist(a, b) > 40 for a, b in combinations(points, 2))


def test_linked_nodes_end_up_close_in_a_large_network():
    placed = with_positions(without_positions(random_network(2000, 3, 9, 1)))
    ends = [(placed.node(arc.source), placed.node(arc.target)) for arc in placed.arcs]
    width = max(node.x for node in placed.nodes) - min(node.x for node in placed.nodes)
    assert sum(math.dist((a.x, a.y), (b.x, b.y)) for a, b in ends) / len(ends) < width / 15


def test_a_partly_placed_network_keeps_what_it_has():
    whole = random_network(60, 2, 5, 1)
    placed = with_positions(without_positions(whole, every=5))
    for number, (old, new) in enumerate(zip(whole.nodes, placed.nodes)):
        assert new == old if number % 5 else math.dist((old.x, old.y), (new.x, new.y)) < 400
