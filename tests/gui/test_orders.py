"""Orders: typing, pasting and drawing them, and how they go through edits, files and results."""

from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from core import Arc, Network, Node, Order, load, save, traffic_matrix, verify
from core.model import network as network_module
from core.model.imported import Imported
from core.running import configured
from gui.canvas.hits import Hit
from gui.canvas.tips import tip_lines
from gui.window.importing.reload_dialog import ReloadDialog
from gui.window.matrix_dialog import MatrixDialog
from tests.gui.driver import SHIFT

ORDERS = (Order("a", "c", 6), Order("c", "a", 2, "Returns"), Order("b", "c", 3))
PLACES = {"a": (0, 150), "b": (200, 0), "c": (400, 150), "d": (200, 300)}


def ring(orders=ORDERS, capacity=10):
    """Arcs 0 and 1 go from a to c over b, and 2 and 3 over d; the others go back."""
    links = ["ab", "bc", "ad", "dc", "ba", "cb", "da", "cd"]
    nodes = [Node(id, 0, *place) for id, place in PLACES.items()]
    network = Network(nodes, [Arc(*link, capacity) for link in links], orders=orders)
    return configured(network, time_limit=0.3)


def pinned():
    return ring((replace(ORDERS[0], arcs=(2, 3)), *ORDERS[1:]))


def open_list(app):
    app.menu("Orders")
    app.wait(app.docks.orders.table.hasFocus)
    return app.docks.orders.table


def open_matrix(app):
    open_list(app)
    shape = app.docks.orders.shape
    app.push(shape, shape.tabRect(1).center())
    app.wait(app.docks.orders.matrix.table.hasFocus)
    return app.docks.orders.matrix.table


def paste(app, text):
    QApplication.clipboard().setText(text)
    app.press("Ctrl+V")


def has_tab(app, panel):
    return app.window.status.tabs[panel].isVisible()


def test_nothing_about_orders_shows_until_asked_for(app):
    app.show(ring(()))
    tool = app.window.commands["tool.order"]
    assert not has_tab(app, app.docks.orders) and not tool.isVisible()
    open_list(app)
    assert has_tab(app, app.docks.orders) and tool.isVisible()
    app.show(ring(()))
    assert not has_tab(app, app.docks.orders) and not tool.isVisible()
    app.show(ring())
    assert has_tab(app, app.docks.orders) and tool.isVisible()
    assert app.window.status.balance.text() == "3 orders, 11 in all"


def test_typed_orders_are_routed_and_a_wrong_cell_stays_to_be_corrected(app):
    app.show(ring(()))
    table = open_list(app)
    app.type("a\tx\t")
    assert 'Sink: no node is named "x"' in app.docks.orders.status.text()
    app.type("a\t")
    assert 'cannot go from "a" to itself' in app.docks.orders.status.text()
    app.type("b\t-4\n")
    assert 'Amount: "-4" is negative' in app.docks.orders.status.text()
    app.type("4\nb\ta\t1/2\n")
    app.settle()
    assert app.network.orders == (Order("a", "b", 4), Order("b", "a", Fraction(1, 2)))
    assert app.cells(table)[0] == ["a", "b", "4", "", "", "a → b"]
    app.press("Ctrl+Z", "Ctrl+Z")
    assert not app.network.orders


@pytest.mark.parametrize("opened", [open_list, open_matrix])
@pytest.mark.parametrize(
    "text",
    [
        "a\tc\t5\nc\tb\t2\n",
        "Quantity\tFrom\tTo\r\n5\ta\tc\r\n2\tc\tb\r\n",
        "\tc\tb\na\t5\t\nc\t0\t2\n",
        "From / to\tc\tb\na\t5\t-\nc\t\t2\n",
    ],
)
def test_lists_and_matrices_are_pasted_into_either_shape(app, opened, text):
    app.show(ring(()), live=False)
    opened(app)
    paste(app, text)
    assert app.network.orders == (Order("a", "c", 5), Order("c", "b", 2))
    app.press("Ctrl+Z")
    assert not app.network.orders


