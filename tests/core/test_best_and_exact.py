from dataclasses import replace
from fractions import Fraction

import pytest

from core import InputError, solve
from core.families import cost_of_confluence, random_network, tightness
from tests.networks import every_routing, network, random_flow, random_mesh, theory

AMPLE = 120  # seconds; these runs end as soon as they prove their result


@pytest.mark.parametrize("method", ["best", "exact"])
@pytest.mark.parametrize(
    ("name", "objective", "least"),
    [
        ("non-integral", "congestion", 1),
        ("cost-of-confluence", "violation", 0),
        ("tightness", "violation", Fraction(1, 2)),
        ("disjoint-paths", "congestion", 2),
        ("two-sided", "deviation", 33),
    ],
)
def test_known_answers(name, objective, least, method):
    routing = solve(theory(name), method=method, objective=objective, time_limit=AMPLE)
    assert (getattr(routing, objective), routing.optimal, routing.gap) == (least, True, 0)


def test_what_the_known_answers_show():
    amounts = sorted(path.amount for path in solve(theory("non-integral")).paths)
    assert amounts == [Fraction(n, 2) for n in (3, 7, 13, 17)]
    disjoint = solve(theory("disjoint-paths"), time_limit=AMPLE)
    assert (disjoint.fractional_congestion, disjoint.fit) == (1, "proved-not-to-fit")
    assert max(node.demand for node in theory("two-sided").nodes) == 32


@pytest.mark.parametrize(("q", "k"), [(3, 0), (5, 1), (8, 3)])
def test_the_families_have_their_stated_violations(q, k):
    tight = solve(tightness(q, k), objective="violation", time_limit=AMPLE)
    assert (tight.fractional_congestion, tight.violation) == (1, 1 - Fraction(k + 1, q))
    assert solve(cost_of_confluence(q), method="dgg", side="sinks").violation == 1 - Fraction(1, q)
    assert solve(cost_of_confluence(q), time_limit=AMPLE).violation == 0


def measures(given, loads, flow):
    limited = [(load, arc.capacity) for load, arc in zip(loads, given.arcs) if arc.capacity]
    violation = max([0, *(load - capacity for load, capacity in limited)])
    return {
        "congestion": max(Fraction(load, capacity) for load, capacity in limited),
        "violation": violation,
        "cost": (violation, sum(load * arc.cost for load, arc in zip(loads, given.arcs))),
        "deviation": max(abs(load - x) for load, x in zip(loads, flow)),
    }


@pytest.mark.parametrize("objective", ["congestion", "violation", "cost", "deviation"])
def test_exact_matches_enumeration(objective):
    for seed in range(14):
        given = random_mesh(seed, sources=1, sinks=3, capacity=(3, 20), size=5)
        if seed % 3 == 0:
            given = replace(given, arcs=[replace(a, cost=a.cost - 2) for a in given.arcs])
        routing = solve(given, method="exact", objective=objective, time_limit=AMPLE)
        values = [measures(given, x, routing.fractional)[objective] for x in every_routing(given)]
        assert measures(given, routing.loads, routing.fractional)[objective] == min(values)
        assert routing.optimal


