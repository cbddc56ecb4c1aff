"""Small files in the dialects that other programs write."""

import io
import json
from fractions import Fraction

import networkx as nx
import openpyxl
import pytest

from core import FormatWarning, InputError, load
from core.formats.reading.choices import Choices
from core.formats.registry import open_network

DEMANDS = {"Köln": Fraction(-5, 2), "m": 0, "t": Fraction(5, 2)}
ARCS = [("Köln", "m", 1500, 2), ("m", "t", Fraction(7, 2), 3)]
NODE_TABLE = "Name,Supply,Demand\nKöln,2.5,\nm,,\nt,,2.5\n"
ARC_TABLE = "From,To,Capacity,Cost\nKöln,m,1500,2\nm,t,3.5,3\n"
GRAPHML = """<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d" for="node" attr.name="demand" attr.type="double"><default>0</default></key>
<key id="c" for="edge" attr.name="capacity" attr.type="double"><default>1500</default></key>
<key id="w" for="edge" attr.name="weight" attr.type="int"/>
<graph edgedefault="directed">
<node id="Köln"><data key="d">-2.5</data></node><node id="m"/>
<edge source="Köln" target="m"><data key="w">2</data></edge>
<edge source="m" target="t"><data key="c">3.5</data><data key="w">3</data></edge>
<node id="t"><data key="d">25e-1</data></node>
</graph></graphml>"""
GML = """# made by hand
Creator "a program" graph [ directed 1
node [ id 0 label "Köln" supply 2.5 ] node [ id 1 label "m" ] node [ id 2 label "t" supply -2.5 ]
edge [ source 0 target 1 capacity 1500 cost 2 ] edge [ source 1 target 2 capacity 3.5 cost 3 ] ]"""


def node_link(links, ends, balance, sign, cost):
    nodes = [{"id": id, balance: float(sign * demand)} for id, demand in DEMANDS.items()]
    arcs = [{ends[0]: u, ends[1]: v, "capacity": float(c), cost: w} for u, v, c, w in ARCS]
    return {"nodes": nodes, links: arcs}


def cytoscape(flat):
    data = node_link("edges", ("source", "target"), "demand", 1, "weight")
    groups = {name: [{"data": item} for item in items] for name, items in data.items()}
    return {"elements": groups["nodes"] + groups["edges"] if flat else groups}


SAMPLES = {
    "links": node_link("links", ("source", "target"), "demand", 1, "weight"),
    "tail and head": node_link("edges", ("tail", "head"), "supply", -1, "cost"),
    "balance": node_link("edges", ("from", "to"), "balance", -1, "cost"),
    "cytoscape": cytoscape(flat=False),
    "flat cytoscape": cytoscape(flat=True),
}
SAMPLES = {name: json.dumps(data, ensure_ascii=False, indent=1) for name, data in SAMPLES.items()}
SAMPLES |= {"graphml": GRAPHML, "gml": GML, "stacked tables": f"{NODE_TABLE}\n{ARC_TABLE}"}


@pytest.fixture
def read(tmp_path):
    def read(content, nodes=None, name="network.dat", **choices):
        for file, data in ((name, content), ("nodes", nodes or "")):
            (tmp_path / file).write_bytes(data if isinstance(data, bytes) else data.encode())
        return open_network(
            tmp_path / name, Choices((tmp_path / "nodes",) if nodes else (), **choices)
        )

    return read


def arcs_of(opened):
    return [(a.source, a.target, a.capacity, a.cost) for a in opened.network.arcs]


def assert_is_the_sample(opened):
    assert {node.id: node.demand for node in opened.network.nodes} == DEMANDS
    assert arcs_of(opened) == ARCS


def noted(opened, text):
    return any(text in note for note in opened.notes)


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [
        ("utf-8", "\n"),
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-be", "\n"),
        ("cp1252", "\r"),
    ],
)
def test_each_format_is_known_by_its_content_however_it_was_saved(read, sample, encoding, line_end):
    opened = read(SAMPLES[sample].replace("\n", line_end).encode(encoding))
    assert_is_the_sample(opened)
    assert not opened.native
    assert noted(opened, "read as cp1252") == (encoding == "cp1252")


@pytest.mark.parametrize(
    "table",
    [
        "Plan for 2027, draft\n\nSOURCE;TARGET;Capacity (t);unit cost\n\n"
        "Köln;m;1.500;2\nm;t;3,5;3\n;;;\n",
        'sep=;\n"from_node";"to_node";"UpperBound";"cost"\n"Köln";"m";"1 500";2\nm;t;7/2;3',
        "tail\thead\tcap\tweight\n Köln \tm\t1,500.0\t2\nm\tt\t3.5\t3\n\n"
        "Source: the depot's records",
        "Origin, Destination, Capacity, Price,\n"
        'Köln, m, "1,500", 2,\nm, t, 3.5, 3,\nTotal,,1503.5,',
        "u v capacity cost\nKo\u0308ln m 1.5e3 2\nm t 3.5 3",
    ],
)
def test_tables_as_people_save_them(read, table):
    assert_is_the_sample(read(table, NODE_TABLE))


