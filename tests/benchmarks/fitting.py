"""Time until a large network fits: python -m tests.benchmarks.fitting [PEER_CHECKOUT]"""

import json
import tempfile
from pathlib import Path

from core import save, solve
from tests.benchmarks.checkouts import HERE, measured, peer_checkout
from tests.benchmarks.networks import mesh, planted

UNTIL_IT_FITS = """
import json, resource, sys, time
from core import load, solve
network, fitted = load(sys.argv[1]), []
solve(load(sys.argv[2]), time_limit=0.2)
started = time.perf_counter()
def note(routing):
    if routing.congestion <= 1:
        fitted.append(time.perf_counter() - started)
options = json.loads(sys.argv[3])
note(solve(network, time_limit=150, on_result=note, should_stop=lambda: bool(fitted), **options))
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(json.dumps([fitted[0] if fitted else None, megabytes]))
"""


def write(network, path):
    """As version 1, which every release reads."""
    save(network, path)
    content = json.loads(path.read_text())
    content["graph"]["version"] = 1
    path.write_text(json.dumps(content))


def text(checkout, *files, **options):
    seconds, megabytes = measured(checkout, UNTIL_IT_FITS, *files, json.dumps(options))
    return f"{f'{seconds:.1f} s' if seconds else 'not in 150 s'}, {megabytes:.0f} MB"


if __name__ == "__main__":
    solve(mesh(4, 2, 8), iterations=200)  # compiles the solvers
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "large.json"), Path(folder, "small.json")
        write(mesh(4, 2, 8), files[1])
        for shape in ((50, 1, 500), (80, 20, 1500), (170, 200, 5000)):
            write(planted(*shape), files[0])
            line = f"planted {shape}: {text(HERE, *files)}"
            line += f"; in whole units {text(HERE, *files, whole_units=True)}"
            peer = peer_checkout()
            print(f"{line}; peer {text(peer, *files)}" if peer else line, flush=True)
