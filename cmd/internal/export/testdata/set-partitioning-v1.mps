* fleetbound model, format version 1
* The set-partitioning formulation of the instance "shops".
* It has every set of customers that a vehicle can serve, in its best order, so its optimum is the
* instance's.
* yN_TYPE_A_B is 1 if a vehicle of that type serves A and then B.
* Cafe.Noel#2 is the customer "Caf\u00e9 No\u00ebl".
NAME set-partitioning FREE
ROWS
 N cost
 E visit_mill
 E visit_Cafe.Noel#2
 L fleet_van
 L fleet_truck
COLUMNS
 MARKER 'MARKER' 'INTORG'
 y1_van_Cafe.Noel#2 cost 15
 y1_van_Cafe.Noel#2 visit_Cafe.Noel#2 1
 y1_van_Cafe.Noel#2 fleet_van 1
 y2_truck_mill cost 30
 y2_truck_mill visit_mill 1
 y2_truck_mill fleet_truck 1
 y3_truck_Cafe.Noel#2 cost 30
 y3_truck_Cafe.Noel#2 visit_Cafe.Noel#2 1
 y3_truck_Cafe.Noel#2 fleet_truck 1
 y4_truck_mill_Cafe.Noel#2 cost 42
 y4_truck_mill_Cafe.Noel#2 visit_mill 1
 y4_truck_mill_Cafe.Noel#2 visit_Cafe.Noel#2 1
 y4_truck_mill_Cafe.Noel#2 fleet_truck 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS visit_mill 1
 RHS visit_Cafe.Noel#2 1
 RHS fleet_van 2
 RHS fleet_truck 1
BOUNDS
 UP BOUND y1_van_Cafe.Noel#2 1
 UP BOUND y2_truck_mill 1
 UP BOUND y3_truck_Cafe.Noel#2 1
 UP BOUND y4_truck_mill_Cafe.Noel#2 1
ENDATA
