"""The docks: typing in them, what they say, and how they come and go."""

from tests.networks import network

LINE = network({"s": -5, "t": 5}, ("s", "t", 10))


def test_after_enter_in_the_inspector_typing_replaces_the_value(app):
    app.show(LINE)
    app.click(app.node("s"))
    edits = app.docks.inspector.edits
    app.focus(next(edit.line for field, edit in edits.items() if field.title == "Supply"))
    app.press("Ctrl+A")
    for typed, supply in (("9\n", 9), ("7\n", 7), ("x\n", 7), ("4\n", 4)):
        app.type(typed)
        assert app.network.node("s").demand == -supply
