"""Vehicle routing with a mixed fleet, with a proof of how good each plan is."""

from ._errors import FleetboundError, FleetboundWarning, InputError, UnsupportedRuleError
from ._program import program_path

__all__ = ["FleetboundError", "FleetboundWarning", "InputError", "UnsupportedRuleError", "program_path"]
