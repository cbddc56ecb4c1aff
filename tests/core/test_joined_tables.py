"""Two tables that give different values of the same arcs."""

import pytest

from core import FormatWarning, load

IN_ORDER = "in the order of their rows"


@pytest.mark.parametrize(
    ("costs", "capacities", "arcs", "notes"),
    [
        ([1, 2], [5, 9], [(1, 5), (2, 9)], [IN_ORDER]),
        ([1, 2], [5], [(1, 5), (2, 5)], []),
        ([1, 2, 3], [5, 9], [(1, 5), (2, 9), (3, None)], [IN_ORDER, "no capacity for 1 arc"]),
        ([1], [5, 9], [(1, 5)], [IN_ORDER, "had to be left out"]),
    ],
)
def test_parallel_arcs_are_matched_in_order(tmp_path, costs, capacities, arcs, notes):
    lines = ["From,To,Cost", *(f"A,B,{cost}" for cost in costs), "B,C,7", "", ""]
    lines += ["From,To,Capacity", *(f"A,B,{capacity}" for capacity in capacities), "B,C,8"]
    (file := tmp_path / "lanes.csv").write_text("\n".join(lines))
    with pytest.warns(FormatWarning):
        network = load(file)
    assert [(arc.cost, arc.capacity) for arc in network.arcs] == [*arcs, (7, 8)]
    said = " ".join(network.assumptions)
    assert all(note in said for note in notes)
    assert (IN_ORDER in said) == (IN_ORDER in notes)
