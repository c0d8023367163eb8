"""Vehicle routing with a mixed fleet, with a proof of how good each plan is.

    result = fleetbound.solve("orders.json", time_limit=10)
    verdict = fleetbound.check("orders.json", [["bakery", "mill"], ["school"]])

Every function runs the fleetbound program, which the package carries.
"""

from ._answer import Route, Status
from ._api import bound, check, check_all, read, solve, verify
from ._errors import FleetboundError, FleetboundWarning, InputError, UnsupportedRuleError
from ._model import Customer, Depot, Instance, VehicleType
from ._options import Progress
from ._program import program_path, version
from ._results import PlanCheck, Result, Verification

__all__ = [
    "Customer",
    "Depot",
    "FleetboundError",
    "FleetboundWarning",
    "InputError",
    "Instance",
    "PlanCheck",
    "Progress",
    "Result",
    "Route",
    "Status",
    "UnsupportedRuleError",
    "VehicleType",
    "Verification",
    "bound",
    "check",
    "check_all",
    "program_path",
    "read",
    "solve",
    "verify",
    "version",
]
