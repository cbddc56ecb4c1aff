"""The least cost for each number of open sites."""

from dataclasses import replace

import pytest

from core import Arc, InputError, Network, Node, verify
from core.site_curve import cost_by_open_sites


def towns(supply=30, capacity=None):
    """Three towns, each near a depot of its own, and a fourth depot that is never worth it."""
    depots = [
        Node(f"d{n}", -supply, fixed_cost=price, capacity=capacity)
        for n, price in enumerate((10, 20, 30, 900))
    ]
    arcs = [Arc(f"d{d}", f"t{t}", cost=1 if d == t else 9) for d in range(4) for t in range(3)]
    return Network(
        [*depots, *(Node(f"t{n}", 10) for n in range(3))], arcs, surplus=True, max_open=1
    )


def costs(points):
    return {p.most_open: p.routing.cost if p.routing else p.status for p in points}


def test_each_limit_gets_its_least_cost_as_it_is_solved():
    network, seen = towns(), []
    points = cost_by_open_sites(network, time_limit=1, on_result=seen.append)
    assert costs(points) == {0: "none-exists", 1: 200, 2: 140, 3: 90, 4: 90}
    assert [some[0].most_open for some in seen] == [3, 2, 1, 0]
    assert points[3].routing is points[4].routing
    assert "No routing exists with at most 0 sites" in points[0].note
    for point in points[1:]:
        assert len(point.routing.open_nodes) <= point.most_open


@pytest.mark.filterwarnings("ignore::core.VerificationWarning")
def test_it_ends_at_the_first_limit_that_cannot_fit():
    network = towns(capacity=20)
    points = cost_by_open_sites(network, time_limit=1)
    assert [(p.most_open, p.routing.violation) for p in points] == [(1, 10), (2, 0), (3, 0), (4, 0)]
    for point in points:
        verify(replace(network, max_open=point.most_open), point.routing)


def test_a_stop_keeps_the_points_so_far():
    seen = []
    points = cost_by_open_sites(towns(), on_result=seen.append, should_stop=lambda: bool(seen))
    assert costs(points) == {3: 90, 4: 90}


def test_a_network_without_sites_is_refused():
    with pytest.raises(InputError, match="No node has a fixed cost"):
        cost_by_open_sites(Network([Node("a")]))
