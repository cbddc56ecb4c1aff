"""Outages and growth. Each verdict is held against exact enumeration."""

import itertools
import os
import time
from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest

from core import (
    InputError,
    Path,
    Pin,
    Plan,
    VerificationError,
    grown,
    keep,
    outages,
    process_pool,
    restore,
    solve,
    verify,
)
from core.formats.results import result_json
from core.model.closures import closed, closures
from core.reports.outages import WorstLoads, cause, headline
from tests.enumeration import optimum
from tests.networks import network, random_mesh
from tests.tiny_networks import tiny

SEEDS = range(int(os.environ.get("UNSPLIT_TEST_SEEDS", "3")))
RULES = [(), ("whole_units",), ("single_source",), ("pins",), ("nodes",)]
RULES += [("whole_units", "single_source", "pins", "nodes"), ("orders", "products", "nodes")]
RING = network(
    {"s": -9, "a": 4, "b": 3, "leaf": 2},
    *[("s", "a", 10), ("a", "s", 10), ("s", "b", 6), ("a", "b", 5), ("b", "a", 5)],
    ("b", "leaf", 9),
)


def routable_tiny(seed, sizes, rules, room):
    """With `room` times the capacities, so that some plans fit and some do not."""
    for attempt in range(100):
        given = tiny(f"outage {seed} {attempt}", sizes, rules)
        given = replace(
            given, arcs=[replace(a, capacity=a.capacity and a.capacity * room) for a in given.arcs]
        )
        if optimum(given, "congestion"):
            return given
    raise AssertionError("no network has a routing")


@pytest.mark.parametrize("of", ["links", "nodes"])
@pytest.mark.parametrize("rules", RULES, ids=str)
@pytest.mark.parametrize("sizes", ["small", "fractions", "1 beside 10^18"])
def test_each_verdict_is_true(sizes, rules, of):
    for seed in SEEDS:
        given = routable_tiny(
            seed, "small" if "whole_units" in rules else sizes, rules, 1 + seed % 3
        )
        study = outages(given, of=of, iterations=600)
        verify(given, result_json.read(result_json.write(study)))
        assert len(study.cases) == study.case_count
        for case in study.cases:
            left = closed(given, case)
            if case.fit != "cut-off":  # as a whole, and not just by what it changes
                whole = restore(replace(left, plan=Plan("solve", (case.routing(study.paths),))))
                assert whole.congestion == case.congestion
            least = optimum(left, "congestion") if left.total_demand else (0,)
            assert (case.fit == "cut-off") == (least is None), (seed, case)
            if least:
                assert case.congestion >= least[0]
                assert case.decided or sizes == "1 beside 10^18", (seed, case)
                assert (case.fit == "fits") == (least[0] <= 1) or not case.decided, (seed, case)
            if case.fit == "split-flow-overloads":
                assert solve(left, method="dgg").fractional_congestion > 1
                assert case.bottleneck or study.bottleneck or case.tolls or study.tolls


@pytest.mark.parametrize("rules", RULES[:3], ids=str)
def test_a_repair_that_fits_moves_as_little_as_any(rules):
    checked = 0
    for seed in range(12):
        given = routable_tiny(seed, "small", rules, room=2)
        given = keep(given, routing := solve(given, iterations=300))
        for case in outages(given, iterations=600).cases if not routing.violation else ():
            if case.fit == "fits" and case.moved:
                assert case.moved == optimum(closed(given, case), "changes")[1], (seed, case)
                checked += 1
    assert checked > 3


def test_a_link_is_an_open_arc_with_its_opposite_and_parallel_ones_pair_up_in_order():
    arcs = [("a", "b", 1), ("a", "b", 2), ("b", "a", 0), ("b", "a", 3), ("a", "b", 4)]
    given = network({}, *arcs, ("b", "a", 5), ("a", "a", 1), ("a", "a", 1))
    assert [link.arcs for link in closures(given, "links")] == [(0, 3), (1, 5), (4,), (6,), (7,)]


def test_each_case_says_why_it_does_not_fit():
    study = outages(RING)
    assert headline(RING, study) == "Survives 2 of 4 link failures; the worst is b → leaf."
    assert [cause(RING, case) for case in study.cases] == [
        "A demand of 9 must cross 1 arc with a capacity of 6: s → b (6).",
        "1 path changes.",
        "1 path changes.",
        "Cuts off leaf, with a demand of 2.",
    ]
    load, case = WorstLoads(study).loads[2]
    assert (load, case.arcs) == (9, (0, 1))


def test_a_closed_sink_needs_nothing_and_a_closed_source_leaves_demand_unserved():
    by_node = {case.nodes[0]: case for case in outages(RING, of="nodes").cases}
    assert (by_node["leaf"].fit, by_node["leaf"].moved) == ("fits", 2)
    assert (by_node["b"].sinks, by_node["b"].unserved) == (("leaf",), 2)
    assert (by_node["s"].fit, by_node["s"].unserved) == ("cut-off", 9)


