"""Making lanes from positions, in the window."""

import pytest

from core import Network, Node, lanes
from gui.window.lanes_dialog import LanesDialog


def places():
    towns = [
        ("Leeds", -9, -1.5, 53.8),
        ("Bath", -9, -2.4, 51.4),
        ("York", 4, -1.1, 54),
        ("Rye", 5, 0.7, 51),
    ]
    nodes = [
        Node(name, x, east * 100, -north * 100, attributes={"longitude": east, "latitude": north})
        for name, x, east, north in towns
    ]
    return Network(nodes, surplus=True, currency="£")


def open_dialog(app):
    dialog = next(one for one in app.window.findChildren(LanesDialog) if one.isVisible())
    counted(app, dialog)
    return dialog


def counted(app, dialog):
    app.wait(lambda: dialog.status.text() != "Counting…")
    return dialog.status.text()


def retype(app, line, text):
    app.focus(line)
    app.press("Ctrl+A")
    app.type(text)


def test_places_without_arcs_get_lanes_in_one_undo_step(app):
    app.show(first := places(), live=False)
    app.solving.set_live(True)
    app.take_offer("Make lanes")
    dialog = open_dialog(app)
    assert dialog.status.text().startswith("This adds 4 lanes, at £")
    app.push(dialog.only_nearest)
    retype(app, dialog.nearest, "1")
    app.choose(dialog.per, "per mile")
    assert counted(app, dialog).startswith("This adds 2 lanes")
    retype(app, dialog.rate, "0.5\n")  # Enter comes before the count, and waits for it
    app.wait(lambda: app.network.arcs)
    app.settle()
    ends = ["Leeds", "Bath"], ["York", "Rye"]
    made = lanes(first, *ends, rate="0.5", per="mile", nearest=1, road_factor="1.2")
    assert app.network.arcs == made and len(app.result.paths) == 2
    app.focus()
    app.press("Ctrl+Z")
    assert app.network == first


def test_the_selection_is_joined_both_ways_and_only_once(app):
    app.show(places(), live=False)
    app.click(app.node("Leeds"))
    for expected in ("This adds 6 lanes", "This adds no lane"):
        app.menu("Make Lanes from Positions")
        dialog = open_dialog(app)
        assert dialog.sources.currentText() == "Selected nodes (1)"
        app.choose(dialog.targets, "The other nodes (3)")
        app.push(dialog.both_ways)
        assert counted(app, dialog).startswith(expected)
        app.push(dialog.make)
    assert len(app.network.arcs) == 6
    dialog.reject()


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("rate", "-2", 'Rate: "-2" is negative.'),
        ("road_factor", "0", 'Road factor: "0" is not above 0.'),
        ("capacity", "lots", 'Capacity: "lots" is not a number.'),
    ],
)
def test_a_bad_value_is_named_and_adds_nothing(app, field, text, message):
    app.show(places(), live=False)
    app.menu("Make Lanes from Positions")
    dialog = open_dialog(app)
    retype(app, getattr(dialog, field), f"{text}\n")
    assert counted(app, dialog) == message
    assert not dialog.make.isEnabled() and not app.network.arcs
    dialog.reject()
