"""Made-up traffic matrices."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import Arc, InputError, Network, Node, solve, traffic_matrix
from core.model.amounts import exact_text


def star(*capacities):
    """A hub, 0, with a two-way link of each capacity."""
    links = list(enumerate(capacities, 1))
    arcs = [Arc(*ends, capacity) for n, capacity in links for ends in ((0, n), (n, 0))]
    return Network(map(Node, range(len(links) + 1)), arcs)


def amounts(orders):
    return {(order.source, order.sink): order.amount for order in orders}


def is_short(amount):
    return amount.denominator == 1 or len(exact_text(amount).replace(".", "").strip("0")) <= 3


def test_only_pairs_with_an_open_route_get_an_order():
    nodes = [Node("a"), Node("b"), Node("c"), Node("shut", capacity=0), Node("d")]
    arcs = [Arc("a", "b"), Arc("b", "c"), Arc("c", "a", 0), Arc("c", "shut"), Arc("shut", "d")]
    network = Network(nodes, arcs)
    assert amounts(traffic_matrix(network)) == {("a", "b"): 10, ("a", "c"): 10, ("b", "c"): 10}
    assert amounts(traffic_matrix(network, nodes=["c", "a", "a"])) == {("a", "c"): 10}
    assert traffic_matrix(network, model="gravity", total=5, nodes=["a", "d"]) == ()


def test_gravity_follows_the_capacities_and_the_seed():
    network = star(1, 1, 1000, 1000)
    orders = traffic_matrix(network, model="gravity", seed=1)
    assert amounts(orders)[3, 4] > 1000 * amounts(orders)[1, 2] > 0
    assert orders == traffic_matrix(network, model="gravity", seed=1)
    assert orders != traffic_matrix(network, model="gravity", seed=2)


def test_gravity_follows_the_degrees_where_nothing_is_limited():
    made = amounts(traffic_matrix(star(*[None] * 40), model="gravity"))
    assert made[0, 1] > made[2, 1]


@given(
    st.lists(st.sampled_from([None, 1, 10, 10**11]), min_size=1, max_size=6),
    st.sampled_from(["uniform", "gravity"]),
    st.integers(42, 10**13),
    st.booleans(),
)
def test_a_total_is_met_exactly_by_short_amounts(capacities, model, total, whole):
    network = replace(star(*capacities), whole_units=whole)
    made = amounts(traffic_matrix(network, model=model, seed=total, total=total)).values()
    assert sum(made) == total
    assert all(amount > 0 and is_short(amount) for amount in made)
    assert not whole or all(type(amount) is int for amount in made)


def test_a_total_may_be_a_fraction():
    assert sum(amounts(traffic_matrix(star(1, 2), total="1/3")).values()) == Fraction(1, 3)


@pytest.mark.parametrize("model", ["uniform", "gravity"])
def test_a_peak_load_is_met_whatever_else_the_network_has(model):
    network = star(10, 40, 100)
    busy = replace(network, nodes=(Node(0, -500), Node(1, 500), *network.nodes[2:]))
    orders = traffic_matrix(busy, model=model, peak_load=0.8)
    assert solve(replace(network, orders=orders), method="dgg").congestion == pytest.approx(
        0.8, rel=0.02
    )


@pytest.mark.parametrize(
    ("network", "options", "message"),
    [
        (star(1), {"model": "flat"}, "neither uniform nor gravity"),
        (star(1), {"seed": None}, "seed: .* not a whole number"),
        (star(1), {"nodes": [0, 7]}, '"7" is not a node'),
        (star(1), {"total": 0}, "total: .* not above 0"),
        (star(1), {"peak_load": "high"}, "peak load: .* not a number"),
        (star(1), {"total": 1, "peak_load": 1}, "not both"),
        (star(None, 0), {"peak_load": 0.8}, "no arc is limited"),
        (replace(star(1, 1), whole_units=True), {"total": 5}, "6 orders of whole units"),
        (star(*[1] * 800), {}, "801 nodes make 640,800 pairs"),
    ],
)
def test_bad_options_are_named(network, options, message):
    with pytest.raises(InputError, match=message):
        traffic_matrix(network, **options)
