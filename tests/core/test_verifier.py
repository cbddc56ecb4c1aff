import ast
from dataclasses import replace
from fractions import Fraction
from pathlib import Path as FilePath

import pytest

import core
from core import Path, VerificationError, solve, verify
from tests.networks import network

NETWORK = network(
    {"s": -5, "t": 5}, ("s", "m", 4), ("m", "t", 10), ("s", "t", 3, 9), ("m", "s", 9), ("s", "t", 0)
)
RIGHT = solve(NETWORK, method="dgg")


def with_paths(*paths):
    return {"paths": tuple(Path(*path) for path in paths)}


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        (with_paths(("s", "t", 4, (0, 1))), "s ships 4, not 5"),
        (with_paths(("s", "t", 5, (1,))), "is broken at arc 1"),
        (with_paths(("s", "t", 5, (0,))), "ends at m"),
        (with_paths(("s", "t", 5, (0, 3, 2))), "visits s twice"),
        (with_paths(("s", "t", 5, (4,))), "closed"),
        (with_paths(("s", "t", 5, (-1,))), "does not exist"),
        (with_paths(("m", "t", 5, (1,))), "does not start at a source"),
        (with_paths(("s", "t", 0, (2,))), "carries 0"),
        (with_paths(("s", "t", 3, (2,)), ("s", "t", 2, (0, 1))), "has 2 paths"),
        ({"loads": (1, 1, 1, 0, 0)}, "the load of arc 0"),
        ({"loads": (1,)}, "lists 1 arcs"),
        ({"congestion": 1}, "the congestion"),
        ({"violation": 0}, "the violation"),
        ({"cost": 1}, "the cost"),
        ({"fractional": (5, 4, 0, 0, 0)}, "fractional flow"),
        ({"fractional_congestion": Fraction(1, 2)}, "fractional congestion"),
        ({"optimal": True}, "called optimal"),
        ({"slack": 1}, "the slack"),
        ({"bottleneck": replace(RIGHT.bottleneck, capacity=1)}, "bottleneck's capacity"),
    ],
)
def test_each_fault_is_named(changes, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(NETWORK, replace(RIGHT, **changes))


def imports_of(folder):
    for file in (FilePath(core.__file__).parent / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield node.module
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


def test_the_verifier_shares_only_the_model_with_the_solvers():
    own = {name.split(".")[1] for name in imports_of("verifier") if name.startswith("core.")}
    assert own == {"model", "verifier"}


def test_core_never_imports_qt():
    packages = {name.split(".")[0] for name in imports_of(".")}
    assert "ortools" in packages
    assert packages.isdisjoint({"PySide6", "shiboken6", "pyqtgraph", "gui"})
