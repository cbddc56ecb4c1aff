"""What each phase and move earns: python -m tests.benchmarks.ablation [NAME ...]

Each is switched off in turn, on the networks where it ran. A figure is the geometric mean, and the
worst, of the result without it over the result with it, so more than 1 means that it helps.
"""

import sys
from dataclasses import replace
from functools import partial
from statistics import geometric_mean

from core import Plan, rounds, routable, solve
from core.solvers.runtime import statistics
from tests.benchmarks import networks
from tests.benchmarks.packing import demands

SECONDS = 1.5
LEAST_SHARE_OF_TIME = 0.002  # a phase that took less had no say in that network


def congestion(network, **options):
    return solve(network, time_limit=SECONDS, **options).congestion


def cost(network):
    """A routing that overloads counts as twice as dear."""
    routing = solve(network, objective="cost", time_limit=SECONDS)
    return routing.cost * (2 if routing.violation else 1)


def seconds_to_fit(network):
    return solve(network, objective="violation", time_limit=4 * SECONDS).seconds


def cost_at_least_congestion(network):
    routing = solve(network, time_limit=SECONDS)
    return routing.cost * routing.congestion


def overloaded_arcs(network):
    routing = solve(network, time_limit=SECONDS)
    return 1 + sum(load > arc.capacity for load, arc in zip(routing.loads, network.arcs))


def moved(network):
    plan = Plan("solve", (solve(network, method="dgg").paths,))
    return 1 + solve(replace(network, plan=plan), objective="changes", time_limit=SECONDS).moved


def round_count(network):
    return len(rounds(network, time_limit=SECONDS).rounds)


def inverse_of_routed(network):
    return 1 / routable(network, time_limit=SECONDS).routed


def narrowed(network, factor):
    arcs = [replace(arc, capacity=max(arc.capacity // factor, 100)) for arc in network.arcs]
    return replace(network, arcs=arcs)


def cases():
    sizes = demands(100, 100, 1000, 1)
    tight = networks.with_varied_costs(narrowed(networks.planted(12, 1, 80), 1))
    return {
        "planted, one source": partial(congestion, networks.planted(30, 1, 250)),
        "planted, 8 sources": partial(congestion, networks.planted(25, 8, 150)),
        "planted, whole units": partial(congestion, networks.planted(14, 5, 50), whole_units=True),
        "time to fit, 100 sources": partial(seconds_to_fit, networks.planted(50, 100, 600)),
        "mesh, 3 sources": partial(congestion, networks.mesh(8, 3, 20, seed=2)),
        "mesh, 40 sources": partial(congestion, networks.mesh(25, 40, 60)),
        "parallel arcs": partial(congestion, networks.one_cut([sum(sizes) // 20] * 20, sizes)),
        "detours": partial(cost_at_least_congestion, networks.mesh(14, 4, 40)),
        "overloads": partial(overloaded_arcs, networks.mesh(14, 2, 60)),
        "cost, priced": partial(cost, networks.priced(16, 16, 16)),
        "cost, priced, large": partial(cost, networks.priced(32, 32, 32)),
        "cost, one source": partial(cost, tight),
        "cost, depots": partial(cost, networks.depots(20, 300)),
        "cost, no spare supply": partial(cost, networks.full_depots(8, 50)),
        "cost, fixed on arcs": partial(cost, networks.design(6, 16, 120)),
        "cost, sites": partial(cost, networks.sites(30, 120)),
        "changes": partial(moved, networks.planted(14, 4, 50)),
        "rounds, triplets": partial(round_count, networks.triplets(1000, 120)),
        "rounds, mesh": partial(round_count, networks.mesh(14, 1, 150)),
        "rounds, planted": partial(round_count, narrowed(networks.planted(14, 1, 200), 6)),
        "routable, one source": partial(
            inverse_of_routed, narrowed(networks.planted(14, 1, 90), 2)
        ),
        "routable, 4 sources": partial(inverse_of_routed, narrowed(networks.planted(16, 4, 90), 2)),
    }


if __name__ == "__main__":
    solve(networks.mesh(4, 2, 8), iterations=200)  # loads and compiles the solvers
    runs, figures, tallies = cases(), {}, {}
    for case, run in runs.items():
        with statistics.collecting() as tallies[case]:
            figures[case] = run()
    for name in sys.argv[1:] or sorted(set().union(*tallies.values())):
        own = {case: of_case[name] for case, of_case in tallies.items()}
        ratios = {}
        for case in (case for case in runs if own[case].seconds > LEAST_SHARE_OF_TIME * SECONDS):
            with statistics.collecting(disabled={name}):
                ratios[case] = float(runs[case]() / figures[case])
        worst = max(ratios, key=ratios.get, default=None)
        print(
            f"{name}: {sum(tally.calls for tally in own.values())} calls, "
            f"{sum(tally.seconds for tally in own.values()):.1f} s, "
            f"{sum(tally.improvements for tally in own.values())} improvements; without it "
            f"{geometric_mean(ratios.values() or [1]):.4f}, "
            f"at worst {ratios.get(worst, 1):.4f} ({worst})",
            flush=True,
        )
