"""The shapes and cells of planners' spreadsheets."""

from dataclasses import replace
from fractions import Fraction

import pytest

from core import Arc, FormatWarning, InputError, Network, Node, Pin, load, save
from core.cli import make_parser, run
from core.formats.reading.choices import Choices
from core.formats.registry import open_network
from core.model.errors import QuestionError
from tests import workbooks

DEMANDS = {"Leeds": -6, "Hull": -4, "York": 3, "Bath": 5, "Ely": 2}
LANES = {
    ("Leeds", "York"): 1,
    ("Leeds", "Bath"): Fraction(7, 2),
    ("Hull", "York"): 4,
    ("Hull", "Bath"): 2,
    ("Hull", "Ely"): 5,
}
COSTS = "|York|Bath|Ely\nLeeds|1|3.5|-\nHull|4|2|5"
PLANTS, SHOPS = "Plant|Supply\nLeeds|6\nHull|4", "Shop|Demand\nYork|3\nBath|5\nEly|2"
LIST = "Leeds|York|1\nLeeds|Bath|3.5\nHull|York|4\nHull|Bath|2\nHull|Ely|5"
SHAPES = {
    "tableau": {"Plan": "|York|Bath|Ely|Supply\nLeeds|1|3.5||6\nHull|4|2|5|4\nDemand|3|5|2|10"},
    "turned tableau": {
        "Plan": "Week 12\n\nTo \\ From|Leeds|Hull|Demand\nYork|1|4|3\n"
        "Bath|3.5|2|5\nEly|x|5|2\nSupply|6|4"
    },
    "tableau with spacers, totals and an outer heading": {
        "Plan": "Unit costs\n||Shops\n||York|Bath|Ely||Available\nPlants|Leeds|1|3.5|n/a||6\n"
        "|Hull|4|2|5||4\n\n|Required|3|5|2\n\nRates as of March."
    },
    "matrix with lists": {"Freight": COSTS, "Plants": PLANTS, "Shops": SHOPS},
    "turned matrix with lists": {
        "Km": "Shop|Leeds|Hull\nYork|1|4\nBath|3.5|2\nEly||5",
        "Plants": PLANTS,
        "Shops": SHOPS,
    },
    "three lists": {
        "Plants": f"{PLANTS}\nTotal|10",
        "Shops": f"Our shops\n\n{SHOPS}\n\nTotal demand|10",
        "Lanes": f"Origin city|Destination city|Freight rate (EUR/t)\n{LIST}",
    },
    "lists known by their names": {
        "Plants": "Plant|Capacity\nLeeds|6\nHull|4",
        "Shops": "Shop|Quantity\nYork|3\nBath|5\nEly|2",
        "Lanes": f"Plant|Shop|Miles\n{LIST}",
    },
    "side by side": {
        "Plan": "From|To|Cost||Plant|Supply||Shop|Demand\nLeeds|York|1||Leeds|6||York|3\n"
        "Leeds|Bath|3.5||Hull|4||Bath|5\nHull|York|4|||||Ely|2\nHull|Bath|2\nHull|Ely|5"
    },
    "stacked without gaps": {"Plan": f"{PLANTS}\n{SHOPS}\nFrom|To|Cost\n{LIST}"},
    "arcs on two sheets, in other spellings": {
        "Nodes": "Site|Kind|Tonnes\nLeeds|Plant|6\nHull|plant|4\nYork|Customer|3\nBath|Customer|5\n"
        "Ely|Customer|2",
        "Road": "From|To|Cost\nLEEDS|York|1\nleeds|Bath|3.5",
        "Rail": "Start|End|Price\nHull|York|4\n\nHull|Bath|2\n\nHull|Ely|5\nTotal||11",
    },
}
SOLVER = {
    "Model": """
Shipping model
|Unit cost|York|Bath|Ely
|Leeds|1|3.5|-
|Hull|4|2|5

|Shipments|York|Bath|Ely|Total shipped||Supply
|Leeds|3|3|0|6|=|6
|Hull|0|2|2|4|=|4
|Total received|3|5|2
||=|=|=
|Demand|3|5|2
""",
    "Answer Report 1": "Cell|Name|Original Value|Final Value\n$C$7|Leeds York|0|3\n"
    "$D$7|Leeds Bath|0|3",
}
SOLVER_RANGES = ("costs=Model!C3:E4", "supplies=Model!H7:H8", "demands=Model!C11:E11")


@pytest.fixture
def read(tmp_path):
    def read(sheets, ending=".xlsx", **choices):
        sheets = {"Sheet": sheets} if isinstance(sheets, str) else sheets
        return open_network(workbooks.write(tmp_path / f"book{ending}", sheets), Choices(**choices))

    return read


def lanes(network, value="cost"):
    return {(arc.source, arc.target): getattr(arc, value) for arc in network.arcs}


