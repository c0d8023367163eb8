package bench

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound"
)

const (
	exitBadInput = 2
	// checkSeconds is for reading a plan and choosing vehicles that it leaves open.
	checkSeconds = 60
	checkPrefix  = "check-"
	// A record keeps at most so many bytes of a command's output, and of its error message.
	maxOutput, maxMessage = 1 << 20, 500
)

// resultExits are the exit codes that come with a result: delivered, infeasible and unknown.
var resultExits = []int{0, 3, 4}

// readResult records the result of a fleetbound run, which has checked its own plan.
func (a *attempt) readResult(record *Record, end exitState) {
	result := &fleetbound.Result{}
	if slices.Contains(resultExits, end.status.ExitStatus()) && readJSON(a.path(stdoutFile), result) == nil && result.Status != "" {
		record.Outcome, record.Result, record.Message = Finished, result, result.Fault
		return
	}
	if record.Outcome, record.Message = Error, a.failureMessage(end, ""); end.status.ExitStatus() == exitBadInput {
		record.Outcome = Refused
	}
}

// checkPlan runs `fleetbound check` on an outside command's plan, and records only what
// that finds. It returns no record if it is interrupted.
func (a *attempt) checkPlan(ctx context.Context, record *Record, end exitState) (*Record, error) {
	if output := a.tail(stdoutFile, maxOutput); json.Valid([]byte(output)) {
		record.Output = json.RawMessage(output)
	}
	if end.status.ExitStatus() != 0 {
		record.Outcome, record.Message = Error, a.failureMessage(end, "")
		return record, nil
	}
	result := &fleetbound.Result{
		FormatVersion: 1, Status: fleetbound.Unknown, Seconds: record.Seconds, Method: a.Label, Fleet: map[string]int{}, Routes: []fleetbound.Route{},
	}
	if info, _ := os.Stat(a.path(planFile)); info == nil || info.Size() == 0 {
		record.Outcome, record.Result = Finished, result
		return record, nil
	}

	if err := a.remove(checkPrefix + stderrFile); err != nil {
		return nil, err
	}
	arguments := []string{a.folder.program(), "check", a.Inputs[0], a.path(planFile), "--no-bound", "--json", "--quiet", "--time-limit", decimal(checkSeconds)}
	end, err := a.execute(ctx, slices.Concat(arguments, a.Options.InstanceFlags), checkPrefix, checkSeconds, func(usage) {})
	if err != nil || end.interrupted(ctx) {
		return nil, err
	}
	var checked struct{ Plans []fleetbound.Verdict }
	if readJSON(a.path(checkPrefix+stdoutFile), &checked) != nil || len(checked.Plans) != 1 {
		record.Outcome, record.Message = a.checkFailure(end)
	} else if verdict := checked.Plans[0]; verdict.Valid {
		result.Status, result.Cost, result.Fleet, result.Routes = fleetbound.Feasible, verdict.Cost, verdict.Fleet, verdict.Routes
		record.Outcome, record.Result = Finished, result
	} else {
		record.Outcome, record.Message = InvalidPlan, slices.Concat(verdict.Violations, verdict.Notes, []string{"the checker could not decide"})[0]
	}
	return record, nil
}

// checkFailure tells a plan that cannot be read from an instance that cannot.
func (a *attempt) checkFailure(end exitState) (Outcome, string) {
	complaint := a.failureMessage(end, checkPrefix)
	if end.status.ExitStatus() != exitBadInput {
		return Error, "the checker gave " + complaint
	}
	if _, cause, ofPlan := strings.Cut(complaint, a.ID+"/"); ofPlan {
		return InvalidPlan, cause
	}
	return Refused, complaint
}

func (a *attempt) failureMessage(end exitState, prefix string) string {
	how := fmt.Sprintf("exit code %d", end.status.ExitStatus())
	if end.status.Signaled() {
		how = "signal " + end.status.Signal().String()
	}
	return strings.TrimSuffix("no result, "+how+": "+cmp.Or(a.tail(prefix+stderrFile, maxMessage), a.tail(prefix+stdoutFile, maxMessage)), ": ")
}

// tail is the end of a file in the work folder, or "" if it cannot be read.
func (a *attempt) tail(name string, most int64) string {
	file, err := os.Open(a.path(name))
	if err != nil {
		return ""
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return ""
	}
	text := make([]byte, min(info.Size(), most))
	read, _ := file.ReadAt(text, info.Size()-int64(len(text)))
	return strings.ToValidUTF8(strings.TrimSpace(string(text[:read])), "")
}
