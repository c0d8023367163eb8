package html_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

// startChromium returns the context of a browser with a fresh profile, which chromedp removes.
func startChromium(t *testing.T) context.Context {
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(instances.Tool(t, "chromium", "chromium-browser", "google-chrome"))}
	for _, name := range []string{
		"headless", "no-sandbox", "disable-gpu", "disable-quic", "no-first-run",
		"disable-background-networking", "disable-component-update", "disable-sync",
	} {
		options = append(options, chromedp.Flag(name, true))
	}
	limited, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 3*time.Minute)
	t.Cleanup(cancel)
	allocator, cancel := chromedp.NewExecAllocator(limited, options...)
	t.Cleanup(cancel)
	browser, cancel := chromedp.NewContext(allocator)
	t.Cleanup(cancel)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

// tab shows one page from a file.
type tab struct {
	*testing.T
	ctx context.Context

	mutex sync.Mutex
	// noise has all that the page fetched or wrote to the console.
	noise []string
}

func open(browser context.Context, t *testing.T, html string) *tab {
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(html), 0o600); err != nil {
		t.Fatal(err)
	}
	shown, address := &tab{T: t}, "file://"+path
	ctx, cancel := chromedp.NewContext(browser, chromedp.WithListener(func(event any) {
		shown.mutex.Lock()
		defer shown.mutex.Unlock()
		switch event := event.(type) {
		case *network.EventRequestWillBeSent:
			if url := event.Request.URL; url != address && url != "data:," {
				shown.noise = append(shown.noise, "request for "+url)
			}
		case *log.EventEntryAdded:
			shown.noise = append(shown.noise, event.Entry.Text)
		case *runtime.EventExceptionThrown:
			shown.noise = append(shown.noise, fmt.Sprintf("exception in line %d", event.ExceptionDetails.LineNumber+1))
		case *runtime.EventConsoleAPICalled:
			shown.noise = append(shown.noise, "console")
		}
	}))
	t.Cleanup(cancel)
	shown.ctx = ctx
	shown.do(chromedp.EmulateViewport(1200, 900), chromedp.Navigate(address))
	return shown
}

func (t *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	get(t, chromedp.Steps(steps...))
}

func get[T any](t *tab, action chromedp.Action[T]) T {
	t.Helper()
	value, err := chromedp.Run(t.ctx, action)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func evaluate[T any](t *tab, expression string) T {
	t.Helper()
	return get(t, chromedp.Evaluate[T](expression))
}

func (t *tab) texts(selector string) []string {
	t.Helper()
	return evaluate[[]string](t, fmt.Sprintf("[...document.querySelectorAll(%q)].map(e => e.textContent)", selector))
}

// heard returns the noise so far.
func (t *tab) heard() []string {
	evaluate[bool](t, "true") // its answer comes after all earlier events
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.noise
}
