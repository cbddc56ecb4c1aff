"""Choosing sites in the window: their values, their marks, forcing them, and the curve."""

from dataclasses import replace

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import Arc, Network, Node, load, save
from core.running import configured
from gui.canvas.hits import Hit
from gui.canvas.tips import tip_lines
from gui.export.latex_text import latex
from gui.export.report import write_report
from gui.export.report_text import later_pages
from gui.state import differences, reloading
from gui.state.fields import SITE_COST, without_currency
from gui.state.network_values import CURRENCY, MAX_OPEN
from gui.window.actions import plain_title
from tests.gui.driver import LEFT, NO_KEYS

NORTH, MID, SOUTH = "North depot", "Mid depot", "South depot"


def depots(**terms):
    """North and South together cost 2,200. Mid alone costs 2,500, and North alone 4,100."""
    sites = [(NORTH, 1000, 0), (MID, 1500, 150), (SOUTH, 1000, 300)]
    nodes = [Node(name, -200, 0, y, fixed_cost=price) for name, price, y in sites]
    nodes += [Node("Ayr", 100, 400, 0), Node("Rye", 100, 400, 300)]
    rates = {NORTH: (1, 30), MID: (5, 5), SOUTH: (31, 1)}
    arcs = [Arc(s, t, cost=x) for s in rates for t, x in zip(("Ayr", "Rye"), rates[s])]
    return configured(
        Network(nodes, arcs, surplus=True, **{"currency": "£"} | terms), objective="cost"
    )


def enter(app, edit, text):
    app.focus(edit.line)
    app.press("Ctrl+A", "Del")
    QApplication.clipboard().setText(text)  # since QTest types only ASCII
    app.press("Ctrl+V", "Return")
    app.settle()


def force(app, name, state):
    app.right_click(app.canvas, app.node(name))
    app.pick(f"Force {state}")
    app.settle()


def chart_rows(app):
    rows = app.docks.inspector.costs.rows
    return [(name.text(), amount.text()) for name, _, amount in rows if name.isVisible()]


def show_curve(app):
    app.take_offer("How many sites?")
    app.settle()
    return app.docks.sites.chart


def test_a_plain_network_shows_none_of_this(app):
    app.show(Network([Node("s", -5, 0, 0), Node("t", 5, 200, 0)], [Arc("s", "t", 8)]))
    inspector, tabs = app.docks.inspector, app.window.status.tabs
    hidden = [*inspector.network_values.values(), inspector.costs]
    assert not any(
        one.isVisible() for one in [*hidden, tabs[app.docks.sites], tabs[app.docks.unmet]]
    )
    app.right_click(app.canvas, app.node("s"))
    assert "Force Open" not in map(plain_title, QApplication.activePopupWidget().actions())
    QApplication.activePopupWidget().close()
    assert not inspector.edits[SITE_COST].isVisible()
    app.menu("Sites")
    assert inspector.edits[SITE_COST].isVisible()
    assert "fixed cost" in app.docks.sites.empty.text()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_open_and_closed_sites_differ_in_shape_and_word(app, theme):
    app.window.choose_theme(theme)
    app.show(depots())
    assert app.verdict.startswith("Open 2 of 3 depots, for £2,200")
    labels = app.labels()
    assert (labels.count("open, £1,000"), labels.count("closed")) == (2, 1)
    assert app.colour_at(app.node(MID)) == app.view.theme.muted  # the middle of its cross
    assert {"ring", "cross"} <= {entry.shape for entry in app.canvas.renderer.legend()}
    assert chart_rows(app) == [("Transport", "£200"), ("Fixed", "£2,000")]
    assert app.cells(app.bring_up(app.docks.sites).table) == [
        [NORTH, "open", "100", "£1,000"],
        [SOUTH, "open", "100", "£1,000"],
        [MID, "closed", "0", "£1,500"],
    ]
    assert tip_lines(app.workspace, Hit(node=1))[-2:] == [
        "Fixed cost £1,500",
        "Closed: nothing uses it",
    ]


def test_an_unused_arc_with_a_fixed_cost_is_dashed_and_priced(app):
    nodes = [Node("s", -5, 0, 0), Node("t", 5, 400, 0), Node("m", 0, 200, 200)]
    arcs = [Arc("s", "t", fixed_cost=90), Arc("s", "m"), Arc("m", "t")]
    app.show(configured(Network(nodes, arcs, currency="EUR"), objective="cost"))
    assert "90 EUR to open" in app.labels()
    assert app.canvas.renderer.overlay.closed_arcs.tolist() == [0]