@pytest.mark.parametrize(
    ("opened", "text", "message"),
    [
        (open_list, "a\tb\t1\na\tz\t1", 'Row 2, Sink: no node is named "z"'),
        (open_list, "a\tb\t1\nb\tb\t1", 'Row 2, Sink: an order cannot go from "b" to itself'),
        (open_list, "a\tb\t1\nb\tc\t-1", 'Row 2, Amount: "-1" is negative'),
        (open_list, "a\tb\t1\nb\tc", "Row 2, Amount: an order needs an amount"),
        (open_list, "a\tc\t1\t\tc > b > a", "Pinned route: the route must start at a and end at c"),
        (open_list, "From\tTo\tColour\na\tb\tred", 'The header has "Colour"'),
        (open_matrix, "\ta\tb\na\t\t1\nb\tmuch\t", 'From b to a: "much" is not a number'),
        (open_matrix, "\ta\tb\na\t7\t1", "From a to a: an order cannot go from a node to itself"),
        (open_matrix, "\ta\tz\nb\t1\t1", 'Column 3: no node is named "z"'),
        (open_matrix, "0\t1\t1\t1\t1", "take 5 columns, and there is room for 4"),
    ],
)
def test_a_bad_paste_names_its_cell_and_changes_nothing(app, opened, text, message):
    app.show(ring(), live=False)
    opened(app)
    paste(app, text)
    assert app.network.orders == ORDERS
    assert message in app.docks.orders.status.text()


def test_nodes_named_like_columns_are_no_header(app):
    app.show(Network([Node("src", 0, 0, 0), Node("dst", 0, 200, 0)]), live=False)
    open_list(app)
    paste(app, "src\tdst\t5")
    assert app.network.orders == (Order("src", "dst", 5),)


def test_a_paste_past_the_limit_is_refused(app, monkeypatch):
    app.show(ring(), live=False)
    monkeypatch.setattr(network_module, "MAX_ORDERS", 4)
    open_list(app)
    paste(app, "a\tb\t1\nb\ta\t1")
    assert "There are 5 orders, and a network may have 4" in app.docks.orders.status.text()
    app.focus()
    app.press("Ctrl+A", "Ctrl+D")
    assert app.network == ring()


def test_the_matrix_is_typed_cleared_copied_and_pasted_at_a_cell(app):
    app.show(ring((*ORDERS, Order("b", "c", 1))), live=False)
    table = open_matrix(app)
    assert app.cells(table)[:2] == [["", "", "6", ""], ["", "", "4 (2)", ""]]
    app.click_cell(table, 1, 2)
    assert app.selection.orders == {2, 3}
    app.type("9\n")
    assert "the sum of 2 orders" in app.docks.orders.status.text()
    app.press("Esc", "Del")
    app.click_cell(table, 0, 2)
    app.type("7\t8\n")
    app.click_cell(table, 3, 0)
    paste(app, "1\t2\n")
    amounts = {(order.source + order.sink): order.amount for order in app.network.orders}
    assert amounts == {"ac": 7, "ca": 2, "ad": 8, "da": 1, "db": 2}
    before = app.network
    app.press("Ctrl+A", "Ctrl+C", "Ctrl+V")
    assert app.network == before
    app.press("Del")
    assert not app.network.orders and len(app.network.nodes) == 4


def test_an_order_is_drawn_and_its_amount_typed(app):
    app.show(ring(()))
    open_list(app)
    app.focus()
    app.press("E")
    app.drag(app.node("a"), app.node("c"))
    app.type("4\n")
    app.drag(app.node("b"), app.node("d"), SHIFT)
    app.drag(app.node("b"), (5, 5))
    assert app.network.orders == (Order("a", "c", 4), Order("b", "d", 10), Order("d", "b", 10))
    assert app.network.arcs == ring().arcs
    app.press("Del")
    assert len(app.network.orders) == 1


def test_deleting_a_node_takes_its_orders_and_the_plan_follows_the_rest(app):
    app.show(ring((Order("d", "a", 1), *ORDERS)))
    before = {path.order - 1: path.amount for path in app.result.paths if path.order}
    app.solving.set_live(False)
    app.click(app.node("d"))
    app.press("Del")
    assert app.network.orders == ORDERS
    assert "The order d → a went with" in app.notice
    followed = app.document.plan.followed(app.document.snapshot())
    assert followed.paths and all(before[path.order] == path.amount for path in followed.paths)
    app.press("F5")
    app.settle()
    verify(app.network, app.result)
    app.press("Ctrl+Z")
    assert app.network.orders == (Order("d", "a", 1), *ORDERS)
    verify(app.network, app.solving.current.result)