@pytest.mark.parametrize("objective", ["congestion", "violation", "cost", "deviation"])
def test_best_is_never_worse_than_the_rounding_and_never_below_its_bound(objective):
    for seed in range(30):
        given = random_flow(seed) if seed % 3 == 0 else random_mesh(seed)
        options = {"objective": objective, "paths_per_pair": 1 + seed % 5 // 4}
        options["surplus"] = seed % 7 == 0
        rounded, best = (
            solve(given, method="dgg", **options),
            solve(given, time_limit=0.05, **options),
        )
        level = "violation" if objective == "cost" else objective
        assert getattr(best, level) <= getattr(rounded, level)
        assert best.lower_bound <= getattr(best, objective)
        assert objective == "cost" or rounded.lower_bound <= getattr(best, objective)


def test_among_equals_there_are_no_detours():
    detour = ("s", "m", 4, 1, 4), ("m", "far", 9, 1, 4), ("far", "t", 9, 1, 4)
    given = network({"s": -4, "t": 4}, *detour, ("m", "t", 9))
    assert solve(given, method="dgg").paths[0].arcs == (0, 1, 2)
    assert solve(given).paths[0].arcs == (0, 3)


def test_a_result_that_does_not_fit_says_why():
    two_ways = network({"s": -8, "t": 8}, ("s", "t", 5), ("s", "t", 4))
    assert solve(two_ways).fit == "proved-not-to-fit"
    assert solve(network({"s": -8, "t": 8}, ("s", "t", 5))).fit == "split-flow-overloads"
    assert solve(cost_of_confluence(4), side="sinks", time_limit=0).fit == "none-found"


def test_better_routings_are_passed_on_and_a_stop_keeps_the_best():
    seen = []
    routing = solve(
        random_network(150, 1, 60, 1),
        time_limit=AMPLE,
        on_result=seen.append,
        should_stop=lambda: len(seen) >= 2,
    )
    assert routing.congestion <= seen[1].congestion < seen[0].congestion


def test_a_seed_repeats_a_search_that_ends_at_its_bound():
    first, second = (solve(random_network(40, 4, 14, 2), seed=5, time_limit=AMPLE) for _ in "ab")
    assert first.optimal
    assert first.paths == second.paths


@pytest.mark.parametrize("scale", [10**40, Fraction(1, 10**40)])
def test_huge_and_tiny_amounts_stay_exact(scale):
    given = random_network(20, 3, 6, 4)
    nodes = [replace(node, demand=node.demand * scale) for node in given.nodes]
    arcs = [replace(arc, capacity=arc.capacity * scale) for arc in given.arcs]
    scaled = solve(replace(given, nodes=nodes, arcs=arcs), time_limit=AMPLE)
    assert scaled.congestion == solve(given, time_limit=AMPLE).congestion


def test_exact_refuses_a_model_that_is_too_large():
    with pytest.raises(InputError, match=r"would have [\d,]+ choices.*best"):
        solve(random_network(200, 10, 40, 1), method="exact")


@pytest.mark.parametrize(
    "options",
    [{"method": "x"}, {"time_limit": -1}, {"time_limit": float("nan")}, {"paths_per_pair": 0}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        solve(theory("tightness"), **options)


def test_long_numbers_with_no_common_factor_still_meet_the_bound():
    for seed in range(6):
        given = random_network(20, 3, 6, seed)
        nodes = [replace(node, demand=node.demand * (10**12 + 39)) for node in given.nodes]
        arcs = [replace(a, capacity=a.capacity * 10**12 + n**7) for n, a in enumerate(given.arcs)]
        plain = solve(given, time_limit=AMPLE)
        if plain.congestion == plain.fractional_congestion:
            assert solve(replace(given, nodes=nodes, arcs=arcs), time_limit=20).optimal


def test_an_earlier_routing_is_a_start_even_in_part():
    given = cost_of_confluence(4)
    earlier = solve(given).paths
    assert solve(given, side="sinks", start=earlier, time_limit=0).violation == 0
    assert solve(given, side="sinks", start=earlier[1:], time_limit=0).violation < Fraction(3, 4)


def test_a_sliver_beside_the_only_other_path_of_its_pair_stays():
    routing = solve(network({"s": -100, "t": 100}, ("s", "t", 99), ("s", "t", 1)), paths_per_pair=2)
    assert sorted(path.amount for path in routing.paths) == [1, 99]


def test_an_unavoidable_overload_does_not_spread_to_save_cost():
    arcs = ("s", "m", 5), ("m", "t", 6, 1), ("m", "t", 10, 9), ("r", "u", 4, 1), ("r", "u", 4, 1)
    given = network({"s": -10, "t": 10, "r": -1, "u": 1}, *arcs)
    dearest = replace(
        given, arcs=[replace(a, flow=x) for a, x in zip(given.arcs, (10, 0, 10, 1, 0))]
    )
    assert solve(dearest).loads[:3] == (10, 0, 10)