def test_values_are_typed_as_shown_saved_and_undone(app, tmp_path, choose_file):
    app.show(first := depots())
    inspector = app.docks.inspector
    app.click(app.node(MID))
    assert inspector.edits[SITE_COST].line.text() == "£1,500"
    enter(app, inspector.edits[SITE_COST], "£1,100.50")
    assert app.verdict.startswith("Open 1 of 3 depots, for £2,100.50")
    app.selection.clear()
    enter(app, inspector.network_values[MAX_OPEN], "2")
    result = app.result
    enter(app, inspector.network_values[CURRENCY], "CHF")
    assert app.result is result and "for 2,100.50 CHF" in app.verdict
    assert "open, 1,100.50 CHF" in app.labels()
    choose_file(file := tmp_path / "depots.json")
    app.focus()
    app.press("Ctrl+S")
    saved = load(file)
    assert (saved.nodes, saved.max_open, saved.currency) == (app.network.nodes, 2, "CHF")
    app.press(*["Ctrl+Z"] * 3)
    assert app.network == first


@pytest.mark.parametrize(
    ("text", "currency", "number"),
    [
        ("-£5", "£", "-5"),
        ("≈£1.5M", "£", "≈1.5M"),
        ("5 eur", "EUR", "5"),
        ("5 M", "M", "5"),
        ("5M", "M", "5M"),
        ("5000", "000", "5000"),
        ("5 (k$)", "(k$)", "5"),
    ],
)
def test_the_currency_comes_off_a_typed_cost(text, currency, number):
    assert without_currency(text, currency) == number


def test_bad_values_are_named_and_change_nothing(app):
    app.show(first := depots())
    inspector = app.docks.inspector
    enter(app, edit := inspector.network_values[MAX_OPEN], "2.5")
    assert edit.error.text() == 'Most sites open: "2.5" is not a whole number of 0 or more'
    app.press("Esc")
    app.click(app.node(MID))
    enter(app, edit := inspector.edits[SITE_COST], "-5")
    assert edit.error.text() == 'Fixed cost of Mid depot: "-5" is negative'
    app.press("Esc")
    nodes = app.bring_up(app.docks.nodes)
    app.click_cell(nodes.table, 1, [c.title for c in nodes.rows.columns].index("Fixed cost"))
    QApplication.clipboard().setText("-7")
    app.press("Ctrl+V")
    assert 'Fixed cost of Mid depot: "-7" is negative' in nodes.status.text()
    assert app.network == first


def test_a_limit_that_leaves_too_little_supply_offers_a_way_on(app):
    app.show(depots(max_open=0))
    assert app.solving.error
    app.take_offer("Allow more sites")
    app.settle()
    assert (app.network.max_open, app.result.cost) == (None, 2200)


@pytest.mark.parametrize(("saved", "goal"), [(False, "cost"), (True, "congestion")])
def test_the_goal_is_the_cost_unless_the_file_has_its_own(app, tmp_path, saved, goal):
    save(configured(depots(), objective="congestion"), file := tmp_path / "depots.json")
    if not saved:
        file.write_text(file.read_text("utf-8").replace('"settings"', '"other"'), "utf-8")
    app.window.files.open(file)
    app.settle()
    assert (app.result.objective, app.document.modified) == (goal, False)


def test_a_copy_takes_its_currency_and_limit_to_an_empty_window(app, open_window):
    app.show(first := depots(max_open=2))
    app.press("Ctrl+A", "Ctrl+C")
    other = open_window()
    other.press("Ctrl+V")
    pasted = other.network
    assert [node.fixed_cost for node in pasted.nodes] == [node.fixed_cost for node in first.nodes]
    assert (pasted.max_open, pasted.currency) == (2, "£")
    other.will_answer("Discard")
    other.show(depots(currency="$"))
    other.focus()
    other.press("Ctrl+V")
    assert (other.network.max_open, other.network.currency) == (None, "$")
    assert "were in £" in other.notice


def test_reloading_lists_the_new_values_by_their_own_titles(app):
    app.show(first := depots(), live=False)
    nodes = [replace(first.nodes[0], cost=2), *first.nodes[1:]]
    now = app.document.snapshot()
    edit = reloading.reloaded(now, replace(first, nodes=nodes, max_open=2, currency="$"))
    found = differences.differences(now, edit)
    assert [(one.what, one.in_window, one.in_source) for one in found] == [
        ("Handling cost", "£0", "£2"),
        ("Most sites open", "none", "2"),
        ("Currency", "£", "$"),
    ]
    app.document.commit(differences.without(now, edit, found[2:]))
    assert (app.network.nodes[0].cost, app.network.max_open, app.network.currency) == (2, 2, "£")


