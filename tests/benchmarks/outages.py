"""All link outages, beside solving each anew: python -m tests.benchmarks.outages [PEER [FILE]]

The peer checkout solves an even sample of the cases, and its time is scaled to all of them.
"""

import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

from core import load, outages, solve
from core.model.closures import closed
from tests.benchmarks.checkouts import HERE, measured, peer_checkout
from tests.benchmarks.fitting import write
from tests.benchmarks.networks import mesh

SAMPLE = 40
SOLVE_EACH = """
import contextlib, json, sys, time
from core import NoRoutingError, load, solve
networks = [load(file) for file in sys.argv[1:]]
started = time.perf_counter()
for network in networks:
    with contextlib.suppress(NoRoutingError):
        solve(network)
print(json.dumps(time.perf_counter() - started))
"""


def seconds_anew(network, cases):
    sample = cases[:: max(len(cases) // SAMPLE, 1)]
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{number}.json") for number in range(len(sample))]
        for case, file in zip(sample, files):
            write(replace(closed(network, case), plan=None), file)
        return measured(peer_checkout() or HERE, SOLVE_EACH, *files) * len(cases) / len(sample)


if __name__ == "__main__":
    solve(mesh(4, 2, 8), iterations=200)  # compiles the solvers
    network = load(sys.argv[2]) if len(sys.argv) > 2 else mesh(20, 30, 80)
    study = outages(network)
    print(f"{len(study.cases)} links in {study.seconds:.1f} s, the first solve included")
    print(dict(Counter(case.fit for case in study.cases)))
    anew = seconds_anew(network, study.cases)
    print(f"each anew: {anew:.0f} s, {anew / study.seconds:.0f} times as long")
