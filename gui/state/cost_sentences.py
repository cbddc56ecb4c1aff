"""Words the costs that only the window knows about: a what-if's, and a made-up shortfall price."""

from collections.abc import Iterator
from dataclasses import replace

from core.model.amounts import Amount, magnitude, short_text
from core.model.network import Network
from core.model.results import Routing
from core.model.wording import listed, with_unit
from core.reports.lines import cost_text
from core.reports.remarks import remarks
from core.reports.shortage import shortage_text
from core.reports.sites import opened_text, site_noun
from gui.state.answer import Answer
from gui.state.design import SHORTFALL, TRANSPORT
from gui.state.short_supply import made_up_price
from gui.state.workspace import Workspace


def real_costs(answer: Answer) -> dict[str, Amount]:
    """Returns the costs by kind, without a shortfall whose price is made up."""
    is_made_up = made_up_price(answer.network) is not None
    costs = answer.design.costs.items()
    return {kind: cost for kind, cost in costs if kind != SHORTFALL or not is_made_up}


def with_shortfall_apart(workspace: Workspace, answer: Answer) -> list[str]:
    """Returns the answer's sentences, so worded that the price of a shortfall is told apart."""
    usual = workspace.sentences(answer)
    design, result, currency = answer.design, answer.result, workspace.document.header.currency
    if not design.unmet or not isinstance(result, Routing):
        return usual
    if (price := made_up_price(answer.network)) is None or result.violation:
        made_up = "" if price is None else "made up "
        share = cost_text(design.costs[SHORTFALL], currency)
        is_priced = result.objective == "cost"
        apart = [f"Of the cost, {share} is {made_up}for the shortfall."] if is_priced else []
        return [*usual, *apart]
    network, costs = workspace.named(answer), real_costs(answer)
    demand, kind = network.total_demand, "transport cost" if [*costs] == [TRANSPORT] else "cost"
    shipped = short_text(demand - sum(design.lacking.values()))
    opened = opened_text(network, result.paths)
    return [
        f"Ships {shipped} of {with_unit(short_text(demand), network.unit)}, "
        f"for a {kind} of {cost_text(sum(costs.values()), currency)}.",
        shortage_text(network, design.unmet),
        *([f"{opened}."] if opened else []),
        f"The made-up shortfall cost of {cost_text(price, currency)} a unit is left out.",
        # Remarks that compare costs would count the made-up price.
        *remarks(network, replace(result, objective="cost", alternatives=())),
    ]


def compared(workspace: Workspace, answer: Answer, before: Answer | None) -> str:
    """Says what a what-if opens and costs, against the plan before it if there is one."""
    design, currency = answer.design, workspace.document.header.currency
    cost = _total(answer)
    text = f"it costs {cost_text(cost, currency)}"
    if count := len(design.loads):
        noun = site_noun(workspace.document.snapshot().without_orders, count)
        text = (
            f"open {len(design.open_sites):,} of {count:,} {noun}, for {cost_text(cost, currency)}"
        )
    if before and isinstance(before.result, Routing):
        extra = cost - (planned := _total(before))
        change = f"{cost_text(magnitude(extra), currency)} {'more' if extra > 0 else 'less'} than"
        plan = f"the plan's {cost_text(planned, currency)}"
        text += f". That is {change} {plan}" if extra else ". That is what the plan costs"
    sentences = [f"{text}."]
    if overloaded := answer.traffic().overload_count:
        sentences.append(f"It does not fit: {overloaded} overloaded.")
    if design.unmet:
        sentences.append(shortage_text(workspace.named(answer), design.unmet))
    if idle := sorted(slot for slot in answer.snapshot.prepaid if not design.loads[slot]):
        names = [workspace.node_name(answer.snapshot, slot) for slot in idle]
        sentences.append(f"Nothing uses {listed(names, most=3)}.")
    return " ".join(sentences)


def _total(answer: Answer) -> Amount:
    assert isinstance(answer.result, Routing)
    return sum(costs.values()) if (costs := real_costs(answer)) else answer.result.cost


def caveats(network: Network, answer: Answer | None) -> Iterator[str]:
    """Yields what a reader must know about the costs that a report gives for this network."""
    if (price := made_up_price(network)) is not None:
        each = cost_text(price, network.currency)
        yield f"The shortfall cost of {each} a unit is made up, so that all supply ships."
    if answer and (paid := answer.snapshot.prepaid):
        total = cost_text(sum(paid.values()), network.currency)
        yield f"The sites that are forced open cost {total} more, which these figures leave out."
