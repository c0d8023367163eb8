"""What the package raises and warns of."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Result

# How the program words the refusal of a rule.
NOT_MODELLED = "are not supported, and leaving them out would answer a different problem"


class FleetboundError(Exception):
    """A fault of the program or the machine, and the base of the package's other errors."""

    result: "Result | None" = None
    """What solve or bound had found all the same, as when only a file could not be written."""


class InputError(FleetboundError, ValueError):
    """A wrong call or bad input. The message names the place and the cause."""


class UnsupportedRuleError(InputError):
    """The instance has a rule that fleetbound does not model, such as time windows."""


class FleetboundWarning(UserWarning):
    """A warning of the program, such as that it passed over a column."""


def unsupported(place: str, rule: str) -> UnsupportedRuleError:
    return UnsupportedRuleError(f"{place}: {rule} {NOT_MODELLED}")
