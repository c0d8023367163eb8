// Package osrm takes distances, durations and the roads driven from OSRM servers, through version 1 of their HTTP API.
package osrm

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/vrp"
)

// Servers has a server for each profile. The zero value has none, and sends nothing.
type Servers struct {
	// Progress, if it is not nil, is told the share of a matrix that has come.
	Progress func(done, all int)
	// Timeout is for one request, and Pause is before its first retry. They have defaults.
	Timeout, Pause time.Duration

	byProfile map[string]*url.URL
}

const (
	defaultTimeout, defaultPause = 30 * time.Second, 500 * time.Millisecond
	attempts                     = 4
	longestPause                 = 10 * time.Second
	// mostBytes is far above any answer to what is asked here.
	mostBytes = 64 << 20
)

// Add takes a flag's value: a URL, or PROFILE=URL.
func (s *Servers) Add(text string) error {
	profile, address, named := strings.Cut(text, "=")
	if !named || strings.Contains(profile, "://") {
		profile, address = "", text
	}
	parsed, err := url.Parse(address)
	switch {
	case err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https":
		return errors.New("give a server's address, such as http://localhost:5000 or bike=http://localhost:5001")
	case s.byProfile[profile] != nil:
		return errors.New("there is a server for this profile already")
	case s.byProfile == nil:
		s.byProfile = map[string]*url.URL{}
	}
	s.byProfile[profile] = parsed
	return nil
}

// Profiles lists those that have a server, where "" is the instance's own roads.
func (s *Servers) Profiles() []string { return slices.Sorted(maps.Keys(s.byProfile)) }

// refusal is an answer with a code other than "Ok". Asking again would not change it.
type refusal struct{ Code, Message string }

func (r *refusal) Error() string {
	advice := map[string]string{
		"NoSegment":      "; check the positions, and that the server's map covers them",
		"NoTable":        "; check the positions, and that the server's map covers them",
		"InvalidUrl":     addressAdvice,
		"InvalidService": addressAdvice,
		"InvalidVersion": addressAdvice,
		"NotImplemented": "; distances in a table need OSRM 5.19 or later",
	}[r.Code]
	return fmt.Sprintf("it answers %.40q: %.200q%s", r.Code, r.Message, advice)
}

const addressAdvice = "; give only the server's address, without /table or /route"

// errTooBig is the limit of a proxy on the length of a URL. OSRM's own limits have the same code.
var errTooBig = &refusal{"TooBig", "the request is too long"}

func isTooBig(err error) bool {
	refused, ok := errors.AsType[*refusal](err)
	return ok && refused.Code == errTooBig.Code
}

// client follows no redirect, so that the customers' positions go only where the user said.
var client = &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

// ask calls a service for some points, and tries again after a fault that may pass.
func (s *Servers) ask(ctx context.Context, profile, service string, points []vrp.Point, options string, answer any) error {
	base := s.byProfile[profile]
	coordinates := make([]string, len(points))
	for at, p := range points {
		coordinates[at] = strconv.FormatFloat(p.X, 'f', 6, 64) + "," + strconv.FormatFloat(p.Y, 'f', 6, 64)
	}
	// osrm-routed serves one profile, whatever the URL calls it.
	address := base.JoinPath(service, "v1", cmp.Or(url.PathEscape(profile), "driving"), strings.Join(coordinates, ";"))
	address.RawQuery = strings.TrimSuffix(options+"&generate_hints=false&"+base.RawQuery, "&")
	var err error
	for attempt, pause := 1, cmp.Or(s.Pause, defaultPause); ; attempt, pause = attempt+1, 2*pause {
		var wait time.Duration
		if wait, err = s.try(ctx, address.String(), answer); err == nil {
			return nil
		} else if wait < 0 || ctx.Err() != nil {
			break
		} else if attempt == attempts {
			err = fmt.Errorf("%w, in %d attempts", err, attempts)
			break
		}
		select {
		case <-time.After(min(max(wait, pause), longestPause)):
		case <-ctx.Done():
		}
	}
	return fmt.Errorf("the OSRM server at %s://%s: %w", base.Scheme, base.Host, err) // without any password or key
}

// try makes one request. After a fault it says how long to wait at least, or -1 if that is no use.
func (s *Servers) try(ctx context.Context, address string, answer any) (wait time.Duration, err error) {
	timeout := cmp.Or(s.Timeout, defaultTimeout)
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return -1, errors.New("the address is not valid")
	}
	request.Header.Set("User-Agent", "fleetbound")
	response, err := client.Do(request)
	if err != nil {
		return 0, unanswered(err, timeout)
	}
	defer func() { _ = response.Body.Close() }() // nothing was written
	body, err := io.ReadAll(io.LimitReader(response.Body, mostBytes))
	var head refusal
	_ = json.Unmarshal(body, &head) // a proxy's page has no code
	switch status := response.StatusCode; {
	case err != nil:
		return 0, unanswered(err, timeout)
	case status == http.StatusTooManyRequests || status == http.StatusRequestTimeout || status >= http.StatusInternalServerError && status != http.StatusNotImplemented:
		seconds, _ := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 16)
		return time.Duration(seconds) * time.Second, fmt.Errorf("it answers with status %d (%s)", status, http.StatusText(status))
	case status == http.StatusRequestURITooLong || status == http.StatusRequestHeaderFieldsTooLarge:
		return -1, errTooBig
	case head.Code != "" && head.Code != "Ok":
		return -1, &head
	case status != http.StatusOK:
		return -1, fmt.Errorf("it answers with status %d (%s); check the address", status, http.StatusText(status))
	case head.Code == "" || json.Unmarshal(body, answer) != nil:
		return -1, errMalformed
	}
	return 0, nil
}

var errMalformed = errors.New("its answer is not what OSRM gives; check the address")

// unanswered words a fault of the network without the URL, which is thousands of characters long.
func unanswered(err error, timeout time.Duration) error {
	if timed, ok := errors.AsType[net.Error](err); ok && timed.Timeout() {
		return fmt.Errorf("it gives no answer within %v", timeout)
	}
	if failed, ok := errors.AsType[*url.Error](err); ok {
		err = failed.Err
	}
	return fmt.Errorf("it cannot be reached (%w)", err)
}
