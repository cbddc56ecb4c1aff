"""The search as a whole: repeatable, stoppable, and the same compiled or not."""

import random
from itertools import combinations

import pytest

from core import rounds, routable, solve
from core.families import random_network
from core.solvers.jit import machine_code
from core.solvers.runtime.control import Control
from core.solvers.tasks.routable.subset_sum import tightest
from tests.benchmarks.networks import one_cut, planted, priced, triplets

AMPLE = 600  # seconds


def paths_of(result):
    return result.rounds if result.task == "rounds" else result.paths


@pytest.mark.parametrize(
    ("task", "given", "options"),
    [
        (solve, planted(10, 3, 30), {}),
        (solve, priced(9, 7, 8), {"objective": "cost"}),
        (rounds, triplets(1000, 60), {}),
        (routable, random_network(60, 3, 40, 1), {}),
    ],
)
def test_a_count_of_steps_repeats_a_run(task, given, options):
    first, second = (task(given, iterations=300, seed=7, **options) for _ in "ab")
    assert paths_of(first) == paths_of(second)


def test_the_moves_give_the_same_before_they_are_compiled(monkeypatch):
    given = planted(5, 2, 8)
    compiled = solve(given, iterations=40)
    monkeypatch.setattr(machine_code, "is_ready", lambda entry: False)  # preparation has its own
    assert solve(given, iterations=40).paths == compiled.paths


@pytest.mark.parametrize("task", [solve, rounds, routable])
def test_a_stop_ends_each_task_with_a_result(task):
    seen = []
    given = one_cut([1000, 1001], [random.Random(n).randint(251, 499) for n in range(300)])
    result = task(given, time_limit=AMPLE, on_result=seen.append, should_stop=lambda: bool(seen))
    assert seen
    assert paths_of(result)


def test_a_planted_routing_is_found():
    assert solve(planted(16, 4, 80), iterations=2000).congestion <= 1


def test_triplets_need_at_most_one_round_too_many():
    assert len(rounds(triplets(1000, 120), iterations=1000).rounds) <= 41


def test_equal_parallel_arcs_are_loaded_evenly():
    demands = [random.Random(n).randint(1, 100) for n in range(100)]
    routing = solve(one_cut([500] * 20, demands), iterations=2000)
    assert max(routing.loads[:20]) == -(-sum(demands) // 20)


def test_the_cost_has_a_close_bound_that_is_replayed():
    routing = solve(priced(8, 6, 8), objective="cost", iterations=1500)
    assert (routing.fit, routing.proof) == ("fits", "arc-prices")
    assert routing.gap < 0.03


@pytest.mark.parametrize("largest", [30, 10**7, 10**30])
def test_the_tightest_subset_is_the_best_of_all(largest):
    chance = random.Random(largest)
    for _ in range(30):
        sizes = [chance.randint(1, largest) for _ in range(chance.randint(1, 9))]
        room = chance.randint(0, sum(sizes))
        sums = (sum(own) for count in range(10) for own in combinations(sizes, count))
        chosen = tightest(sizes, room, Control())
        assert len(set(chosen)) == len(chosen)
        assert sum(sizes[n] for n in chosen) == max(total for total in sums if total <= room)


def test_one_arc_is_filled_even_by_the_only_odd_demand():
    served = routable(one_cut([20_001], [1, *range(2, 800, 2)]), iterations=500)
    assert (served.routed, served.optimal) == (20_001, True)
