"""Outages, upgrades and growth in the window."""

from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtWidgets import QApplication

from core.reports.summary import summary
from gui.export.report_text import later_pages
from tests.networks import network

PLACES = {"s": (0, 100), "a": (250, 0), "b": (250, 220), "leaf": (500, 220)}
RING = network(
    {"s": -9, "a": 4, "b": 3, "leaf": 2},
    *[("s", "a", 10), ("s", "b", 6), ("a", "b", 5), ("b", "a", 5), ("b", "leaf", 9)],
    places=PLACES,
)
SUMMARY = "Survives 2 of 4 link failures; the worst is b → leaf."


@pytest.fixture
def studied(app):
    app.show(RING)
    app.press("Ctrl+Shift+O")
    app.settle()
    return app


def legend(app):
    return [entry.text for entry in app.canvas.current_renderer().legend()]


def test_the_dock_is_hidden_until_asked_for_and_then_lists_the_worst_first(app):
    app.show(RING)
    dock = app.docks.outages
    assert not app.docks.all[dock].isVisible()
    app.press("Ctrl+Shift+O")
    assert (dock.button.text(), dock.bar.isVisible()) == ("Stop", True)
    app.settle()
    assert (dock.summary.text(), dock.button.text()) == (SUMMARY, "Run again")
    assert [row[:3] for row in app.cells(dock.table)[:2]] == [
        ["b → leaf", "Cut off", ""],
        ["s → a", "Overloads", "150%"],
    ]
    assert not app.document.modified
    app.choose(dock.failing, "Each node")
    app.settle()
    assert app.cells(dock.table)[0][::5] == ["s", "Cuts off a, b and leaf, with a demand of 9."]


def test_stop_ends_the_study(app):
    app.show(RING)
    app.press("Ctrl+Shift+O")
    app.push(app.docks.outages.button)
    app.settle()
    assert len(app.cells(app.docks.outages.table)) < 4
    assert app.docks.outages.button.text().startswith("Run")


def test_choosing_a_case_shows_the_closed_link_and_the_detour(studied):
    app, plan = studied, studied.result.paths
    app.click_cell(app.docks.outages.table, 1)
    app.settle()
    assert app.verdict.startswith("With s → a closed: peak load")
    assert {"closed", "9 / 6"} <= set(app.labels())
    assert {"Closed for now", "Carries more", "Overloaded"} <= set(legend(app))
    app.press("Up")
    app.settle()
    assert "The demand of 2 at leaf cannot be met" in app.verdict
    app.take_offer("Reopen")
    app.settle()
    assert (app.result.paths, app.view.mode, app.network) == (plan, "paths", RING)
    assert app.docks.outages.table.selected_keys() == set()


def test_links_are_coloured_by_the_harm_of_their_failure(studied):
    app, theme = studied, studied.view.theme
    app.push(app.docks.outages.harm)
    assert app.verdict == SUMMARY
    assert app.colour_at(app.canvas.arc_point(4, 0.25)) == theme.alarm
    assert app.colour_at(app.canvas.arc_point(0, 0.25)) == theme.pairs[1]
    assert {"cuts off 2", "peak 150%"} <= set(app.labels())


def test_the_violation_dock_has_each_arcs_worst_load(studied):
    rows = {
        row[0]: row[-2:] for row in studied.cells(studied.bring_up(studied.docks.violation).table)
    }
    assert rows["s → b"] == ["9 (150%)", "s → a"]
    assert rows["b → leaf"] == ["2 (22.2%)", ""]


def test_an_edit_outdates_the_study_and_undo_brings_it_back(studied):
    app, dock = studied, studied.docks.outages
    app.focus()
    app.click(app.canvas.arc_point(0, 0.3))
    app.type("12\n")
    app.settle()
    assert (app.cells(dock.table), dock.summary.text()[:11]) == ([], "Out of date")
    app.press("Ctrl+Z")
    app.settle()
    assert (len(app.cells(dock.table)), dock.summary.text()) == (4, SUMMARY)


