"""Says what a routing means."""

from operator import attrgetter

from core.model.amounts import SLIVER, Amount, full_text, magnitude, percent_text, ratio, short_text
from core.model.network import Network
from core.model.results import Routing, value_of
from core.model.terms import GOALS, Goal, main_goal
from core.model.wording import listed, shortened
from core.reports.facts import PROOF_TEXTS, counted_usages, fullest, overloads
from core.reports.lines import Figures, amount_text, cost_text, section
from core.reports.listings import abridged, path_lines, product_lines
from core.reports.shortage import shortage_text, unmet_by
from core.reports.sites import opened_text

_SLIVER = "within 0.0001%"
_LONGEST_NAME = 60
_HEADROOM_STEP = ratio(1, 1000)
_BOUND_STEP = ratio(1, 10**6)
_GOAL_NAMES: dict[Goal, str] = {
    "congestion": "peak load",
    "violation": "largest overload",
    "cost": "cost",
    "deviation": "deviation",
    "moved": "amount moved",
    "upgrade": "upgrade price",
}


def headline(network: Network, routing: Routing) -> str:
    """Leads with what matters most: an overload, else what to open, else who goes short."""
    fit, opened = _fit_text(network, routing), opened_text(network, routing.paths)
    short = shortage_text(network, unmet_by(network, routing))
    if opened and routing.objective == "cost" and not routing.violation:
        sentences = [f"{opened}, for {_value_text(routing, network.currency)}.", short, f"{fit}."]
    else:
        verdict = f"{fit}{_objective_text(routing, network.currency)}."
        sentences = [verdict, short] if routing.violation else [short, verdict]
        sentences.append(opened and f"{opened}.")
    return " ".join(filter(None, sentences))


def _goal_text(goal: Goal, value: Amount, currency: str) -> str:
    if goal in ("cost", "upgrade"):
        return cost_text(value, currency)
    return percent_text(value) if goal == "congestion" else short_text(value)


def bound_text(routing: Routing, currency: str = "") -> str:
    text = _bound_text(routing, currency)
    if routing.unmet and routing.objective != "cost" and routing.lower_bound is not None:
        return f"{text} This compares only routings that leave no more demand unmet."
    return text


def _bound_text(routing: Routing, currency: str) -> str:
    if routing.lower_bound is None:
        return "No bound is known yet."
    goal = _GOAL_NAMES[main_goal(routing.objective)]
    reason = f" {PROOF_TEXTS[routing.proof]}" if routing.proof and routing.lower_bound else ""
    if not routing.gap and _open_goal(routing) == "violation":
        return f"At this overload no routing has a lower {goal}.{reason} Less overload may exist."
    if not routing.gap:
        return f"No routing has a lower {goal}.{reason}"
    if not routing.lower_bound and any(path.commodity is not None for path in routing.paths):
        return f"No bound above 0 was proved for the {goal}."
    bound = _goal_text(main_goal(routing.objective), routing.lower_bound, currency)
    least = f"The {goal} cannot be below {bound}"
    if routing.gap <= SLIVER:
        return f"{least}, and this routing is {_SLIVER} of that.{reason}"
    return f"{least}, so another routing saves at most {percent_text(routing.gap)}.{reason}"


def _open_goal(routing: Routing) -> Goal | None:
    """Returns the first goal that is not proved optimal to within `SLIVER`, or None."""
    bounds = {certificate.goal: certificate.bound for certificate in routing.certificates}
    for goal in () if routing.optimal else GOALS[routing.objective]:
        value = value_of(routing, goal)
        if goal not in bounds or value - bounds[goal] > SLIVER * magnitude(value):
            return goal
    return None


def _claim(routing: Routing) -> str | None:
    """Returns the phrase that calls the main goal optimal or nearly so, or None if unproved."""
    goals, main = GOALS[routing.objective], main_goal(routing.objective)
    if _open_goal(routing) in goals[: goals.index(main) + 1]:
        return None
    return f"{_SLIVER} of the least possible" if routing.gap else "the least possible"


def figures(network: Network, routing: Routing) -> Figures:
    amounts = {
        "Congestion": routing.congestion,
        "Split flow": routing.fractional_congestion,
        "Violation": routing.violation,
        "Cost": routing.cost,
        "Moved": routing.moved,
        "Upgrade": routing.upgrade if routing.objective == "upgrade" else None,
        "Deviation": routing.deviation if routing.objective == "deviation" else None,
    }
    currencies = dict.fromkeys(("Cost", "Upgrade"), network.currency)
    shown = {
        name: cost_text(value, currencies[name], amount_text)
        if name in currencies
        else amount_text(value)
        for name, value in amounts.items()
        if value is not None
    }
    if not network.has_cuts:
        shown["Split flow"] = f"at least {_bound_figure(routing.fractional_congestion)}"
    if routing.headroom is not None:
        shown["Headroom"] = headroom_text(routing)
    return list(shown.items())


