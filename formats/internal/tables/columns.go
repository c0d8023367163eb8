package tables

import (
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
)

// The headings of a window's two ends, in any table.
const (
	earliestHeadings = "earliest time, earliest start, earliest arrival, ready time, ready, ready at, tw early, tw start, tw open, tw from, tw min, " +
		"window start, window open, window from, time window start, time window from, start time, time from, from time, not before, available from, " +
		"opens, opens at, open time, opening time, open from"
	latestHeadings = "latest time, latest arrival, due date, due time, due, due by, deadline, tw late, tw end, tw close, tw to, tw max, " +
		"window end, window close, window to, time window end, time window to, end time, time to, to time, not after, available until, " +
		"closes, closes at, close time, closing time, open until"
)

// placeFields are those that customers and depots share.
var placeFields = []sheet.Field{
	{Name: "x", Synonyms: "x coordinate, x coord, coord x, coordinate x, x pos, x position, pos x, easting", Kind: sheet.NumberField},
	{Name: "y", Synonyms: "y coordinate, y coord, coord y, coordinate y, y pos, y position, pos y, northing", Kind: sheet.NumberField},
	{Name: "lat", Synonyms: "latitude, y lat, y latitude, lat y, latitude y, gps lat, gps latitude", Kind: sheet.DegreesField},
	{Name: "lon", Synonyms: "longitude, long, lng, x lon, x long, x longitude, lon x, longitude x, gps lon, gps longitude", Kind: sheet.DegreesField},
	{Name: "earliest", Synonyms: earliestHeadings + ", deliver from, delivery from, deliver after, arrive after", Kind: sheet.NumberField},
	{Name: "latest", Synonyms: latestHeadings + ", latest start, deliver by, delivery by, deliver until, deliver before, arrive by, arrive before", Kind: sheet.NumberField},
}

// A depot's demand and service time are read only to see that they are 0.
var depotFields = withGuesses(sheet.NewFields(slices.Concat(placeFields, []sheet.Field{
	{Name: "id", Synonyms: "depot id, depot, depot name, warehouse, code, name, location, site, label, no, nr", Kind: sheet.TextField},
	{Name: "demand", Kind: sheet.NumberField},
	{Name: "service_time", Synonyms: "service, service duration, loading time, load time, handling time", Kind: sheet.NumberField},
})...), placePatterns)

var customerFields = withGuesses(sheet.NewFields(slices.Concat(placeFields, []sheet.Field{
	{Name: "id", Synonyms: "customer id, client id, stop id, location id, node id, site id, customer code, customer number, customer no, cust no, " +
		"customer, client, code, name, customer name, client name, stop, stop name, location, location name, site, place, node, label, no, nr", Kind: sheet.TextField},
	{Name: "demand", Synonyms: "demands, quantity, qty, load, weight, volume, amount, order size, order quantity, delivery, delivery quantity, " +
		"units, pallets, parcels, boxes, kg", Kind: sheet.NumberField},
	{Name: "service_time", Synonyms: "service, service times, service duration, stop time, unloading time, unload time, dwell time, handling time, " +
		"time on site, duration", Kind: sheet.NumberField},
	{Name: "allowed_types", Synonyms: "allowed type, allowed vehicle types, allowed vehicles, allowed vehicle, allowed, permitted vehicles, " +
		"vehicle types, vehicle type, vehicles", Kind: sheet.TextField},
	{Name: "depot", Synonyms: "is depot", Kind: sheet.TextField},
	{Name: "pickup", Synonyms: "pickups, pickup quantity, pickup qty, pickup amount, pickup load, pickup weight, backhaul, collection, collect, " +
		"collection quantity, returns, return quantity, return qty", Kind: sheet.NumberField},
	{Name: "penalty", Synonyms: "drop penalty, skip penalty, unserved penalty, penalty if not served, outsourcing cost", Kind: sheet.NumberField},
})...).WithPrefixes(demandsPrefix, pickupsPrefix), customerPatterns)

