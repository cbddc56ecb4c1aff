"""The sentences that reports and messages are made of."""

from fractions import Fraction

import pytest

from core import Arc, Network, Node, solve
from core.model.wording import shortened
from core.reports.lines import cost_text
from core.reports.remarks import remarks
from core.reports.solve import headline, headroom_text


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


def test_a_cost_with_decimals_has_at_least_two():
    costs = map(Fraction, ["22051.9", "24985.89", "721", "-0.5", "1/3", "2500000"])
    assert [*map(cost_text, costs)] == ["22,051.90", "24,985.89", "721", "-0.50", "1/3", "2.5M"]
    arcs = [Arc("s", "t", 2, Fraction("7.5")), Arc("t", "s", 2, 3)]
    network = Network([Node("s", -1), Node("t", 1)], arcs)
    assert remarks(network, solve(network, method="dgg")) == ["It costs 7.50."]
    assert "Cost 7.50" in headline(network, solve(network, method="dgg", objective="cost"))
