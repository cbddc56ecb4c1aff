"""A whole dgg solve beside networkx's split flow alone: python -m tests.benchmarks.speed"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor

import networkx as nx

from core import solve, to_networkx
from tests.benchmarks.networks import grid, with_varied_costs


def seconds(work, runs=3):
    taken = []
    for _ in range(runs):
        started = time.perf_counter()
        work()
        taken.append(time.perf_counter() - started)
    return min(taken)


def own(shape):
    network = grid(*shape)
    taken = seconds(lambda: solve(network, method="dgg"), 7)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    varied = with_varied_costs(network)
    taken = taken, seconds(lambda: solve(varied, method="dgg"))
    return len(network.arcs), taken, megabytes, solve(network, method="dgg").fractional_congestion


def peer(shape, congestion):
    graph = nx.DiGraph(to_networkx(grid(*shape)))
    for _, _, data in graph.edges(data=True):  # networkx needs capacities that a flow fits
        data["capacity"] = -(-data["capacity"] * max(congestion, 1) // 1)
    return seconds(lambda: nx.network_simplex(graph), 7 if len(graph) < 10_000 else 1)


if __name__ == "__main__":
    times = []
    for shape in ((50, 50, 250), (160, 512, 2560)):
        with ProcessPoolExecutor(1) as process:  # a fresh one, for its peak memory
            arcs, taken, megabytes, congestion = process.submit(own, shape).result()
            simplex = process.submit(peer, shape, congestion).result()
        times.append(taken)
        print(
            f"{arcs:,} arcs: {taken[0]:.3f} s, {megabytes:.0f} MB; varied costs {taken[1]:.3f} s; "
            f"network_simplex {simplex:.2f} s, {simplex / taken[0]:.1f} times slower"
        )
    equal, varied = (large / small for small, large in zip(*times))
    print(f"growth: {equal:.1f} times, with varied costs {varied:.1f}")
