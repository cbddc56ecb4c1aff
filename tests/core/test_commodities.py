"""Orders and products in every task."""

import pickle
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from core import (
    Arc,
    InputError,
    Network,
    Node,
    NoRoutingError,
    Order,
    Pin,
    VerificationError,
    grown,
    keep,
    outages,
    restore,
    rounds,
    routable,
    solve,
    verify,
)
from core.model.network import MAX_PRODUCTS
from tests.benchmarks import networks
from tests.benchmarks.traffic import split_flow_by_highs
from tests.networks import network, random_mesh

STEPS = 400
BOTH_WAYS = network(
    {},
    *(("a", "b", 10), ("b", "a", 10), ("a", "c", 8), ("c", "b", 8)),
    orders=[Order("a", "b", 7), Order("b", "a", 9), Order("a", "b", 6, name="urgent")],
)


def mixed(seed, **options):
    """Plain demand, two products with costs of their own, orders, and limits on some nodes."""
    given, chance = random_mesh(seed, size=12, capacity=(25, 90)), random.Random(seed)
    demands = {node.id: {} for node in given.nodes}
    for product in ("Sand", "Glass"):
        first, second, *sinks = chance.sample(list(demands), 5)
        needs = {sink: chance.randint(2, 12) for sink in sinks}
        for id, amount in {**needs, first: -3, second: 3 - sum(needs.values())}.items():
            demands[id][product] = amount
    nodes = [
        replace(node, demands=demands[node.id], capacity=chance.choice([None, None, 150]))
        for node in given.nodes
    ]
    arcs = [replace(arc, costs={"Glass": chance.randint(0, 9)}) for arc in given.arcs]
    orders = [Order(*chance.sample(list(demands), 2), chance.randint(0, 9)) for _ in range(12)]
    return replace(given, nodes=nodes, arcs=arcs, orders=orders, **options)


def test_traffic_both_ways_is_not_netted_out_and_each_order_has_its_own_path():
    routing = solve(BOTH_WAYS, iterations=STEPS)
    routes = {path.order: path.arcs for path in routing.paths}
    assert routes == {0: (0,), 1: (1,), 2: (2, 3)}
    assert (routing.congestion, routing.optimal) == (Fraction(9, 10), True)


def test_an_order_stays_whole_when_pairs_may_have_several_paths():
    given = replace(BOTH_WAYS, orders=[Order("a", "b", 9)])
    routing = solve(given, paths_per_pair=3, iterations=STEPS)
    assert (len(routing.paths), routing.congestion) == (1, Fraction(9, 10))
    assert (routing.fractional_congestion, routing.proof) == (Fraction(1, 2), "widest-paths")


@pytest.mark.parametrize("method", ["best", "dgg", "dgg-lower", "exact"])
def test_every_method_keeps_an_orders_pinned_route(method):
    given = replace(BOTH_WAYS, orders=[Order("a", "b", 8, arcs=[2, 3]), Order("a", "b", 1)])
    routing = solve(given, method=method, iterations=STEPS)
    assert routing.paths[0].arcs == (2, 3) and routing.fractional_congestion == 1


def test_a_node_counts_what_starts_and_what_ends_there():
    nodes = [Node("a", capacity=20), Node("b"), Node("c")]
    assert solve(replace(BOTH_WAYS, nodes=nodes), iterations=STEPS).congestion == Fraction(22, 20)


def test_a_product_takes_the_route_that_is_cheapest_for_it():
    nodes = [Node("s", -2, demands={"Glass": -3}), Node("t", 2, demands={"Glass": 3})]
    given = Network(nodes, [Arc("s", "t", cost=1, costs={"Glass": 9}), Arc("s", "t", cost=4)])
    routing = solve(given, objective="cost", iterations=STEPS)
    assert {path.product: path.arcs for path in routing.paths} == {None: (0,), "Glass": (1,)}
    assert (routing.cost, routing.optimal) == (14, True)
    pinned = replace(given, pins=[Pin("s", "t", arcs=(0,), product="Glass")])
    assert solve(pinned, objective="cost", iterations=STEPS).cost == 29


def test_a_product_that_does_not_balance_is_named():
    nodes = [
        Node("s", demands={"Sand": -5, "Glass": -2}),
        Node("t", demands={"Sand": 4, "Glass": 3}),
    ]
    with pytest.raises(InputError, match="Product Sand: Total supply is 5 but total demand is 4"):
        solve(Network(nodes, [Arc("s", "t")]))


def test_an_order_with_no_route_is_named():
    given = replace(BOTH_WAYS, arcs=BOTH_WAYS.arcs[:1])
    with pytest.raises(NoRoutingError, match=r"no open route for order 1 \(b → a\)"):
        solve(given)
    assert routable(given, iterations=STEPS).routed == 7


