NAME : cities
COMMENT : Written by fleetbound, format version 1
TYPE : TSP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4.5
3 -6 8
EOF
