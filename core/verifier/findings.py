"""The outcome of a check that found no fault: which claims it confirmed, and which it could not."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

AnyResult = TypeVar("AnyResult")


@dataclass
class Findings(Generic[AnyResult]):
    """The confirmed and the unchecked claims of a result, as whole sentences.

    `result` is the checked result without its unconfirmed claims, and so is safe to repeat.
    `differences` says where it was found under other rules or demand than the network's own.
    """

    result: AnyResult
    confirmed: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    differences: list[str] = field(default_factory=list)

    def leave_unchecked(self, claim: str, reason: str) -> None:
        self.unchecked.append(f"Not checked, and so not proved here: {claim}, {reason}.")


NO_CERTIFICATE = "which comes with no certificate"
BY_A_SOLVER = "for which a mixed-integer solver leaves no certificate"
