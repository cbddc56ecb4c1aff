"""Networks that are packing problems, beside their bounds: python -m tests.benchmarks.packing"""

import math
import random
from statistics import mean

from core import rounds, routable, solve
from tests.benchmarks.networks import one_cut, triplets


def demands(count, low, high, seed):
    chance = random.Random(seed)
    return [chance.randint(low, high) for _ in range(count)]


def largest_subset_sum(sizes, most):
    sums = 1
    for size in sizes:
        sums = (sums | sums << size) & ((2 << most) - 1)
    return sums.bit_length() - 1


def schedules():
    for sinks in (60, 120, 249, 501):
        extra = len(rounds(triplets(1000, sinks)).rounds) - sinks // 3
        print(f"triplets, {sinks} sinks: {extra} rounds too many")
    for sinks in (120, 250, 500, 1000):
        sizes = demands(sinks, 20, 100, sinks)
        extra = len(rounds(one_cut([150], sizes)).rounds) - math.ceil(sum(sizes) / 150)
        print(f"one arc of 150, {sinks} sinks: {extra} rounds above the split flow's")


def parallel_arcs():
    ratios = []
    for arcs, sinks in ((10, 50), (20, 100), (40, 100), (40, 200), (80, 200)):
        sizes = demands(sinks, 100, 1000, arcs + sinks)
        least = math.ceil(sum(sizes) / arcs)
        ratios.append(float(max(solve(one_cut([least] * arcs, sizes)).loads[:arcs]) / least))
    print(f"parallel arcs, peak load / its bound: mean {mean(ratios):.4f}, worst {max(ratios):.4f}")


def one_round():
    hits = 0
    counts = 50, 200, 1000, 10_000
    for sinks in counts:
        sizes = demands(sinks, 1000, 9999, sinks)
        most = sum(sizes) // 3
        hits += routable(one_cut([most], sizes)).routed == largest_subset_sum(sizes, most)
    print(f"routable over one arc: the subset-sum optimum on {hits} of {len(counts)}")


if __name__ == "__main__":
    rounds(triplets(1000, 12), iterations=200)  # loads and compiles the solvers
    schedules()
    parallel_arcs()
    one_round()
