"""Vehicle routing with a mixed fleet, with a proof of how good each plan is.

    result = fleetbound.solve("orders.json", time_limit=10)
    verdict = fleetbound.check("orders.json", [["bakery", "mill"], ["school"]])

Every function runs the fleetbound program, which the package carries.
"""

from ._answer import Route, Status, Stop
from ._api import bound, check, check_all, read, solve, verify
from ._errors import FleetboundError, FleetboundWarning, InputError, UnsupportedRuleError
from ._model import Customer, Depot, Instance, Profile, VehicleType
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
    "Profile",
    "Progress",
    "Result",
    "Route",
    "Status",
    "Stop",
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