def test_the_reports_get_a_section(studied, choose_file, tmp_path):
    app = studied
    choose_file(tmp_path / "report.xlsx")
    app.menu("Report")
    app.settle()
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert ("Outages", SUMMARY) in [row[:2] for row in book["Summary"].values]
    assert [row[:3] for row in book["Outages"].values][2] == ("s → a", "Overloads", 1.5)
    study = app.workspace.outages.current
    assert "Cuts off leaf, with a demand of 2." in later_pages(RING, app.result, study)
    assert ("Outages", SUMMARY) in summary(RING, app.result, study).terms


def test_raising_capacities_adds_the_cheapest_and_not_what_is_overloaded(app):
    given = network({"s": -10, "t": 10}, ("s", "t", 9), ("s", "m", 4), ("m", "t", 7))
    prices = (50, 2, 3)
    given = replace(given, arcs=[replace(a, upgrade_cost=p) for a, p in zip(given.arcs, prices)])
    app.show(given)
    assert app.result.loads == (10, 0, 0)
    app.take_offer("Raise capacities")
    app.settle()
    dock = app.docks.upgrades
    assert app.cells(dock.table) == [
        ["s → m", "4", "6", "10", "12"],
        ["m → t", "7", "3", "10", "9"],
    ]
    assert dock.summary.text() == "To fit, add this for a price of 21, the least possible."
    assert app.network == given
    app.push(dock.apply)
    app.settle()
    assert ([arc.capacity for arc in app.network.arcs], app.verdict[:4]) == ([9, 10, 10], "Fits")
    app.focus()
    app.press("Ctrl+Z")
    assert (app.network, app.result.loads) == (given, (10, 0, 0))


def test_an_outage_that_does_not_fit_offers_an_upgrade_which_leaves_the_link_open(studied):
    app = studied
    app.click_cell(app.docks.outages.table, 1)
    app.settle()
    app.raise_capacities()
    assert [arc.capacity for arc in app.network.arcs] == [10, 9, 5, 5, 9]
    assert app.verdict.endswith("100% now; it still fits.")


def test_growth_is_tried_without_an_edit_and_can_be_kept(app):
    given = network({"s": -20, "t": 20}, ("s", "t", 23))
    app.show(given)
    assert "Supplies and demands can grow alike by 15% before" in app.solver.details.text()
    app.press("Ctrl+G")
    app.wait(QApplication.activeModalWidget)
    app.focus(QApplication.activeModalWidget().percent)
    app.type("20\n")
    app.settle()
    assert (
        app.verdict
        == "With 20% more demand and supply: peak load 87% before, 104.3% now; 1 arc overloaded."
    )
    assert "demand 24" in app.labels()
    assert app.network == given
    app.take_offer("Keep growth")
    app.settle()
    assert app.network.total_demand == 24
    app.focus()
    app.press("Ctrl+Z")
    assert app.network == given


def test_a_report_of_a_what_if_says_so_in_its_title(studied, choose_file, tmp_path):
    app = studied
    app.click_cell(app.docks.outages.table, 1)
    app.settle()
    choose_file(tmp_path / "report.xlsx")
    app.menu("Report")
    app.settle()
    title = openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"]["B1"].value
    assert title == "Plan, with s → a closed"


def test_another_task_shows_its_own_paths_for_the_case(studied):
    app = studied
    app.click_cell(app.docks.outages.table, 1)
    app.settle()
    app.press("F7")
    app.settle()
    assert (len(app.result.rounds), app.view.mode) == (2, "paths")
    assert {"Round 1 of 2", "Closed for now"} <= set(legend(app))


def test_the_windows_stop_ends_a_study_too(app):
    app.show(RING)
    app.press("Ctrl+Shift+O", "Shift+F5")
    app.settle()
    assert len(app.cells(app.docks.outages.table)) < 4
