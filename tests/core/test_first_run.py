"""The compiled code: its cache, the wait for it, and what happens when it cannot be built."""

import json
import os
import subprocess
import sys
from typing import NamedTuple

import numpy as np
import pytest

from core import solve
from core.formats.registry import write_network
from core.model.errors import BuildError
from core.model.wording import NOT_PREPARED, PREPARING
from core.solvers.jit import cache, machine_code, numba_internals
from core.solvers.jit.arguments import packed
from core.solvers.jit.marks import Floats, Ints
from core.solvers.kernels.build import ENTRIES
from core.solvers.runtime import preparation
from tests.benchmarks.networks import planted
from tests.networks import network

AMPLE = 600
LARGE = planted(30, 4, 100)


@pytest.fixture
def own_cache(tmp_path):
    """A folder of this build's name that holds all of the code but the simplex method."""
    preparation.wait(None, None)
    folder = tmp_path / "cache" / cache.code_folder().name
    folder.mkdir(parents=True)
    for entry in ENTRIES[1:]:
        name = f"{entry.__name__}.o"
        (folder / name).write_bytes((cache.code_folder() / name).read_bytes())
    return folder


def command(folder, *arguments, **variables):
    return subprocess.Popen(
        [sys.executable, "-m", "main", *map(str, arguments)],
        env={**os.environ, "UNSPLIT_CACHE": str(folder.parent), **variables},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.mark.parametrize(
    "spoil",
    [
        lambda code: b"",
        lambda code: code[: len(code) // 2],
        lambda code: code[:-1] + bytes([code[-1] ^ 1]),
        lambda code: (cache.code_folder() / "price.o").read_bytes(),
    ],
    ids=["empty", "partial", "damaged", "foreign"],
)
def test_a_spoiled_file_counts_as_missing(own_cache, spoil):
    file = own_cache / "sweep.o"
    assert cache.read_code(own_cache, "sweep")
    file.write_bytes(spoil(file.read_bytes()))
    assert cache.read_code(own_cache, "sweep") is None


def test_two_first_runs_say_so_mend_the_cache_and_answer_as_later_runs_do(own_cache, tmp_path):
    (own_cache / "pivots.o").write_bytes(b"damaged")
    write_network(LARGE, file := tmp_path / "large.json")
    runs = [command(own_cache, "solve", file, "--iterations", 30, "--json") for _ in "ab"]
    outputs = [run.communicate(timeout=AMPLE) for run in runs]
    later, silence = command(own_cache, "solve", file, "--iterations", 30, "--json").communicate()
    assert any(PREPARING in errors for _, errors in outputs)
    assert not silence
    for result, _ in outputs:
        assert json.loads(result)["paths"] == json.loads(later)["paths"]


def test_a_failed_build_names_its_cause(own_cache, tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('no compiler here')")
    write_network(LARGE, file := tmp_path / "large.json")
    run = command(own_cache, "solve", file, "--time-limit", AMPLE, PYTHONPATH=str(tmp_path))
    _, errors = run.communicate(timeout=AMPLE)
    assert run.returncode
    assert NOT_PREPARED in errors
    assert "no compiler here" in errors
    assert "Traceback" not in errors


@pytest.fixture
def failing_build(monkeypatch):
    def wait(*arguments):
        raise BuildError(f"{NOT_PREPARED}: no compiler here.")

    monkeypatch.setattr(preparation, "start", lambda: False)
    monkeypatch.setattr(preparation, "wait", wait)


def test_a_small_network_does_not_wait_for_the_compiler(failing_build, monkeypatch):
    monkeypatch.setattr("core.first_run._SECONDS_TO_TRY", AMPLE)
    routing = solve(network({"s": -3, "t": 3}, ("s", "t", 4)))
    assert routing.optimal
    assert NOT_PREPARED not in routing.explanation


def test_a_small_network_is_still_searched_after_a_failed_build(failing_build, monkeypatch):
    monkeypatch.setattr("core.first_run._SECONDS_TO_TRY", -1)
    said = []
    routing = solve(planted(8, 3, 30), iterations=20, on_progress=said.append)
    assert f"{NOT_PREPARED}: no compiler here." in said
    assert routing.explanation.startswith(NOT_PREPARED)


class Given(NamedTuple):
    values: Floats
    places: Ints
    factor: float


def weighted_sum(given: Given, count: int) -> int:
    total = 0.0
    for place in given.places[:count]:
        total += given.factor * given.values[place]
        given.values[place] = 0
    return int(total)


def test_compiled_code_reads_and_writes_the_arrays_of_a_named_tuple():
    numba_internals.make_callable([weighted_sum])
    function, _engine = machine_code.load(numba_internals.object_code(weighted_sum))
    given = Given(np.array([1.0, 20.0, 300.0]), np.array([2, 0, 1]), 2.0)
    assert function(packed(weighted_sum, (given, 2))) == 602
    assert given.values.tolist() == [0, 20, 0]
