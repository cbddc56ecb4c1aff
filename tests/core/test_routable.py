import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

from core import InputError, Network, Node, routable
from core.solvers.paper.thresholds import best_over_thresholds
from core.solvers.problem.features import stated
from core.solvers.problem.problem import carried
from core.solvers.runtime.control import Control
from tests.networks import every_routing, network, random_mesh, tight


def test_the_threshold_algorithm_alone_serves_its_share():
    for seed in range(80):
        problem = stated(replace(tight(seed, 60, sources=1 + seed % 2, sinks=12), surplus=True))
        if problem.largest_demand <= min(-problem.demand[s] for s in problem.sources):
            served = carried(best_over_thresholds(problem, problem.total_demand, Control(math.inf)))
            assert served >= Fraction(226, 1000) * problem.total_demand


def with_a_full_demand_and_a_tiny_source(given):
    """The largest demand equals the smallest capacity, and exceeds a supply."""
    nodes = [*given.nodes, Node("tiny", -1), Node("big", -59), Node("full", 60)]
    more = network({}, ("tiny", "full", 60), ("big", "full", 60)).arcs
    return Network(nodes, given.arcs + more)


@pytest.mark.parametrize(
    ("make", "guarantee"),
    [
        (lambda seed: tight(seed, 60, sources=1), Fraction(226, 1000)),
        (lambda seed: tight(seed, 15, sources=3), Fraction(1, 4)),
        (
            lambda seed: with_a_full_demand_and_a_tiny_source(tight(seed, 60, 2, 16)),
            Fraction(1, 14),
        ),
    ],
)
def test_each_case_keeps_its_guarantee_and_best_never_routes_less(make, guarantee):
    for seed in range(25):
        given = make(seed)
        proved = routable(given, method="paper")
        assert proved.guarantee == guarantee
        assert guarantee * given.total_demand <= proved.routed <= proved.upper_bound
        assert routable(given, time_limit=0.03 * (seed % 2)).routed >= proved.routed


def test_paper_names_the_condition_that_fails_and_best_works_anyway():
    given = network({"s": -9, "a": 6, "b": 3, "cut off": 1}, ("s", "a", 5), ("s", "b", 5))
    with pytest.raises(InputError, match="6, exceeds the smallest capacity, 5"):
        routable(given, method="paper")
    result = routable(given, time_limit=0.05)
    assert (result.routed, result.upper_bound, result.guarantee) == (3, 8, None)


def most_by_enumeration(given):
    sinks = [node for node in given.nodes if node.demand > 0]
    sets = (set(chosen) for n in range(len(sinks) + 1) for chosen in combinations(sinks, n))
    for chosen in sorted(sets, key=lambda chosen: -sum(node.demand for node in chosen)):
        nodes = [n if n.demand <= 0 or n in chosen else replace(n, demand=0) for n in given.nodes]
        for loads in every_routing(replace(given, nodes=nodes)):
            if all(not arc.capacity or x <= arc.capacity for arc, x in zip(given.arcs, loads)):
                return sum(node.demand for node in chosen)
    return 0


def test_best_matches_enumeration():
    for seed in range(25):
        given = random_mesh(seed, sources=1, sinks=3, capacity=(5, 20), size=5)
        most, found = most_by_enumeration(given), []

        def enough(found=found, most=most):
            return any(result.routed == most for result in found)

        result = routable(given, time_limit=20, on_result=found.append, should_stop=enough)
        assert result.routed == most


def test_optimality_by_whole_sinks_is_verified_in_large_units_too():
    unit = 10**12
    given = network(
        {"s": -7 * unit, "a": 3 * unit, "b": 4 * unit}, ("s", "a", 5 * unit), ("a", "b")
    )
    result = routable(given)
    assert (result.routed, result.upper_bound, result.optimal) == (4 * unit, 5 * unit, True)


def test_even_with_no_time_the_sinks_that_plainly_fit_are_served():
    given = network({"s": -9, "a": 6, "b": 3}, ("s", "a", 5), ("s", "b", 5))
    assert routable(given, time_limit=0).routed == 3