def assert_is_the_sample(network):
    assert {node.id: node.demand for node in network.nodes} == DEMANDS
    assert lanes(network) == LANES and len(network.arcs) == len(LANES)


@pytest.mark.parametrize("ending", [".xlsx", ".xls", ".ods", ".csv"])
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_in_each_kind_of_file(read, shape, ending):
    assert_is_the_sample(read(SHAPES[shape], ending).network)


def test_a_folder_or_several_files_of_tables(tmp_path):
    for name, text in SHAPES["matrix with lists"].items():
        workbooks.write(tmp_path / f"{name}.csv", {name: text})
    assert_is_the_sample(open_network(tmp_path, Choices()).network)
    others = Choices(tables=(tmp_path / "Freight.csv", tmp_path / "Shops.csv"))
    assert_is_the_sample(open_network(tmp_path / "Plants.csv", others).network)


def test_matrices_of_cost_and_capacity_give_one_arc_for_each_lane(read):
    capacities = "|York|Bath|Ely\nLeeds|9|8|7\nHull|6||4"
    opened = read({"Capacity": capacities, **SHAPES["matrix with lists"]})
    assert_is_the_sample(opened.network)
    assert list(lanes(opened.network, "capacity").values()) == [9, 8, 6, None, 4]
    assert any("1 arc of Capacity!A1:D3 had to be left out" in note for note in opened.notes)


def test_a_chain_of_tableaus_has_depots_between_plants_and_shops(read):
    network = read(
        "|North|South|Capacity\nLeeds|1|2|8\nHull|3|4|4\n\n"
        "|York|Bath|Capacity\nNorth|5|6|7\nSouth|7|8|9\nDemand|4|6"
    ).network
    assert [
        (node.demand, node.capacity) for node in map(network.node, ["Leeds", "North", "Bath"])
    ] == [
        (-8, None),
        (0, 7),
        (6, None),
    ]
    assert network.surplus and len(network.arcs) == 8 and lanes(network)["South", "York"] == 7


def test_a_square_matrix_links_its_nodes_to_each_other(read):
    network = read("|Start|Hub|End\nStart|0|2|\nHub||0|3\nEnd|||0").network
    assert lanes(network) == {("Start", "Hub"): 2, ("Hub", "End"): 3}


def test_numbered_plants_and_shops_are_not_the_same_nodes(read):
    network = read("|1|2|Supply\n1|4|5|3\n2|6|7|2\nDemand|1|4").network
    assert lanes(network)["1 (source)", "1 (sink)"] == 4 and network.total_supply == 5


def test_a_solvers_workbook_is_a_question_that_ranges_settle(read):
    with pytest.raises(QuestionError, match=r"Model!B6.*--range"):
        read(SOLVER)
    opened = read(SOLVER, ranges=SOLVER_RANGES)
    assert_is_the_sample(opened.network)
    assert any("Answer Report 1!A1:D3" in note for note in opened.notes)


def test_a_copy_of_the_arcs_is_a_question(read):
    sheets = {**SHAPES["three lists"], "Old": f"From|To|Cost\n{LIST.replace('4', '9')}"}
    with pytest.raises(QuestionError, match="Lanes!A1:C6 and Old!A1:C6 are about the same arcs"):
        read(sheets)
    assert_is_the_sample(read(sheets, ranges=("unused=Old!A1",)).network)


def test_two_demands_for_one_node_are_a_question(read):
    with pytest.raises(QuestionError, match='demand of "York" is 4 here, but 3 in Shops'):
        read({**SHAPES["three lists"], "Forecast": "Shop|Demand\nYork|4"})


@pytest.mark.parametrize(
    ("header", "question", "answer", "arc"),
    [
        (
            "Road cost|Rail cost",
            'cost could be "Road cost" or "Rail cost"',
            {"cost": "Rail cost"},
            (None, 3),
        ),
        ("Capacity|Kosten", '"Kosten" might be the cost', {"cost": "Kosten"}, (2, 3)),
        ("Cost|Kosten", '"Kosten" might be the capacity', {"unused": "Kosten"}, (None, 2)),
    ],
)
def test_a_column_that_might_fill_an_empty_role_is_a_question(read, header, question, answer, arc):
    table = f"From|To|{header}\na|b|2|3"
    with pytest.raises(QuestionError, match=question):
        read(table)
    (found,) = read(table, columns=answer).network.arcs
    assert (found.capacity, found.cost) == arc


def test_the_api_warns_of_a_column_whose_name_says_nothing(tmp_path):
    path = workbooks.write(tmp_path / "arcs.csv", {"Arcs": "From|To|Capacity|Kosten\na|b|2|3"})
    with pytest.warns(FormatWarning) as caught:
        assert load(path).arcs[0].cost == 1
    assert any('"Kosten"' in str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("cell", "cost"),
    [
        *(("$1,250.50", "1250.5"), ("€ 3,5", "3.5"), ("(2.5)", "-2.5"), ("($4)", -4), ("-$4", -4)),
        *(("4-", -4), ("USD 12", 12), ("7 EUR/t", 7), ("£.5", "0.5"), ("$ -", 1), ("n/a", 1)),
    ],
)
def test_cells_as_accountants_write_them(read, cell, cost):
    assert read(f"From|To|Cost\na|b|{cell}\nb|c|NaN", ".csv").network.arcs[0].cost == Fraction(cost)


