"""Bounds, "optimal", "proved not to fit" and "none exists", held against exact enumeration."""

import os
from dataclasses import replace
from fractions import Fraction

import pytest

from core import NoRoutingError, NotFoundError, rounds, routable, solve
from tests.enumeration import GOALS, fewest_rounds, least_unmet, most_served, optimum
from tests.tiny_networks import SIZES, tiny

SEEDS = range(int(os.environ.get("UNSPLIT_TEST_SEEDS", "3")))
STEPS = 600
SLIVER = Fraction(1, 10**6)
RULES = [
    ("whole_units",),
    ("single_source",),
    ("pins",),
    ("nodes",),
    ("whole_units", "pins"),
    ("single_source", "pins", "nodes"),
    ("whole_units", "single_source", "pins", "nodes"),
]
KINDS = [(sizes, ()) for sizes in SIZES] + [("small", rules) for rules in RULES]
KINDS += [("fractions", ("pins", "nodes")), ("large", ("single_source", "pins", "nodes"))]
KINDS += [(sizes, ("orders", "products")) for sizes in SIZES]
KINDS += [
    ("small", ("orders",)),
    ("small", ("products", "pins", "nodes")),
    ("small", ("orders", "products", "whole_units", "nodes")),
    ("fractions", ("orders", "products", "single_source", "pins")),
]
DESIGN_KINDS = [(sizes, ("sites", "shortfall")) for sizes in SIZES]
DESIGN_KINDS += [
    ("small", ("sites",)),
    ("small", ("minimums", "nodes")),
    ("fractions", ("minimums", "sites", "pins")),
    ("small", ("shortfall", "single_source")),
    ("small", ("shortfall", "whole_units", "pins", "nodes")),
    ("small", ("sites", "shortfall", "products")),
    ("small", ("sites", "minimums", "shortfall", "orders", "single_source", "whole_units")),
]
each_kind = pytest.mark.parametrize(("sizes", "rules"), KINDS, ids=str)


def is_modest(sizes):
    """With such numbers the search must also reach the optimum."""
    return sizes in ("small", "fractions")


@pytest.mark.parametrize(("sizes", "rules"), KINDS + DESIGN_KINDS, ids=str)
@pytest.mark.parametrize("objective", GOALS)
def test_solve(objective, sizes, rules):
    for seed in SEEDS:
        given = tiny(f"{objective} {seed}", sizes, rules, with_plan=objective == "changes")
        least = optimum(given, objective)
        if least is None:
            with pytest.raises(NoRoutingError):
                solve(given, objective=objective, iterations=STEPS)
            continue
        routing = solve(
            given, objective=objective, iterations=STEPS * (1 + 3 * given.has_site_costs)
        )
        values = tuple(getattr(routing, goal) for goal in GOALS[objective])
        if given.has_shortfall and objective != "cost":
            assert sum(one.amount for one in routing.unmet) == least_unmet(given), seed
        assert values >= least, seed
        assert values == least or not (routing.optimal or is_modest(sizes)), seed
        for certificate in routing.certificates:
            rank = GOALS[objective].index(certificate.goal)
            assert certificate.bound <= least[rank] or values[:rank] != least[:rank], seed
        if routing.fit == "proved-not-to-fit":
            assert optimum(given, "cost" if objective == "cost" else "violation")[0] > 0, seed
        if is_modest(sizes):
            assert routing.gap <= SLIVER, seed


@each_kind
def test_rounds(sizes, rules):
    for seed in SEEDS:
        given = tiny(seed, sizes, rules)
        fewest = fewest_rounds(given)
        try:
            schedule = rounds(given, iterations=STEPS // 3)
        except NotFoundError:
            assert not is_modest(sizes), seed
        except NoRoutingError:
            assert fewest is None, seed
        else:
            assert schedule.lower_bound <= fewest <= len(schedule.rounds), seed
            assert len(schedule.rounds) == fewest or not is_modest(sizes), seed


@each_kind
def test_routable(sizes, rules):
    for seed in SEEDS:
        given = replace(tiny(seed, sizes, rules), surplus=True)
        most, served = most_served(given), routable(given, iterations=STEPS)
        assert served.routed <= most <= served.upper_bound, seed
        assert served.routed == most or not served.optimal, seed
        assert served.optimal or not is_modest(sizes), seed
