// fleetbound model, format version 1
// The flow formulation of the instance "shops".
// x_TYPE_A_B is 1 if a vehicle of that type drives from A to B.
// y_TYPE_A_B is the load on board between A and B.
// distance_A is at least a route's distance when it leaves A, if its type has a limit.
// Cafe.Noel#2 is the customer "Caf\u00e9 No\u00ebl".
 min: + 10 x_van_depot_Cafe.Noel#2 + 5 x_van_Cafe.Noel#2_depot + 20 x_truck_depot_mill
    + 20 x_truck_depot_Cafe.Noel#2 + 10 x_truck_mill_depot + 12 x_truck_mill_Cafe.Noel#2
    + 10 x_truck_Cafe.Noel#2_depot + 12 x_truck_Cafe.Noel#2_mill;

 visit_mill: + x_truck_depot_mill + x_truck_Cafe.Noel#2_mill = 1;
 visit_Cafe.Noel#2: + x_van_depot_Cafe.Noel#2 + x_truck_depot_Cafe.Noel#2 + x_truck_mill_Cafe.Noel#2
    = 1;
 balance_van_Cafe.Noel#2: + x_van_depot_Cafe.Noel#2 - x_van_Cafe.Noel#2_depot = 0;
 balance_truck_mill: + x_truck_depot_mill - x_truck_mill_depot - x_truck_mill_Cafe.Noel#2
    + x_truck_Cafe.Noel#2_mill = 0;
 balance_truck_Cafe.Noel#2: + x_truck_depot_Cafe.Noel#2 + x_truck_mill_Cafe.Noel#2
    - x_truck_Cafe.Noel#2_depot - x_truck_Cafe.Noel#2_mill = 0;
 fleet_truck: + x_truck_depot_mill + x_truck_depot_Cafe.Noel#2 <= 1;
 deliver_mill: + y_truck_depot_mill - y_truck_mill_Cafe.Noel#2 + y_truck_Cafe.Noel#2_mill = 30;
 deliver_Cafe.Noel#2: + y_van_depot_Cafe.Noel#2 + y_truck_depot_Cafe.Noel#2
    + y_truck_mill_Cafe.Noel#2 - y_truck_Cafe.Noel#2_mill = 7.5;
 least_van_depot_Cafe.Noel#2: - 7.5 x_van_depot_Cafe.Noel#2 + y_van_depot_Cafe.Noel#2 >= 0;
 most_van_depot_Cafe.Noel#2: - 15 x_van_depot_Cafe.Noel#2 + y_van_depot_Cafe.Noel#2 <= 0;
 least_truck_depot_mill: - 30 x_truck_depot_mill + y_truck_depot_mill >= 0;
 most_truck_depot_mill: - 37.5 x_truck_depot_mill + y_truck_depot_mill <= 0;
 least_truck_depot_Cafe.Noel#2: - 7.5 x_truck_depot_Cafe.Noel#2 + y_truck_depot_Cafe.Noel#2 >= 0;
 most_truck_depot_Cafe.Noel#2: - 37.5 x_truck_depot_Cafe.Noel#2 + y_truck_depot_Cafe.Noel#2 <= 0;
 least_truck_mill_Cafe.Noel#2: - 7.5 x_truck_mill_Cafe.Noel#2 + y_truck_mill_Cafe.Noel#2 >= 0;
 most_truck_mill_Cafe.Noel#2: - 7.5 x_truck_mill_Cafe.Noel#2 + y_truck_mill_Cafe.Noel#2 <= 0;
 least_truck_Cafe.Noel#2_mill: - 30 x_truck_Cafe.Noel#2_mill + y_truck_Cafe.Noel#2_mill >= 0;
 most_truck_Cafe.Noel#2_mill: - 30 x_truck_Cafe.Noel#2_mill + y_truck_Cafe.Noel#2_mill <= 0;
 distanceLimit_mill: - 100 x_truck_depot_mill + 5 x_truck_mill_depot - 100 x_truck_Cafe.Noel#2_mill
    + distance_mill <= 0;
 distanceLimit_Cafe.Noel#2: - 100 x_truck_depot_Cafe.Noel#2 - 100 x_truck_mill_Cafe.Noel#2
    + 5 x_truck_Cafe.Noel#2_depot + distance_Cafe.Noel#2 <= 0;
 distanceStep_depot_Cafe.Noel#2: - 100 x_van_depot_Cafe.Noel#2 - 105 x_truck_depot_Cafe.Noel#2
    + distance_Cafe.Noel#2 >= -100;
 distanceStep_depot_mill: - 105 x_truck_depot_mill + distance_mill >= -100;
 distanceStep_mill_Cafe.Noel#2: - 106 x_truck_mill_Cafe.Noel#2 - distance_mill
    + distance_Cafe.Noel#2 >= -100;
 distanceStep_Cafe.Noel#2_mill: - 106 x_truck_Cafe.Noel#2_mill + distance_mill
    - distance_Cafe.Noel#2 >= -100;

 0 <= y_van_depot_Cafe.Noel#2 <= 15;
 0 <= y_truck_depot_mill <= 37.5;
 0 <= y_truck_depot_Cafe.Noel#2 <= 37.5;
 0 <= y_truck_mill_Cafe.Noel#2 <= 7.5;
 0 <= y_truck_Cafe.Noel#2_mill <= 30;
 0 <= distance_mill <= 100;
 0 <= distance_Cafe.Noel#2 <= 100;
bin
 x_van_depot_Cafe.Noel#2 x_van_Cafe.Noel#2_depot x_truck_depot_mill x_truck_depot_Cafe.Noel#2
    x_truck_mill_depot x_truck_mill_Cafe.Noel#2 x_truck_Cafe.Noel#2_depot x_truck_Cafe.Noel#2_mill;
