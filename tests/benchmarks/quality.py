"""How close the answers come to the optimum: python -m tests.benchmarks.quality"""

import math
import time
from statistics import geometric_mean, mean

from core import rounds, routable, solve
from tests.benchmarks.networks import mesh
from tests.benchmarks.plain_model import least_congestion

SMALL = [(4, 2, 8), (5, 1, 8), (5, 2, 12), (5, 3, 10), (6, 1, 14), (6, 4, 14), (7, 3, 18)]


def small_networks():
    ratios = {"dgg": [], "best": [], "rounds": [], "routable": []}
    times = []
    for shape in SMALL:
        for seed in (1, 2, 3):
            network = mesh(*shape, seed)
            least, proved, seconds = least_congestion(network, time_limit=30)
            started = time.perf_counter()
            best = solve(network, time_limit=2)
            if shape[1] > 1 and best.optimal:
                times.append((seconds, time.perf_counter() - started, proved))
            ratios["dgg"].append(solve(network, method="dgg").congestion / least)
            ratios["best"].append(best.congestion / least)
            ratios["rounds"].append(
                len(rounds(network, time_limit=2).rounds) / math.ceil(least - 1e-6)
            )
            served = routable(network, time_limit=2)
            ratios["routable"].append(float(served.upper_bound / served.routed))
    for name, values in ratios.items():
        print(f"{name}: mean {mean(values):.4f}, worst {max(values):.4f}, of {len(values)}")
    peer, own, proved = zip(*times)
    faster = [a / b for a, b in zip(peer, own)]
    print(
        f"several sources, {len(times)} solved to the optimum: {sum(own):.2f} s against HiGHS's "
        f"{sum(peer):.1f} s ({sum(proved)} proved), {sum(peer) / sum(own):.0f} times faster; "
        f"geometric mean {geometric_mean(faster):.0f}, least {min(faster):.0f}"
    )


if __name__ == "__main__":
    solve(mesh(4, 2, 8))  # loads the solvers
    small_networks()
