"""The errors that Unsplit raises on purpose. Each message is written for the user."""

from collections.abc import Iterable


class UnsplitError(Exception):
    """The base of Unsplit's errors. `nodes` (ids) and `arcs` (positions) point at any cause."""

    def __init__(
        self, message: str, nodes: Iterable[str | int] = (), arcs: Iterable[int] = ()
    ) -> None:
        super().__init__(message)
        self.nodes = tuple(nodes)
        self.arcs = tuple(arcs)


class InputError(UnsplitError, ValueError):
    """A file, a network or an option is not valid."""


class QuestionError(InputError):
    """A file can be read in two ways. The message names the flag that settles it."""


class ColumnQuestionError(QuestionError):
    """It is not clear which of these `columns`, if any, has this `role`."""

    def __init__(self, message: str, role: str = "", columns: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.role, self.columns = role, tuple(columns)


class TableQuestionError(QuestionError):
    """It is not clear which of these `tables` count."""

    def __init__(self, message: str, tables: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.tables = tuple(tables)


class MixedUnitsError(QuestionError):
    """Amounts that are compared or added come in different units."""


class AmbiguousSignError(QuestionError):
    """A file does not say whether a positive number is a supply or a demand."""


class UnbalancedError(InputError):
    """Total supply and total demand differ."""


class GivenFlowError(InputError):
    """The network's own fractional flow breaks a balance or uses a closed arc."""


class NotApplicableError(InputError):
    """The chosen method does not cover this network; another method may."""


class NoRoutingError(UnsplitError):
    """It is proved that no routing or schedule exists."""


class NotFoundError(UnsplitError):
    """The search ended without an answer, and without a proof that none exists."""


class BuildError(UnsplitError):
    """The search's inner loops could not be compiled on this machine."""


class VerificationError(UnsplitError):
    """A result breaks a rule of the problem or a guarantee of its method."""


class FormatWarning(UserWarning):
    """Something was dropped or assumed in reading or writing a file."""


class VerificationWarning(UserWarning):
    """A result's claim could not be checked, or the result was found under other terms."""
