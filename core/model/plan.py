"""The result that is kept with a network."""

from dataclasses import dataclass, field
from itertools import chain

from core.model.results import Path, Result
from core.model.tasks import TaskName


@dataclass(frozen=True)
class Plan:
    """The paths kept with a network, by round. A task without rounds has them all in one.

    The network may have changed since, so they need not be a routing of it. `result` is the whole
    result that they came from, and holds only for a network with this `fingerprint`.
    """

    task: TaskName
    rounds: tuple[tuple[Path, ...], ...]
    result: Result | None = field(default=None, compare=False, repr=False)
    fingerprint: str = field(default="", compare=False, repr=False)

    @property
    def paths(self) -> tuple[Path, ...]:
        return tuple(chain.from_iterable(self.rounds))
