"""The tasks, each declared once.

A task has a module of its name in each of `core.solvers.tasks`, `core.verifier` and `core.reports`.
"""

from dataclasses import dataclass
from importlib import import_module
from typing import Any, Literal

from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.results import PartialRouting, Result, Routing, Schedule
from core.model.terms import Method

TaskName = Literal["solve", "rounds", "routable"]


@dataclass(frozen=True, kw_only=True)
class Task:
    """A kind of problem that Unsplit solves, with its type of result and its methods."""

    name: TaskName  # also of its command, and in its result
    title: str
    purpose: str
    result: type[Result]
    methods: tuple[Method, ...]
    in_rounds: bool = False  # its result and its plan have `rounds` in place of `paths`
    ships_all_supply: bool = True  # unless the network says that supplies are upper limits

    def module_in(self, package: str) -> Any:
        """Returns this task's module in `package`.

        It is imported on first use, so that the window opens without waiting for the solvers.
        """
        return import_module(f"{package}.{self.name}")


TASKS = (
    Task(
        name="solve",
        title="Route all demand",
        purpose="route all demand at once, overloading arcs if need be",
        result=Routing,
        methods=("best", "exact", "dgg", "dgg-lower"),
    ),
    Task(
        name="rounds",
        title="Schedule rounds",
        purpose="serve all demand in the fewest rounds, each within capacity",
        result=Schedule,
        methods=("best", "paper"),
        in_rounds=True,
    ),
    Task(
        name="routable",
        title="Serve what fits",
        purpose="serve the most demand in one round within capacity",
        result=PartialRouting,
        methods=("best", "paper"),
        ships_all_supply=False,
    ),
)


def task_named(name: object) -> Task:
    for task in TASKS:
        if task.name == name:
            return task
    raise InputError(f"task: {quoted(name)} is not one of {', '.join(t.name for t in TASKS)}")
