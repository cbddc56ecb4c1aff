"""Results as readable text for the terminal."""

from collections.abc import Sequence

from core.model.amounts import Amount, exact_text, percent_text, ratio, short_text
from core.model.network import Network
from core.model.results import PartialRouting, Path, Result, Routing, Schedule
from core.reports.facts import (
    bottleneck_text,
    bound_text,
    fullest_arc,
    headline,
    overloaded_arcs,
    route_text,
    shipments,
    unserved_sinks,
)


def printable(text: str) -> str:
    """Names from a file must not send control codes to the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)


def _amount(amount: Amount) -> str:
    """Exact, with its size beside it if it is a fraction."""
    text = exact_text(amount)
    return f"{text} ({short_text(amount, fractions=False)})" if "/" in text else text


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _section(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    return ["", *_table([header, *rows])] if rows else []


def _paths(network: Network, paths: Sequence[Path]) -> list[str]:
    rows = [
        (
            network.node(path.source).name,
            network.node(path.sink).name,
            _amount(path.amount),
            route_text(network, path),
        )
        for path in paths
    ]
    return _section(("Source", "Sink", "Amount", "Route"), rows)


def report(network: Network, result: Result) -> str:
    figures = [("Method", f"{result.method}, {result.seconds:.2f} s, verified")]
    if isinstance(result, Routing):
        figures += _routing_figures(result)
        details = [*_paths(network, result.paths), *_overloads(network, result)]
    elif isinstance(result, Schedule):
        figures.append(
            ("Guarantee", f"at most {result.guarantee:,}" if result.guarantee else "none")
        )
        details = _rounds(network, result)
    else:
        share = result.guarantee
        figures.append(("Guarantee", f"at least {percent_text(share)}" if share else "none"))
        details = [*_paths(network, result.paths), *_left_over(network, result)]
    figures.append(("Bound", bound_text(result)))
    lines = [headline(network, result), "", *_table(figures), "", result.explanation]
    if result.bottleneck:
        lines.append(f"Bottleneck: {bottleneck_text(network, result.bottleneck)}")
    return printable("\n".join(lines + details))


def _routing_figures(routing: Routing) -> list[tuple[str, str]]:
    amounts = {
        "Congestion": routing.congestion,
        "Split flow": routing.fractional_congestion,
        "Violation": routing.violation,
        "Cost": routing.cost,
        "Deviation": routing.deviation if routing.objective == "deviation" else None,
    }
    return [(name, _amount(value)) for name, value in amounts.items() if value is not None]


def _overloads(network: Network, routing: Routing) -> list[str]:
    rows = []
    for arc in overloaded_arcs(network, routing):
        load, capacity = routing.loads[arc], network.arcs[arc].capacity or 1
        amounts = map(_amount, (load, capacity, load - capacity))
        rows.append(
            (f"{arc}: {network.arc_name(arc)}", *amounts, percent_text(ratio(load, capacity)))
        )
    return _section(("Overloaded arc", "Load", "Capacity", "Violation", "Utilisation"), rows)


def _rounds(network: Network, schedule: Schedule) -> list[str]:
    lines = []
    for number, one in enumerate(schedule.rounds, 1):
        fullest = fullest_arc(network, one.paths)
        where = (
            f": fullest is {network.arc_name(fullest[1])} at {percent_text(fullest[0])}"
            if fullest
            else ""
        )
        lines += ["", f"Round {number}{where}", *_paths(network, one.paths)[1:]]
    return lines


def _left_over(network: Network, result: PartialRouting) -> list[str]:
    shipped = shipments(result.paths)
    unserved = unserved_sinks(network, result.paths)
    unused = ((node.name, -node.demand - shipped.get(node.id, 0)) for node in network.nodes)
    return [
        *_section(("Not served", "Demand"), [(n.name, exact_text(n.demand)) for n in unserved]),
        *_section(("Source", "Unused supply"), [(n, exact_text(x)) for n, x in unused if x > 0]),
    ]
