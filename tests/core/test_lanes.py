"""Lanes that are made from positions."""

from fractions import Fraction

import pytest

from core import Arc, InputError, Network, Node, lanes

PLANE = Network(
    [Node("a", x=0, y=0), Node("b", x=6, y=0), Node("c", x=9, y=9), Node("t", x=3, y=4)],
    [Arc("b", "t")],
)


def at(name, longitude, latitude):
    return Node(name, x=0, y=0, attributes={"Lon": longitude, "lat": latitude})


def listing(arcs):
    return [(arc.source, arc.target, arc.cost) for arc in arcs]


@pytest.mark.parametrize(
    ("here", "there", "per", "distance"),
    [
        ((0, 0), (0, 90), "km", 10_010),
        ((0, 0), (180, 0), "mile", 12_440),
        ((179.5, 0), (-179.5, 0), "km", Fraction("111.2")),
        ((-73.7781, 40.6413), ("-0,4543", "51,47"), "km", 5540),
        ((5, 5), (5, 5), "km", 0),
    ],
)
def test_a_lane_follows_the_great_circle(here, there, per, distance):
    network = Network([at("s", *here), at("t", *there)])
    assert lanes(network, ["s"], ["t"], per=per)[0].cost == distance


def test_costs_are_exact_and_pairs_with_an_arc_are_left_out():
    made = lanes(PLANE, ["a", "b", "c", "t"], ["t"], rate=0.1, road_factor=1.3, capacity=7)
    assert listing(made) == [("a", "t", Fraction("0.65")), ("c", "t", Fraction("1.0153"))]
    assert {arc.capacity for arc in made} == {7}


def test_the_nearest_count_those_with_an_arc_but_not_the_target_itself():
    assert listing(lanes(PLANE, ["t", "c", "a", "b"], ["t"], nearest=1)) == [("a", "t", 5)]
    both = lanes(PLANE, ["c", "b", "a"], ["t"], nearest=2, both_ways=True)
    assert listing(both) == [("t", "b", 5), ("a", "t", 5), ("t", "a", 5)]


def test_no_lane_is_made_twice():
    made = lanes(PLANE, ["a", "b", "a"], ["a", "b"], both_ways=True)
    assert listing(made) == [("b", "a", 6), ("a", "b", 6)]
    assert lanes(PLANE, [], ["t"]) == ()


@pytest.mark.parametrize(
    ("sources", "options", "message"),
    [
        (["z"], {}, 'sources: "z" is not a node'),
        (["map"], {}, "t has no valid longitude and latitude, but map has"),
        (["nowhere"], {}, "nowhere has no position"),
        (["a"], {"rate": -1}, 'rate: "-1" is negative'),
        (["a"], {"road_factor": 0}, 'road_factor: "0" is not above 0'),
        (["a"], {"per": "ell"}, 'per: "ell" is not one of km, mile'),
        (["a"], {"nearest": 1.5}, 'nearest: "1.5" is not a whole number'),
        (["a"], {"capacity": -2}, 'capacity: "-2" is negative'),
    ],
)
def test_bad_input_is_named(sources, options, message):
    network = Network([*PLANE.nodes, at("map", 1, 2), Node("nowhere")])
    with pytest.raises(InputError, match=message):
        lanes(network, sources, ["t"], **options)


def test_too_many_lanes_are_refused():
    network, ids = Network(Node(n, x=n, y=0) for n in range(500)), range(500)
    with pytest.raises(InputError, match="250,000 lanes, and the limit is 200,000"):
        lanes(network, ids, ids)
    assert len(lanes(network, ids, ids, nearest=2)) == 1000
