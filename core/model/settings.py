"""What to solve and how. The flags, the Solver dock and the saved file follow from this class."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

from core.model.errors import InputError
from core.model.options import (
    Choice,
    ChoiceOption,
    MethodOption,
    Option,
    SecondsOption,
    WholeOption,
)
from core.model.tasks import TASKS, TaskName, task_named
from core.model.terms import Method, Objective, SideChoice

_TASK = ChoiceOption(
    label="Task",
    help="what to solve",
    in_solver_dock=False,
    choices={task.name: Choice(task.title, task.purpose.capitalize()) for task in TASKS},
)
METHOD = MethodOption(
    label="Method",
    help="how to solve",
    is_technical=True,
    choices={
        "best": Choice("Best", "Starts from the paper's answer, and improves it while time lasts"),
        "exact": Choice("Exact", "A mixed-integer model, for small networks"),
        "dgg": Choice("Rounding (DGG)", "Every load stays below its split flow plus a slack"),
        "dgg-lower": Choice("Rounding, lower bound", "Every load stays above it minus a slack"),
        "paper": Choice("The paper's", "The construction with a proved guarantee, if it applies"),
    },
)
OBJECTIVE = ChoiceOption(
    label="Goal",
    help="what to make least",
    in_solver_dock=False,
    only_for="solve",
    choices={
        "congestion": Choice("Lowest peak load", "Congestion: the largest load over capacity"),
        "cost": Choice("Cheapest that fits", "The least violation first, then the least cost"),
        "changes": Choice("Keep my plan", "Moves only what must move in order to fit"),
        "upgrade": Choice("Cheapest upgrade", "The cheapest capacity to add so that it fits"),
        "violation": Choice("Least overload", "Violation: the largest load minus capacity"),
        "deviation": Choice("Closest to split flow", "Deviation: the largest difference in load"),
    },
)
_SIDE = ChoiceOption(
    label="Round from",
    help="where the rounding starts",
    is_technical=True,
    only_for="solve",
    choices={
        "auto": Choice("Either side", "The side with the smaller slack"),
        "sinks": Choice("Sinks", "The slack is the largest demand"),
        "sources": Choice("Sources", "The slack is the largest supply"),
    },
)
_PATHS_PER_PAIR = WholeOption(
    label="Paths per pair",
    help="the most paths between one source and one sink",
    only_for="solve",
    metavar="K",
    is_technical=True,
    within=range(1, 1001),
)
_TIME_LIMIT = SecondsOption(label="Time limit", help="for the search", steers_search=True)
_ITERATIONS = WholeOption(
    label="Iterations",
    help="end the search after so many steps instead, which makes it repeatable; 0 is off",
    metavar="N",
    within=range(10**9),
    steers_search=True,
    in_solver_dock=False,
)
_SEED = WholeOption(
    label="Seed", help="for the search", metavar="N", steers_search=True, in_solver_dock=False
)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A task and its options, named as the keywords of `solve`. A wrong value is an `InputError`.

    >>> Settings(task="rounds", method="dgg")
    Traceback (most recent call last):
    core.model.errors.InputError: method: "dgg" is not one of best, paper
    """

    task: TaskName = field(default="solve", metadata={"option": _TASK})
    method: Method = field(default="best", metadata={"option": METHOD})
    objective: Objective = field(default="congestion", metadata={"option": OBJECTIVE})
    side: SideChoice = field(default="auto", metadata={"option": _SIDE})
    paths_per_pair: int = field(default=1, metadata={"option": _PATHS_PER_PAIR})
    time_limit: float = field(default=5.0, metadata={"option": _TIME_LIMIT})
    iterations: int = field(default=0, metadata={"option": _ITERATIONS})
    seed: int = field(default=0, metadata={"option": _SEED})

    def __post_init__(self) -> None:
        task = task_named(self.task)
        for name, option in OPTIONS.items():
            try:
                object.__setattr__(self, name, option.checked(getattr(self, name), task))
            except InputError as error:
                raise InputError(f"{name.replace('_', ' ')}: {error}") from None


OPTIONS: dict[str, Option] = {f.name: f.metadata["option"] for f in fields(Settings)}
DEFAULTS = Settings()


def changed(settings: Settings, **values: Any) -> Settings:
    """Returns the settings with these values replaced, ignoring any that are None.

    If the new task lacks the current method, the default method takes its place.
    """
    given = {name: value for name, value in values.items() if value is not None}
    if settings.method not in task_named(given.get("task", settings.task)).methods:
        given.setdefault("method", DEFAULTS.method)
    return replace(settings, **given)


def question(settings: Settings) -> dict[str, Any]:
    """The settings that define the problem to solve, where they differ from the defaults.

    Those that only steer the search, or that belong to another task, are left out.
    """
    task = task_named(settings.task)
    return {
        name: getattr(settings, name)
        for name, option in OPTIONS.items()
        if option.applies_to(task)
        and not option.steers_search
        and getattr(settings, name) != getattr(DEFAULTS, name)
    }