def test_a_workbook_with_titles_numbers_as_text_and_another_sheet(read):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for name, rows in {
        "Links": [
            ["Road links"],
            [],
            ["FROM", "TO", "Capacity", "Cost"],
            ["Köln", "m", "1500", 2],
            ["m", "t", 3.5000000000000004, 3],
        ],
        "Places": [[None, "id", "demand"], *([None, id, float(d)] for id, d in DEMANDS.items())],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    assert_is_the_sample(read(data.getvalue()))
    book["Links"]["C4"] = "=1000+500"
    book.save(data := io.BytesIO())
    with pytest.raises(
        InputError, match=r'sheet Links, row 4: Capacity: "=1000\+500" is not a number'
    ):
        read(data.getvalue())


def test_a_legacy_code_page_in_another_script_is_detected(read):
    opened = read("from,to\nМосква,Новосибирск\nКазань,Екатеринбург\n".encode("cp1251"))
    assert opened.network.nodes[0].id == "Москва"
    assert read("from,to\nŁódź,b".encode("cp1250"), encoding="cp1250").network.nodes[0].id == "Łódź"


def test_a_sign_that_the_name_does_not_settle_is_asked_for(read):
    nodes = "Node,Imbalance\nKöln,-2.5\nm,0\nt,2.5"
    with pytest.raises(InputError, match=r'"Imbalance" does not say.*--positive'):
        read(ARC_TABLE, nodes, two_way=True)
    assert_is_the_sample(read(ARC_TABLE, nodes))  # the arcs lead only one way
    assert_is_the_sample(read(ARC_TABLE, nodes, positive="demand"))
    assert read(ARC_TABLE, nodes, positive="supply").network.node("t").demand == Fraction(-5, 2)
    assert noted(read(SAMPLES["balance"], two_way=True), "as a supply, as textbooks have it")


def test_dimacs_with_comments_lower_bounds_and_long_totals(read):
    opened = read(
        "c one\np min 3 2\nn 1 5000000000\nn 2 0\nc two\n"
        "n 3 -5000000000\na 1 2 4 0 -7\na 2 3 0 -1 1\r"
    )
    assert [node.demand for node in opened.network.nodes] == [-(5 * 10**9), 0, 5 * 10**9]
    assert arcs_of(opened) == [(1, 2, 0, -7), (2, 3, None, 1)]
    assert noted(opened, "1 link had a minimum")
    assert opened.network.arcs[0].minimum == 4


def test_undirected_links_and_any_attribute_as_the_capacity(read):
    graph = nx.MultiGraph([(0, 1, {"LinkSpeedRaw": 1e10}), (0, 1), (1, 1)])
    nx.set_node_attributes(graph, {0: 10.0, 1: 20.0}, "Longitude")
    nx.set_node_attributes(graph, {0: 60.0, 1: 50.0}, "Latitude")
    for text in ("\n".join(nx.generate_graphml(graph)), "\n".join(nx.generate_gml(graph))):
        assert noted(read(text), '"LinkSpeedRaw" (--capacity NAME)')
        opened = read(text, columns={"capacity": "linkspeedraw"})
        assert [arc[:3] for arc in arcs_of(opened)] == [
            *(("0", "1", 10**10), ("1", "0", 10**10)),
            *(("0", "1", None), ("1", "0", None), ("1", "1", None)),
        ]
        assert noted(opened, "2 undirected links became two opposite arcs")
        assert noted(opened, "2 links had no capacity")
        north_west, south_east = opened.network.nodes
        assert (north_west.x < south_east.x, north_west.y < south_east.y) == (True, True)


def test_yed_geometry_labels_and_groups(read):
    opened = read(
        """<graphml xmlns:y="http://www.yworks.com/xml/graphml">
      <key for="node" id="g" yfiles.type="nodegraphics"/>
      <key for="edge" id="e" yfiles.type="edgegraphics"/>
      <graph edgedefault="directed"><node id="group"><graph><node id="a"><data key="g"><y:ShapeNode>
        <y:Geometry height="30" width="40" x="100" y="200"/>
        <y:NodeLabel>Depot &amp; yard<y:LabelModel/></y:NodeLabel>
        </y:ShapeNode></data></node></graph></node>
      <edge source="a" target="group"><data key="e"><y:EdgeLabel>12</y:EdgeLabel></data></edge>
      </graph></graphml>""",
        columns={"capacity": "label"},
    )
    node = opened.network.node("a")
    assert (node.name, node.x, node.y, opened.network.arcs[0].capacity) == (
        "Depot & yard",
        120,
        215,
        12,
    )
    assert noted(opened, "1 group became plain nodes")


def test_gephi_colours_are_no_balances_and_its_positions_are_kept(read):
    graph = nx.DiGraph()
    graph.add_node("a", label="A", x=1.5, y=-2.0, r=1, g=2, b=3)
    (node,) = read("\n".join(nx.generate_graphml(graph))).network.nodes
    assert (node.name, node.demand, node.x, node.y) == ("A", 0, 1.5, -2)


def test_gml_with_repeated_labels_and_entities(read):
    nodes = 'node [ id 4 label "Troms&#248;" graphics [ x 1.0 y 2.0 ] ]'
    nodes += ' node [ id 7 label "Troms&oslash;" ]'
    network = read(
        f"graph [ {nodes} edge [ source 4 target 7 ] edge [ source 4 target 7 ] ]"
    ).network
    assert [(node.id, node.name, node.x) for node in network.nodes] == [
        (4, "Tromsø", 1),
        (7, "Tromsø", None),
    ]
    assert len(network.arcs) == 4


def test_only_files_in_unsplits_own_shape_are_native(read):
    plain = {"nodes": [{"id": 1, "pos": [3, 4], "name": "One"}], "edges": []}
    opened = read(json.dumps(plain))
    assert (opened.native, opened.notes, opened.network.nodes[0].name) == (True, [], "One")
    assert opened.network.nodes[0].attributes == {"pos": [3, 4], "name": "One"}
    marked = {"graph": {"format": "unsplit", "version": 1}, "nodes": [{"id": 1, "supply": 9}]}
    (node,) = read(json.dumps(marked)).network.nodes
    assert (node.demand, node.attributes) == (0, {"supply": 9})


@pytest.mark.parametrize(
    ("name", "content", "nodes", "message"),
    [
        ("a.csv", "from,to,capacity\na,b,1,5", None, "line 2: the row has 4 cells"),
        ("a.csv", 'from,to,capacity\na,b,"1,500"', None, 'line 2: capacity: "1,500" is ambiguous'),
        ("a.csv", "from;to;capacity\na;b;1.500", None, "ambiguous: write 1500 or 1,500"),
        ("a.csv", "from,to,capacity\n\na,b,-3", None, 'line 3: capacity: "-3" is negative'),
        ("a.csv", 'from,to\na,"b\nc,d', None, "line 2: a quote"),
        ("a.csv", "von,nach\na,b", None, '"von" and "nach".*--column from=NAME'),
        ("a.csv", "from,to,cost,COST\n", None, 'line 1: two columns are named "COST"'),
        ("a.csv", NODE_TABLE, None, "this is a node table"),
        ("a.csv", "from,to\nm,typo", NODE_TABLE, 'line 2: "typo" is not a node'),
        (
            "a.csv",
            ARC_TABLE,
            "id,supply,demand\nm,1,\nt,,-1",
            "nodes, line 3: .* neither may be neg",
        ),
        ("a.csv", ARC_TABLE.encode() + b"\xff", None, "line 4: the text is not valid UTF-8"),
        ("a.min", "p min 2 2\na 1 2 0 5 1", None, "has 1 arc, but its p line says 2"),
        ("a.min", "p min 2 1\na 1 3 0 5 1", None, 'line 2: "3" is not a node'),
        ("a.min", "p sp 2 1\na 1 2 5", None, "not a problem of flows"),
        (
            "a.gml",
            "graph [\n node [ id 1 ]\n edge [ source 1 target 2 ] ]",
            None,
            'line 3: "2" is not',
        ),
        ("a.gml", "graph [\n node [ id 1", None, 'line 2: the list "node" is never closed'),
        ("a.graphml", GRAPHML[:300], None, "line 4: not valid XML"),
        ("a.xml", "<gexf/>", None, '"gexf", not GraphML'),
        ("a.xls", b"\xd0\xcf\x11\xe0", None, "the workbook is damaged"),
        ("a.xlsx", b"PK\x03\x04 cut short", None, "the workbook is damaged"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(read, name, content, nodes, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read(content, nodes, name)


def test_the_api_warns_of_what_it_assumes(tmp_path):
    (tmp_path / "arcs.csv").write_text("von,nach,capacity\na,b,-1")
    with pytest.warns(FormatWarning) as caught:
        network = load(tmp_path / "arcs.csv", columns={"from": "von", "to": "nach"}, two_way=True)
    assert [(arc.source, arc.capacity) for arc in network.arcs] == [("a", None), ("b", None)]
    assert any("capacity of -1" in str(warning.message) for warning in caught)
