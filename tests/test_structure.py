"""Which part of the program may import which."""

import ast
from pathlib import Path

import networkx as nx
import pytest

from core.model.tasks import TASKS
from gui.window.task_docks import TASK_DOCKS

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def imports():
    """Every import counts: also one in a function, or under TYPE_CHECKING."""
    files = {
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
        for package in ("core", "gui")
        for file in (ROOT / package).rglob("*.py")
    }
    graph = nx.DiGraph()
    graph.add_nodes_from(files)
    for module, file in files.items():
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                graph.add_edges_from((module, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                for alias in node.names:
                    inner = f"{node.module}.{alias.name}"
                    graph.add_edge(module, inner if inner in files else node.module)
    return graph


def reached_from(imports, package):
    inside = [name for name in imports if f"{name}.".startswith(f"{package}.")]
    return set().union(*(nx.descendants(imports, name) for name in inside))


def test_there_are_no_import_cycles(imports):
    assert [part for part in nx.strongly_connected_components(imports) if len(part) > 1] == []


def test_core_never_imports_qt(imports):
    packages = {name.split(".")[0] for name in reached_from(imports, "core")}
    assert "ortools" in packages
    assert packages.isdisjoint({"PySide6", "shiboken6", "pyqtgraph", "gui"})


def test_the_state_of_the_window_needs_no_widgets(imports):
    reached = reached_from(imports, "gui.state")
    assert "PySide6.QtCore" in reached
    assert reached.isdisjoint({"PySide6.QtWidgets", "pyqtgraph"})


@pytest.mark.parametrize("package", ["core.verifier", "core.model"])
def test_the_verifier_and_the_model_import_nothing_but_the_model(imports, package):
    own = {name for name in reached_from(imports, package) if name.startswith("core.")}
    assert {name for name in own if not name.startswith((package, "core.model"))} == set()


def test_each_task_has_a_dock():
    assert list(TASK_DOCKS) == [task.name for task in TASKS]


# From the bottom up. A package may import those in earlier rows.
SOLVER_LAYERS = [
    ["jit"],
    ["kernels", "problem"],
    ["runtime"],
    ["flows"],
    ["exact"],
    ["mip", "paper"],
    ["columns", "construction"],
    ["local_search", "relaxations"],
    ["tasks"],
]


def solver_package(module):
    return module.split(".")[2] if module.startswith("core.solvers.") else None


def test_the_solvers_are_in_layers(imports):
    level = {package: row for row, packages in enumerate(SOLVER_LAYERS) for package in packages}
    assert set(level) == set(filter(None, map(solver_package, imports)))
    for importer, imported in imports.edges:
        upper, lower = solver_package(importer), solver_package(imported)
        if upper and lower and upper != lower:
            assert level[upper] > level[lower], f"{importer} imports {imported}"


@pytest.mark.parametrize("engine", ["kernels", "paper", "columns", "mip", "local_search"])
def test_an_engine_reads_the_primitives_and_not_the_network(engine):
    files = (ROOT / "core" / "solvers" / engine).rglob("*.py")
    for file in (file for file in files if file.name != "steps.py"):  # which writes captions
        nodes = ast.walk(ast.parse(file.read_text("utf-8")))
        assert "network" not in {node.attr for node in nodes if isinstance(node, ast.Attribute)}
