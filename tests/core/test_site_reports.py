"""What the reports say about sites, costs by kind, shortfall, minimums and currency."""

import io
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

from core import Arc, Network, Node, Settings, load, outages, rounds, routable, save, solve
from core.cli import make_parser, run
from core.formats.results.result_tables import result_workbook
from core.reports import full_report, headline
from core.reports import outages as outage_report
from core.reports.lines import cost_text
from core.reports.remarks import remarks
from core.reports.sites import site_noun
from core.reports.summary import summary
from core.reports.tables import result_tables
from resources import EXAMPLES

DEPOTS = Network(
    [
        Node("North depot", -10, cost=2, fixed_cost=1000),
        Node("South depot", -10, fixed_cost=5000),
        Node("Leeds", 6),
        Node("York", 7, shortfall_cost=500),
    ],
    [Arc(d, t, cost=3) for d in ("North depot", "South depot") for t in ("Leeds", "York")],
    surplus=True,
    currency="£",
    unit="t",
    settings=Settings(objective="cost", time_limit=1),
)
LOW = Network(
    [Node("s", -5), Node("hub", minimum=2), Node("t", 5)],
    [Arc("s", "t"), Arc("s", "hub"), Arc("hub", "t")],
    settings=Settings(objective="cost", time_limit=1),
    currency="EUR",
)


@pytest.fixture(scope="module")
def routing():
    return solve(DEPOTS)


@pytest.mark.parametrize(
    ("cost", "currency", "text"),
    [
        (61200, "£", "£61,200"),
        (Fraction(-5, 2), "$", "-$2.50"),
        (Fraction(1, 3), "€", "≈€0.3333"),
        (61200, "EUR", "61,200 EUR"),
        (3, "zł", "3 zł"),
    ],
)
def test_a_symbol_goes_before_a_cost_and_a_code_after_it(cost, currency, text):
    assert cost_text(cost, currency) == text


@pytest.mark.parametrize(
    ("names", "noun"),
    [
        (["DC1", "dc 2"], "DCs"),
        (["North Leeds", "North York"], "sites"),
        (["Hub", "Port"], "sites"),
    ],
)
def test_sites_are_called_what_all_their_names_call_them(names, noun):
    assert site_noun(Network(Node(name, fixed_cost=0) for name in names)) == noun


def test_the_headline_says_what_to_open_and_who_goes_short(routing):
    assert headline(DEPOTS, routing).startswith(
        "Open 1 of 2 depots, for £2,550, the least possible. York goes short by 3 t. Fits"
    )
    lines = [line.split() for line in full_report(DEPOTS, routing).splitlines()]
    assert ["Cost", "£2,550"] in lines
    assert ["South", "depot", "closed", "0", "£5,000", "£0"] in lines
    assert ["York", "7", "4", "3", "£1,500"] in lines


def test_the_example_chooses_three_depots():
    network = load(EXAMPLES / "depots.json")
    text = headline(network, solve(network))
    assert text.startswith("Open 3 of 8 depots, for £69,070, the least possible.")


def test_the_tables_add_up_to_the_cost(routing):
    tables = result_tables(DEPOTS, routing)
    kinds = {"Transport": 30, "Handling": 20, "Fixed": 1000, "Shortfall": 1500, "Total": 2550}
    assert {row[0]: row[1] for row in tables["Costs"].rows} == kinds
    assert tables["Sites"].rows[0] == ["North depot", "open", 10, 1000, 1000, 20]
    assert (tables["Paths"].header[-1], sum(row[-1] for row in tables["Paths"].rows)) == (
        "Cost (£)",
        50,
    )
    assert {("Unmet (t)", 3), ("Cost (£)", 2550)} <= set(summary(DEPOTS, routing).totals)
    book = openpyxl.load_workbook(io.BytesIO(result_workbook(DEPOTS, routing)))
    assert book.sheetnames[:4] == ["Summary", "Costs", "Sites", "Unmet"]


def test_the_other_tasks_say_what_they_leave_out():
    network = replace(
        DEPOTS, nodes=[replace(DEPOTS.nodes[0], demand=-1), *DEPOTS.nodes[1:]], max_open=1
    )
    schedule, served = rounds(network), routable(network)
    assert headline(network, schedule).endswith("York goes short by 2 t.")
    assert remarks(network, schedule) == ["This method leaves out the limit on open sites."]
    assert ("Cost (£)", 6000 + 33 + 2 + 1000) in summary(network, schedule).totals
    assert "Unmet" not in result_tables(network, served)


def test_an_outage_names_who_goes_short():
    network = Network(
        [Node("s", -5), Node("t", 5, shortfall_cost=9)], [Arc("s", "t")], surplus=True
    )
    study = outages(network, iterations=10)
    assert "1 of them only by leaving more demand unmet" in outage_report.headline(network, study)
    (row,) = outage_report.outage_table(network, study, failures_only=True).rows
    assert (row[1], row[4]) == ("Fits, but short", 5)
    assert row[5].startswith("t goes short by 5.")


def test_a_broken_minimum_suggests_the_rule_and_the_rule_has_a_price():
    text = full_report(LOW, solve(LOW))
    assert "hub is below its minimum" in text
    assert "--keep-minimums" in text
    kept = solve(LOW, keep_minimums=True)
    assert remarks(LOW, kept) == ["It costs 5 EUR (50% less) without the minimums."]
    assert outages(LOW, keep_minimums=True, iterations=10).keep_minimums


def test_the_command_line_keeps_minimums_and_names_the_way_on_from_short_supply(tmp_path, capsys):
    parser, path = make_parser()[0], str(tmp_path / "network.json")
    save(LOW, path)
    assert run(parser, ["solve", path, "--keep-minimums"]) == 0
    assert "Cost 10 EUR, the least possible" in capsys.readouterr().out
    for supply, is_advised in ((4, True), (6, False)):
        save(replace(LOW, nodes=[Node("s", -supply), *LOW.nodes[1:]]), path)
        assert run(parser, ["solve", path]) == 2
        assert ("shortfall_cost" in capsys.readouterr().err) == is_advised
