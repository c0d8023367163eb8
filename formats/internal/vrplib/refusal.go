package vrplib

import (
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// otherProblems names the rules behind the types and keywords of TSPLIB and LKH that the model lacks.
var otherProblems = map[string]string{
	"SOP": "precedences",
	"HCP": edgeLists, "HPP": edgeLists, "STTSP": edgeLists, "EDGE_DATA_FORMAT": edgeLists, "EDGE_DATA_SECTION": edgeLists,
	"CCVRP": latencies, "MLP": latencies, "TRP": latencies,
	"TSPDL": "draft limits", "DRAFT_LIMIT_SECTION": "draft limits",
	"RCTVRP": "limits on risk", "RISK_THRESHOLD": "limits on risk",
	"CTSP": "coloured cities", "CTSP_SET_SECTION": "coloured cities",
	"GTSP": groups, "AGTSP": groups, "GTSP_SETS": groups, "GTSP_SET_SECTION": groups,
	"TSPPD": source.Shipments, "PDTSP": source.Shipments, "PDTSPF": source.Shipments, "PDTSPL": source.Shipments,
	"1-PDTSP": transfers, "M-PDTSP": transfers, "M1-PDTSP": transfers, "DEMAND_DIMENSION": transfers,
}

const (
	edgeLists = "graphs given as lists of edges"
	latencies = "costs of waiting for service"
	transfers = "loads that go from one customer to another"
	groups    = "groups of customers"
)

// otherMetrics are the distance functions of TSPLIB and LKH that are not computed here.
var otherMetrics = []string{"XRAY1", "XRAY2", "SPECIAL", "GEOM", "GEO_MEEUS", "GEOM_MEEUS", "TOR_2D", "TOR_3D"}

// refusal says why a keyword or a value is not read.
func refusal(kind, name string, known []string) string {
	switch {
	case otherProblems[name] != "":
		return source.Unmodelled(otherProblems[name])
	case slices.Contains(otherMetrics, name):
		return name + " distances are not supported; give them as an EXPLICIT matrix"
	case name == "TSPTW":
		return "for one tour with time windows, write TYPE : VRPTW and VEHICLES : 1, with a CAPACITY and demands of 0"
	case name == "TOUR" || name == "TOUR_SECTION":
		return "a tour is a plan, not an instance; give it to check or --start, with its instance"
	}
	return source.UnknownName(kind, name, known)
}
