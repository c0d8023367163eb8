GOLANGCI_LINT_VERSION := v2.15.0
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
OSRM_VERSION := 26.10.0
PYTHON_LINTERS := ruff==0.17.8 mypy==2.5.0

GOLANGCI_LINT := .tools/golangci-lint-$(GOLANGCI_LINT_VERSION)/golangci-lint
APIDIFF := .tools/apidiff-$(APIDIFF_VERSION)/apidiff
PYTHON_TOOLS := .tools/python/bin
# An environment of its own, so that building packages does not wait for NumPy, pandas and PyVRP.
PACKAGING_TOOLS := .tools/packaging/bin
PIP_INSTALL := -m pip install --quiet --disable-pip-version-check

# Go turns cgo off where it finds no compiler, and the solvers need it.
export CGO_ENABLED := 1

.PHONY: build example test test-go test-course test-python test-python-if-present packages package-sources test-packages lint
.PHONY: test-race test-without-cgo test-api record-api soak pins fuzz solvers go-tools python-tools osrm

build: solvers
	go build -o bin/fleetbound ./cmd/fleetbound

example: build
	bin/fleetbound solve examples/bakery.json --time-limit 10s

# The last two keep one core busy each.
test: test-go
	@$(MAKE) --no-print-directory -j2 test-course test-python-if-present

test-python-if-present:
	@if [ "$$FLEETBOUND_REQUIRE_TOOLS" = 1 ] || scripts/has-python; then $(MAKE) --no-print-directory test-python; \
	else echo 'Skipped the tests of bench/ and python/, which need Python 3.11 with venv.'; fi

# The slowest package goes first, or it would run alone at the end.
test-go: solvers
	go test ./internal/testing/acceptance ./...

COURSE_CHECKS ?= check

# The course is a module of its own, which ./... leaves out.
test-course:
	$(MAKE) --no-print-directory -C course $(COURSE_CHECKS)

# Most tests want a proof within a time, which the race detector does not leave them.
test-race: solvers
	go test -race ./internal/parallel ./internal/exact/tree ./heuristics/internal/routepool ./cmd/internal/bench
	go test -race -run 'SeveralThreads|MoreCores|SubproblemsInHand|StartsAreSharedOut|LiveLine' \
		./certify ./internal/testing/acceptance ./internal/exact/labelling ./heuristics/internal/decompose ./heuristics/internal/mer ./cmd/fleetbound

# depguard sees only direct imports.
test-without-cgo:
	CGO_ENABLED=0 go build ./problem ./heuristics/... ./pricing/... ./certify ./formats/... ./cmd/fleetbound-verify

test-api: solvers $(APIDIFF)
	scripts/released-api check $(APIDIFF)

record-api: solvers $(APIDIFF)
	scripts/released-api record $(APIDIFF)

SOAK ?= 50000
CLOCKS ?= 50000
ALL_RULES ?= 50000
CERTIFIED ?= 300
SHAPES ?= 300

soak: solvers
	go test -v -timeout 0 ./internal/testing/soak -tiny $(SOAK) -clocks $(CLOCKS) -all-rules $(ALL_RULES) -certified $(CERTIFIED) -shapes $(SHAPES)

pins: solvers
	go test -count 1 -run Pinned ./internal/testing/acceptance -pins $(PINS)

FUZZTIME ?= 10m
FUZZ ?= Fuzz

# Go fuzzes one target at a time. By default it would spend most of that shrinking each new input.
fuzz: solvers
	@grep -rEo '^func Fuzz[A-Za-z0-9]*' --include='*_test.go' --exclude-dir='.?*' . | grep -E 'func .*($(FUZZ))' | while IFS=': ' read -r file _ name; do \
		echo "$$name"; go test -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 20x "$${file%/*}" || exit; done

test-python: build .tools/python/tests-installed
	$(PYTHON_TOOLS)/python -m unittest discover --start-directory bench --top-level-directory .
	FLEETBOUND_PROGRAM="$(CURDIR)/bin/fleetbound" $(PYTHON_TOOLS)/python -m pytest python

packages: .tools/packaging/installed
	@scripts/install-solvers --static
	$(PACKAGING_TOOLS)/python packaging/make_packages.py

package-sources:
	python3 packaging/fetch_sources.py

test-packages: packages .tools/python/tests-installed
	$(PYTHON_TOOLS)/python -m pytest packaging

lint: solvers go-tools .tools/python/linters-installed
	$(GOLANGCI_LINT) run ./...
	cd course && ../$(GOLANGCI_LINT) run ./... && ../$(GOLANGCI_LINT) run --build-tags solution ./...
	$(PYTHON_TOOLS)/ruff check .
	$(PYTHON_TOOLS)/ruff format --check --exclude '*.md' .
	$(PYTHON_TOOLS)/mypy
	$(PYTHON_TOOLS)/mypy packaging/*.py

solvers:
	@scripts/install-solvers

go-tools: $(GOLANGCI_LINT) $(APIDIFF)

python-tools: .tools/python/linters-installed .tools/packaging/installed osrm

osrm: .tools/osrm/$(OSRM_VERSION)

# The wheel of OSRM's makers is for a later Python, but its programs need none.
.tools/osrm/$(OSRM_VERSION): .tools/python/tests-installed
	$(PYTHON_TOOLS)/python $(PIP_INSTALL) --upgrade --no-deps --only-binary :all: --python-version 3.12 --target $(@D) osrm-bindings==$(OSRM_VERSION)
	chmod +x $(@D)/osrm/bin/*
	touch $@

# Without cgo it builds while the C compiler is still being installed.
$(GOLANGCI_LINT):
	CGO_ENABLED=0 GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)

$(APIDIFF):
	CGO_ENABLED=0 GOBIN="$(CURDIR)/$(@D)" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

.tools/python/tests-installed: python/requirements-test.txt
	python3 -m venv $(@D)
	$(PYTHON_TOOLS)/python $(PIP_INSTALL) --requirement $<
	touch $@

# mypy reads the types of what the tests import, so they share an environment.
.tools/python/linters-installed: .tools/python/tests-installed Makefile
	$(PYTHON_TOOLS)/python $(PIP_INSTALL) $(PYTHON_LINTERS)
	touch $@

.tools/packaging/installed: packaging/requirements.txt
	python3 -m venv $(@D)
	$(PACKAGING_TOOLS)/python $(PIP_INSTALL) --requirement $<
	touch $@
