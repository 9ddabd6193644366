GO        ?= go
COMMIT    := $(shell git rev-parse --short=12 HEAD 2>/dev/null)
LDFLAGS   := -X github.com/techmd/techmd/internal/version.commit=$(COMMIT)
LINTER    := bin/golangci-lint-v2.15.0
BENCH_DIR ?= tmp/bench

.PHONY: build test lint bench

build:
	CGO_ENABLED=0 $(GO) build -ldflags '$(LDFLAGS)' -o techmd ./cmd/techmd

test:
	$(GO) test $(TESTFLAGS) ./...

lint: $(LINTER)
	$(GO) vet ./...
	$(LINTER) run ./...

$(LINTER):
	GOBIN='$(CURDIR)/bin' $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(@:bin/golangci-lint-%=%)
	mv bin/golangci-lint $@

bench: build
	$(GO) run ./bench -techmd ./techmd -dir '$(BENCH_DIR)' $(BENCH)