var fleetFields = withGuesses(sheet.NewFields(
	sheet.Field{Name: "name", Synonyms: "vehicle type, type, type name, vehicle name, vehicle, id, type id, vehicle id, model", Kind: sheet.TextField},
	sheet.Field{Name: "capacity", Synonyms: "cap, vehicle capacity, load capacity, max capacity, max load, payload, max payload, max weight, max volume, weight, volume", Kind: sheet.NumberField},
	sheet.Field{Name: "fixed_cost", Synonyms: "fixed, fixed costs, fix cost, cost per vehicle, vehicle cost, daily cost, cost per day", Kind: sheet.NumberField},
	sheet.Field{Name: "cost_per_distance", Synonyms: "variable cost, variable costs, distance cost, unit distance cost, cost per unit distance, running cost, " +
		"cost per km, cost km, cost per kilometre, cost per kilometer, cost per mile, cost mile, cost per mi", Kind: sheet.NumberField},
	sheet.Field{Name: "min_count", Synonyms: "minimum count, count min, min vehicles, minimum vehicles, vehicles min, min number, number min, min, minimum", Kind: sheet.NumberField},
	sheet.Field{Name: "max_count", Synonyms: "maximum count, count max, count, max vehicles, maximum vehicles, max number, max, maximum, available, num available, " +
		"number available, vehicles available, available vehicles, number of vehicles, no of vehicles, num vehicles, vehicle count, vehicles, " +
		"number, quantity, qty", Kind: sheet.NumberField},
	sheet.Field{Name: "max_distance", Synonyms: "maximum distance, max dist, distance limit, range, max range, max route length, max km, max miles", Kind: sheet.NumberField},
	sheet.Field{Name: "max_duration", Synonyms: "maximum duration, duration limit, max time, maximum time, time limit, max route time, max route duration, " +
		"shift length, shift duration, working time", Kind: sheet.NumberField},
	sheet.Field{Name: "speed", Synonyms: "average speed, avg speed, velocity", Kind: sheet.NumberField},
	sheet.Field{Name: "max_trips", Synonyms: "maximum trips, trips, trips per day, number of trips, trip limit", Kind: sheet.NumberField},
	sheet.Field{Name: "reload_time", Synonyms: "reloading time, reload duration, turnaround time, time between trips", Kind: sheet.NumberField},
	sheet.Field{Name: "earliest", Synonyms: earliestHeadings + ", shift start, shift from, earliest departure", Kind: sheet.NumberField},
	sheet.Field{Name: "latest", Synonyms: latestHeadings + ", shift end, shift to, latest end, latest return, return by", Kind: sheet.NumberField},
	sheet.Field{Name: "start", Synonyms: "start depot, start location, from depot, home depot, depot, depot id, depot name, warehouse", Kind: sheet.TextField},
	sheet.Field{Name: "end", Synonyms: "end depot, end location, to depot, finish depot, return depot", Kind: sheet.TextField},
	sheet.Field{Name: "profile", Synonyms: "routing profile, road profile", Kind: sheet.TextField},
	sheet.Field{Name: "cost_per_duration", Synonyms: "duration cost, unit duration cost, time cost, cost per time, cost per unit time, cost per hour, cost per hr, " +
		"cost per h, cost hour, cost hr, cost h, hourly cost, hourly rate, cost per minute, cost per min, cost minute, cost min", Kind: sheet.NumberField},
	sheet.Field{Name: "max_stops", Synonyms: "maximum stops, max customers, maximum customers, max visits, maximum visits, stop limit", Kind: sheet.NumberField},
).WithPrefixes(capacitiesPrefix), fleetPatterns)

var (
	fromField = sheet.Field{Name: "from", Synonyms: "from id, origin, origin id, source, start, input id, i, von, de, desde, origen, origem, da, van", Kind: sheet.TextField}
	toField   = sheet.Field{Name: "to", Synonyms: "to id, destination, destination id, dest, target, target id, end, j, nach, a, vers, hasta, destino, para, naar", Kind: sheet.TextField}

	pairFields = sheet.NewFields(fromField, toField, sheet.Field{Name: "distance", Kind: sheet.NumberField,
		Synonyms: "distances, dist, length, km, kilometres, kilometers, miles, metres, meters, cost, value, entfernung, strecke, distancia, distanza, afstand"})
	timedPairFields = sheet.NewFields(fromField, toField, sheet.Field{Name: "duration", Kind: sheet.NumberField,
		Synonyms: "durations, travel time, driving time, drive time, time, minutes, mins, min, seconds, hours, value, fahrzeit, dauer, duree, temps, tiempo, tempo, durata, reistijd"})
)
