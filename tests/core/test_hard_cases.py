"""Networks on which a solver in floats, or a presolve, is prone to a false claim."""

from fractions import Fraction
from pathlib import Path

import pytest

from core import load, rounds, routable, solve
from core.reports import headline
from core.solvers.runtime import statistics

STEPS = 1500


def case(name):
    return load(Path(__file__).parents[1] / "data" / "answers" / f"{name}.json")


@pytest.mark.parametrize("method", ["best", "exact"])
@pytest.mark.parametrize(
    ("name", "objective", "least"),
    [
        ("deviation", "deviation", Fraction(5000000010, 11)),
        ("built-to-fit", "congestion", 1),
        ("huge-amounts", "congestion", Fraction(10000000001, 3)),
    ],
)
def test_the_optimum_is_found_and_no_bound_is_above_it(name, objective, least, method):
    routing = solve(case(name), method=method, objective=objective, iterations=STEPS)
    assert routing.lower_bound <= least == getattr(routing, objective)


def test_fractions_too_long_for_a_float_are_routed():
    assert solve(case("long-fractions"), iterations=STEPS).optimal


def test_a_near_tie_is_called_optimal_only_by_exact_arithmetic():
    given, least = case("near-tie"), Fraction(90003, 90005)
    routing = solve(given, iterations=STEPS)
    assert (routing.congestion, routing.optimal) == (least, True)
    with statistics.collecting(disabled={"enumeration"}):
        routing = solve(given, iterations=STEPS)
    assert routing.lower_bound <= least <= routing.congestion <= least * (1 + Fraction(1, 10**6))
    assert not routing.optimal
    assert "within 0.0001% of the least possible" in headline(given, routing)


@pytest.mark.parametrize(
    ("name", "count"), [("many-copies", 1), ("two-rounds", 2), ("rounds-drops-a-sink", 1)]
)
def test_rounds(name, count):
    assert len(rounds(case(name), iterations=STEPS).rounds) == count


def test_the_papers_schedule_needs_no_hundred_thousand_copies():
    assert len(rounds(case("many-copies"), method="paper").rounds) == 1


@pytest.mark.parametrize("name", ["many-copies", "tiny-sinks"])
def test_every_sink_is_served_however_small(name):
    assert routable(case(name), iterations=STEPS).routed == case(name).total_demand


def test_a_tiny_sink_does_not_keep_a_large_one_out():
    assert routable(case("tiny-sink"), iterations=STEPS).routed == 2_000_000_000


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("single-source-50", 26847),
        ("not-proved-50", 23572),
        ("cost-per-load", 6168),
    ],
)
def test_the_least_cost_is_found_and_proved(name, least):
    routing = solve(case(name), objective="cost", iterations=20_000)
    assert (routing.fit, routing.cost, routing.optimal) == ("fits", least, True)


def test_the_least_cost_is_found_among_large_amounts():
    assert solve(case("cost-large-amounts"), iterations=STEPS).cost == 610034032120005992


@pytest.mark.filterwarnings("ignore:The plan is out of date")
def test_the_least_change_is_found_among_large_amounts():
    routing = solve(case("changes-large-amounts"), iterations=STEPS)
    assert (routing.moved, routing.optimal) == (2000000001, True)


def test_a_small_deviation_is_lowered_to_nothing():
    assert solve(case("deviation-small"), iterations=STEPS).deviation == 0


def test_a_tiny_network_that_fits_is_found_to():
    assert solve(case("tiny-none-found"), iterations=STEPS).fit == "fits"


def test_a_sink_behind_unlimited_arcs_is_served():
    given = case("routable-stops-early")
    assert routable(given, iterations=STEPS).routed == given.total_demand