def _bound_figure(bound: Amount) -> str:
    """Spells a lower bound rounded down, since the long fraction that tolls give says nothing."""
    return (
        full_text(bound // _BOUND_STEP * _BOUND_STEP) if bound >= _BOUND_STEP else short_text(bound)
    )


def headroom_text(routing: Routing) -> str:
    """Says how far all amounts can grow, rounded down since the plan overloads beyond that."""
    if routing.headroom is None:
        return "the plan overloads already" if routing.violation else "no capacity limits the plan"
    if not routing.headroom:
        return "any growth overloads the plan"
    steps = routing.headroom // _HEADROOM_STEP
    share = percent_text(max(steps, 1) * _HEADROOM_STEP)
    growth = share if steps else f"less than {share}"
    orders = sum(path.order is not None for path in routing.paths)
    what = "supplies and demands"
    if orders:
        what = "all orders" if orders == len(routing.paths) else f"orders, {what}"
    return f"{what} can grow alike by {growth} before the plan overloads"


def details(network: Network, routing: Routing) -> list[str]:
    lacking = _additions if routing.objective == "upgrade" else _overloads
    paths = routing.paths
    return [*product_lines(network, paths), *path_lines(network, paths), *lacking(network, routing)]


def _additions(network: Network, routing: Routing) -> list[str]:
    shown, note = abridged(network, overloads(network, routing), attrgetter("upgrade"), "upgrades")
    rows = [
        (
            usage.numbered_name(network),
            *map(amount_text, (usage.capacity, usage.excess, usage.load)),
            cost_text(usage.upgrade, network.currency, amount_text),
        )
        for usage in shown
    ]
    return section(("Upgrade", "Capacity", "Add", "New capacity", "Price"), rows) + note


def _overloads(network: Network, routing: Routing) -> list[str]:
    shown, note = abridged(network, overloads(network, routing), attrgetter("share"), "overloads")
    rows = [
        (
            usage.numbered_name(network),
            *map(amount_text, (usage.load, usage.capacity, usage.excess)),
            percent_text(usage.share),
        )
        for usage in shown
    ]
    title = "Overloaded" if network.limited_nodes else "Overloaded arc"
    return section((title, "Load", "Capacity", "Violation", "Utilisation"), rows) + note


def _fit_text(network: Network, routing: Routing) -> str:
    usage = fullest(network, routing.paths)
    if network.has_shortfall and not routing.paths:
        return "Nothing is shipped"
    if not usage:
        return "Fits: no capacity limits it"
    where = f"{shortened(usage.name(network), _LONGEST_NAME)} at {percent_text(usage.share)}"
    if routing.violation:
        count = counted_usages(overloads(network, routing))
        return f"{count} overloaded, the worst {where}. {_misfit_text(network, routing)}"
    text = f"Fits. The fullest {usage.kind} is {where}"
    if routing.objective != "congestion":
        return text
    if routing.optimal:
        return f"{text}, and no routing does better"
    if claim := _claim(routing):
        return f"{text}, {claim}"
    return f"{text}; no routing gets below {percent_text(routing.lower_bound or 0)}"


def _misfit_text(network: Network, routing: Routing) -> str:
    if routing.fit == "split-flow-overloads":
        split = percent_text(routing.fractional_congestion)
        split = split if network.has_cuts else f"at least {split}"
        return f"Capacity is short: even spread over many paths, the peak is {split}"
    if routing.fit == "proved-not-to-fit":
        paths = "one path" if routing.paths_per_pair == 1 else f"{routing.paths_per_pair} paths"
        rules = ", within the rules" if network.rules and not routing.ignored else ""
        ways = [f"{paths} for each pair"] if any(p.order is None for p in routing.paths) else []
        if any(path.order is not None for path in routing.paths):
            ways.append("one path for each order")
        return f"It is proved not to fit on {listed(ways)}{rules}"
    return "No routing that fits was found yet, but one may exist"


def _objective_text(routing: Routing, currency: str) -> str:
    if routing.objective == "congestion" or (
        routing.objective == "violation" and not routing.violation
    ):
        return ""
    goal = main_goal(routing.objective)
    if goal == "moved" and not routing.moved:
        return "" if routing.moved is None else ". Nothing in the plan has to move"
    if goal == "upgrade" and not routing.violation:
        return f". No upgrade is needed; cost {cost_text(routing.cost, currency)}"
    return f". {_GOAL_NAMES[goal].capitalize()} {_value_text(routing, currency)}"


def _value_text(routing: Routing, currency: str) -> str:
    """Spells the main goal's value, and says how good that is known to be."""
    goal = main_goal(routing.objective)
    text = _goal_text(goal, value_of(routing, goal), currency)
    if claim := _claim(routing):
        comes_second = routing.violation and GOALS[routing.objective][0] != goal
        return f"{text}, {claim} at this overload" if comes_second else f"{text}, {claim}"
    if not routing.lower_bound:
        return text
    return f"{text}; none is below {_goal_text(goal, routing.lower_bound, currency)}"
