"""What the package raises and warns of."""


class FleetboundError(Exception):
    """A fault of the program or the machine, and the base of the package's other errors."""


class InputError(FleetboundError, ValueError):
    """A wrong call or bad input. The message names the place and the cause."""


class UnsupportedRuleError(InputError):
    """An instance from vrplib or PyVRP has a rule that fleetbound does not model."""

    def __init__(self, rule: str, place: str) -> None:
        super().__init__(rule, place)
        self.rule = rule
        self.place = place

    def __str__(self) -> str:
        return (
            f"{self.place}: {self.rule} are not supported, "
            "and leaving them out would answer a different problem"
        )


class FleetboundWarning(UserWarning):
    """A warning of the program, such as that it passed over a column."""