@pytest.mark.parametrize(
    ("cell", "cause"), [("5k", "write the number out"), ("1O", "not a number"), ("#N/A", "#N/A")]
)
def test_a_cell_that_is_not_plainly_a_number_is_refused(read, cell, cause):
    with pytest.raises(InputError, match=f"row 3: Capacity: .*{cause}"):
        read(f"From|To|Capacity\na|b|4\nb|c|{cell}")


def test_a_row_of_units_names_the_unit(read):
    network = read("From|To|Capacity|Cost\n||t|€/t\na|b|5|2").network
    assert (network.unit, network.arcs) == ("t", (Arc("a", "b", 5, 2),))


@pytest.mark.parametrize(
    "sheets",
    [
        {"Arcs": "From|To|Capacity\na|b|5 t\nb|c|700 kg"},
        {
            "Arcs": "From|To|Capacity (kg)\na|b|5000\nb|c|700",
            "Nodes": "Id|Demand (t)\na|-1\nb\nc|1",
        },
    ],
)
def test_mixed_units_are_a_question(read, sheets):
    with pytest.raises(QuestionError, match=r"different units.*--unit"):
        read(sheets)
    network = read(sheets, units={"kg": "0.001"}).network
    assert ([arc.capacity for arc in network.arcs], network.unit) == ([5, Fraction(7, 10)], "t")


@pytest.mark.parametrize(
    ("column", "both", "one"),
    [("Direction", "both", "forward"), ("One-way", "no", "yes"), ("directed", 0, 1)],
)
def test_a_direction_column(read, column, both, one):
    network = read(f"From|To|{column}\na|b|{both}\nb|c|{one}").network
    assert list(lanes(network)) == [("a", "b"), ("b", "a"), ("b", "c")]


def test_orders_and_rules_are_read(read):
    more = {
        "Orders": "Plant|Shop|Quantity\nHull|York|1",
        "Rules": "Rule|Value\nWhole units|yes\nOne source for each sink|no",
    }
    network = read({**SHAPES["three lists"], **more}).network
    assert_is_the_sample(network)
    assert (network.pins, network.rules) == ((Pin("Hull", "York", 1),), ("whole_units", "pins"))


@pytest.mark.filterwarnings("ignore::core.FormatWarning")
@pytest.mark.parametrize("ending", [".csv", ".tsv", ".xlsx"])
def test_rules_are_written_to_tables(tmp_path, ending):
    nodes = [Node("s", -4, capacity=9, upgrade_cost=2), Node("t", 3), Node("u", 1)]
    arcs = [Arc("s", "t", 5, minimum=1, upgrade_cost=3), Arc("s", "t"), Arc("t", "u")]
    pins = [Pin("s", "t", 3, (1,)), Pin("s", "u", None, (0, 2))]
    network = Network(nodes, arcs, surplus=True, single_source=True, pins=pins, unit="t")
    save(network, tmp_path / f"out{ending}")
    assert load(tmp_path / f"out{ending}") == network
    plain = replace(network, pins=(), surplus=False, single_source=False, unit="")
    save(plain, tmp_path / f"out{ending}")
    assert load(tmp_path / f"out{ending}") == plain


def test_the_command_line_takes_ranges_and_the_saved_file_remembers_them(tmp_path, capsys):
    book = workbooks.write(tmp_path / "book.xlsx", SOLVER)
    flags = [word for text in SOLVER_RANGES for word in ("--range", text)]
    arguments = ["solve", str(book), "--objective", "cost", "--save", str(tmp_path / "plan.json")]
    assert run(make_parser()[0], arguments) == 2
    assert run(make_parser()[0], arguments + flags) == 0
    assert "Assumed in reading the file:" in capsys.readouterr().out
    assert '"file": "book.xlsx"' in (tmp_path / "plan.json").read_text()
    imported = load(tmp_path / "plan.json").imported
    assert (imported.file, imported.ranges) == (str(book), SOLVER_RANGES)


def test_a_depot_needs_no_table_but_a_misspelt_plant_is_refused(read):
    sheets = {"Plants": PLANTS, "Shops": SHOPS, "Lanes": "From|To\nLeeds|Hub\nHub|York"}
    assert read(sheets).network.node("Hub").demand == 0
    with pytest.raises(InputError, match='row 2: "Leds" is not a node'):
        read({**sheets, "Lanes": "From|To\nLeds|Hub\nHub|York"})