def test_a_site_is_forced_closed_and_kept_so(app):
    app.show(first := depots())
    force(app, NORTH, "Closed")
    assert app.verdict == (
        "With North depot closed: open 1 of 3 depots, for £2,500. "
        "That is £300 more than the plan's £2,200."
    )
    assert app.network == first
    app.take_offer("Keep closed")
    app.settle()
    assert (app.network.node(NORTH).capacity, app.result.cost) == (0, 2500)
    app.focus()
    app.press("Ctrl+Z")
    assert (app.network, app.result.cost) == (first, 2200)


def test_a_site_that_is_forced_open_is_paid_for_and_takes_a_place(app):
    app.show(first := depots(max_open=2))
    force(app, MID, "Open")
    assert "open 1 of 3 depots, for £2,500. That is £300 more" in app.verdict
    force(app, NORTH, "Open")
    assert "open 2 of 3 depots, for £3,100" in app.verdict
    assert chart_rows(app) == [("Transport", "£600"), ("Fixed", "£2,500")]
    assert "forced open, £1,500" in app.labels()
    force(app, SOUTH, "Open")
    assert "at most 2 may be open" in app.notice and "£3,100" in app.verdict
    app.take_offer("Back")
    app.settle()
    assert (app.network, app.result.cost) == (first, 2200)


def test_a_forced_site_counts_as_open_although_nothing_uses_it(app):
    app.show(depots())
    app.selection.set([0, 1, 2])
    app.menu("Force Open")
    app.settle()
    assert "open 3 of 3 depots, for £3,700" in app.verdict
    assert "Nothing uses Mid depot" in app.verdict
    app.take_offer("Keep open")
    assert "leave out that £3,500" in app.notice and not app.network.sites


def test_a_point_of_the_curve_is_shown_and_adopted_in_one_step(app):
    app.show(first := depots())
    chart = show_curve(app)
    assert {most: plan.cost for most, plan in chart.plans.items()} == {1: 2500, 2: 2200, 3: 2200}
    assert "Best is 2, for £2,200" in app.docks.sites.status.text()
    chart.grab()
    QTest.mouseClick(chart.viewport(), LEFT, NO_KEYS, chart.point_of(2).toPoint())
    app.settle()
    assert app.verdict.endswith("That is what the plan costs.")
    app.focus(chart)
    app.press("Left")
    app.settle()
    assert "open 1 of 3 depots, for £2,500" in app.verdict and app.network == first
    app.take_offer("Adopt this plan")
    app.settle()
    assert (app.network.max_open, app.result.open_nodes) == (1, (MID,))
    assert app.document.undo_stack.count() == 1 and len(app.workspace.curve.points) == 4
    app.focus()
    app.press("Ctrl+Z")
    assert (app.network, app.result.cost) == (first, 2200)


def test_the_curve_can_be_stopped_and_goes_out_of_date(app):
    app.show(depots())
    sites = app.docks.sites
    app.take_offer("How many sites?")
    assert (sites.button.text(), sites.bar.isVisible()) == ("Stop", True)
    app.push(sites.button)
    app.settle()
    assert not sites.bar.isVisible()
    app.push(sites.button)
    app.settle()
    app.focus()
    app.click(app.node(MID))
    app.type("150\n")
    assert "Out of date" in sites.status.text() and not sites.chart.isVisible()
    app.press("Ctrl+Z")
    assert sites.chart.isVisible()


@pytest.mark.parametrize(("ending", "text"), [(".svg", "&lt;b&gt;%"), (".tex", latex("<b>%"))])
def test_the_currency_stays_text(app, tmp_path, choose_file, ending, text):
    app.show(depots(currency="<b>%"))
    assert chart_rows(app)[0] == ("Transport", "200 <b>%")
    choose_file(file := tmp_path / f"picture{ending}", "SVG" if ending == ".svg" else "TikZ")
    app.export_picture()
    assert text in file.read_text()
    pages = later_pages(app.network, app.result, None)
    assert "<b>%" not in pages and "The cost by kind" in pages and "The sites" in pages
    write_report(app.workspace, app.network, app.result, app.canvas.font(), tmp_path / "report.pdf")
