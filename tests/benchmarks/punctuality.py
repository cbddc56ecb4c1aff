"""How far each task overruns its limit, or a stop: python -m tests.benchmarks.punctuality"""

import time

from core import rounds, routable, solve
from tests.benchmarks.networks import grid, mesh, triplets

SECONDS = 2


def overrun(task, network, by_stop):
    deadline = time.perf_counter() + SECONDS
    if by_stop:
        task(network, time_limit=600, should_stop=lambda: time.perf_counter() > deadline)
    else:
        task(network, time_limit=SECONDS)
    return time.perf_counter() - deadline


if __name__ == "__main__":
    solve(mesh(4, 2, 8), iterations=200)  # loads and compiles the solvers
    networks = triplets(1000, 501), mesh(12, 6, 60), grid(50, 50, 500)
    for task in (solve, rounds, routable):
        late = [max(overrun(task, n, by_stop) for n in networks) for by_stop in (False, True)]
        print(
            f"{task.__name__}: at most {late[0]:.2f} s past the limit, {late[1]:.2f} s past a stop"
        )
