// This program prints the bound of column generation with its own pricer, for the JSON form of a
// vrp.Instance on standard input.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"

	"github.com/fleetbound/fleetbound/colgen"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func main() {
	var in vrp.Instance
	check(json.NewDecoder(os.Stdin).Decode(&in))
	p, err := problem.New(&in)
	check(err)
	master, err := colgen.NewMaster(p, nil, colgen.MasterOptions{})
	check(err)
	defer master.Close()
	result, err := colgen.Run(context.Background(), master, subsets{p}, nil)
	check(err)
	fmt.Println(result.Bound)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
