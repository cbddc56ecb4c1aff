"""What the Steps dock says about the freight example."""

from core import load
from resources import EXAMPLES


def test_the_captions_name_arcs_and_explain_splitting_and_the_outcome(app):
    app.show(load(EXAMPLES / "freight.json"))
    app.press("F9")
    app.settle()
    dock, said = app.docks.steps, {}
    assert "may be split into parts" in dock.lesson.text()
    while dock.forward.isEnabled():
        app.push(dock.forward)
        said[app.view.step.kind] = dock.lesson.text()
        sentence = dock.sentence.text()
        assert sentence.count("Rotterdam → Duisburg") == sentence.count("Rotterdam → Duisburg #")
        if app.view.step.kind == "augment":
            assert "is taken off" in sentence and sentence.count("→") >= 3
    assert "one path for each source-sink pair" in said["split"]
    assert "rounding alone" in said["end"] and "may differ" in said["end"]
    arcs = {row[0] for row in app.cells(dock.theorem)}
    assert {"Rotterdam → Duisburg #1", "Rotterdam → Duisburg #2"} <= arcs
    drawn = map(app.canvas.current_renderer().overlay.arc_text, app.document.arc_slots())
    assert sorted(text[:3] for text in drawn if text.startswith("#")) == ["#1:", "#2:"]
