import csv
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from PySide6.QtGui import QImage, QTextDocument

from core import cli, save, verify
from core.formats.results import result_json
from core.reports.summary import summary
from gui.export.command import add_commands
from gui.export.latex_text import latex
from gui.export.report_text import first_page, later_pages
from gui.theme import DARK, LIGHT
from tests.networks import JOINED, network

NAMES = ["=HYPERLINK(1)", "<b>A&B</b>", "50% $_#^~\\{", "Łódź 北京 α 🚚"]
ODD = replace(JOINED, nodes=[replace(n, label=name) for n, name in zip(JOINED.nodes, NAMES)])


@pytest.fixture
def export(app, choose_file, tmp_path):
    def export(action, name, file_type="", **picture):
        choose_file(tmp_path / name, file_type)
        if action == "Picture":
            app.export_picture(**picture)
        else:
            app.menu(action)
        app.settle()
        return tmp_path / name

    app.show(ODD)
    return export


def test_a_png_shows_the_current_view(app, export):
    app.press("C")
    image = QImage(str(export("Picture", "view.png", subject="view")))
    x, y = app.canvas.arc_point(2, 0.3)
    assert image.size() == app.canvas.size() * 2
    assert image.pixelColor(round(2 * x), round(2 * y + 8)).name() == LIGHT.alarm


def test_an_svg_holds_the_names_and_the_legend_as_text(export):
    tree = ElementTree.parse(export("Picture", "view.svg", subject="view"))
    assert {*NAMES[:3], "Overloaded", "10 / 8"} <= {
        text.strip() for text in tree.getroot().itertext()
    }


def test_a_pdf_is_one_page(export):
    data = export("Picture", "view.pdf", subject="view").read_bytes()
    assert (data[:5], data.count(b"/Type /Page\n")) == (b"%PDF-", 1)


def test_latex_specials_are_escaped():
    assert latex("a_b 5%") == r"a{\_}b 5{\%}"
    assert latex("\\input{x}") == r"{\textbackslash}input{\{}x{\}}"
    assert latex("é北") == r"\'{e}\unsplitchar{5317}"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
@pytest.mark.parametrize("zoom", [1, 40])
def test_the_tikz_compiles_whatever_the_labels_hold(app, export, zoom):
    app.canvas.zoom(zoom, app.node("m"))
    file = export("Picture", "view.tex", subject="view")
    everything = latex(
        "".join(map(chr, [*range(32, 0x250), *range(0x391, 0x3CA), *range(0x2010, 0x2030)]))
    )
    file.write_text(file.read_text().replace("{Source}", f"{{\\parbox{{9cm}}{{{everything}}}}}"))
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", file], cwd=file.parent, capture_output=True, input=b""
    )
    assert b"(1 page" in done.stdout, done.stdout[-600:]


def test_tables_keep_names_as_text_and_amounts_exact(app, export):
    with open(
        export("Result Data", "paths.csv", "Paths"), encoding="utf-8-sig", newline=""
    ) as file:
        assert [row[:3] for row in csv.reader(file)][1] == ["'=HYPERLINK(1)", NAMES[2], "6"]
    assert ",8,10,2,1.25," in export("Result Data", "loads.csv", "Arc loads").read_text("utf-8")
    app.show(network({"=s": "-4/3", "a": "1/3", "b": 1}, ("=s", "a", 1), ("a", "b", 1)))
    app.press("F7")
    app.settle()
    book = openpyxl.load_workbook(export("Report", "result.xlsx"))
    assert book.sheetnames[:3] == ["Summary", "Round totals", "Rounds"]
    assert list(book["Rounds"].values) == [
        ("Round", "Sink", "Source", "Amount", "Amount, exactly", "Route"),
        (1, "b", "=s", 1, None, "=s → a → b"),
        (2, "a", "=s", pytest.approx(1 / 3), "1/3", "=s → a"),
    ]
    assert [row[1] for row in book["Arc loads"].values][1:] == [1, 2, 1]
    assert book["Paths"]["B2"].data_type == "s"
    schedule = export("Result Data", "rounds.csv", "Rounds").read_text("utf-8").splitlines()
    assert schedule[2] == "2,a,'=s,0.3333333333333333,1/3,'=s → a"


