"""Results as readable text for the terminal."""

from collections.abc import Sequence

from core.model.amounts import exact_text, percent_text, ratio
from core.model.network import Network
from core.model.results import Path, Result
from core.summary import bottleneck_text, headline, overloaded_arcs, route_text


def printable(text: str) -> str:
    """Names from a file must not send control codes to the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _paths(network: Network, paths: Sequence[Path]) -> list[str]:
    rows = [
        (
            network.node(path.source).name,
            network.node(path.sink).name,
            exact_text(path.amount),
            route_text(network, path),
        )
        for path in paths
    ]
    return ["", *_table([("Source", "Sink", "Amount", "Route"), *rows])] if rows else []


def report(network: Network, result: Result) -> str:
    figures = [
        ("Method", f"{result.method}, {result.seconds:.2f} s, verified"),
        ("Congestion", exact_text(result.congestion)),
        ("Split flow", exact_text(result.fractional_congestion)),
        ("Violation", exact_text(result.violation)),
        ("Cost", exact_text(result.cost)),
    ]
    lines = [headline(network, result), "", *_table(figures), "", result.explanation]
    if result.bottleneck:
        lines.append(f"Bottleneck: {bottleneck_text(network, result.bottleneck)}")
    lines += _paths(network, result.paths)
    overloads = []
    for arc in overloaded_arcs(network, result):
        load, capacity = result.loads[arc], network.arcs[arc].capacity or 1
        amounts = map(exact_text, (load, capacity, load - capacity))
        share = percent_text(ratio(load, capacity))
        overloads.append((f"{arc}: {network.arc_name(arc)}", *amounts, share))
    if overloads:
        header = ("Overloaded arc", "Load", "Capacity", "Violation", "Utilisation")
        lines += ["", *_table([header, *overloads])]
    return printable("\n".join(lines))
