version: "2"

run:
  build-tags: [race]

linters:
  default: standard
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - godox
    - intrange
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - thelper
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      # Each rule lists the packages of ours that some folders may import. A name covers all below it, unless it ends in $.
      rules:
        base:
          list-mode: lax
          files: ["${config-path}/vrp/**", "${config-path}/internal/certificate/**", "${config-path}/internal/parallel/**", "!$test"]
          deny: &ours
            - pkg: github.com/fleetbound/fleetbound
              desc: it runs against the layers; see docs/architecture.md
        mip:
          list-mode: lax
          files: ["${config-path}/mip/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/mip
          deny: *ours
        model:
          list-mode: lax
          files: ["${config-path}/problem/**", "${config-path}/internal/generate/**", "${config-path}/internal/testing/oracle/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
          deny: *ours
        formats:
          list-mode: lax
          files: ["${config-path}/formats/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/formats
          deny: *ours
        # The verifier shares no code with the solver.
        certify:
          list-mode: lax
          files: ["${config-path}/certify/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/internal/certificate
          deny: *ours
        problem-tools:
          list-mode: lax
          files: ["${config-path}/internal/rules/**", "${config-path}/internal/derive/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/problem
          deny: *ours
        without-lp:
          list-mode: lax
          files: ["${config-path}/internal/bounds/**", "${config-path}/internal/assign/**", "${config-path}/internal/plancheck/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/internal/rules
            - github.com/fleetbound/fleetbound/internal/derive
            - github.com/fleetbound/fleetbound/internal/parallel
            - github.com/fleetbound/fleetbound/internal/bounds
            - github.com/fleetbound/fleetbound/internal/assign
          deny: *ours
        heuristics:
          list-mode: lax
          files: ["${config-path}/heuristics/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/internal/rules
            - github.com/fleetbound/fleetbound/internal/derive
            - github.com/fleetbound/fleetbound/internal/parallel
            - github.com/fleetbound/fleetbound/internal/assign
            - github.com/fleetbound/fleetbound/heuristics
          deny: *ours
        exact-without-lp:
          list-mode: lax
          files: ["${config-path}/internal/exact/master/**", "${config-path}/internal/exact/labelling/**", "${config-path}/internal/exact/cuts/**", "${config-path}/internal/exact/tree/**", "${config-path}/internal/exact/maxflow/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/internal/rules
            - github.com/fleetbound/fleetbound/internal/derive
            - github.com/fleetbound/fleetbound/internal/parallel
            - github.com/fleetbound/fleetbound/internal/exact/master
            - github.com/fleetbound/fleetbound/internal/exact/labelling
            - github.com/fleetbound/fleetbound/internal/exact/maxflow
            - github.com/fleetbound/fleetbound/internal/certificate
          deny: *ours
        # The proof knows nothing of the heuristics.
        exact:
          list-mode: lax
          files: ["${config-path}/internal/exact/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/internal/rules
            - github.com/fleetbound/fleetbound/internal/derive
            - github.com/fleetbound/fleetbound/internal/parallel
            - github.com/fleetbound/fleetbound/mip
            - github.com/fleetbound/fleetbound/internal/exact
            - github.com/fleetbound/fleetbound/internal/bounds
            - github.com/fleetbound/fleetbound/internal/certificate
          deny: *ours
        pricing:
          list-mode: lax
          files: ["${config-path}/pricing/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/internal/rules
            - github.com/fleetbound/fleetbound/internal/derive
            - github.com/fleetbound/fleetbound/internal/parallel
            - github.com/fleetbound/fleetbound/pricing
            - github.com/fleetbound/fleetbound/internal/exact/master
            - github.com/fleetbound/fleetbound/internal/exact/labelling
          deny: *ours
        formulations:
          list-mode: lax
          files: ["${config-path}/formulations/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/internal/rules
            - github.com/fleetbound/fleetbound/internal/derive
            - github.com/fleetbound/fleetbound/internal/parallel
            - github.com/fleetbound/fleetbound/mip
            - github.com/fleetbound/fleetbound/pricing
            - github.com/fleetbound/fleetbound/formulations
          deny: *ours
        colgen:
          list-mode: lax
          files: ["${config-path}/colgen/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/internal/rules
            - github.com/fleetbound/fleetbound/internal/derive
            - github.com/fleetbound/fleetbound/internal/parallel
            - github.com/fleetbound/fleetbound/mip
            - github.com/fleetbound/fleetbound/pricing
            - github.com/fleetbound/fleetbound/formulations
          deny: *ours
        methods:
          list-mode: lax
          files: ["${config-path}/internal/methods/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/internal/rules
            - github.com/fleetbound/fleetbound/internal/derive
            - github.com/fleetbound/fleetbound/internal/parallel
            - github.com/fleetbound/fleetbound/mip
            - github.com/fleetbound/fleetbound/heuristics
            - github.com/fleetbound/fleetbound/pricing
            - github.com/fleetbound/fleetbound/formulations
            - github.com/fleetbound/fleetbound/colgen
            - github.com/fleetbound/fleetbound/internal/assign
            - github.com/fleetbound/fleetbound/internal/bounds
            - github.com/fleetbound/fleetbound/internal/exact
            - github.com/fleetbound/fleetbound/internal/methods
            # Workers get their instance as a file.
            - github.com/fleetbound/fleetbound/formats$
          deny: *ours
        root:
          list-mode: lax
          files: ["${config-path}/*.go", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/formats
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/internal/methods$
            - github.com/fleetbound/fleetbound/internal/plancheck
          deny: *ours
        cmd:
          list-mode: lax
          files: ["${config-path}/cmd/**", "!$test"]
          allow:
            - github.com/fleetbound/fleetbound$
            - github.com/fleetbound/fleetbound/vrp
            - github.com/fleetbound/fleetbound/formats
            - github.com/fleetbound/fleetbound/certify
            - github.com/fleetbound/fleetbound/problem
            - github.com/fleetbound/fleetbound/mip
            - github.com/fleetbound/fleetbound/formulations
            - github.com/fleetbound/fleetbound/cmd/internal
            - github.com/fleetbound/fleetbound/internal/generate
            - github.com/fleetbound/fleetbound/internal/rules
            - github.com/fleetbound/fleetbound/internal/assign
            - github.com/fleetbound/fleetbound/internal/exact/trace
            - github.com/fleetbound/fleetbound/internal/methods/salvage
            # A worker is no part of the exported API, so its command calls the engine directly.
            - github.com/fleetbound/fleetbound/internal/methods$
            - github.com/fleetbound/fleetbound/internal/methods/spread
          deny: *ours
        # The reports know nothing of campaigns.
        report:
          list-mode: lax
          files: ["${config-path}/cmd/internal/report/**"]
          deny:
            - pkg: github.com/fleetbound/fleetbound/cmd/internal/bench
              desc: campaigns use the reports, and not the reverse
    gocritic:
      disabled-checks:
        # It misfires on the code that cgo generates.
        - dupSubExpr
    misspell:
      mode: restricted
      ignore-rules: [liberatore] # an author
    nolintlint:
      require-explanation: true
      require-specific: true
    thelper:
      test:
        begin: false
  exclusions:
    presets:
      - std-error-handling

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