def test_the_exported_result_verifies(app, export):
    result = result_json.load(export("Result Data", "result.json"))
    verify(ODD, result)
    assert result.paths == app.result.paths


@pytest.mark.parametrize(("name", "status"), [("out.png", 0), ("out.tex", 0), ("out.bmp", 2)])
def test_render_needs_no_display(tmp_path, name, status):
    save(JOINED, tmp_path / "in.json")
    environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, Path(__file__).parents[2] / "main.py", "render", "in.json", name]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.returncode, (tmp_path / name).exists()) == (status, not status)
    assert "Traceback" not in done.stderr
    if name == "out.tex":
        assert "10 / 8" in (tmp_path / name).read_text()


@pytest.mark.parametrize("table", ["Paths", "Arc loads"])
def test_an_export_has_the_names_of_the_moment(app, choose_file, tmp_path, table):
    app.show(JOINED)
    app.click(app.node("a"))
    app.type("Bremen\n")
    choose_file(tmp_path / "table.csv", table)
    app.menu("Result Data")
    app.settle()
    assert "Bremen" in (tmp_path / "table.csv").read_text("utf-8")
    assert app.paths.only.findText("From Bremen") > 0


def test_a_picture_is_whole_and_light_unless_asked(app, export):
    app.menu("Dark")
    app.canvas.zoom(30, app.node("a"))
    picture = export("Picture", "whole.svg").read_text("utf-8")
    assert "10 / 8" in picture and DARK.paper not in picture
    assert DARK.paper in export("Picture", "dark.svg", dark=True).read_text("utf-8")


def test_the_tikz_has_named_nodes_that_its_arcs_refer_to(app, choose_file, tmp_path):
    app.show(JOINED)
    choose_file(tmp_path / "picture.tex")
    app.export_picture()
    text = (tmp_path / "picture.tex").read_text()
    assert re.search(r"\\node\[source,[^]]*\] \(a\) at", text)
    assert re.search(r"\\draw\[ribbon=.*\] \(a\.center\) -- \(m\.center\);", text)


def test_every_step_is_a_page(app, export):
    app.press("F9")
    app.settle()
    data = export("Picture", "steps.pdf", subject="steps").read_bytes()
    assert data.count(b"/Type /Page\n") == len(app.solving.answer.steps) > 2


def test_the_report_has_the_verdict_the_picture_and_the_tables(app, export):
    file = export("Report", "report.pdf")
    assert file.read_bytes().count(b"/Type /Page\n") == 2
    network = app.workspace.named(app.solving.answer)
    document = QTextDocument()
    document.setHtml(
        first_page(summary(network, app.result), "#000000") + later_pages(network, app.result, {})
    )
    for text in (app.solving.answer.headline, "Cost to serve", "125%", *NAMES):
        assert text in document.toPlainText()


@pytest.mark.parametrize(
    ("arguments", "pages"),
    [
        (["render", "out.pdf", "--task", "rounds"], 2),
        (["render", "out.pdf", "--task", "rounds", "--round", "2"], 1),
        (["render", "out.pdf", "--task", "routable"], 1),
        (["report", "out.pdf", "--task", "rounds"], 2),
        (["report", "--outages", "out.pdf"], 2),
    ],
)
def test_the_commands_draw_any_task(qapp, tmp_path, monkeypatch, arguments, pages):
    monkeypatch.chdir(tmp_path)
    save(network({"s": -6, "a": 3, "b": 3}, ("s", "a", 4), ("a", "b", 4)), "in.json")
    command, *rest = arguments
    assert cli.run(cli.make_parser(add_commands)[0], [command, "in.json", *rest]) == 0
    assert (tmp_path / "out.pdf").read_bytes().count(b"/Type /Page\n") == pages
