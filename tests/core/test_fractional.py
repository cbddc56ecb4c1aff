from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from core import InputError, Network, NoRoutingError, solve, to_networkx
from core.families import random_network
from core.solvers.exact.measures import Loads, cost_of
from core.solvers.flows import flow_graph
from core.solvers.problem.features import stated
from core.solvers.runtime import preparation
from tests.networks import network, random_mesh


def dgg(given, **options):
    return solve(given, method="dgg", **options)


def worst_cut(given):
    ids, worst = [node.id for node in given.nodes], 0
    for inside in (set(c) for n in range(1, len(ids)) for c in combinations(ids, n)):
        entering = [a.capacity for a in given.arcs if a.target in inside and a.source not in inside]
        if None not in entering:
            worst = max(worst, Fraction(sum(given.node(v).demand for v in inside), sum(entering)))
    return worst


def test_least_congestion_equals_the_worst_of_all_cuts():
    for seed in range(60):
        given = random_mesh(seed, sinks=3, size=7)
        routing = dgg(given)
        assert routing.fractional_congestion == worst_cut(given)
        if cut := routing.bottleneck:
            assert Fraction(cut.demand, cut.capacity) == routing.fractional_congestion


def test_decimals_balance_and_give_the_exact_cut():
    given = network({"s": -0.3, "a": 0.1, "b": 0.2}, ("s", "a", 0.7), ("a", "b", 0.3))
    routing = dgg(given)
    assert routing.fractional_congestion == Fraction(2, 3)
    assert routing.bottleneck.arcs == (1,)
    assert routing.loads == (Fraction(3, 10), Fraction(1, 5))


def test_numbers_past_64_bits_stay_exact():
    big = 10**30 + 1
    routing = dgg(network({"s": -big, "t": big}, ("s", "t", big - 1), ("s", "t", "1/7", 10**25)))
    assert routing.fractional_congestion == big / (big - 1 + Fraction(1, 7))
    assert sum(routing.loads) == big


def test_a_network_that_is_too_small_is_still_routed():
    routing = dgg(network({"s": -10, "t": 10}, ("s", "t", 4)))
    assert (routing.congestion, routing.violation, routing.optimal) == (Fraction(5, 2), 6, True)


def test_closed_arcs_and_loops_carry_nothing_and_unlimited_arcs_never_fill():
    routing = dgg(network({"s": -9, "t": 9}, ("s", "t", 0), ("s", "s", 5, -1), ("s", "t", None, 7)))
    assert (routing.loads, routing.congestion, routing.cost) == ((0, 0, 9), 0, 63)


def test_unbalanced_totals_are_both_named():
    with pytest.raises(InputError, match=r"supply is 7 but total demand is 5\.5.*--surplus"):
        dgg(network({"s": -7, "t": 5.5}, ("s", "t")))


def test_surplus_treats_supplies_as_limits():
    given = network({"a": -7, "b": -7, "t": 8}, ("a", "t", 6), ("b", "t", 2))
    assert dgg(given, surplus=True).loads == (6, 2)


def test_a_demand_that_cannot_be_reached_names_its_nodes():
    given = network({"s": -3, "near": 1, "far": 2}, ("s", "near"), ("near", "far", 0))
    with pytest.raises(NoRoutingError, match="demand of 2 at far") as caught:
        dgg(given)
    assert caught.value.nodes == ("far",)


def test_a_given_flow_that_breaks_a_balance_names_the_node():
    given = network({"s": -3, "t": 3}, ("s", "m", 5, 1, 3), ("m", "t", 5, 1, 2))
    with pytest.raises(InputError, match="balance at t: 2 more arrives"):
        dgg(given)


def test_a_network_without_demand_has_an_empty_routing():
    assert dgg(network({})).paths == ()
    assert dgg(network({}, ("a", "b", 3))).loads == (0,)


@pytest.mark.parametrize("surplus", [False, True])
def test_the_simplex_method_finds_a_flow_as_cheap_as_networkx_does(surplus, monkeypatch):
    preparation.wait(None, None)
    monkeypatch.setattr(flow_graph, "FEWEST_ARCS_FOR_SIMPLEX", 0)
    monkeypatch.setattr(flow_graph.min_cost_flow, "SimpleMinCostFlow", None)  # no falling back
    for seed in range(4):
        given = random_network(200, 12, 40, seed)
        arcs = [replace(arc, cost=n % 4) for n, arc in enumerate(given.arcs)]
        nodes = [replace(n, demand=n.demand - 9 * (surplus and n.demand < 0)) for n in given.nodes]
        problem = stated(Network(nodes, arcs, surplus=surplus))
        graph, limits = flow_graph.FlowGraph(problem), flow_graph.Limits(3)
        peer = to_networkx(Network(nodes, [replace(a, capacity=3 * a.capacity) for a in arcs]))
        peer.add_node("spare", demand=-sum(node.demand for node in nodes))
        peer.add_edges_from((node.id, "spare") for node in nodes if node.demand < 0)
        cost = cost_of(problem, [], Loads(problem, *graph.cheapest(limits)))
        assert problem.unscaled_cost(cost) == nx.network_simplex(peer)[0]
