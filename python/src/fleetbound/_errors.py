"""What the package raises and warns of."""

from typing import Any

# How the program words the refusal of a rule.
NOT_MODELLED = "are not supported, and leaving them out would answer a different problem"


class FleetboundError(Exception):
    """A fault of the program or the machine, and the base of the package's other errors."""

    result: Any = None
    """None, or the Result that solve or bound found anyway, as when only a file could not be written."""


class InputError(FleetboundError, ValueError):
    """A wrong call or bad input. The message names the place and the cause."""


class UnsupportedRuleError(InputError):
    """The instance has a rule that fleetbound does not model, such as breaks."""


class FleetboundWarning(UserWarning):
    """A warning of the program, such as that it passed over a column."""


def unsupported(place: str, rule: str) -> UnsupportedRuleError:
    return UnsupportedRuleError(f"{place}: {rule} {NOT_MODELLED}")
