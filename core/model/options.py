"""The kinds of option that a setting can be. Each checks a value, and says how to offer it."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.tasks import Task, TaskName

_LONGEST_SECONDS = 1e7


class Choice(NamedTuple):
    """The title and the tooltip of one value of a `ChoiceOption`."""

    title: str
    tip: str


@dataclass(frozen=True, kw_only=True)
class Option:
    """Describes one setting: how it is labelled, where it is offered and which values it takes."""

    label: str  # in the window
    help: str  # on the command line
    only_for: TaskName | None = None
    steers_search: bool = False  # it leaves the problem alone, so a change outdates no result
    in_solver_dock: bool = True
    is_technical: bool = False  # the window shows it only on request

    def applies_to(self, task: Task) -> bool:
        return self.only_for in (None, task.name)

    def checked(self, value: object, task: Task) -> object:
        """Returns the value in its plain type, or raises `InputError` with the cause."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class ChoiceOption(Option):
    """An option whose value is one of the keys of `choices`."""

    choices: Mapping[str, Choice]

    def choices_for(self, task: Task) -> Mapping[str, Choice]:
        return self.choices

    def checked(self, value: object, task: Task) -> str:
        for choice in self.choices_for(task):
            if choice == value:
                return choice
        raise InputError(f"{quoted(value)} is not one of {', '.join(self.choices_for(task))}")


@dataclass(frozen=True, kw_only=True)
class MethodOption(ChoiceOption):
    """The choice of a method, which offers only the methods of the task."""

    def choices_for(self, task: Task) -> Mapping[str, Choice]:
        return {method: self.choices[method] for method in task.methods}


@dataclass(frozen=True, kw_only=True)
class WholeOption(Option):
    """An option whose value is an integer, in the range `within` if that is given."""

    metavar: str
    within: range | None = None

    def checked(self, value: object, task: Task) -> int:
        if self.within is None:
            if not isinstance(value, numbers.Integral):
                raise InputError(f"{quoted(value)} is not a whole number")
        elif not isinstance(value, numbers.Integral) or int(value) not in self.within:
            raise InputError(f"give a whole number from {self.within[0]} to {self.within[-1]}")
        return int(value)


@dataclass(frozen=True, kw_only=True)
class SecondsOption(Option):
    """An option whose value is a duration. A very long or infinite one is capped."""

    def checked(self, value: Any, task: Task) -> float:
        is_number = isinstance(value, numbers.Real)
        if not is_number or not value >= 0:  # written so that NaN fails too
            raise InputError(f"{quoted(value)} is not a number of seconds")
        return float(value) if value < _LONGEST_SECONDS else _LONGEST_SECONDS
