"""Shipping what there is, and making minimums a rule, from the verdict."""

from dataclasses import replace

import pytest

from core import Arc, Network, Node
from core.running import configured
from gui.export.report_text import later_pages
from gui.state.cost_sentences import caveats


def mills(**terms):
    nodes = [Node("Ashmill", -10, 0, 0), Node("Brook", -10, 0, 200)]
    nodes += [Node("Oakby", 15, 400, 0), Node("Pell", 12, 400, 200)]
    rates = {
        ("Ashmill", "Oakby"): 1,
        ("Ashmill", "Pell"): 5,
        ("Brook", "Oakby"): 4,
        ("Brook", "Pell"): 2,
    }
    arcs = [Arc(*ends, cost=rate) for ends, rate in rates.items()]
    return configured(Network(nodes, arcs, **terms), objective="cost")


def two_ways(minimum=None, at_node=None, **terms):
    nodes = [Node("s", -6, 0, 0), Node("t", 6, 400, 0), Node("m", 0, 200, 200, minimum=at_node)]
    arcs = [Arc("s", "t", 9), Arc("s", "m", 9, minimum=minimum), Arc("m", "t", 9)]
    return configured(Network(nodes, arcs, **terms), objective="cost")


@pytest.mark.parametrize("surplus", [False, True])
def test_all_supply_ships_and_the_made_up_price_stays_apart(app, surplus):
    app.show(first := mills(surplus=surplus))
    app.take_offer("Ship what there is")
    app.settle()
    assert app.verdict.startswith(
        "Ships 20 of 27, for a transport cost of 30. Demand goes short by 7"
    )
    assert {"5 short", "2 short"} <= set(app.labels())
    app.take_offer("Who goes short")
    assert app.cells(app.docks.unmet.table) == [
        ["Oakby", "15", "10", "5"],
        ["Pell", "12", "10", "2"],
    ]
    app.click_cell(app.docks.unmet.table, 1)
    assert app.selection.nodes == {3}
    assert "What is unmet" in later_pages(app.network, app.result, None)
    assert "made up" in next(caveats(app.network, None))
    app.focus()
    app.press("Ctrl+Z")
    assert app.network == first


def test_the_price_outweighs_a_fixed_cost(app):
    first = mills(surplus=True)
    app.show(replace(first, nodes=[replace(first.nodes[0], fixed_cost=90_000), *first.nodes[1:]]))
    app.take_offer("Ship what there is")
    app.settle()
    assert app.verdict.startswith("Ships 20 of 27, for a cost of 90,030.")


def test_one_product_may_be_short_while_another_is_spare(app):
    nodes = [Node("s", 0, 0, 0, demands={"Sand": -3, "Glass": -9})]
    nodes += [
        Node("t", 0, 300, 0, demands={"Sand": 5}),
        Node("u", 0, 300, 200, demands={"Glass": 4}),
    ]
    app.show(Network(nodes, [Arc("s", "t"), Arc("s", "u")]))
    app.take_offer("Ship what there is")
    app.settle()
    assert [(one.sink, one.amount) for one in app.result.unmet] == [("t", 2)]
    assert app.network.node("u").shortfall_cost is None


def test_a_price_of_ones_own_counts_in_the_cost(app):
    first = mills(currency="$")
    nodes = [replace(node, shortfall_cost=9) if node.demand > 0 else node for node in first.nodes]
    app.show(replace(first, nodes=nodes))
    assert "Cost $93" in app.verdict and "$63 is for the shortfall" in app.verdict


def test_a_shortfall_cost_on_a_node_that_needs_nothing_is_named(app):
    first = two_ways()
    app.show(replace(first, nodes=[*first.nodes[:2], replace(first.nodes[2], shortfall_cost=4)]))
    assert app.verdict == "m has a shortfall cost of 4, but needs nothing."
    app.take_offer("Remove that cost")
    app.settle()
    assert app.network == first and app.result.cost == 6


@pytest.mark.parametrize("where", ["minimum", "at_node"])
def test_a_broken_minimum_becomes_a_rule(app, where):
    app.show(two_ways(**{where: 2}))
    assert "below its minimum" in app.verdict
    assert "2" in [row[-1] for row in app.cells(app.bring_up(app.docks.violation).table)]
    app.take_offer("Keep minimums")
    app.settle()
    assert app.network.keep_minimums and app.result.loads == (0, 6, 6)


def test_a_dimacs_lower_bound_becomes_a_rule(app, tmp_path):
    file = tmp_path / "bounds.min"
    file.write_text("p min 3 3\nn 1 6\nn 2 -6\na 1 2 0 90 1\na 1 3 2 9 1\na 3 2 0 9 1\n")
    app.window.files.open(file)
    app.settle()
    app.take_offer("Keep minimums")
    app.settle()
    assert app.result.loads == (0, 6, 6)


def test_a_minimum_above_its_capacity_is_named(app):
    app.show(two_ways(minimum=12, keep_minimums=True))
    assert app.verdict == "The minimum of 12 at s → m is above its capacity of 9."
    app.take_offer("Only report minimums")
    app.settle()
    assert app.network.arcs[1].minimum == 12 and app.result.below_minimum == (1,)
