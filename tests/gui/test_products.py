"""Products, and the other values that stay hidden until they are used."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from core import Arc, Network, Node, Order, Pin, load, save, verify
from core.running import configured
from gui.canvas.hits import Hit
from gui.canvas.tips import tip_lines
from gui.export.latex_text import latex
from gui.export.report import write_report
from gui.state import fields


def depot(sand="Sand", glass="Glass"):
    nodes = [
        Node("s", 0, 0, 100, demands={sand: -5, glass: -3}),
        Node("m", 0, 200, 100),
        Node("t", 0, 400, 0, demands={sand: 5, glass: 1}),
        Node("u", 0, 400, 200, demands={glass: 2}),
    ]
    arcs = [Arc("s", "m", 10, costs={glass: 4}), Arc("m", "t", 10), Arc("m", "u", 10)]
    return configured(Network(nodes, arcs), time_limit=0.3)


def plain():
    network = depot()
    nodes = [replace(node, demands={}) for node in network.nodes]
    return replace(network, nodes=nodes, arcs=[replace(arc, costs={}) for arc in network.arcs])


def open_products(app):
    app.menu("Products")
    app.wait(app.docks.products.table.hasFocus)
    return app.docks.products.table


def titles(panel):
    return [column.title for column in panel.rows.columns]


def type_in_inspector(app, field, text):
    app.focus(app.docks.inspector.by_product[field.kind].edits[field].line)
    app.press("Ctrl+A", "Backspace")
    app.type(f"{text}\n")


def test_products_show_only_once_one_is_added_and_are_saved_without_values(app, tmp_path):
    app.show(plain())
    app.click(app.node("s"))
    assert not app.window.status.tabs[app.docks.products].isVisible()
    assert not app.docks.inspector.by_product["node"].isVisible()
    assert app.bring_up(app.docks.display).boxes["colour"].findText("By product") < 0
    open_products(app)
    app.type("Sand\nsand\n")
    assert 'a product named "sand" already' in app.docks.products.status.text()
    app.type("Glass\n")
    assert "Demand: Glass" in titles(app.bring_up(app.docks.nodes))
    assert "Cost: Sand" in titles(app.bring_up(app.docks.arcs))
    save(app.network, tmp_path / "saved.json")
    app.press("Ctrl+Z", "Ctrl+Z")
    assert app.network == plain() and "Cost: Sand" not in titles(app.docks.arcs)
    app.document.mark_saved()
    app.show(load(tmp_path / "saved.json"))
    assert app.document.products == ("Sand", "Glass")


def test_values_are_set_by_product_and_an_uneven_one_is_named(app):
    app.show(depot())
    app.click(app.node("u"))
    type_in_inspector(app, fields.of_product("Sand").demand, "2")
    app.settle()
    assert "Sand" in app.verdict
    assert app.window.status.balance.text() == "2 products: Sand 2 short"
    panel = app.bring_up(app.docks.nodes)
    app.click_cell(panel.table, 0, titles(panel).index("Supply: Sand"))
    app.focus(panel.table)
    app.type("7\n")
    app.focus()
    app.click(app.canvas.arc_point(1))
    type_in_inspector(app, fields.of_product("Sand").cost, "0")
    app.settle()
    assert app.network.nodes[0].demands == {"Sand": -7, "Glass": -3}
    assert app.network.arcs[1].costs == {"Sand": 0}
    verify(app.network, app.result)


def test_typing_on_a_node_sets_its_own_product(app):
    app.show(depot())
    app.click(app.node("u"))
    app.type("9\n")
    assert app.network.nodes[3] == replace(depot().nodes[3], demands={"Glass": 9})


def test_a_product_outlasts_its_last_value(app):
    app.show(depot(), live=False)
    for id, field in (("s", "supply"), ("t", "demand")):
        app.click(app.node(id))
        type_in_inspector(app, getattr(fields.of_product("Sand"), field), "")
    assert app.network.products == ("Glass",) and app.document.products == ("Sand", "Glass")


def test_renaming_takes_values_pins_and_the_plan_along(app):
    app.show(before := replace(depot(), pins=[Pin("s", "t", 1, product="Glass")]))
    app.click_cell(open_products(app), 1)
    app.type("Panes\n")
    app.settle()
    renamed = depot(glass="Panes")
    assert (app.network.nodes, app.network.arcs) == (renamed.nodes, renamed.arcs)
    assert app.network.pins[0].product == "Panes"
    assert app.result.moved == 0 and not app.solving.current.changes
    app.press("Ctrl+Z")
    assert app.network == before
    verify(app.network, app.solving.current.result)


def test_removing_takes_values_and_pins_along(app):
    app.show(before := replace(depot(), pins=[Pin("s", "t", 1, product="Glass")]))
    app.click_cell(open_products(app), 1)
    app.push(app.docks.products.remove)
    app.settle()
    assert app.document.products == app.network.products == ("Sand",) and not app.network.pins
    app.take_offer("Undo")
    assert app.network == before


def test_paths_are_coloured_filtered_and_listed_by_product(app):
    app.show(replace(depot(), orders=[Order("s", "m", 1)]))
    colours = app.view.product_colours()
    assert app.colour_at(app.canvas.arc_point(2, 0.3)) == colours["Glass"]
    assert {"Sand", "Glass", "Orders"} <= {entry.text for entry in app.canvas.renderer.legend()}
    assert tip_lines(app.workspace, Hit(node=0))[1:3] == ["Supply 5 of Sand", "Supply 3 of Glass"]
    app.click(app.canvas.arc_point(0))
    cargo = app.cells(app.docks.inspector.cargo.table)
    assert cargo == [["Sand", "5"], ["Glass", "3"], ["s → m", "1"]]
    open_products(app)
    app.choose(app.docks.products.only, "Only Sand")
    assert app.colour_at(app.canvas.arc_point(2, 0.3)) != colours["Glass"]
    assert [row[:4] for row in app.cells(app.paths.table)] == [["s", "t", "5", "Sand"]]


def test_a_pin_belongs_to_one_product(app):
    app.show(depot())
    app.right_click(app.canvas, app.canvas.arc_point(2, 0.3))
    app.pick("Keep This Amount")
    app.menu("Pins")
    QApplication.clipboard().setText("s\tu\tSand\t1")
    app.press("Ctrl+V")
    assert '"u" is not a sink of Sand' in app.docks.pins.status.text()
    QApplication.clipboard().setText("s\tt\tSand\t5")
    app.press("Ctrl+V")
    assert app.network.pins == (Pin("s", "u", 2, product="Glass"), Pin("s", "t", 5, product="Sand"))


def test_served_has_a_row_for_each_product(app):
    app.show(replace(depot(), arcs=[replace(arc, capacity=4) for arc in depot().arcs]))
    app.press("F8")
    app.settle()
    served = app.docks.of_task["routable"]
    assert app.cells(served.sinks)[0] == ["t (Sand)", "5", "not served"]
    assert app.cells(served.sources) == [["s (Sand)", "5", "0", "5"], ["s (Glass)", "3", "3", "0"]]


@pytest.mark.parametrize(("ending", "text"), [(".svg", "&lt;b&gt;"), (".tex", latex("5%"))])
def test_exports_keep_a_products_name_as_text(app, tmp_path, choose_file, ending, text):
    app.show(replace(depot("<b>", "5%"), orders=[Order("t", "u", 0), Order("s", "u", 1)]))
    choose_file(file := tmp_path / f"picture{ending}", "SVG" if ending == ".svg" else "TikZ")
    app.export_picture()
    assert text in file.read_text()
    write_report(app.workspace, app.network, app.result, app.canvas.font(), tmp_path / "report.pdf")


def test_a_later_value_shows_once_it_is_used_or_asked_for(app):
    app.show(plain())
    assert "Fixed cost" not in titles(app.bring_up(app.docks.arcs))
    app.menu("Fixed cost of Arcs")
    assert "Fixed cost" in titles(app.docks.arcs)
    assert "Fixed cost" not in titles(app.bring_up(app.docks.nodes))
    app.show(plain())
    assert "Fixed cost" not in titles(app.bring_up(app.docks.arcs))
    app.show(replace(plain(), arcs=[Arc("s", "m", fixed_cost=2)]))
    assert "Fixed cost" in titles(app.docks.arcs)
