GO       ?= go
COMMIT   := $(shell git rev-parse --short=12 HEAD 2>/dev/null)
LDFLAGS  := -X github.com/techmd/techmd/internal/version.commit=$(COMMIT)
LINT     := v2.15.0

.PHONY: build test lint

build:
	CGO_ENABLED=0 $(GO) build -ldflags '$(LDFLAGS)' -o techmd ./cmd/techmd

test:
	$(GO) test $(TESTFLAGS) ./...