def test_a_pin_over_the_failed_link_leaves_no_routing_and_says_so():
    given = replace(RING, pins=[Pin("s", "a", 4, (0,))])
    case = outages(given).cases[0]
    assert (case.fit, case.sinks) == ("cut-off", ())
    assert "the pin on s → a has a route over s → a, which is closed" in case.explanation


def test_the_plan_is_used_as_it_is_even_if_a_better_one_exists():
    paths = (Path("s", "t", 5, (1,)),)
    given = network({"s": -5, "t": 5}, ("s", "t", 8), ("s", "t", 4), ("s", "t", 6))
    study = outages(replace(given, plan=Plan("solve", (paths,))))
    assert (study.paths, study.congestion) == (paths, Fraction(5, 4))
    assert [(case.fit, case.moved) for case in study.cases] == [("fits", 5)] * 3


def test_where_the_network_is_short_anyway_the_cases_share_its_cut():
    given = network({"s": -5, "t": 5}, ("s", "m", 4), ("m", "t", 9), ("m", "t", 9, 2))
    study = outages(given)
    assert (study.bottleneck.arcs, study.congestion) == ((0,), Fraction(5, 4))
    verdicts = [(case.fit, case.moved, case.bottleneck) for case in study.cases[1:]]
    assert verdicts == [("split-flow-overloads", 5, None), ("split-flow-overloads", 0, None)]
    assert headline(given, study).endswith("With no failure the plan is at 125%.")


def test_cases_are_told_as_they_come_and_a_stop_keeps_those_that_are_done():
    told, asked = [], []
    study = outages(RING, on_result=lambda news: told.extend(news.cases))
    assert sorted(told, key=lambda case: case.arcs) == list(study.cases)
    given = keep(RING, solve(RING))
    for patience in itertools.count():
        asked.clear()
        part = outages(
            given, should_stop=lambda most=patience: asked.append(1) or len(asked) > most
        )
        if part.cases:
            break
    assert len(part.cases) < part.case_count
    assert "not tried" in headline(RING, part)


@pytest.mark.parametrize(
    ("number", "forged", "fault"),
    [
        (0, {"fit": "fits"}, "does not describe"),
        (0, {"congestion": 2}, "the congestion is reported as 2"),
        (1, {"moved": 0}, "the amount moved"),
        (1, {"removed": (), "added": ()}, "is closed but is used"),
        (1, {"added": ()}, "in the paths"),
        (1, {"removed": (99,)}, "does not exist"),
        (3, {"unserved": 1}, "the unserved demand"),
        (3, {"sinks": ("a",)}, "not those that are cut off"),
        (3, {"arcs": (0,)}, "the bottleneck"),
    ],
)
def test_a_wrong_case_is_refused(number, forged, fault):
    study = outages(RING)
    with pytest.raises(VerificationError, match=fault):
        verify(RING, replace(study, cases=(replace(study.cases[number], **forged),)))


def test_bad_options_are_named():
    with pytest.raises(InputError, match='of: "arcs" is not one of links, nodes'):
        outages(RING, of="arcs")
    with pytest.raises(InputError, match="time limit"):
        outages(RING, time_limit=-1)


def slow_squares(parent, dies):
    def work(number, should_stop):
        if os.getpid() != parent and dies:
            os._exit(1)
        time.sleep(0.01)
        return number**2, os.getpid()

    return work


@pytest.mark.parametrize("dies", [False, True])
def test_helpers_share_the_work_and_lose_none_of_it_if_they_die(monkeypatch, dies):
    monkeypatch.setattr(process_pool, "_spare_cores", lambda: 1)
    answers = {}
    work = partial(slow_squares, os.getpid(), dies)

    def was_helped():
        return any(pid != os.getpid() for _, pid in answers.values())

    for number, answer in process_pool.shared_out(work, range(300 if dies else 9000), was_helped):
        answers[number] = answer
    assert all(square == number**2 for number, (square, _) in answers.items())
    assert len(answers) == 300 if dies else was_helped()


@pytest.mark.parametrize("seed", range(4))
def test_the_plan_fits_when_grown_by_its_headroom_and_not_beyond(seed):
    given = random_mesh(seed, capacity=(200, 400))
    routing = solve(given, method="dgg")
    for more, fits in ((0, True), (Fraction(1, 1000), False)):
        larger = grown(keep(given, routing), 100 * routing.headroom + more)
        assert (outages(larger, should_stop=lambda: True).congestion <= 1) == fits


@pytest.mark.parametrize("percent", [10, "2.5", -40])
@pytest.mark.parametrize("seed", range(4))
def test_growth_in_whole_units_stays_whole_and_balanced(seed, percent):
    given = replace(random_mesh(seed), whole_units=True)
    larger = grown(given, percent)
    assert larger.total_supply == larger.total_demand
    factor = 1 + Fraction(percent) / 100
    assert larger.total_demand == round(given.total_demand * factor)
    for old, new in zip(given.nodes, larger.nodes):
        assert new.demand.denominator == 1
        assert abs(new.demand - old.demand * factor) < 1
