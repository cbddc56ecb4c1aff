"""Every schedule is also verified by `rounds` itself: capacities, whole sinks, exact supplies."""

import math
from fractions import Fraction

import pytest

from core import InputError, NoRoutingError, rounds
from core.solvers.exact.measures import Loads
from core.solvers.paper.rounds import construction
from core.solvers.problem.features import stated
from core.solvers.runtime.control import Control
from tests.networks import network, random_mesh, tight


@pytest.mark.parametrize(
    ("largest", "sources", "guarantees"),
    [
        (15, 3, {4}),
        (20, 3, {4, 6}),
        (30, 3, {6, 3 * (55 + 45 + 36 + 28 + 1)}),
        (44, 4, None),
        (60, 1, {5}),
    ],
)
def test_each_regime_keeps_its_guarantee_without_repacking(largest, sources, guarantees):
    promised = set()
    for seed in range(60):
        given = tight(seed, largest, sources, sinks=14)
        schedule, problem = rounds(given, method="paper"), stated(given)
        groups = construction(problem, schedule.lower_bound).groups(Control(math.inf))
        promised.add(schedule.guarantee)
        assert len(schedule.rounds) == len(groups) <= schedule.guarantee
        assert all(Loads.of(problem, group).violation() == 0 for group in groups)
    assert guarantees is None or (max(guarantees) in promised and promised <= guarantees)


def test_an_overloaded_network_multiplies_the_copies():
    for seed in range(20):
        schedule = rounds(tight(seed, 15, 2, sinks=30, times=3), method="paper")
        assert schedule.guarantee == 4 * schedule.lower_bound
    assert schedule.lower_bound > 1


def test_a_demand_just_below_the_capacity_never_lists_the_grid():
    given = network(
        {"a": -999, "b": -500, "x": 999, "y": 500}, *((s, t, 1000) for s in "ab" for t in "xy")
    )
    schedule = rounds(given, method="paper")
    assert "n = 1000" in schedule.explanation
    assert len(schedule.rounds) <= schedule.guarantee == 2


@pytest.mark.parametrize(
    ("capacity", "fault"),
    [(3, "4, exceeds the smallest capacity, 3"), (4, "equals .* 4, and there are several sources")],
)
def test_outside_its_conditions_paper_names_the_one_that_fails(capacity, fault):
    given = network({"a": -2, "b": -2, "t": 4}, ("a", "t", capacity), ("b", "t", 9))
    with pytest.raises(InputError, match=fault):
        rounds(given, method="paper")
    schedule = rounds(given)
    assert (len(schedule.rounds), schedule.guarantee, schedule.optimal) == (1, None, True)


def test_best_never_takes_more_rounds_than_paper():
    for seed in range(25):
        given = tight(seed, [15, 20, 40][seed % 3], times=1 + seed % 2)
        proved, best = rounds(given, method="paper"), rounds(given, time_limit=0.05 * (seed % 2))
        assert best.lower_bound <= len(best.rounds) <= len(proved.rounds)


def test_best_packs_demands_that_exceed_some_capacities():
    answered = 0
    for seed in range(25):
        given = random_mesh(seed, sinks=5, capacity=(8, 30), demand=(5, 20))
        try:
            answered += rounds(given, time_limit=0.1).guarantee is None
        except NoRoutingError as error:
            assert error.nodes
    assert answered > 12


def test_a_sink_that_cannot_be_served_alone_is_named_with_its_cut():
    given = network({"s": -9, "t": 8, "u": 1}, ("s", "m", 20), ("m", "t", 5), ("m", "u", 5))
    with pytest.raises(NoRoutingError, match=r"t needs 8, .* only 5, over m → t") as caught:
        rounds(given)
    assert (caught.value.nodes, caught.value.arcs) == (("t",), (1,))


def test_a_sink_that_fits_only_split_is_proved_to_have_no_schedule():
    with pytest.raises(NoRoutingError, match="one path from each source brings at most 5"):
        rounds(network({"s": -8, "t": 8}, ("s", "t", 5), ("s", "t", 4)))


def test_surplus_and_empty_networks():
    given = network({"s": -9, "t": Fraction(1, 3)}, ("s", "t"))
    assert len(rounds(given, surplus=True).rounds) == 1
    assert rounds(network({})).rounds == ()
