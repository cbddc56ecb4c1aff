"""Writes the text and the tables of the printed report, as HTML for Qt to lay out."""

from collections.abc import Iterable
from fractions import Fraction
from html import escape

from core.model.amounts import percent_text, short_text
from core.model.network import Network
from core.model.outages import Outages
from core.model.results import Result, Schedule
from core.reports import outages, tables
from core.reports.cells import COST_COLUMNS
from core.reports.costs import COSTS
from core.reports.lines import cost_text
from core.reports.shortage import UNMET
from core.reports.sites import FIXED_ARCS, SITES
from core.reports.summary import ABOUT, Summary
from core.reports.tables import Alarm, Cell, Share, Table
from gui.theme import LIGHT, blend

STYLE = f"""
h1 {{ font-size: 22px }} h2 {{ font-size: 15px; margin-top: 16px; margin-bottom: 2px }}
th {{ background: {LIGHT.window}; color: {LIGHT.muted} }}
.left {{ padding-left: 12px }} .right {{ padding-left: 10px }}
.note {{ color: {LIGHT.muted}; margin-top: 0; margin-bottom: 4px }}
"""
_MOST_ROWS = 1200  # of one table; the workbook has them all
_LONGEST_CELL = 400
_OF_THE_DESIGN = {
    "The cost by kind": COSTS,
    "The sites": SITES,
    "The arcs with a fixed cost": FIXED_ARCS,
    "What is unmet": UNMET,
}
_NOTES = {
    "The cost by kind": "",
    "The sites": "A site is open if any route uses it, and only then is its fixed cost paid.",
    "The arcs with a fixed cost": "An arc is open if any route uses it.",
    "What is unmet": "The cost is what is unmet times the sink's shortfall cost.",
    "The rounds": "Each round stays within capacity on its own, and serves its sinks whole.",
    "The fullest arcs": "Utilisation is load over capacity. Violation is the load above capacity.",
    "Products": "Each product balances alone, and all share the capacities.",
    "What is left out": "An order, or a sink's demand for a product, is served whole or not.",
    "What each source ships": "",
    "What each sink receives": "The cost to serve is each amount times the costs along its route.",
    "The routes": "",
    "Capacity to add": "With this, the plan fits. Each unit added is priced at its upgrade cost.",
}


def first_page(made: Summary, colour: str) -> str:
    verdict, *remarks = map(escape, made.verdict)
    background = blend(colour, LIGHT.paper, 0.13)
    names = "".join(f'<td class="note">{escape(name)}</td>' for name, _ in made.totals)
    values = "".join(f'<td style="font-size: 16px">{_text(value)}</td>' for _, value in made.totals)
    terms = [*made.terms, *(("Assumed", text) for text in made.assumptions)]
    rows = "".join(
        f'<tr><td class="note">{name}&nbsp;&nbsp;</td><td>{_text(text)}</td></tr>'
        for name, text in terms
    )
    return (
        f"<h1>{_text(made.title)}</h1>"
        f'<table width="100%" cellpadding="8" bgcolor="{background}"><tr><td>'
        f"<b>{verdict}</b> {' '.join(remarks)}</td></tr></table>"
        f'<table width="100%" style="margin-top: 10px"><tr>{names}</tr><tr>{values}</tr></table>'
        f'<table style="margin-top: 10px">{rows}</table>'
        f'<p class="note" style="margin-top: 8px">{ABOUT}</p>'
    )


def later_pages(network: Network, result: Result, study: Outages | None) -> str:
    own, sections = tables.result_tables(network, result), []
    routes = own[tables.PATHS].without("Arcs")
    if isinstance(result, Schedule):
        sections.append(("The rounds", tables.round_totals(network, result)))
    else:
        routes.rows.sort(key=lambda row: str(row[routes.header.index("Sink")]))
    if tables.UPGRADES in own:
        sections.append(("Capacity to add", own[tables.UPGRADES]))
    sections += [(title, own[name]) for title, name in _OF_THE_DESIGN.items() if name in own]
    sections.append(("The fullest arcs", own[tables.FULLEST]))
    by_commodity = {"Products": tables.PRODUCTS, "What is left out": tables.LEFT_OUT}
    sections += [(title, own[name]) for title, name in by_commodity.items() if name in own]
    sections += [
        ("What each source ships", own[tables.SOURCES]),
        ("What each sink receives", own[tables.SINKS]),
        ("The routes", routes),
    ]
    texts = [_section(title, _NOTES[title], table) for title, table in sections if table.rows]
    if study:
        texts.insert(1, _outages(network, study))
    return "".join(texts)


def _outages(network: Network, study: Outages) -> str:
    note = f"{outages.headline(network, study)} Each was closed in turn, and the plan repaired."
    table = outages.outage_table(network, study, failures_only=True)
    if table.rows:
        note += " These do not fit, worst first. Moved is the amount that leaves its planned route."
        return _section("Outages", note, table)
    return f"<h2>Outages</h2><p class=note>{escape(note)}</p>"


def _section(title: str, note: str, table: Table) -> str:
    if (left := len(table.rows) - _MOST_ROWS) > 0:
        note += f" The last {left:,} rows are left out; the workbook has them all."
    rows = table.rows[:_MOST_ROWS]
    are_costs = [title.partition(" (")[0] in COST_COLUMNS for title in table.header]
    are_numbers = [
        any(not isinstance(row[n], str | None) for row in rows) for n in range(len(table.header))
    ]

    def row_of(cells: Iterable[Cell], tag: str, style: str = "") -> str:
        sides = ("right" if is_number else "left" for is_number in are_numbers)
        aligned = zip(map(_text, cells, are_costs), sides)
        return (
            f"<tr{style}>"
            + "".join(f'<{tag} align="{a}" class="{a}">{text}</{tag}>' for text, a in aligned)
            + "</tr>"
        )

    stripes = ("", f' bgcolor="{LIGHT.stripe}"')
    body = "".join(row_of(row, "td", stripes[number % 2]) for number, row in enumerate(rows))
    return (
        f"<h2>{title}</h2>{f'<p class=note>{escape(note)}</p>' if note else ''}"
        f'<table width="100%" cellspacing="0" cellpadding="3">'
        f"<thead>{row_of(table.header, 'th')}</thead>{body}</table>"
    )


def _text(cell: Cell, is_cost: bool = False) -> str:
    if isinstance(cell, Share):
        text = percent_text(Fraction(cell))
        return f'<b style="color: {LIGHT.alarm}">{text}</b>' if cell > 1 else escape(text)
    if isinstance(cell, Alarm):
        return f'<b style="color: {LIGHT.alarm}">{escape(cell)}</b>'
    if isinstance(cell, str):
        return escape(cell if len(cell) <= _LONGEST_CELL else f"{cell[:_LONGEST_CELL]}…")
    if is_cost and isinstance(cell, Fraction) and (cell * 100).denominator == 1:
        return cost_text(cell)
    return (
        ""
        if cell is None
        else f"{cell:,}"
        if isinstance(cell, int)
        else short_text(cell, fractions=False)
    )
