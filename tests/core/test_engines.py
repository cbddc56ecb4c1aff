"""Single engines of the solvers, and the statistics that are kept of them."""

import pytest

from core import solve
from core.solvers.runtime import statistics
from tests.enumeration import GOALS, optimum
from tests.networks import random_mesh
from tests.tiny_networks import SIZES, tiny

OTHER_ENGINES = {"descent", "annealing", "column generation", "exact model", "oscillation"}


@pytest.mark.parametrize("sizes", SIZES)
@pytest.mark.parametrize("objective", GOALS)
def test_branch_and_bound_alone_proves_the_optimum(objective, sizes):
    for seed, rules in enumerate([(), ("nodes",), ("single_source",), ("pins",)]):
        given = tiny(f"alone {seed}", sizes, rules, with_plan=objective == "changes")
        if (least := optimum(given, objective)) is None:
            continue
        with statistics.collecting(disabled=OTHER_ENGINES):
            routing = solve(given, objective=objective, iterations=100_000)
        assert tuple(getattr(routing, goal) for goal in GOALS[objective]) == least, seed
        assert routing.optimal, seed


def test_phases_and_moves_are_counted_and_can_be_switched_off():
    given = random_mesh(3, sources=1, sinks=25, size=40)
    with statistics.collecting() as tallies:
        solve(given, iterations=300)
    assert tallies["descent"].improvements > 0 and tallies["descent"].seconds > 0
    assert tallies["cross"].calls > tallies["cross"].improvements > 0
    with statistics.collecting(disabled={"cross", "removing detours"}) as tallies:
        solve(given, iterations=300)
    assert tallies["cross"].calls == tallies["removing detours"].calls == 0
    assert tallies["reroute"].calls > 0
