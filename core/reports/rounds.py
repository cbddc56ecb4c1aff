"""Says what a schedule means."""

from core.model.amounts import Amount, percent_text, short_text
from core.model.network import Network
from core.model.results import Round, Schedule
from core.model.wording import counted
from core.reports.facts import PROOF_TEXTS, fullest
from core.reports.lines import Figures
from core.reports.listings import MOST_ROWS, THE_REST, abridged, path_lines, product_lines
from core.reports.shortage import shortage_text, unmet_by


def headline(network: Network, schedule: Schedule) -> str:
    proof = (
        "no schedule is shorter"
        if schedule.optimal
        else f"none has fewer than {schedule.lower_bound}"
    )
    text = f"{counted(len(schedule.rounds), 'round')}, each within capacity; {proof}."
    return f"{text} {shortage_text(network, unmet_by(network, schedule))}".rstrip()


def bound_text(schedule: Schedule, currency: str = "") -> str:
    least = counted(schedule.lower_bound, "round")
    return f"No schedule has fewer than {least}. {PROOF_TEXTS['split-flow']}"


def figures(network: Network, schedule: Schedule) -> Figures:
    return [("Guarantee", f"at most {schedule.guarantee:,}" if schedule.guarantee else "none")]


def details(network: Network, schedule: Schedule) -> list[str]:
    paths = [path for one in schedule.rounds for path in one.paths]
    lines, rounds = product_lines(network, paths), list(enumerate(schedule.rounds, 1))
    if network.has_commodities and len(paths) > MOST_ROWS:
        return lines + _totals_only(network, rounds)
    for number, one in rounds:
        lines += ["", _title(network, number, one), *path_lines(network, one.paths)[1:]]
    return lines


def _title(network: Network, number: int, one: Round) -> str:
    usage = fullest(network, one.paths)
    where = f": fullest is {usage.name(network)} at {percent_text(usage.share)}" if usage else ""
    return f"Round {number}{where}"


def _totals_only(network: Network, rounds: list[tuple[int, Round]]) -> list[str]:
    shown, note = abridged(network, rounds, lambda entry: _carried(entry[1]), "rounds")
    lines = [
        f"{_title(network, number, one)}; {short_text(_carried(one))} on "
        f"{counted(len(one.paths), 'path')}"
        for number, one in shown
    ]
    return ["", *lines, *(note or [f"The paths are too many to list. {THE_REST}"])]


def _carried(one: Round) -> Amount:
    return sum(path.amount for path in one.paths)