@pytest.mark.parametrize("key", ["Del", "R"])
def test_breaking_a_pinned_route_unpins_it_and_says_so(app, key):
    app.show(pinned())
    app.selection.set(arcs=[0])
    app.press("Del")
    assert app.network.orders[0].arcs == (1, 2) and not app.notice
    app.selection.set(arcs=[3])
    app.press(key)
    assert app.network.orders[0].arcs is None
    assert "The order a → c is no longer pinned" in app.notice
    app.press("Ctrl+Z", "Ctrl+Z")
    assert app.network == pinned()


def test_a_route_is_kept_typed_and_unpinned(app):
    app.show(ring())
    table = open_list(app)
    route = next(path.arcs for path in app.result.paths if path.order == 0)
    app.click_cell(table, 0)
    app.right_click(table.viewport(), QPoint(10, 5))
    app.pick("Keep This Route")
    assert app.network.orders[0].arcs == route and not app.network.pins
    app.click_cell(table, 0, 4)
    app.focus(table)
    app.type("b\n")
    app.settle()
    assert app.cells(table)[0][4:] == ["a → b → c"] * 2
    app.click_cell(table, 0)
    app.right_click(table.viewport(), QPoint(10, 5))
    app.pick("Unpin")
    assert app.network.orders == ORDERS


def test_orders_are_copied_with_their_nodes_and_saved_whole(app, tmp_path, choose_file):
    own = replace(pinned().orders[0], attributes={"customer": "X"})
    app.show(ring((own, *ORDERS[1:])))
    app.press("Ctrl+A", "Ctrl+C", "Ctrl+V")
    app.settle()
    assert app.network.orders[3] == replace(own, source="a (2)", sink="c (2)", arcs=(10, 11))
    app.window.files.autosave.write_now()
    app.wait(app.window.files.autosave.copy.file.exists)
    assert app.window.files.autosave.copy.read()[0].orders == app.network.orders
    choose_file(tmp_path / "saved.json")
    app.press("Ctrl+S")
    saved = load(tmp_path / "saved.json")
    assert saved.orders == app.network.orders and saved.plan.paths == app.result.paths


def test_naming_an_order_keeps_the_result(app):
    app.show(ring())
    answer, table = app.solving.answer, open_list(app)
    app.click_cell(table, 0, 3)
    app.type("Rush\n")
    assert app.solving.current is answer
    assert app.workspace.named(answer).orders[0].name == "Rush"


def test_choosing_an_order_lights_it_and_an_arc_lists_its_orders(app):
    app.show(ring([replace(ORDERS[2], arcs=(1,)), replace(ORDERS[0], arcs=(0, 1), name="<b>")]))
    table = open_list(app)
    point = app.canvas.arc_point(0, 0.3)
    before = app.colour_at(point)
    app.click_cell(table, 0)
    assert app.workspace.related_arcs() == {1} and app.colour_at(point) != before
    app.click(app.canvas.arc_point(1, 0.4))
    cargo = app.docks.inspector.cargo
    assert cargo.isVisible() and app.cells(cargo.table) == [["<b>", "6"], ["b → c", "3"]]
    assert tip_lines(app.workspace, Hit(arc=1))[-2:] == ["  <b>: 6", "  b → c: 3"]
    app.click_cell(cargo.table, 0)
    assert app.selection.arcs == {1} and [pair.order for pair in app.selection.pairs] == [1]


def test_many_orders_are_drawn_as_loads(app):
    app.show(configured(ring([Order("a", "c", 1)] * 600, capacity=400), method="dgg"))
    overlay = app.canvas.current_renderer().overlay
    assert overlay.ribbons is None and overlay.strokes
    app.click_cell(open_list(app), 599)
    (arc, _) = app.workspace.related_arcs()
    assert app.colour_at(app.canvas.arc_point(arc, 0.3)) == app.view.theme.accent


def test_a_what_if_grows_orders_and_keeps_their_routes(app):
    app.show(pinned())
    app.selection.set(arcs=[0])
    app.press("Del")
    app.solving.try_growth(50)
    app.settle()
    assert sorted(path.amount for path in app.result.paths) == [3, 4.5, 9]
    assert app.network.orders[0].amount == 6
    app.take_offer("Keep growth")
    assert app.network.orders[0] == Order("a", "c", 9, arcs=(1, 2))