def test_too_many_products_are_refused():
    with pytest.raises(InputError, match="1,001 products"):
        Network([Node("s", demands={str(n): 0 for n in range(MAX_PRODUCTS + 1)})])


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_is_the_least_congestion_of_a_split_flow(seed):
    given = networks.traffic(4, 10, 80, seed)
    bound = solve(given, method="dgg").fractional_congestion
    assert float(bound) == pytest.approx(split_flow_by_highs(given)[0], rel=1e-3)


def test_bundles_of_orders_reach_the_same_bound(monkeypatch):
    given = networks.traffic(4, 12, 130)
    alone = solve(given, method="dgg").fractional_congestion
    monkeypatch.setattr("core.solvers.columns.bundles._MOST_ORDER_BUNDLES", 20)
    assert solve(given, method="dgg").fractional_congestion == pytest.approx(alone, rel=1e-3)


@pytest.mark.parametrize("side", ["sinks", "sources"])
@pytest.mark.parametrize("per_pair", [1, 2])
def test_the_rounding_keeps_each_load_within_the_sum_of_the_slacks(side, per_pair):
    for given in map(mixed, range(8)):
        upper = solve(given, method="dgg", side=side, paths_per_pair=per_pair)
        assert all(load < x + upper.slack for load, x in zip(upper.loads, upper.fractional))
        lower = solve(given, method="dgg-lower", side=side, paths_per_pair=per_pair)
        assert all(load > x - lower.slack for load, x in zip(lower.loads, lower.fractional))
        assert "the largest order from each node" in upper.explanation


@pytest.mark.parametrize("objective", ["congestion", "violation", "cost", "upgrade", "deviation"])
@pytest.mark.parametrize("per_pair", [1, 2])
def test_the_search_is_no_worse_than_the_rounding(objective, per_pair):
    for given in map(mixed, range(2)):
        options = {"objective": objective, "paths_per_pair": per_pair}
        found, rounded = (
            solve(given, iterations=STEPS, **options),
            solve(given, method="dgg", **options),
        )
        first = "violation" if objective == "cost" else objective
        assert getattr(found, first) <= getattr(rounded, first)
        assert found.lower_bound <= getattr(found, objective)


def test_the_papers_schedule_and_selection_keep_their_guarantees():
    for given in map(mixed, range(6)):
        schedule, served = rounds(given, method="paper"), routable(given, method="paper")
        assert len(rounds(given, iterations=STEPS).rounds) <= len(schedule.rounds)
        assert len(schedule.rounds) <= schedule.guarantee
        assert served.routed >= served.guarantee * given.total_demand > 0


def test_a_plan_is_kept_and_only_the_changed_order_moves():
    kept = keep(BOTH_WAYS, solve(BOTH_WAYS, iterations=STEPS))
    assert restore(pickle.loads(pickle.dumps(kept))).congestion == Fraction(9, 10)
    larger = replace(kept, orders=[*kept.orders, Order("a", "b", 3)])
    with pytest.raises(VerificationError, match="out of date"):
        restore(larger)
    routing = solve(larger, objective="changes", iterations=STEPS)
    assert (routing.moved, routing.fit) == (0, "fits")


def test_growth_takes_orders_and_products_along():
    given = mixed(1)
    larger = grown(given, 50)
    assert larger.balances == {key: x * Fraction(3, 2) for key, x in given.balances.items()}


@pytest.mark.filterwarnings("error")
def test_an_outage_names_the_orders_that_are_cut_off():
    study = outages(BOTH_WAYS, iterations=STEPS)
    verify(BOTH_WAYS, study)
    verdicts = [(case.arcs, case.fit, case.orders, case.unserved) for case in study.cases]
    assert verdicts == [
        ((0, 1), "cut-off", (1,), 9),
        ((2,), "split-flow-overloads", (), 0),
        ((3,), "split-flow-overloads", (), 0),
    ]


def test_tolls_that_prove_less_than_is_claimed_are_refused():
    routing = solve(BOTH_WAYS, method="dgg")
    weaker = replace(routing.tolls, arc_tolls=(replace(routing.tolls.arc_tolls[0], item=2),))
    with pytest.raises(VerificationError, match="more than its tolls prove"):
        verify(BOTH_WAYS, replace(routing, tolls=weaker))


def test_spreading_many_orders_gives_a_flow_and_a_bound_before_column_generation(monkeypatch):
    given = networks.traffic(5, 20, 300)
    least = solve(given, method="dgg").fractional_congestion
    monkeypatch.setattr("core.solvers.relaxations.several_commodities._MANY_ORDERS", 1)
    monkeypatch.setattr("core.solvers.columns.split_flow.SplitFlowModel._price", lambda *_: False)
    spread = solve(given, method="dgg", iterations=5000)
    reached = max(x / arc.capacity for x, arc in zip(spread.fractional, given.arcs))
    assert 0.7 * least < spread.fractional_congestion <= least <= reached < 1.2 * least
