"""Reading time and memory beside networkx or openpyxl: python -m tests.benchmarks.readers"""

import json
import resource
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import networkx as nx
import openpyxl

from core import load, save
from tests.benchmarks.networks import grid

PEERS = {
    ".json": lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges"),
    ".graphml": nx.read_graphml,
    ".gml": nx.read_gml,
    ".min": None,
    ".csv": None,
    ".xlsx": lambda path: [list(s.values) for s in openpyxl.load_workbook(path, read_only=True)],
}


def peak_megabytes():
    status = Path("/proc/self/status")  # unlike getrusage, it does not count the parent's peak
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def measure(path, peer):
    warnings.simplefilter("ignore")
    before, started = peak_megabytes(), time.perf_counter()
    (PEERS[path.suffix] if peer else load)(path)
    return f"{time.perf_counter() - started:.2f} s, {peak_megabytes() - before:.0f} MB"


def in_a_fresh_process(path, peer):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(measure, path, peer).result()


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        for network in (grid(50, 50, 250), grid(160, 512, 2560)):
            for ending, peer in PEERS.items():
                save(network, path := Path(folder, f"network{ending}"))
                other = f"; peer {in_a_fresh_process(path, True)}" if peer else ""
                own = in_a_fresh_process(path, False)
                print(f"{len(network.arcs):,} arcs, {ending}: {own}{other}")