def test_rounds_served_changes_and_outages_know_orders(app):
    app.show(ring([Order("a", "c", amount) for amount in (9, 8, 7)]))
    app.press("F8")
    app.settle()
    served = app.docks.of_task["routable"]
    assert app.cells(served.sinks)[0] == ["a → c (an order)", "7", "not served"]
    assert "7 not served" in app.labels()
    assert app.cells(open_list(app))[2][-1] == "not served"
    app.press("F7")
    app.settle()
    table = open_list(app)
    for row in range(3):
        app.click_cell(table, row)
        assert app.cells(table)[row][-1].startswith(f"Round {app.view.round_number + 1}: a")
    app.press("F6")
    app.settle()
    app.push(table.verticalHeader().viewport(), QPoint(5, 5))
    app.press("Del")
    app.settle()
    changes = app.cells(app.bring_up(app.docks.changes).table)
    assert ["dropped", "a", "c", "an order", "9"] in [row[:5] for row in changes]
    app.menu("Try Every Outage")
    app.settle()
    app.click_cell(app.docks.outages.table, 0)
    app.settle()
    assert "overloaded" in app.verdict


def test_the_bottleneck_is_marked_and_the_steps_say_why_they_do_not_apply(app):
    app.show(ring(capacity=3))
    app.take_offer("Show bottleneck")
    assert any(
        entry.text.startswith("Bottleneck") for entry in app.canvas.current_renderer().legend()
    )
    app.press("F9")
    assert "do not apply to a network with orders or products" in app.notice
    assert app.solving.current


def test_upgrades_and_the_comparison_know_orders(app):
    app.show(ring(capacity=5))
    app.raise_capacities()
    assert app.verdict.startswith("Fits") and app.network.orders == ORDERS
    app.menu("Compare Methods")
    comparing = app.docks.compare.comparing
    app.wait(lambda: comparing.outcomes and not comparing.busy)
    assert comparing.outcomes[0].paths and not comparing.failure


def test_an_order_without_a_route_is_named(app):
    app.show(replace(ring(), arcs=ring().arcs[:4]))
    assert "Returns" in app.verdict
    app.take_offer("Show orders")
    assert app.docks.is_open(app.docks.orders)


@pytest.mark.filterwarnings("ignore:XLSX does not keep")
def test_reloading_takes_the_files_orders_and_spares_those_edited_here(app, tmp_path):
    save(ring(), file := tmp_path / "ring.xlsx")
    app.window.files.start(replace(ring(), imported=Imported(file=str(file))), None)
    app.settle()
    app.click_cell(open_list(app), 0, 2)
    app.type("1\n")
    save(ring((ORDERS[0], replace(ORDERS[1], amount=5), Order("d", "a", 4))), file)
    app.menu("Reload from Source")
    app.wait(lambda: app.window.findChild(ReloadDialog))
    app.push(app.window.findChild(ReloadDialog).reload)
    assert [(o.source, o.amount) for o in app.network.orders] == [("a", 1), ("c", 5), ("d", 4)]
    save(app.network, tmp_path / "saved.json")
    assert load(tmp_path / "saved.json").imported.edited == app.network.imported.edited != ()


def matrix_dialog(app):
    app.take_offer("Make a traffic matrix")
    return app.window.findChild(MatrixDialog)


def test_a_topology_is_offered_a_matrix_which_is_one_undo_step(app):
    app.show(bare := replace(ring((), capacity=None), whole_units=True))
    dialog = matrix_dialog(app)
    app.push(dialog.make)
    app.wait(lambda: app.network.orders)
    app.settle()
    assert len(app.network.orders) == 12 and {arc.capacity for arc in app.network.arcs} == {100}
    assert float(app.result.fractional_congestion) == pytest.approx(0.8, abs=0.03)
    assert app.view.mode == "congestion"
    app.focus()
    app.press("Ctrl+Z")
    assert app.network == bare


def test_the_matrix_dialog_refuses_a_bad_scale_and_meets_a_total(app):
    app.show(ring(()))
    dialog = matrix_dialog(app)
    app.choose(dialog.scale, "Total traffic")
    app.focus(dialog.value)
    app.press("Ctrl+A")
    app.type("0\n")
    assert dialog.status.text() == 'Total traffic: "0" is not above 0.'
    app.press("Ctrl+A")
    app.type("24\n")
    app.wait(lambda: app.network.orders)
    assert app.network.orders == traffic_matrix(ring(()), model="gravity", total=24)
