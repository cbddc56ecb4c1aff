"""The sentences that reports and messages are made of."""

import pytest

from core import Arc, Network, Node, solve
from core.model.wording import shortened
from core.reports.solve import headroom_text


@pytest.mark.parametrize(
    ("capacity", "text"),
    [
        (30_000, "supplies and demands can grow alike by 200% before the plan overloads"),
        (10_019, "supplies and demands can grow alike by 0.1% before the plan overloads"),
        (10_001, "supplies and demands can grow alike by less than 0.1% before the plan overloads"),
        (10_000, "any growth overloads the plan"),
    ],
)
def test_the_headroom_says_that_supplies_grow_too(capacity, text):
    nodes = [Node("s", -11_000), Node("t", 10_000)]
    network = Network(nodes, [Arc("s", "t", capacity)], surplus=True)
    assert headroom_text(solve(network, method="dgg")) == text


def test_a_shortened_text_is_never_longer_than_asked():
    texts = [shortened("abcdef", most) for most in range(7)]
    assert texts == ["", "…", "…", "a…f", "a…f", "ab…ef", "abcdef"]
