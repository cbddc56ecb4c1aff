"""What a check finds besides faults: which claims it confirmed, and which it could not."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

AnyResult = TypeVar("AnyResult")


@dataclass
class Findings(Generic[AnyResult]):
    """`result` is the checked result without its unconfirmed claims, and so is safe to repeat.

    The lists hold whole sentences. `differences` says where the result was found under other
    terms than the network's own.
    """

    result: AnyResult
    confirmed: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    differences: list[str] = field(default_factory=list)

    def leave_unchecked(self, claim: str, reason: str) -> None:
        self.unchecked.append(f"Not checked, and so not proved here: {claim}, {reason}.")


NO_CERTIFICATE = "which comes with no certificate"
BY_A_SOLVER = "for which a mixed-integer solver leaves no certificate"
