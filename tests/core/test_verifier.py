from dataclasses import replace
from fractions import Fraction

import pytest

from core import Path, Round, VerificationError, rounds, routable, solve, verify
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
        ({"lower_bound": 9}, "lower bound is above"),
        ({"gap": 0}, "the gap"),
        ({"fit": "fits"}, "does not describe"),
        ({"deviation": 0}, "the deviation"),
        ({"bottleneck": replace(RIGHT.bottleneck, capacity=1)}, "bottleneck's capacity"),
    ],
)
def test_each_fault_is_named(changes, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(NETWORK, replace(RIGHT, **changes))


IN_TURN = network({"s": -6, "a": 3, "b": 3}, ("s", "a", 4), ("a", "b", 4))
TO_A, TO_B = Path("s", "a", 3, (0,)), Path("s", "b", 3, (0, 1))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"rounds": (Round((TO_A, TO_B)),)}, "in round 1, arc 0 .* carries 6 of 4"),
        ({"rounds": (Round((TO_A,)), Round((TO_A,)))}, "a is served in two rounds"),
        ({"rounds": (Round((replace(TO_A, amount=1),)),)}, "a receives 1, not 3"),
        ({"rounds": (Round((TO_A,)), Round(()), Round((TO_B,)))}, "round 2 is empty"),
        ({"lower_bound": 1}, "the lower bound"),
        ({"guarantee": 1}, "outside"),
    ],
)
def test_each_fault_of_a_schedule_is_named(changes, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(IN_TURN, replace(rounds(IN_TURN), **changes))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"paths": (TO_A, TO_B), "routed": 6}, "carries 6 of 4"),
        ({"routed": 4}, "the routed demand"),
        ({"upper_bound": 3}, "the upper bound"),
        ({"guarantee": Fraction(2, 3)}, "outside"),
        ({"paths": (), "routed": 0, "guarantee": None}, "called optimal"),
    ],
)
def test_each_fault_of_a_partial_routing_is_named(changes, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(IN_TURN, replace(routable(IN_TURN), **changes))
