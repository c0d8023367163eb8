"""PyVRP plans routes for a mixed fleet, and fleetbound proves how far that plan is from the optimum."""

import numpy as np
from pyvrp import Client, Depot, Location, ProblemData, VehicleType, solve
from pyvrp.stop import MaxIterations

import fleetbound

points = np.random.default_rng(1).integers(1000, size=(31, 2))
matrix = np.linalg.norm(points[:, None] - points, axis=2).round().astype(int)
clients = [Client(location=at, delivery=[1 + at % 7]) for at in range(1, 31)]
fleet = [VehicleType(9, capacity=[15], fixed_cost=200), VehicleType(2, capacity=[35], fixed_cost=900)]
data = ProblemData([Location(x, y) for x, y in points], clients, [Depot(0)], fleet, [matrix], [matrix])

plan = solve(data, MaxIterations(50), display=False)
verdict = fleetbound.check(data, plan, time_limit=30)
print(f"PyVRP's plan costs {plan.cost()}: {verdict.summary} (gap {verdict.gap:.2%})")
