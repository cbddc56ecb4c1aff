"""Says what a schedule means."""

from core.model.amounts import percent_text
from core.model.network import Network
from core.model.results import Schedule
from core.model.wording import counted
from core.reports.facts import PROOF_TEXTS, fullest
from core.reports.lines import Figures, path_lines


def headline(network: Network, schedule: Schedule) -> str:
    proof = (
        "no schedule is shorter"
        if schedule.optimal
        else f"none has fewer than {schedule.lower_bound}"
    )
    return f"{counted(len(schedule.rounds), 'round')}, each within capacity; {proof}."


def bound_text(schedule: Schedule) -> str:
    least = counted(schedule.lower_bound, "round")
    return f"No schedule has fewer than {least}. {PROOF_TEXTS['split-flow']}"


def figures(schedule: Schedule) -> Figures:
    return [("Guarantee", f"at most {schedule.guarantee:,}" if schedule.guarantee else "none")]


def details(network: Network, schedule: Schedule) -> list[str]:
    lines = []
    for number, one in enumerate(schedule.rounds, 1):
        usage = fullest(network, one.paths)
        where = (
            f": fullest is {usage.name(network)} at {percent_text(usage.share)}" if usage else ""
        )
        lines += ["", f"Round {number}{where}", *path_lines(network, one.paths)[1:]]
    return lines
